#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {

/// How far bodies may move past each other in one step, without one jumping over a part of the other.
class MotionLimits {
 public:
  explicit MotionLimits(const Model& model);

  /// For two bodies that touch: a quarter of the thinner one's thickness.
  double between(int a, int b) const { return std::min(of_body_[a], of_body_[b]); }

  /// How far a body can go before it may meet another: that, and the distance of their boxes.
  double room_of(int body, const Pose& pose) const;

  /// The largest relative motion from one pose to another, as a multiple of what is allowed.
  double excess(const Pose& from, const Pose& to) const;

 private:
  const Model& model_;
  std::vector<double> of_body_;
};

/// By body, around its nodes.
std::vector<Box> boxes_of(const Mesh& mesh, const Pose& pose);

}  // namespace sgbem
