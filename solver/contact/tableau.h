#pragma once

#include <vector>

#include "solver/contact/problem.h"

namespace sgbem {

/// The linear equations of the contact problem for given branches, kept solved as the branches change.
///
/// The 2m equations w = A f relate the relative motions w to the forces f. In each row a branch gives one of the two,
/// the row's *input*, and leaves the other as its *unknown*:
///
///     row          branch      input                   unknown
///     normal       closed      w = 0                   P          "held"
///     normal       open        P = 0                   w
///     tangential   sticking    w = 0                   Q          "held"
///     tangential   slipping    Q + slip friction P     w
///
/// Where a bond's spring lies beside an open or a slipping row, its input also has spring w added.
///
/// The tableau T gives the unknowns y by the inputs x, y = T x, so a solve is one product. With every node open it is A
/// itself. When the rows R change their branch, their new inputs and unknowns are linear in the old inputs:
///
///     x'_R = X x,    y'_R = Y x,    and the other rows keep theirs.
///
/// Put Y in the rows R of T. Then split X into its columns R and the others O, and solve for the inputs that are no
/// longer given, x_R = inv(X_R) (x'_R - X_O x_O). Substituting that gives the new tableau:
///
///     T'_R = T_R inv(X_R),    T'_O = T_O - T'_R X_O    (columns).
///
/// That takes 2 k (2m)^2 operations for k rows, where factoring again would take about (2m)^3. Without friction it is
/// the principal pivot transform; see M. J. Tsatsomeros, Linear Algebra and its Applications 307 (2000) 151-165.
///
/// A free rigid motion has no flexibility, so the tableau hangs each on a spring: A = C + compliance + G G' / springs.
/// The springs' anchors are further inputs. Moving them until the springs carry nothing is a small system, and gives
/// the exact answer.
class Tableau {
 public:
  struct Change {
    Vector force;
    Vector motion;
    Vector relative;
  };

  explicit Tableau(const ContactOperator& contact);

  /// Follows the branches. A compliance near the one that it was built with is left for the caller's next correction
  /// to make up. False if the equations are singular.
  [[nodiscard]] bool follow(const ContactStep& step, const std::vector<Branch>& branches);

  /// Makes the next `follow` start from the flexibility again, without the rounding of earlier pivots.
  void forget() { table_.resize(0, 0); }

  /// Whether the row's input is its relative motion.
  bool held(int row) const { return held_[row]; }

  /// The input of a slipping tangent is Q + coupling P.
  double coupling(int node) const { return coupling_[node]; }

  /// The stiffness of each motion's spring.
  const Vector& springs() const { return springs_; }

  const Matrix& unresisted() const { return unresisted_; }

  /// The change for a change of the inputs that also removes the force `imbalance` from the motions. With `softness`
  /// zero the unresisted motions keep their force and move by their part of `shift`. Otherwise every motion keeps that
  /// fraction of its spring.
  Change solve(const ContactStep& step, const Vector& inputs, const Vector& imbalance, const Vector& shift,
               double softness) const;

 private:
  void rebuild(const ContactStep& step);
  bool is_stale(const ContactStep& step) const;
  void add_force(int row, double factor, Eigen::Ref<Vector> sum) const;
  void add_relative(int row, Eigen::Ref<Vector> sum) const;
  bool pivot(const std::vector<int>& rows, const std::vector<bool>& held, const Vector& coupling, const Vector& bonds);
  void subtract_from_other_columns(const std::vector<int>& rows, const ConstMatrixView& new_columns,
                                   const ConstMatrixView& inputs);
  Vector forces_from(const Vector& inputs, const Vector& unknowns) const;
  Vector anchor_shift(const Vector& imbalance, const Vector& shift, const Vector& pull, double softness) const;

  const ContactOperator& contact_;
  int m_;
  Vector scale_;  ///< by row: relative motions are divided by it, so that all entries are of one size
  Vector springs_;
  Vector compliance_;
  Matrix table_;  ///< a column for each input, and then for each anchor
  std::vector<bool> held_;
  Vector coupling_;
  Vector bonds_;  ///< by row: the spring in its input, times its scale
  Matrix room_;   ///< for the pivots, kept so that each need not ask for fresh memory
  Matrix unresisted_;
  Matrix anchor_pull_;  ///< G' f by anchor shifts
};

}  // namespace sgbem
