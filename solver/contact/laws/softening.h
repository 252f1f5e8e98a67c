#pragma once

#include "solver/base/dense.h"

namespace sgbem {

/// The nodes of a bond that may soften in a step, with all else condensed into a linear response.
///
/// Each node has one opening e and one traction t, along its present direction, as fractions of the bond's reach and
/// strength. With the damage d that it had before the step, its law is
///
///     t = e (1 - d) / d  up to e = d,      t = 1 - e  from there to e = 1,      t = 0  beyond.
///
/// Its new damage is e, within those bounds. The structure gives t + friction (change of damage) = t0 - K (e - e0).
struct Softening {
  Matrix stiffness;  ///< K
  Vector opening;    ///< e0
  Vector traction;   ///< t0
  Vector damage;     ///< with which those were found
  Vector least;      ///< d
  Vector friction;
};

/// The damage that meets the laws, if that state is stable. Otherwise the nodes are slowed by as little viscosity as
/// makes it so, and the answer is a part of the way that they would jump.
Vector soften(const Softening& nodes);

}  // namespace sgbem
