#pragma once

#include <functional>
#include <set>
#include "solver/analysis/large_sliding/motion_limits.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// The broad phase of the contact search: finds the elements of each pair that are close enough to enter a step.
class BroadPhase {
 public:
  /// For each body-to-body part of a contact pair, the elements of its non-mortar side that may be in contact.
  using Candidates = std::vector<std::set<int>>;

  /// Describes how the actual surfaces differ from the meshed curves.
  struct Surfaces {
    std::function<double(int element, double xi)> recession;  ///< the depth lost to offsets and wear
    double depth = 0;          ///< extra search range for overlap of the curves, from recession or any other cause
    std::vector<bool> bonded;  ///< per element end: whether an intact, non-sliding bond holds it
    std::vector<double> capture_distances;  ///< per pair: the gap within which a sliding bond takes new nodes
  };

  /// Throws if a row of Contacts pairs only rigid bodies.
  BroadPhase(const Structure& structure, const MotionLimits& limits);

  const std::vector<ContactEdge>& edges() const { return edges_; }

  /// Returns the elements at the contact nodes that carry a force or belong to a sliding bond.
  Candidates closed(const std::vector<ContactNode>& nodes, const Vector& force) const;
  /// Adds to `candidates`, with their neighbours, the elements that penetrate, nearly touch, or have a gap below
  /// `margin` times the allowed motion per step. Returns whether any element, not counting those neighbours, was new.
  bool add_candidates(const Pose& pose, const Surfaces& surfaces, double margin, Candidates& candidates) const;
  /// Returns the elements that may be in contact, by body pair, with all mortar elements onto which they may project.
  std::vector<SurfacePair> surface_pairs(const Pose& pose, const Surfaces& surfaces,
                                         const Candidates& candidates) const;

 private:
  class Side;

  double motion_limit_of(const SurfacePair& piece) const;
  /// Adds those of `elements`, and of the layers of their neighbours, that lie on `side`.
  void add_with_neighbours(const std::vector<int>& side, std::vector<int> elements, std::set<int>& candidates) const;

  const Model& model_;
  const Mesh& mesh_;
  const MotionLimits& limits_;
  std::vector<SurfacePair> pieces_;
  std::vector<ContactEdge> edges_;
};

}  // namespace sgbem
