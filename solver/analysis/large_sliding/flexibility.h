#pragma once

#include <memory>
#include "solver/analysis/large_sliding/corotational_frames.h"
#include "solver/bem/structure/restricted_forces.h"

namespace sgbem {

/// Computes the responses of the elastic bodies, each in its own frame.
///
/// A solve with a large factor costs as much as the rest of a step. So the responses to unit nodal forces are computed
/// when a node first comes near a contact, and cached, as is the response to the latest loads. Because of these caches,
/// even the const methods are not thread-safe.
class Flexibility {
 public:
  struct Response {
    Vector displacement;
    Vector reaction;
  };

  Flexibility(const Structure& structure, const CorotationalFrames& body_frames,
              std::vector<std::shared_ptr<const ElasticBody>> bodies);

  Response response_to_loads(const Vector& forces, const Vector& prescribed) const;
  /// Adds the response to the nodal contact forces `forces`.
  void add_contact_response(const Vector& forces, Response& response) const;
  /// Returns D' F D, where D = `force_map` maps contact forces to nodal forces and F is the nodal flexibility.
  Matrix condensed(const Sparse& force_map) const;
  /// Returns D' F D times `forces`, without forming the matrix. `sides` is D, restricted to each body.
  Matrix condensed(const std::vector<RestrictedForces>& sides, const Matrix& forces) const;

 private:
  /// The responses to unit forces on consecutive degrees of freedom, one in each column.
  struct Block {
    Matrix displacement;
    Matrix reaction;  ///< only at the body's supported degrees of freedom
  };

  struct Body {
    std::shared_ptr<const ElasticBody> elastic;
    int index = 0;           ///< in the mesh
    bool clamped = false;    ///< whether the body is clamped in a rigid grip, which its frame follows
    Eigen::Index first = 0;  ///< the body's first index in the nodal vectors
    Eigen::Index size = 0;
    std::vector<Eigen::Index> supported;
    mutable std::vector<Block> blocks;  ///< empty if the body is too large to cache its flexibility
    mutable Vector forces, prescribed;
    mutable Response response;

    void solve(const MatrixView& displacement, const MatrixView& force) const;
    Matrix apply_flexibility(const std::vector<int>& components, Matrix forces) const;
    const Block& block_of(Eigen::Index component) const;
  };

  const Mesh& mesh_;
  std::vector<Body> bodies_;
};

}  // namespace sgbem
