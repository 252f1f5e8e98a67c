#pragma once

#include "solver/sliding/mechanism.h"
#include "solver/sliding/position.h"

namespace sgbem {

/// The values of the structure's probes, in the global axes and with the levers that the forces now have.
std::vector<double> read_probes(const Mechanism& mechanism, const Position& now);

}  // namespace sgbem
