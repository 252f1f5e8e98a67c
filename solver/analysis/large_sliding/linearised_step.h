#pragma once

#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/linearised_constraints.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/contact/laws/interface_solver.h"

namespace sgbem {

/// Returns, per contact node, the sum of the surface offsets of its two sides.
Vector offsets_of(const MultibodySystem& system, const Pairing& pairing, double time);

/// One iteration of a large-sliding step: the contact problem with the pairing and moment arms of a trial pose.
///
/// The unknowns are the contact forces f and the increments a of the free motions. With the viscous factor theta, the
/// displacement is u = theta (v_loads + F D f) + (1 - theta) u_old, so the gaps and slips are
///
///     jumps(trial pose, f = 0) + theta D' F D f + G a + compliance f.
class LinearisedStep {
 public:
  /// `guess` has the step's loads, trial positions and initial active set. `interference` is each pair's initial
  /// overlap, which is introduced gradually with the loads of time 0. If `wears` is false, the step only finds an
  /// initial state.
  LinearisedStep(const MultibodySystem& system, const LargeSlidingState& old, LargeSlidingState guess,
                 LinearisedConstraints& constraints, const std::vector<double>& interference, bool wears);

  /// Solves the contact problem. Rigid motions that no contact resists move by `reference_motion` from the trial state.
  ContactOutcome solve(const Vector& reference_motion);
  /// The results of `solve`. The state lacks the new pairing, which only `finish` moves out of the constraints.
  const LargeSlidingState& state() const { return now_; }
  const Vector& force() const { return solution_.force; }
  const Vector& motion() const { return solution_.motion; }
  const Vector& load_sizes() const { return step_.problem.load_size; }
  /// Per contact node, whether it has an intact bond. Empty without bonds.
  const std::vector<bool>& intact_bonds() const { return result_.trial.bond.intact; }
  Vector slip() const { return tangential_part(solution_.relative); }
  /// Returns the new state with its contacts and, in the step's `last` iteration, its history variables and energies.
  LargeSlidingState finish(const Model& deformed, bool last);

 private:
  void transfer_previous_values();
  void apply_loads();
  void set_gaps(const std::vector<double>& interference);
  double pendulum_stiffness(int body) const;
  void set_equilibrium();
  void set_operator();
  ContactFlexibility flexibility() const;
  void centre_forces_on_circles(Matrix& motions) const;
  void move_bodies();

  const MultibodySystem& system_;
  const LargeSlidingState& old_;
  LargeSlidingState now_;
  LinearisedConstraints& constraints_;
  const Pairing& pairing_;
  const InterfaceLaws laws_;
  ContactValues last_;
  Flexibility::Response response_;
  Vector offsets_;          ///< the surface offsets, including the part of the interference not yet applied
  Vector offset_decrease_;  ///< the decrease of `offsets_` during the step
  ContactOperator contact_;
  InterfaceSolver::Step step_;
  InterfaceSolver::Result result_;
  ContactSolution solution_;
};

}  // namespace sgbem
