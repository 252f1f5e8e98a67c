#pragma once

#include "testing/support/outputs.h"

namespace sgbem::test {

/// One body's volume and the loads on it, summed from its curves and the rows of BodyLoads.
class Volume {
 public:
  Volume(const Outputs& outputs, int step, int body);

  /// The work of its force per volume on a displacement, which gets the place. Both are in the body's own axes.
  double work_on(const std::function<Vec2(Vec2)>& displacement) const;
  Vec2 resultant() const {
    return {work_on([](Vec2) { return Vec2{1, 0}; }), work_on([](Vec2) { return Vec2{0, 1}; })};
  }

  double largest_force = 0;  ///< per volume

 private:
  struct Point {
    Vec2 place;
    Vec2 force;
  };

  std::vector<Point> points_;
};

/// The sum of the rows of one kind of body load, at a time.
double body_load(const Model& model, int body, Condition::Kind kind, double time);

}  // namespace sgbem::test
