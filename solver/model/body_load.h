#pragma once

#include "solver/base/vec2.h"

namespace sgbem {

/// What acts throughout one elastic body, at one time.
struct BodyLoad {
  Vec2 force;            ///< per volume
  double spin = 0;       ///< the density times the square of the angular speed
  double expansion = 0;  ///< the free linear strain

  bool operator==(const BodyLoad&) const = default;
};

}  // namespace sgbem
