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
  double residual = 0;  ///< the error in the last step's energy balance
  double damage = 0;
  double softening_work = 0;  ///< the work added in the last step to cover what softening bonds dissipated

  /// While a bond softens, the forces at the end of a step are its lowest, so their work may be less than the energy
  /// that damage dissipates. Adds the deficit to the work, up to the amount `softening` that the law explains.
  void add_softening_work(double softening) {
    softening_work = std::clamp(-residual, 0.0, softening);
    work += softening_work;
    residual += softening_work;
  }
  /// Returns the error measure that AdaptiveSteps compares with its tolerance.
  double step_error() const { return std::abs(residual) + softening_work; }
};

/// The state at the end of a step, as far as it does not depend on the kinematics.
struct StepState {
  double time = 0;
  LawState laws;
  Energies energies;
  double force_scale = 0;    ///< the largest nodal force or load so far
  int iterations = 0;        ///< the contact solver's iterations in this step
  bool left_scheme = false;  ///< whether a semi-implicit step has had to be taken implicitly
  bool left_mprgp = false;   ///< whether the automatic solver has had to replace MPRGP
};

/// A step that the step controller asks for.
struct Step {
  double end = 0;              ///< the time at the step's end or, if `is_ramp`, the fraction of the initial loads
  double length = 0;           ///< the increment of that time or fraction
  double stop = 0;             ///< the next output time, extra time or load fraction that no step may cross
  bool is_ramp = false;        ///< whether it applies a part of the loads of time 0, in no time and without viscosity
  bool can_shorten = false;    ///< whether the controller could try a shorter step instead
  bool must_converge = false;  ///< whether to accept a pairing that oscillates between two states
};

/// A stepper's report on one attempt at a step.
struct Attempt {
  const StepState* state = nullptr;  ///< the new state; null if the step failed, or was too long to be tried
  double motion = 0;                 ///< the relative motion of the bodies or contact zones, as a multiple of its limit
  std::string failure;               ///< the reason, if it failed in a way that a shorter step might not
  bool is_final = false;   ///< whether the failure is a loss of equilibrium, which a shorter step rarely cures
  bool jumped = false;     ///< whether a body moved a finite distance to a new equilibrium
  bool is_sudden = false;  ///< whether the step applied a sudden load, so that shortening cannot reduce its residual
};

/// The kinematics, as the step controller sees them: small sliding, large sliding, or small sliding of solids.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Whether the motion in a step is limited, so that the step length must follow it continuously.
  virtual bool limits_motion() const = 0;
  /// Returns to time 0. The result says whether the controller must apply the loads of time 0 in increments.
  virtual bool start() = 0;
  /// The last accepted state.
  virtual StepState& state() = 0;
  /// Tries a step from the last accepted state. Throws if no shorter step could succeed, or if a load is not finite.
  virtual Attempt attempt(const Step& step) = 0;
  /// The normal contact force on a tag at the end of the last attempt, which must have succeeded.
  virtual double attempted_force(int tag) const = 0;
  /// Accepts the last attempt. If a body `jumped` to a new equilibrium, the next step is not extrapolated.
  virtual void accept(const Step& step, bool jumped) = 0;
};

}  // namespace sgbem
