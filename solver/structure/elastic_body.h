#pragma once

#include <vector>

#include "solver/bem/shape.h"
#include "solver/core/dense.h"
#include "solver/core/heartbeat.h"
#include "solver/structure/motions.h"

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

    bool operator==(const Input&) const = default;
  };

  ElasticBody(Input input, const Reporter& report);

  const Input& input() const { return input_; }

  /// Each column is a load case. On entry `displacement` holds the prescribed values, and `force` the applied nodal
  /// forces. On return they hold the whole displacement, and the reactions of the supports.
  void solve(MatrixView displacement, MatrixView force) const;
  /// The same, with all grips held.
  void solve_held(MatrixView displacement, MatrixView force) const;

  /// S u: the nodal forces that displacements of the whole outline take, whatever the supports are.
  Matrix forces_for(const ConstMatrixView& displacement) const;

  /// The x and y of the nodes in contact, as indices of the body's vectors.
  const std::vector<int>& contact_components() const { return contact_components_; }

  /// The displacement of the contact components under a unit force on each.
  const Matrix& contact_flexibility() const { return contact_flexibility_; }

 private:
  /// A degree of freedom: one node's displacement in one direction.
  struct Dof {
    Eigen::Index node;
    Vec2 direction;
  };

  void order_dofs();
  Matrix in_dofs(const ConstMatrixView& stiffness) const;
  Matrix anchors() const;
  void free_grips();
  void reduce_to_contact();
  Matrix gather(const ConstMatrixView& nodal, int first, int end) const;
  void scatter(const Matrix& values, int first, MatrixView nodal) const;

  Input input_;
  std::vector<Dof> dofs_;  ///< free away from the contact, free in contact, and then prescribed
  int first_in_contact_ = 0;
  int free_ = 0;
  Matrix stiffness_;  ///< its lower triangle, with the free block replaced by the Cholesky factor
  // With a column for each of the grips' free motions. They are combined so that their stiffness is the identity.
  Matrix grip_shapes_;         ///< on the grips alone
  Matrix grip_displacements_;  ///< of the whole body
  Matrix grip_reactions_;
  std::vector<int> contact_components_;
  Matrix contact_flexibility_;
};

}  // namespace sgbem
