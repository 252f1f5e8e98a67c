#pragma once

#include <array>
#include <vector>
#include "solver/base/vec2.h"
#include "solver/model/setup.h"

namespace sgbem {

/// The relative error of the solution above which a validity check warns, unless it is judged by ErrorTolerance.
constexpr double warning_tolerance = 0.02;
/// The typical elastic approach of two bodies under a force F per unit thickness, as a multiple of F / E*. It is
/// (2 / pi) ln(size / contact width), for a contact of a hundredth of the size.
constexpr double approach_per_force = 3;
/// The relative round-off of solved forces and displacements, which ill-conditioning raises far above the machine's.
constexpr double solution_round_off = 1e-6;
/// The maximum number of steps that are checked because of the distance moved. A longer run repeats itself.
constexpr int max_travel_steps = 500;

/// Returns the allowed relative error of small sliding, and of other errors that are measured and can be removed.
inline double allowed_error(const Setup& setup) {
  return setup.error_tolerance > 0 ? setup.error_tolerance : warning_tolerance;
}
/// Returns the allowed relative error of linear theory within a body, which no setting removes.
inline double allowed_nonlinearity(const Setup& setup) { return std::max(setup.error_tolerance, warning_tolerance); }

/// One violation of the model's assumptions in a step.
struct Finding {
  enum class Kind {
    outdated_pairing,     ///< a pair's points no longer face their original partners, which leaves a gap or penetration
    large_slip,           ///< a pair has slid too far for small sliding, although no gap shows it
    large_rotation,       ///< a body's mean rotation is no longer small
    large_strain,         ///< a body's strain is no longer small
    large_bending,        ///< a body's local rotations are no longer small, although its mean rotation is
    large_frame_bending,  ///< the rotation relative to a body's corotational frame is no longer small
    rotated_support,      ///< a support's constrained direction has rotated with its body
    displaced_spin,       ///< a body has left the position for which its centrifugal load was computed
    round_off,            ///< a body is so slender that round-off spoils its solution
    too_coarse,           ///< a pair's edges cross between its contact nodes
    unpaired              ///< edges that belong to no pair interpenetrate
  };

  Kind kind = Kind::outdated_pairing;
  std::array<int, 2> subject{};  ///< the index of the pair, of the two bodies, or of the body, depending on the kind
  double error_ratio = 0;        ///< the error divided by its allowed value
  Vec2 position;                 ///< in the reference configuration
  double magnitude = 0;          ///< a length (negative for a penetration), an angle, a strain or a relative imbalance
  int element = 0;               ///< for a penetration: its element, with the local coordinate `xi`
  double xi = 0;
};

/// The reference values that make a run's errors relative.
struct ReferenceScales {
  /// Per pair: the elastic approach at its peak load. The relative force error is about the gap error divided by this.
  std::vector<double> approach;
  double force = 0;                  ///< the maximum resultant force of any pair, load or support
  double energy = 0;                 ///< the maximum stored energy
  std::vector<double> displacement;  ///< per body: the maximum displacement
  double length = 0;                 ///< an overlap below this length is round-off
};

/// Checks the deformed geometry of a run's steps against the assumptions of its kinematics.
class ValidityCheck {
 public:
  ValidityCheck() = default;
  ValidityCheck(const ValidityCheck&) = delete;
  ValidityCheck& operator=(const ValidityCheck&) = delete;
  virtual ~ValidityCheck() = default;

  virtual std::vector<Finding> findings_in(int step) const = 0;

  std::vector<int> steps;         ///< the steps to check, in ascending order
  std::vector<int> sample_steps;  ///< the subset of `steps` from which the discretisation error is estimated
  double bending_error = 0;       ///< in large sliding: the relative error of using linear strain within each body
  ReferenceScales scales;
};

}  // namespace sgbem
