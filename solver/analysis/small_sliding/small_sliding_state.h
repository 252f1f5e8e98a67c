#pragma once

#include "solver/analysis/small_sliding/state.h"
#include "solver/contact/laws/interface_laws.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// The energies of the history. All but the stored energy and the residual are running totals.
struct Energies {
  double stored = 0;
  double friction = 0;
  double viscous = 0;
  double work = 0;
  double residual = 0;  ///< of the last step
  double damage = 0;
  double shortfall = 0;  ///< of the last step; see below

  /// While a bond softens, the forces in a step are higher than those at its end, whose work may then not cover the
  /// damage. The work gets what is lacking, as far as the law explains it.
  void cover(double softening) {
    shortfall = std::clamp(-residual, 0.0, softening);
    work += shortfall;
    residual += shortfall;
  }
  /// What AdaptiveSteps judges a step by.
  double step_error() const { return std::abs(residual) + shortfall; }
};

class WorkingSet;

/// One elastic solution of the bodies: its state, and what follows from it.
struct Response {
  State state;
  Vector jump;  ///< across the contact: opening and slip
  Readings readings;
};

/// The model at one time.
///
/// Viscosity enters through the fictitious displacement v = u + (chi / tau)(u - u_old), which solves an elastic
/// problem under the true forces. So there are two elastic solutions: v, and the actual displacement u.
struct SmallSlidingState {
  double time = 0;
  Response fictitious;
  Response actual;
  Vector clearance;  ///< the gap without any displacement or wear
  ContactValues values;
  LawState laws;
  ContactSolution contact;  ///< the contact solver's own form of the solution, from which the next step starts
  Energies energies;
  double force_scale = 0;  ///< the largest nodal force or load so far
  int iterations = 0;
  bool left_scheme = false;                     ///< whether a semi-implicit step had to be taken implicitly
  bool left_mprgp = false;                      ///< whether the automatic solver had to stand in
  std::shared_ptr<const WorkingSet> selection;  ///< in small sliding: the nodes to which its vectors belong
};

}  // namespace sgbem
