#pragma once

#include "solver/analysis/small_sliding/state.h"
#include "solver/analysis/stepper.h"
#include "solver/contact/laws/interface_laws.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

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
struct SmallSlidingState : StepState {
  Response fictitious;
  Response actual;
  Vector clearance;  ///< the gap without any displacement or wear
  ContactValues values;
  ContactSolution contact;  ///< the contact solver's own form of the solution, from which the next step starts
  std::shared_ptr<const WorkingSet> selection;  ///< in small sliding: the nodes to which its vectors belong
};

}  // namespace sgbem
