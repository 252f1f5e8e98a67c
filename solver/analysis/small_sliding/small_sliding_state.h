#pragma once

#include "solver/analysis/small_sliding/state.h"
#include "solver/analysis/stepper.h"
#include "solver/contact/laws/interface_laws.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

class WorkingSet;

/// One elastic solution of the bodies: its contact forces, rigid motions and load factors, and what follows from them.
struct Response {
  State state;
  Vector jump;  ///< the displacement jump across the contact: opening and slip
  LinearOutputs outputs;
};

/// The state of a small-sliding analysis at the end of a step.
///
/// Viscosity enters through the fictitious displacement v = u + (chi / tau)(u - u_old), where chi is the relaxation
/// time and tau the step length. v solves an elastic problem under the true forces; u is the actual displacement.
struct SmallSlidingState : StepState {
  Response fictitious;
  Response actual;
  Vector clearance;  ///< the gap at zero displacement and zero wear
  ContactValues values;
  ContactSolution contact;  ///< the contact solver's own form of the solution, from which the next step starts
  std::shared_ptr<const WorkingSet> working_set;  ///< the contact nodes that this state's vectors refer to
};

}  // namespace sgbem
