#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/linearised_constraints.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/contact/laws/interface_solver.h"

namespace sgbem {

/// By contact node, the sum of the offsets of its two sides.
Vector offsets_of(const MultibodySystem& system, const Pairing& pairing, double time);

/// One round of a step in large sliding: the contact problem, with the pairing and the levers of a guessed pose.
///
/// Its unknowns are the contact forces f and the changes a of the free motions. With the viscous factor theta, the
/// displacement is u = theta (v_loads + F D f) + (1 - theta) u_old, so the gaps and slips are
///
///     jumps(the guess, with f = 0) + theta D' F D f + G a + compliance f.
class LinearisedStep {
 public:
  /// `guess` has the step's drive, viscous factor and pose, and the contacts from which the search starts.
  /// `interference` is added to each pair's gaps. Without `wears`, the step only finds an initial state.
  LinearisedStep(const MultibodySystem& system, const LargeSlidingState& old, LargeSlidingState guess,
                 LinearisedConstraints& constraints, const std::vector<double>& interference, bool wears);

  /// Motions that nothing resists go to `rest`, relative to the guess.
  ContactOutcome solve(const Vector& rest);

  /// After a solve: its answer. The pairing is taken from the encounter only by `finish`.
  const LargeSlidingState& position() const { return now_; }
  const Vector& force() const { return state_.force; }
  const Vector& motion() const { return state_.motion; }
  const Vector& load_sizes() const { return step_.problem.load_size; }
  /// By contact node, whether a bond holds it. It is empty without bonds.
  const std::vector<bool>& holds() const { return result_.trial.bond.holds; }
  Vector slip() const { return tangential_part(state_.relative); }

  /// The answer with its contacts, and, if it is the step's `last` round, with its traces and energies.
  LargeSlidingState finish(const Model& moved, bool last);

 private:
  void recall();
  void load_bodies();
  void set_gaps(const std::vector<double>& interference);
  double pull_on(int body) const;
  void set_balance();
  void set_operator();
  ContactFlexibility flexibility() const;
  void free_the_wheels();
  void move_bodies();

  const MultibodySystem& system_;
  const LargeSlidingState& old_;
  LargeSlidingState now_;
  LinearisedConstraints& constraints_;
  const Pairing& pairing_;
  const InterfaceLaws laws_;
  ContactValues last_;
  Flexibility::Response response_;
  Vector offsets_;  ///< with the interference
  Vector closing_;  ///< how far the offsets have closed the gaps in the step
  ContactOperator contact_;
  InterfaceSolver::Step step_;
  InterfaceSolver::Result result_;
  ContactSolution state_;
};

}  // namespace sgbem
