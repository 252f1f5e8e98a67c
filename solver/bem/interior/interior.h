#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "solver/base/stress.h"
#include "solver/bem/shape.h"
#include "solver/model/body_load.h"
#include "solver/model/material.h"

namespace sgbem {

/// Computes the displacement and stress inside one elastic body from its boundary solution, by Somigliana's identities.
/// The constructor does all time-independent work.
class Interior {
 public:
  /// The boundary solution at one time: displacements at the shape's nodes, and tractions on its elements.
  struct Boundary {
    std::vector<Vec2> displacement;
    std::vector<Vec2> fictitious;  ///< displacement + viscous relaxation time * velocity; its strain gives the stress
    std::vector<Vec2> tractions;
    BodyLoad load;  ///< the body load that corresponds to `displacement`
    BodyLoad fictitious_load;
  };

  /// The results at the shape's nodes, followed by those at the interior points.
  struct Fields {
    std::vector<Vec2> displacement;
    std::vector<Stress> stress;
  };

  /// All coordinates must be the drawing's, whose origin is the centre of centrifugal loads. Throws if memory is short.
  Interior(const Shape& shape, const Material& material, PlaneModel plane, const std::vector<Vec2>& inner_points);

  Fields evaluate(const Boundary& boundary) const;

  /// Returns the stress at interior points. They must keep most of an element's length from each element. Without
  /// points, it returns the stress at those of the constructor.
  using StressField = std::function<std::vector<Stress>(const std::vector<Vec2>* points)>;
  /// The arguments are those of `Boundary`.
  StressField stress_field(const std::vector<Vec2>& fictitious, const BodyLoad& fictitious_load) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sgbem
