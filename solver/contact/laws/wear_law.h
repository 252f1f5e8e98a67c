#pragma once

#include "solver/contact/laws/terms.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Archard's wear: each side recedes by its coefficient times pressure times sliding distance.
///
/// For a known slip, a step's wear is proportional to the pressure, and so is one more normal compliance. That makes it
/// implicit in the pressure, so no wear is too fast for it. The slip is assumed, and revised until the solution agrees.
class WearLaw {
 public:
  struct State {
    Vector wear_integral;  ///< by contact node, the integral of pressure over sliding distance; empty if nothing wears
  };

  /// What a step is assumed to do.
  struct Trial {
    Vector slip;  ///< empty if the step does not wear
    int round = 1;
  };

  WearLaw(const Model& model, const Pairing& pairing);

  State start() const;

  /// The step slips as the last one did.
  Trial first_trial(const Vector& last_slip) const;

  void add_terms(const State& state, const Trial& trial, LawTerms& terms) const;
  /// The only one of those that depends on the trial.
  void add_compliance(const Trial& trial, Vector& compliance) const;

  /// Returns whether the trial had to change, so that the step must be solved again.
  bool revise(const Vector& force, const Vector& step_slip, Trial& trial) const;

  void update(const Trial& trial, const ContactValues& values, State& state) const;

  /// The pressure follows the receding surfaces, which releases energy. This is its work, which is negative.
  double work(const State& before, const State& after, const ContactValues& values) const;

  /// The depth that a contact node's two sides have lost together.
  double depth(const State& state, int node) const { return wears_ ? rate_[node] * state.wear_integral[node] : 0; }

 private:
  Vector area_;
  Vector rate_;  ///< the sum of the two sides' coefficients
  bool wears_;
};

}  // namespace sgbem
