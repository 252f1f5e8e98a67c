#pragma once

#include <array>
#include <vector>
#include "solver/base/vec2.h"

namespace sgbem {

/// An answer deserves a warning if it is off by more than this fraction.
constexpr double allowed_error = 0.02;

/// A force F per unit thickness makes two bodies approach each other by about this many times F / E*.
constexpr double approach_per_force = 3;

/// One way in which a step is off.
struct Finding {
  enum class Kind {
    moved,          ///< a pair's points no longer face those that they were paired with
    slid,           ///< the same, though no gap shows it
    turned,         ///< a body's rotation is no longer small
    bent,           ///< the same, though its mean rotation is small
    bent_in_frame,  ///< the rotation within a body's corotational frame is no longer small
    unguided,       ///< a body has turned the direction of a support with it
    travelled,      ///< a body that spins has left the place for which that load holds
    strained,       ///< a body's strain is no longer small
    rounded,        ///< a body is too slender for the digits of the arithmetic
    too_coarse,     ///< a pair's edges cross between its contact nodes
    unpaired        ///< edges that no pair names pass through each other
  };

  Kind kind = Kind::moved;
  std::array<int, 2> subject{};  ///< the pair, the two bodies, or the body
  double excess = 0;             ///< the error as a multiple of what is allowed
  Vec2 position;                 ///< as it was drawn
  double size = 0;               ///< a length, or for a turn the angle; negative for a penetration
  int element = 0;               ///< for a penetration, where it is
  double xi = 0;
};

/// What the errors of a run are measured against.
struct Scales {
  /// By pair: how far its two sides come together elastically at its peak load. An error in the gap changes the forces
  /// by its ratio to that.
  std::vector<double> approach;
  double force = 0;
  double energy = 0;
  std::vector<double> displacement;  ///< by body, the largest
  double length = 0;                 ///< below this, an overlap is rounding
};

/// Tests the deformed curves of a run's steps.
class ValidityCheck {
 public:
  ValidityCheck() = default;
  ValidityCheck(const ValidityCheck&) = delete;
  ValidityCheck& operator=(const ValidityCheck&) = delete;
  virtual ~ValidityCheck() = default;

  virtual std::vector<Finding> findings_in(int step) const = 0;

  std::vector<int> steps;    ///< those that are worth testing, in order
  std::vector<int> telling;  ///< those of them from which the error is estimated
  double bending = 0;        ///< in large sliding, the error of taking each body's strain as linear
  Scales scales;
};

}  // namespace sgbem
