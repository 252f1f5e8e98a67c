#pragma once

#include <array>

#include "solver/base/lanes.h"
#include "solver/base/vec2.h"
#include "solver/model/material.h"

// Kelvin's solution, integrated around an axis. Vectors have the components (r, z).
//
// The points x and y lie on rings of the radii a and c, and y - x = (dr, dz) in the section. At the angle theta between
// them, let d = 1 - cos theta, so that their distance R has R^2 = dr^2 + dz^2 + 2 a c d. Over a whole turn,
//
//     I_k = integral of cos^k theta / R,    J_k = integral of d^k / R^3.
//
// With Guenter's tangential derivatives, the double layer and the hypersingular operator of three dimensions can be
// integrated by parts, so that they need no stronger kernels than these. See H. Han, The boundary integro-differential
// equations of three-dimensional Neumann problem in linear elasticity, Numerische Mathematik 68 (1994) 269-281.
//
// Of a displacement u on an edge with the normal n, the kernels then see g = du/ds and the hoop strain h = u_r / r,
// mostly in the form m = (-g_z, g_r) - h n.
namespace sgbem {

/// How many values `RingKernels` has.
constexpr int ring_kernel_count = 7;

/// For one pair of points in each lane.
template <typename Values>
class RingKernels {
 public:
  [[gnu::always_inline]] inline RingKernels(const Values& a, const Values& c, const Values& dr, const Values& dz,
                                            const Material& material);

  /// U, column after column: the displacement at x of a unit traction on the ring of y, per length of the section and
  /// per radius c. Then I_1, I_0 and I_2 over 4 pi; the first two are the diagonal of L, which is U for Laplace's
  /// equation.
  std::array<Values, ring_kernel_count> values;

  /// The diagonal of Laplace's double layer N, for the normal at y; or, `backwards`, with x and y exchanged.
  [[gnu::always_inline]] std::array<Values, 2> double_layer(Vec2 normal, bool backwards) const {
    const Values ahead = (backwards ? -1.0 : 1.0) * (normal.x * dr_ + normal.y * dz_);
    const Values aside = normal.x * (backwards ? c_ : a_);
    const Values f0 = -(ahead * j_[0] + aside * j_[1]);
    return {f0 + ahead * j_[1] + aside * j_[2], f0};
  }

 private:
  Values a_, c_, dr_, dz_;
  std::array<Values, 3> j_;  ///< over 4 pi
};

/// Let q = dr^2 + dz^2 + 4 a c and m = 4 a c / q. Then all the integrals are complete elliptic ones of the parameter m:
/// K and E, and Jahnke and Emde's D = (K - E) / m and C = (2 D - K) / m. Those quotients would cancel far from a ring.
/// But the arithmetic-geometric mean gives E as K (1 - m / 2 - m^2 S), with a sum S of positive terms, so that
/// D = K (1 / 2 + m S) and C = 2 K S.
template <typename Values>
RingKernels<Values>::RingKernels(const Values& a, const Values& c, const Values& dr, const Values& dz,
                                 const Material& material)
    : values(), a_(a), c_(c), dr_(dr), dz_(dz), j_() {
  constexpr double converged = 1e-3;  // the next term is its square, and needs no root
  const Values near = dr * dr + dz * dz;
  const Values by_q = 1 / (near + 4 * a * c);
  const Values m = 4 * a * c * by_q;
  Values product = near * by_q;
  take_root(product);
  Values mean = (1 + product) / 2;
  Values term = 0.25 / mean;  // half the difference of the last two means, over m
  Values sum = term * term;
  double power = 2;
  for (; sum_of(term) > converged; power *= 2) {
    Values geometric = product;
    take_root(geometric);
    product = mean * geometric;
    mean = (mean + geometric) / 2;
    term *= m * term / (4 * mean);
    sum += power * term * term;
  }
  term *= m * term / (4 * mean);
  sum += power * term * term;
  mean -= m * term;
  Values k = by_q;
  take_root(k);
  k /= 2 * mean;  // it and the next three have the factor 1 / (pi sqrt(q))
  const Values e = k * (1 - m / 2 - m * m * sum);
  const Values d = k * (0.5 + m * sum);
  const Values big_c = 2 * k * sum;
  j_ = {e / near, 2 * d * by_q, 4 * (d - big_c) * by_q};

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
