#pragma once

#include "solver/bem/structure/stiffness.h"

namespace sgbem {

/// One elastic body with its supports, assembled and factored. Nodal vectors interleave x and y.
///
/// If the supports leave rigid-body motions free, the response to self-equilibrated forces has zero mean in each.
///
/// A *grip* is a set of edges that moves rigidly. The factorisation treats all grips as fixed. Their few free motions
/// are then superposed, with amplitudes such that the grips' reactions do no work on those motions.
class ElasticBody {
 public:
  /// One unconstrained rigid-body degree of freedom of a grip, a set of edges that moves rigidly.
  struct GripMotion {
    std::vector<int> nodes;
    Motion motion;

    bool operator==(const GripMotion&) const = default;
  };

  /// Everything that the factorisation depends on, and so its cache key. Loads, friction and time steps are not needed.
  struct Input {
    Shape shape;
    Material material;
    std::vector<Restraint> restraints;
    std::vector<bool> in_contact;  ///< for each node, whether it may receive a contact force
    std::vector<Motion> motions;   ///< the rigid-body motions that the supports leave free
    std::vector<double> weights;   ///< the weight of each node in a mean over the boundary
    std::vector<GripMotion> grip_motions;
    bool compressed = false;

    bool operator==(const Input&) const = default;
  };

  ElasticBody(Input input, const ProgressCallback& report);

  const Input& input() const { return input_; }

  /// Each column is a load case. On entry `displacement` holds the prescribed values, and `force` the applied nodal
  /// forces. On return they hold the whole displacement, and the reactions of the supports.
  void solve(MatrixView displacement, MatrixView force) const;
  /// Solves for the displacements and reactions in place, with all grips (sets of edges that move rigidly) fixed.
  void solve_with_fixed_grips(const MatrixView& displacement, const MatrixView& force) const {
    stiffness_->solve(displacement, force);
  }

  /// Returns the nodal forces required by a displacement of the whole boundary, regardless of the supports.
  Matrix apply_stiffness(const ConstMatrixView& displacement) const {
    return stiffness_->apply_stiffness(displacement);
  }

  /// Overwrites `values`, the forces at the given `components` of the nodal vector, with the displacements that they
  /// cause at the same components. If `grips_fixed`, the edge sets that move rigidly (grips) are held fixed.
  void apply_flexibility(const std::vector<int>& components, MatrixView values, bool grips_fixed = false) const;

 private:
  Matrix motions() const;
  Matrix springs() const;
  void condense_grip_motions();

  Input input_;
  std::unique_ptr<const Stiffness> stiffness_;
  // A column per free motion of the rigidly moving edge sets (grips), in a basis that makes their stiffness identity.
  Matrix grip_shapes_;         ///< the displacements of the rigidly moving edges' nodes, and zero elsewhere
  Matrix grip_displacements_;  ///< the displacements of the whole boundary due to the rigid edges' motions
  Matrix grip_reactions_;
};

}  // namespace sgbem
