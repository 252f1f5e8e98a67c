#pragma once

#include <memory>
#include <vector>

#include "solver/bem/shape.h"
#include "solver/core/placement.h"
#include "solver/model/material.h"

namespace sgbem {

struct Stress {
  double xx = 0;
  double yy = 0;
  double zz = 0;
  double xy = 0;

  double max_shear() const { return std::hypot((xx - yy) / 2, xy); }  ///< in the plane
  double von_mises() const { return std::sqrt(3 * std::pow(max_shear(), 2) + std::pow((xx + yy) / 2 - zz, 2)); }

  /// From a body's own axes to the global ones.
  Stress turned(const Placement& placement) const {
    const Vec2 on_x = placement.turn({xx, xy});
    const Vec2 on_y = placement.turn({xy, yy});
    const Vec2 x_row = placement.turn({on_x.x, on_y.x});
    return {x_row.x, placement.turn({on_x.y, on_y.y}).y, zz, x_row.y};
  }
};

/// The displacement and stress in one elastic body, from its boundary, by Somigliana's identities. What does not depend
/// on time is computed once.
class Interior {
 public:
  /// By node of the shape, and by element.
  struct Boundary {
    std::vector<Vec2> displacement;
    std::vector<Vec2> fictitious;  ///< u + chi du/dt, whose strain gives the stress
    std::vector<Vec2> tractions;
  };

  /// At the shape's nodes, and then at the inner points.
  struct Fields {
    std::vector<Vec2> displacement;
    std::vector<Stress> stress;
  };

  /// Throws if it would not fit in memory.
  Interior(const Shape& shape, const Material& material, PlaneModel plane, const std::vector<Vec2>& inner_points);

  Fields evaluate(const Boundary& boundary) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sgbem
