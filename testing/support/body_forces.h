#pragma once

#include "testing/support/outputs.h"

namespace sgbem::test {

/// A quadrature of the body forces over one body, computed from its boundary curves and the rows of BodyLoads.
class BodyForces {
 public:
  BodyForces(const Outputs& outputs, int step, int body);

  /// Returns the work of the body forces on a displacement field, a function of position in the corotational frame.
  double work_on(const std::function<Vec2(Vec2)>& displacement) const;
  Vec2 resultant() const {
    return {work_on([](Vec2) { return Vec2{1, 0}; }), work_on([](Vec2) { return Vec2{0, 1}; })};
  }

  double largest_force = 0;  ///< the magnitude of the body force per unit volume

 private:
  struct Point {
    Vec2 place;
    Vec2 force;
  };

  std::vector<Point> points_;
};

/// Returns the sum of all body loads of one kind on a body, at a given time.
double body_load(const Model& model, int body, Condition::Kind kind, double time);

}  // namespace sgbem::test
