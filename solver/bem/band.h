#pragma once

#include <Eigen/Core>

#include "solver/bem/ring_kernels.h"
#include "solver/bem/shape.h"

namespace sgbem {

/// An element of a body of revolution. Its x is the radius.
///
/// The radius and r times each of g_r, g_z and h are linear along it. So the integral of a kernel times one of them
/// follows from the kernel's *moments*, its integrals times the two shape functions.
struct Band {
  /// One moment of all of `RingKernels::values`.
  struct Moment {
    std::array<double, RingKernels::size> values{};

    Eigen::Map<const Eigen::Matrix2d> kelvin() const { return Eigen::Map<const Eigen::Matrix2d>(values.data()); }
    /// 2 G U - L
    Eigen::Matrix2d mixed(const Material& material) const {
      return 2 * material.shear_modulus * kelvin() - Eigen::Matrix2d{{values[4], 0}, {0, values[5]}};
    }
  };

  Band(const Shape& shape, int element)
      : start(shape.points[element] - Vec2{shape.axis.value_or(0), 0}),
        along(shape.along(element)),
        length(norm(along)),
        tangent(along / length),
        normal(-left(tangent)) {
    for (const int end : {0, 1}) {
      const double s = radius(end) / length;
      slopes[end] << -s, 0, s, 0, 0, -s, 0, s, 1 - end, 0, end, 0;
      turning[end] = Eigen::Matrix<double, 2, 3>{{0, -1, -normal.x}, {1, 0, -normal.y}} * slopes[end];
    }
  }

  double radius(double xi) const { return std::max(start.x + xi * along.x, 0.0); }

  /// By how much Gauss's order must rise for the powers of the radius.
  int further_order() const {
    constexpr double slightly_tapered = 0.1;
    constexpr double tapered = 0.6;
    const double taper = std::abs(along.x) / radius(0.5);
    return taper > tapered ? 2 : (taper > slightly_tapered ? 1 : 0);
  }

  Vec2 start;
  Vec2 along;
  double length;
  Vec2 tangent;
  Vec2 normal;
  // At each end and by the displacements of its nodes: r (g_r, g_z, h), and r m; see ring_kernels.h.
  std::array<Eigen::Matrix<double, 3, 4>, 2> slopes;
  std::array<Eigen::Matrix<double, 2, 4>, 2> turning;
};

}  // namespace sgbem
