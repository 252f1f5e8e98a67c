#pragma once

#include <string>

#include "solver/contact/laws/state.h"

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

/// The state at the end of a step, as far as it does not depend on the kinematics.
struct StepState {
  double time = 0;
  LawState laws;
  Energies energies;
  double force_scale = 0;    ///< the largest nodal force or load so far
  int iterations = 0;        ///< of the contact solver in this step
  bool left_scheme = false;  ///< whether a semi-implicit step has had to be taken implicitly
  bool left_mprgp = false;   ///< whether the automatic solver has had to replace MPRGP
};

/// A step that the step controller asks for.
struct Step {
  double end = 0;              ///< the time at its end, or the fraction of the load in a ramp
  double length = 0;           ///< in the same measure
  double stop = 0;             ///< the next time or fraction at which a step must end
  bool is_ramp = false;        ///< whether it applies a part of the loads of time 0, in no time and without viscosity
  bool can_shorten = false;    ///< whether the controller could try a shorter step instead
  bool must_converge = false;  ///< whether to accept a pairing that oscillates between two states
};

/// A stepper's report on one attempt at a step.
struct Attempt {
  const StepState* state = nullptr;  ///< the new state; null if the step failed, or was too long to be tried
  double motion = 0;                 ///< the relative motion of the bodies or contact zones, as a multiple of its limit
  std::string failure;               ///< the reason, if it failed in a way that a shorter step might not
  bool is_final = false;  ///< whether that failure is a loss of equilibrium, which a shorter step rarely cures
  bool jumped = false;    ///< whether a body moved a finite distance to a new equilibrium
  bool is_sudden =
      false;  ///< whether the step applied a sudden load, so that its residual is independent of its length
};

/// The kinematics, as the step controller sees them: small sliding or large sliding.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Whether the motion in a step is limited, so that the step length must follow it continuously.
  virtual bool limits_motion() const = 0;
  /// Returns to time 0. The result says whether the controller must apply the loads of time 0 in a ramp.
  virtual bool start() = 0;
  /// The last accepted state.
  virtual StepState& state() = 0;
  /// Tries a step from that state. Throws if it fails for good, or if a load is not finite.
  virtual Attempt attempt(const Step& step) = 0;
  /// Accepts the last attempt. After a jump, the next step is not extrapolated from it.
  virtual void accept(const Step& step, bool jumped) = 0;
};

}  // namespace sgbem
