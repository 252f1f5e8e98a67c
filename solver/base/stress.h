#pragma once

#include <array>
#include <functional>

#include "solver/base/placement.h"

namespace sgbem {

/// A stress tensor. zz is the out-of-plane stress, which is the hoop stress in an axisymmetric model.
struct Stress {
  double xx = 0;
  double yy = 0;
  double zz = 0;
  double xy = 0;

  /// Returns the stress at a surface from its components along the tangent, along the outward normal, and between them.
  static Stress on_surface(Vec2 normal, double along, double across, double shear, double zz) {
    const auto [x, y] = normal;
    return {along * y * y + across * x * x - 2 * shear * x * y, along * x * x + across * y * y + 2 * shear * x * y, zz,
            (across - along) * x * y + shear * (x * x - y * y)};
  }

  /// Returns the principal stresses, the largest first.
  std::array<double, 3> principal() const {
    std::array values{(xx + yy) / 2 + max_shear(), (xx + yy) / 2 - max_shear(), zz};
    std::ranges::sort(values, std::greater());
    return values;
  }
  double tension() const { return std::max({(xx + yy) / 2 + max_shear(), zz, 0.0}); }  ///< 0 under compression
  double max_shear() const { return std::hypot((xx - yy) / 2, xy); }  ///< maximum in-plane shear stress
  double von_mises() const { return std::sqrt(3 * std::pow(max_shear(), 2) + std::pow((xx + yy) / 2 - zz, 2)); }
  Vec2 traction(Vec2 normal) const { return {xx * normal.x + xy * normal.y, xy * normal.x + yy * normal.y}; }

  /// Returns R sigma R', which transforms the stress from a body's local axes to the global axes.
  Stress rotated(const Placement& placement) const {
    const Vec2 on_x = placement.rotate({xx, xy});
    const Vec2 on_y = placement.rotate({xy, yy});
    const Vec2 x_row = placement.rotate({on_x.x, on_y.x});
    return {x_row.x, placement.rotate({on_x.y, on_y.y}).y, zz, x_row.y};
  }
};

inline Stress operator+(const Stress& a, const Stress& b) {
  return {a.xx + b.xx, a.yy + b.yy, a.zz + b.zz, a.xy + b.xy};
}
inline Stress operator*(double s, const Stress& a) { return {s * a.xx, s * a.yy, s * a.zz, s * a.xy}; }
/// Not an overload of `lerp`, which would make calls of that with braced lists ambiguous.
inline Stress lerp_stress(const Stress& a, const Stress& b, double fraction) {
  return (1 - fraction) * a + fraction * b;
}

/// A scalar of the stress, such as `&Stress::von_mises`.
using StressMeasure = double (Stress::*)() const;

}  // namespace sgbem
