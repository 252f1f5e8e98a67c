#pragma once

#include "solver/contact/laws/state.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// Archard's coefficient at a material point; the sum of both sides' if the point stands for both.
double wear_coefficient(const Model& model, const MaterialPoints::Point& point);

/// Archard's wear: each side recedes by its coefficient times pressure times sliding distance.
///
/// For a known slip, a step's wear is proportional to the pressure, and so is one more normal compliance. That makes it
/// implicit in the pressure, so no wear is too fast for it. The slip is assumed, and revised until the solution agrees.
class WearLaw {
 public:
  /// What a step is assumed to do.
  struct Trial {
    Vector slip;  ///< empty if the step does not wear
    int round = 1;
  };

  WearLaw(const Model& model, const Pairing& pairing, const MaterialPoints& points, const StateTransfer& transfer);

  /// The step slips as the last one did.
  Trial first_trial(const Vector& last_slip) const;

  void add_terms(const LawState& state, const Trial& trial, LawTerms& terms) const;
  /// The only one of those that depends on the trial.
  void add_compliance(const Trial& trial, Vector& compliance) const;

  /// Returns whether the trial had to change, so that the step must be solved again.
  bool revise(const Vector& force, const Vector& step_slip, Trial& trial) const;

  /// Adds the step's wear to the state. Returns the work of the pressure on the receding surfaces, which is negative.
  double update(const StateTransfer& transfer, const Trial& trial, const ContactValues& values, LawState& state) const;

  /// Adds to each contact node's gap the depth that its two sides have lost together.
  void add_depths(const LawState& state, Vector& gaps) const {
    for (const auto& [node, point, weight] : depths_) gaps[node] += weight * state[Variable::wear_integral][point];
  }

 private:
  Vector area_;
  Vector rate_;     ///< by contact node, the sum of the two sides' coefficients
  Entries depths_;  ///< the depth at the contact nodes per unit wear integral at the material points
  bool wears_;
};

}  // namespace sgbem
