#pragma once

#include <optional>
#include <vector>

#include "solver/contact/solvers/solved_form.h"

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
/// The tableau T gives the unknowns y by the inputs x, y = T x, so a solve is one product. A `SolvedForm` holds it.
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
  void forget() { is_built_ = false; }

  /// Whether the row's input is its relative motion.
  bool held(int row) const { return inputs_.is_held(row); }

  /// The input of a slipping tangent is Q + coupling P.
  double coupling(int node) const { return inputs_.coupling[node]; }

  /// The stiffness of each motion's spring.
  const Vector& springs() const { return problem_.springs; }

  const Matrix& unresisted() const { return unresisted_; }

  /// The change for a change of the inputs that also removes the force `imbalance` from the motions. With `softness`
  /// zero the unresisted motions keep their force and move by their part of `shift`. Otherwise every motion keeps that
  /// fraction of its spring.
  /// The result lasts until the next call.
  const Change& solve(const ContactStep& step, const Vector& inputs, const Vector& imbalance, const Vector& shift,
                      double softness);

 private:
  bool is_stale(const ContactStep& step) const;
  void choose_inputs(const ContactStep& step, const std::vector<Branch>& branches, Inputs& inputs) const;
  void prepare_anchors(double softness);

  const ContactOperator& contact_;
  int m_;
  SolvedForm::Problem problem_;
  std::unique_ptr<SolvedForm> form_;
  bool is_built_ = false;
  Vector compliance_;
  Inputs inputs_;
  Matrix unresisted_;
  // What `inputs_` were made for, unless there were bonds.
  std::vector<Branch> branches_;
  Vector friction_;
  Vector input_scales_;  ///< by row
  Matrix anchor_pull_;   ///< G' f by anchor shifts
  // The anchors' shifts by the pull, the imbalance and the shift, one above the other, at one softness.
  Matrix anchors_;
  std::optional<double> softness_;
  // These are kept only so that each call need not ask for memory.
  std::pair<Inputs, std::vector<int>> next_;  ///< with the rows that change
  Change change_;
  Vector scaled_;
  Vector unknowns_;
};

}  // namespace sgbem
