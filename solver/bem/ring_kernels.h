#pragma once

#include <array>

#include "solver/base/simd.h"
#include "solver/base/vec2.h"
#include "solver/model/material.h"

// The axisymmetric fundamental solution: Kelvin's, integrated around the axis. Vectors have the components (r, z).
//
// The points x and y lie on rings of radii a and c, and y - x = (dr, dz) in the meridian plane. With theta the azimuth
// between them and d = 1 - cos theta, their distance R has R^2 = dr^2 + dz^2 + 2 a c d. Over 0 < theta < 2 pi,
//
//     I_k = integral of cos^k theta / R,    J_k = integral of d^k / R^3.
//
// With Guenter's tangential derivatives, the 3D double-layer and hypersingular operators can be integrated by parts, so
// that they need no more singular kernels than these. See H. Han, The boundary integro-differential equations of
// three-dimensional Neumann problem in linear elasticity, Numerische Mathematik 68 (1994) 269-281.
//
// The kernels then act on g = du/ds and on the hoop strain h = u_r / r of the boundary displacement u, mostly through
// the Guenter derivative m = (-g_z, g_r) - h n, where n is the outward normal.
namespace sgbem {

/// The number of axisymmetric kernel values per pair of points: four of Kelvin's solution and three Laplace integrals.
constexpr int ring_kernel_count = 7;

/// The axisymmetric kernels, evaluated for one pair of points (x, y) in each SIMD lane.
template <typename Values>
class RingKernels {
 public:
  [[gnu::always_inline]] inline RingKernels(const Values& a, const Values& c, const Values& dr, const Values& dz,
                                            const Material& material);

  /// Entries 0 to 3 are Kelvin's kernel, column-major: the displacement at x due to a unit traction on the ring through
  /// y, per unit meridian length and over that ring's radius. Entries 4 to 6 are the integrals of cos^k(azimuth) / (4
  /// pi distance) around the ring, for k = 1, 0, 2. Entries 4 and 5 are the diagonal of Laplace's single-layer kernel.
  std::array<Values, ring_kernel_count> values;

  /// Returns the diagonal of Laplace's double-layer kernel N, given the normal at y. `swapped` exchanges x and y.
  [[gnu::always_inline]] std::array<Values, 2> double_layer(Vec2 normal, bool swapped) const {
    const Values normal_distance = (swapped ? -1.0 : 1.0) * (normal.x * dr_ + normal.y * dz_);
    const Values azimuthal_term = normal.x * (swapped ? c_ : a_);
    const Values f0 = -(normal_distance * j_[0] + azimuthal_term * j_[1]);
    return {f0 + normal_distance * j_[1] + azimuthal_term * j_[2], f0};
  }

 private:
  Values a_, c_, dr_, dz_;
  std::array<Values, 3> j_;  ///< [k]: the integral around the ring of (1 - cos azimuth)^k / (4 pi distance^3)
};

/// For rings of radii a and c, offset by (dr, dz), let q = dr^2 + dz^2 + 4 a c and m = 4 a c / q. The kernels reduce to
/// complete elliptic integrals of parameter m: K, E, and Jahnke and Emde's D = (K - E) / m and C = (2 D - K) / m. These
/// quotients suffer cancellation far from the ring (small m). Instead, the arithmetic-geometric mean gives E = K (1 - m
/// / 2 - m^2 S), where S is a sum of positive terms, so that D = K (1 / 2 + m S) and C = 2 K S.
template <typename Values>
RingKernels<Values>::RingKernels(const Values& a, const Values& c, const Values& dr, const Values& dz,
                                 const Material& material)
    : values(), a_(a), c_(c), dr_(dr), dz_(dz), j_() {
  // The arithmetic-geometric mean stops at a term this small. The next, about its square, is added without a root.
  constexpr double agm_tolerance = 1e-3;
  const Values distance_squared = dr * dr + dz * dz;
  const Values inverse_q = 1 / (distance_squared + 4 * a * c);
  const Values m = 4 * a * c * inverse_q;
  Values product = distance_squared * inverse_q;
  sqrt_in_place(product);
  Values mean = (1 + product) / 2;
  Values term = 0.25 / mean;  // half the difference of the previous arithmetic and geometric means, over m
  Values sum = term * term;
  double power = 2;
  for (; sum_of(term) > agm_tolerance; power *= 2) {
    Values geometric = product;
    sqrt_in_place(geometric);
    product = mean * geometric;
    mean = (mean + geometric) / 2;
    term *= m * term / (4 * mean);
    sum += power * term * term;
  }
  term *= m * term / (4 * mean);
  sum += power * term * term;
  mean -= m * term;
  Values k = inverse_q;
  sqrt_in_place(k);
  k /= 2 * mean;  // k, e, d and big_c are the complete elliptic integrals K, E, D and C over pi sqrt(q)
  const Values e = k * (1 - m / 2 - m * m * sum);
  const Values d = k * (0.5 + m * sum);
  const Values big_c = 2 * k * sum;
  j_ = {e / distance_squared, 2 * d * inverse_q, 4 * (d - big_c) * inverse_q};

  const double kappa = 3 - 4 * material.poisson;
  const double factor = 1 / (4 * material.shear_modulus * (1 - material.poisson));
  values = {factor * (kappa * m * big_c + dr * dr * (j_[0] - j_[1]) - a * c * j_[2]),
            factor * dz * (dr * j_[0] + a * j_[1]),
            factor * dz * (dr * j_[0] - c * j_[1]),
            factor * (kappa * k + dz * dz * j_[0]),
            m * big_c,
            k,
            k - 4.0 / 3 * (d - big_c)};
}

}  // namespace sgbem
