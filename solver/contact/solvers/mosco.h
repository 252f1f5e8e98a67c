#pragma once

#include "solver/contact/solvers/mprgp.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// The solver of Vodicka, Mantic and Roubicek. For a given friction bound, the gap g and the slip s minimise
///
///     elastic energy(g, s) + sum of [ min(0, g)^2 / (2 compliance) + bound |s| ].
///
/// Mosco's transformation introduces alpha >= |s| and beta >= -min(0, g). In the variables alpha + s, alpha - s, beta
/// and beta + g this is a quadratic program with non-negativity constraints, which MPRGP solves. A friction bound that
/// depends on the step's own pressure is found by an outer fixed-point iteration.
class MoscoSolver {
 public:
  explicit MoscoSolver(const ContactOperator& contact) : contact_(contact) {}

  /// `state` holds the initial guess, and is overwritten only on success. Every failure is reported as `stalled`.
  ContactOutcome solve(const ContactStep& step, ContactSolution& state);

  /// Returns the smallest nodal force that this solver can distinguish from rounding error.
  static double resolution(const ContactOperator& contact, const ContactStep& step);

 private:
  bool prepare(const ContactStep& step);
  Vector jumps(const Vector& variables) const;
  MprgpReport minimise(const ContactStep& step, const Vector& bound, double force_scale, Vector& variables) const;
  ContactSolution solution_from(const ContactStep& step, const Vector& variables, const Vector& bound) const;

  const ContactOperator& contact_;
  Vector series_;          ///< the part of the contact compliance added to the flexibility to keep that invertible
  Vector spring_;          ///< the remaining normal compliance, which acts on the penetration variable
  Matrix stiffness_;       ///< maps jumps to forces: the Schur complement, with the rigid motions eliminated
  Matrix motion_by_jump_;  ///< maps jumps to rigid motions
  Matrix motion_by_load_;  ///< maps the generalised load to rigid motions
};

}  // namespace sgbem
