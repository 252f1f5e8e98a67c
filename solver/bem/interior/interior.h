#pragma once

#include <memory>
#include <vector>

#include "solver/base/stress.h"
#include "solver/bem/shape.h"
#include "solver/model/body_load.h"
#include "solver/model/material.h"

namespace sgbem {

/// The displacement and stress in one elastic body, from its boundary, by Somigliana's identities. What does not depend
/// on time is computed once.
class Interior {
 public:
  /// By node of the shape, and by element.
  struct Boundary {
    std::vector<Vec2> displacement;
    std::vector<Vec2> fictitious;  ///< u + chi du/dt, whose strain gives the stress
    std::vector<Vec2> tractions;
    BodyLoad load;  ///< that goes with `displacement`
    BodyLoad fictitious_load;
  };

  /// At the shape's nodes, and then at the inner points.
  struct Fields {
    std::vector<Vec2> displacement;
    std::vector<Stress> stress;
  };

  /// The points are as drawn, since a body spins about their origin. Throws if it would not fit in memory.
  Interior(const Shape& shape, const Material& material, PlaneModel plane, const std::vector<Vec2>& inner_points);

  Fields evaluate(const Boundary& boundary) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sgbem
