#pragma once

#include <Eigen/Core>

#include "solver/bem/ring_kernels.h"
#include "solver/bem/shape.h"

namespace sgbem {

/// Returns a matrix view of an array of SIMD vectors, with one vector in each row.
template <size_t Rows>
auto as_rows(const std::array<Lanes, Rows>& rows) {
  return Eigen::Map<const Eigen::Matrix<double, Rows, 4, Eigen::RowMajor>>(
      reinterpret_cast<const double*>(rows.data()));
}

/// A boundary element of a body of revolution (a conical band). The x coordinate is the radius r.
///
/// The functions r, r g_r, r g_z and r h (see ring_kernels.h) are linear along the element. So the integral of a kernel
/// times any of them is a combination of the kernel's *moments*: its integrals times the two shape functions.
struct RingElement {
  /// The integrals along the element of each axisymmetric kernel (Kelvin's and Laplace's) times one shape function.
  struct Moment {
    std::array<double, ring_kernel_count> values{};

    Eigen::Map<const Eigen::Matrix2d> kelvin() const { return Eigen::Map<const Eigen::Matrix2d>(values.data()); }
    /// Returns the moment of 2 G U - L, where U is Kelvin's kernel, L Laplace's, and G the shear modulus.
    Eigen::Matrix2d kelvin_minus_laplace(const Material& material) const {
      const double twice = 2 * material.shear_modulus;
      return Eigen::Matrix2d{{twice * values[0] - values[4], twice * values[2]},
                             {twice * values[1], twice * values[3] - values[5]}};
    }
  };

  RingElement(const Shape& shape, int element)
      : start(shape.points[element] - Vec2{shape.axis.value_or(0), 0}),
        along(shape.along(element)),
        length(norm(along)),
        tangent(along / length),
        normal(-left(tangent)) {
    for (const int end : {0, 1}) {
      const double s = radius(end) / length;
      gradients[end] = {Lanes{-s, 0, s, 0}, Lanes{0, -s, 0, s}, Lanes{1.0 - end, 0, 1.0 * end, 0}};
      const auto& [g_r, g_z, h] = gradients[end];
      guenter[end] = {-g_z - normal.x * h, g_r - normal.y * h};
    }
  }

  double radius(double xi) const { return std::max(start.x + xi * along.x, 0.0); }

  /// Returns the number of extra Gauss points needed for the powers of r in the integrand, which vary along a cone.
  int extra_order() const {
    constexpr double slight_taper = 0.1;  // change in r over mean r, above which one point is added
    constexpr double strong_taper = 0.6;  // change in r over mean r, above which two points are added
    const double taper = std::abs(along.x) / radius(0.5);
    return taper > strong_taper ? 2 : (taper > slight_taper ? 1 : 0);
  }

  Vec2 start;
  Vec2 along;
  double length;
  Vec2 tangent;
  Vec2 normal;
  // For each end, the linear maps from the four nodal displacements u to the radius times (du_r/ds, du_z/ds, hoop
  // strain), and to the radius times Guenter's tangential derivative of u; see ring_kernels.h.
  alignas(sizeof(Lanes)) std::array<std::array<Lanes, 3>, 2> gradients{};
  alignas(sizeof(Lanes)) std::array<std::array<Lanes, 2>, 2> guenter{};
};

}  // namespace sgbem
