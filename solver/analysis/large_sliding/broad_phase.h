#pragma once

#include <functional>
#include <set>
#include "solver/analysis/large_sliding/motion_limits.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Finds the elements of the pairs that are near enough to each other to enter a step.
class BroadPhase {
 public:
  /// By piece of a pair, the elements of its non-mortar side that are near.
  using Near = std::vector<std::set<int>>;

  /// How the surfaces differ from the curves.
  struct Surfaces {
    std::function<double(int element, double xi)> recession;
    double depth = 0;            ///< how far the curves may cross for that or any other reason, beyond a stride
    std::vector<bool> glued;     ///< see `MovingBonds::fixed_ends`
    std::vector<double> grasps;  ///< see `MovingBonds::grasps`
  };

  /// Throws if a row of Contacts pairs only rigid bodies.
  BroadPhase(const Structure& structure, const MotionLimits& strides);

  const std::vector<ContactEdge>& edges() const { return edges_; }

  /// The elements of the contact nodes that have a force, or are of a bond that slides.
  Near closed(const std::vector<ContactNode>& nodes, const Vector& force) const;

  /// Adds the elements that cross the other side, or all but touch it, or have a gap of less than `slack` strides, and
  /// a few beyond those. Returns whether any of them was new, but for those few.
  bool widen(const Pose& pose, const Surfaces& surfaces, double slack, Near& near) const;

  /// The near elements, with all that they may face.
  std::vector<SurfacePair> surface_pairs(const Pose& pose, const Surfaces& surfaces, const Near& near) const;

 private:
  class Side;

  double stride_of(const SurfacePair& piece) const;
  void add_with_neighbours(const std::vector<int>& side, int element, std::set<int>& near) const;

  const Model& model_;
  const Mesh& mesh_;
  const MotionLimits& strides_;
  std::vector<SurfacePair> pieces_;
  std::vector<ContactEdge> edges_;
};

}  // namespace sgbem
