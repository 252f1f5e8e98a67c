#pragma once

#include "solver/bem/structure/stiffness.h"

namespace sgbem {

/// One elastic body on its supports, assembled and factored. Vectors hold x and y of each of its nodes.
///
/// A body that its supports leave free to move answers balanced forces with a displacement that lacks those motions.
///
/// The factor holds all grips still. Their free motions are few, and are found afterwards: they are those at which the
/// grips' reactions do no work on them.
class ElasticBody {
 public:
  /// A way in which a grip is free to move.
  struct GripMotion {
    std::vector<int> nodes;
    Motion motion;

    bool operator==(const GripMotion&) const = default;
  };

  /// All that the factor depends on. Loads, friction and steps are not among it.
  struct Input {
    Shape shape;
    Material material;
    std::vector<Restraint> restraints;
    std::vector<bool> in_contact;  ///< by node: whether a contact may load it
    std::vector<Motion> motions;   ///< the free ones
    std::vector<double> weights;   ///< of the nodes in a mean
    std::vector<GripMotion> grip_motions;
    bool compressed = false;

    bool operator==(const Input&) const = default;
  };

  ElasticBody(Input input, const Reporter& report);

  const Input& input() const { return input_; }

  /// Each column is a load case. On entry `displacement` holds the prescribed values, and `force` the applied nodal
  /// forces. On return they hold the whole displacement, and the reactions of the supports.
  void solve(MatrixView displacement, MatrixView force) const;
  /// The same, with all grips held.
  void solve_held(const MatrixView& displacement, const MatrixView& force) const {
    stiffness_->solve(displacement, force);
  }

  /// S u: the nodal forces that displacements of the whole outline take, whatever the supports are.
  Matrix forces_for(const ConstMatrixView& displacement) const { return stiffness_->forces_for(displacement); }

  /// Replaces forces on some components of its vectors by the displacement that they cause there. With `held`, all
  /// grips are.
  void deflect(const std::vector<int>& components, MatrixView values, bool held = false) const;

 private:
  Matrix motions() const;
  Matrix anchors() const;
  void free_grips();

  Input input_;
  std::unique_ptr<const Stiffness> stiffness_;
  // With a column for each of the grips' free motions. They are combined so that their stiffness is the identity.
  Matrix grip_shapes_;         ///< on the grips alone
  Matrix grip_displacements_;  ///< of the whole body
  Matrix grip_reactions_;
};

}  // namespace sgbem
