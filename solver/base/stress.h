#pragma once

#include "solver/base/placement.h"

namespace sgbem {

/// A stress tensor. zz is the out-of-plane stress, which is the hoop stress in an axisymmetric model.
struct Stress {
  double xx = 0;
  double yy = 0;
  double zz = 0;
  double xy = 0;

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

}  // namespace sgbem
