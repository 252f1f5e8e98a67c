#pragma once

#include "solver/base/vec2.h"

namespace sgbem {

/// A finite rigid-body motion: a rotation R about a pivot, then a translation. x -> pivot + R (x - pivot) + shift.
class Placement {
 public:
  Placement() = default;
  Placement(Vec2 pivot, Vec2 shift, double angle)
      : pivot_(pivot),
        shift_(shift),
        angle_(angle),
        sine_(std::sin(angle)),
        versine_(2 * std::pow(std::sin(angle / 2), 2)) {}

  Vec2 pivot() const { return pivot_; }  ///< the centre of rotation, in the reference configuration
  Vec2 shift() const { return shift_; }
  double angle() const { return angle_; }  ///< radians, anticlockwise, not reduced modulo 2 pi

  Vec2 rotate(Vec2 vector) const { return vector + change_of(vector); }
  Vec2 rotate_back(Vec2 vector) const { return (1 - versine_) * vector - sine_ * left(vector); }

  Vec2 displacement(Vec2 point) const { return shift_ + change_of(point - pivot_); }
  Vec2 operator()(Vec2 point) const { return point + displacement(point); }                   ///< applies the motion
  Vec2 source_of(Vec2 point) const { return pivot_ + rotate_back(point - shift_ - pivot_); }  ///< the inverse motion

  /// Aliases of `rotate` and `rotate_back`, kept for compatibility with the released API.
  Vec2 turn(Vec2 vector) const { return rotate(vector); }
  Vec2 turn_back(Vec2 vector) const { return rotate_back(vector); }

 private:
  Vec2 change_of(Vec2 vector) const { return sine_ * left(vector) - versine_ * vector; }

  Vec2 pivot_;
  Vec2 shift_;
  double angle_ = 0;
  double sine_ = 0;
  double versine_ = 0;  ///< 1 - cos(angle), computed without cancellation at small angles
};

}  // namespace sgbem
