#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {

/// Limits the relative motion of the bodies in one step, so that none passes through a part of another undetected.
class MotionLimits {
 public:
  explicit MotionLimits(const Model& model);
  /// Returns the *motion limit* of two bodies in contact: a quarter of the thinner one's thickness.
  double between(int a, int b) const { return std::min(limits_[a], limits_[b]); }

  /// Returns how far a body may move: the least, over the others, of bounding-box distance plus allowed step motion.
  double free_travel(int body, const Pose& pose) const;
  /// Returns the maximum relative motion or rotation between two configurations, as a multiple of its limit per step.
  double motion_ratio(const Pose& from, const Pose& to) const;

 private:
  const Model& model_;
  std::vector<double> limits_;
};

/// Returns the bounding box of each body's nodes.
std::vector<Box> bounding_boxes(const Mesh& mesh, const Pose& pose);

}  // namespace sgbem
