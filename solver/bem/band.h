#pragma once

#include <Eigen/Core>

#include "solver/bem/ring_kernels.h"
#include "solver/bem/shape.h"

namespace sgbem {

/// The matrix with these rows.
template <size_t Rows>
auto as_rows(const std::array<Lanes, Rows>& rows) {
  return Eigen::Map<const Eigen::Matrix<double, Rows, 4, Eigen::RowMajor>>(
      reinterpret_cast<const double*>(rows.data()));
}

/// An element of a body of revolution. Its x is the radius.
///
/// The radius and r times each of g_r, g_z and h are linear along it. So the integral of a kernel times one of them
/// follows from the kernel's *moments*, its integrals times the two shape functions.
struct Band {
  /// One moment of all of `RingKernels::values`.
  struct Moment {
    std::array<double, ring_kernel_count> values{};

    Eigen::Map<const Eigen::Matrix2d> kelvin() const { return Eigen::Map<const Eigen::Matrix2d>(values.data()); }
    /// 2 G U - L
    Eigen::Matrix2d mixed(const Material& material) const {
      const double twice = 2 * material.shear_modulus;
      return Eigen::Matrix2d{{twice * values[0] - values[4], twice * values[2]},
                             {twice * values[1], twice * values[3] - values[5]}};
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
      slopes[end] = {Lanes{-s, 0, s, 0}, Lanes{0, -s, 0, s}, Lanes{1.0 - end, 0, 1.0 * end, 0}};
      const auto& [g_r, g_z, h] = slopes[end];
      turning[end] = {-g_z - normal.x * h, g_r - normal.y * h};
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
  alignas(sizeof(Lanes)) std::array<std::array<Lanes, 3>, 2> slopes{};
  alignas(sizeof(Lanes)) std::array<std::array<Lanes, 2>, 2> turning{};
};

}  // namespace sgbem
