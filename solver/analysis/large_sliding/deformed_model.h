#pragma once

#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {

/// Smooths a displacement along the outlines: each node takes the rigid motion that fits best over a stretch of about
/// 2% of its loop. That keeps a body's bending, and takes out the dent under a contact, whose slope at a corner is
/// infinite.
class Smoother {
 public:
  explicit Smoother(const Model& model);

  /// By node. Its centre is the node's place.
  std::vector<Motion> operator()(const Vector& displacement) const;

 private:
  /// A place on a loop, which may lie a lap before or after it.
  struct Cut {
    int element = 0;  ///< in the order of the loop
    double xi = 0;
    int laps = 0;
  };

  /// A section that ends on an axis goes on in its mirror image.
  struct Corner {
    int node = 0;
    bool mirrored = false;
  };

  struct Ring {
    std::vector<Corner> corners;              ///< with the first one again at the end
    std::vector<double> starts;               ///< the length up to each
    std::vector<std::array<Cut, 2>> windows;  ///< around those that are not mirrored
  };

  Vec2 place_of(Corner corner) const;

  const Mesh& mesh_;
  std::vector<Ring> rings_;
};

/// A copy of a model whose curves follow the bodies, for the edges to be paired on. Lengths and curvatures stay as they
/// were drawn, since strains are small.
class DeformedModel {
 public:
  explicit DeformedModel(const Model& drawn) : drawn_(drawn.mesh), smoother_(drawn), moved_(drawn) {}

  /// To the placements and the smoothed displacement.
  void move(const Pose& pose);

  /// By node, how far a displacement turns the edge beyond its smoothed form.
  std::vector<double> dent_slopes(const Vector& displacement) const;

  const Model& model() const { return moved_; }
  const Mesh& mesh() const { return moved_.mesh; }

 private:
  const Mesh& drawn_;
  Smoother smoother_;
  Model moved_;
};

}  // namespace sgbem
