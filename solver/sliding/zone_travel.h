#pragma once

#include "solver/sliding/mechanism.h"
#include "solver/sliding/position.h"

namespace sgbem {

/// How far the contact zones have moved over their sides in a step, as a multiple of what is allowed: a small part of
/// their length, or an element if that is more.
double zone_excess(const Mechanism& mechanism, const Pose& old, const Position& now);

}  // namespace sgbem
