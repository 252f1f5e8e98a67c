#pragma once

#include "solver/base/vec2.h"

namespace sgbem {

/// The volume loads on one elastic body at one time.
struct BodyLoad {
  Vec2 force;            ///< body force per unit volume
  double spin = 0;       ///< centrifugal load: density * (angular speed)^2
  double expansion = 0;  ///< unconstrained isotropic linear strain, such as a thermal strain

  bool operator==(const BodyLoad&) const = default;
};

}  // namespace sgbem
