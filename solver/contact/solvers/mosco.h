#pragma once

#include "solver/contact/solvers/mprgp.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// The paper's solver. With a given friction bound, a step minimises over the gap g and the slip s
///
///     elastic energy(g, s) + sum of [ min(0, g)^2 / (2 compliance) + bound |s| ].
///
/// Mosco's transformation writes |s| <= alpha and -min(0, g) <= beta. In the variables alpha + s, alpha - s, beta and
/// beta + g this is a quadratic program with the bounds 0, which MPRGP solves. A bound that depends on the step's own
/// pressure is found by a fixed point around it.
class MoscoSolver {
 public:
  explicit MoscoSolver(const ContactOperator& contact) : contact_(contact) {}

  /// Starts from `state`, and replaces it if the step is solved. It reports a stall for every other end.
  ContactOutcome solve(const ContactStep& step, ContactSolution& state);

  /// The force below which it cannot tell pressure from rounding.
  static double resolution(const ContactOperator& contact, const ContactStep& step);

 private:
  bool prepare(const ContactStep& step);
  Vector jumps(const Vector& variables) const;
  MprgpReport minimise(const ContactStep& step, const Vector& bound, double force_scale, Vector& variables) const;
  ContactSolution read(const ContactStep& step, const Vector& variables, const Vector& bound) const;

  const ContactOperator& contact_;
  Vector series_;     ///< the part of the compliance that is counted as the bodies', to keep them invertible
  Vector spring_;     ///< the rest of the normal compliance
  Matrix stiffness_;  ///< forces by jumps, with the rigid motions in balance
  Matrix motion_by_jump_;
  Matrix motion_by_load_;
};

}  // namespace sgbem
