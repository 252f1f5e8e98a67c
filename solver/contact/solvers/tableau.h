#pragma once

#include <optional>
#include <vector>

#include "solver/contact/solvers/tableau_storage.h"

namespace sgbem {

/// The linear equations of the contact problem on given branches, kept in solved form like a simplex tableau.
///
/// The 2m equations w = A f relate the relative motions w to the forces f. In each row the branch prescribes one of the
/// two, the row's *input*, and leaves the other as its *unknown*. A row whose input is w is *constrained*.
///
///     row          branch      input                   unknown
///     normal       closed      w = 0                   P          constrained
///     normal       open        P = 0                   w
///     tangential   sticking    w = 0                   Q          constrained
///     tangential   slipping    Q + slip friction P     w
///
/// If an open or slipping row has an elastic bond, its input also includes the bond's stiffness times w.
///
/// The tableau T maps the inputs x to the unknowns y = T x, so a solve is one product. A `TableauStorage` stores T.
///
/// A floating body has no flexibility matrix, so each rigid motion is regularised by a spring to a movable *anchor*,
/// and A = C + compliance + G G' / springs. The anchors' displacements are additional inputs. A small linear system
/// gives the displacements at which the springs carry no force, so the regularisation leaves no error.
class Tableau {
 public:
  struct Change {
    Vector force;
    Vector motion;
    Vector relative;
  };

  explicit Tableau(const ContactOperator& contact);

  /// Pivots the tableau to the contact statuses `branches`. Returns false if the equations are singular. A small change
  /// of the compliance does not rebuild the tableau; the caller's next iterative correction must account for it.
  [[nodiscard]] bool set_branches(const ContactStep& step, const std::vector<Branch>& branches);

  /// Makes the next update rebuild the tableau from the flexibility, discarding the rounding errors of earlier pivots.
  void invalidate() { is_built_ = false; }

  /// Whether the row's relative motion is prescribed, rather than its force, as for a closed or a sticking node.
  bool constrained(int row) const { return inputs_.is_constrained(row); }
  /// Returns the signed friction coefficient c of a slipping node, for which shear + c * normal force is prescribed.
  double coupling(int node) const { return inputs_.coupling[node]; }
  /// Returns the stiffness of the regularising spring of each rigid motion.
  const Vector& springs() const { return problem_.springs; }
  /// Returns a basis of the rigid motions that no contact resists. It is computed on demand.
  const Matrix& unresisted();

  /// Returns the solution increment that changes each row's prescribed force or motion by `inputs` and cancels the
  /// force `imbalance` on the rigid motions. If `spring_factor` is 0, the unresisted motions keep their imbalance and
  /// move by their part of `shift`. Otherwise each retains that fraction of its spring. Valid until the next call.
  const Change& solve(const ContactStep& step, const Vector& inputs, const Vector& imbalance, const Vector& shift,
                      double spring_factor);

 private:
  bool is_stale(const ContactStep& step) const;
  void find_changes(const ContactStep& step, const std::vector<Branch>& branches);
  void choose_storage(const std::vector<Branch>& branches, bool outdated);
  void prepare_anchor_map(double spring_factor);

  const ContactOperator& contact_;
  int m_;
  TableauStorage::Problem problem_;
  std::unique_ptr<TableauStorage> storage_;
  bool is_explicit_ = false;
  bool is_built_ = false;
  int solves_ = 0;  ///< since the last change that was about as costly as a new factorisation
  int unpolled_nodes_ = 0;
  Vector compliance_;
  RowInputs inputs_;
  std::vector<int> resisting_rows_;  ///< those that are closed, sticking or bonded
  std::optional<Matrix> unresisted_;
  // The contact statuses and friction coefficients of the last update, to skip a repeated one. Not used with bonds.
  std::vector<Branch> branches_;
  Vector friction_;
  Vector input_scales_;   ///< per row: 1 / local flexibility if its motion is prescribed, else 1
  Matrix anchor_forces_;  ///< the contact resultants per unit base displacement of each rigid motion's spring
  // Maps (contact resultants, imbalance, shift) to the rigid-motion springs' base displacements, for `spring_factor_`.
  Matrix anchor_map_;
  std::optional<double> spring_factor_;
  // Workspace, kept to avoid allocations in each call.
  std::pair<RowInputs, std::vector<int>> next_;  ///< the newly prescribed quantities, and the rows that change
  Change change_;
  Vector scaled_;
  Vector unknowns_;
};

}  // namespace sgbem
