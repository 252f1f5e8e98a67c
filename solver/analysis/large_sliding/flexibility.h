#pragma once

#include <memory>
#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {

/// The elastic bodies' answers, in their own axes.
///
/// A solve with a large factor takes as long as all else in a step. So the answers to unit forces are found when their
/// nodes first come near a contact, and kept, and so is the answer to the last loads. That makes even reading unfit for
/// two threads at once.
class Flexibility {
 public:
  struct Response {
    Vector displacement;
    Vector reaction;
  };

  Flexibility(const Structure& structure, const CorotationalFrames& body_frames,
              std::vector<std::shared_ptr<const ElasticBody>> bodies);

  Response to_loads(const Vector& forces, const Vector& prescribed) const;

  /// Adds the answer to the contact's forces on the nodes.
  void add_contact(const Vector& forces, Response& response) const;

  /// D' F D, where D spreads the contact forces over the nodes, and F is the flexibility of those.
  Matrix between(const Sparse& spread) const;
  /// That times some forces.
  Matrix between(const Sparse& spread, const Matrix& forces) const;

 private:
  /// The answers to unit forces on some neighbouring nodes.
  struct Block {
    Matrix displacement;
    Matrix reaction;  ///< in the rows `Body::supported`
  };

  struct Body {
    std::shared_ptr<const ElasticBody> elastic;
    bool clamped = false;    ///< in its grip, which is its frame
    Eigen::Index first = 0;  ///< its range of the nodal vectors
    Eigen::Index size = 0;
    std::vector<Eigen::Index> supported;
    mutable std::vector<Block> blocks;  ///< none for a body that is too large for them
    mutable Vector forces, prescribed;
    mutable Response response;

    void solve(const MatrixView& displacement, const MatrixView& force) const;
    Matrix deflections(const std::vector<int>& components, Matrix forces) const;
    const Block& block_of(Eigen::Index component) const;
  };

  std::vector<Body> bodies_;
};

}  // namespace sgbem
