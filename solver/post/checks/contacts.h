#pragma once

#include "solver/post/checks/snapshot.h"

namespace sgbem {

/// Checks a step for the error of pairing the points only once, at `shifts`.
void check_contacts(const SmallSlidingHistory& solution, int step, const Shifts& shifts, const LinearSnapshot& snapshot,
                    const ReferenceScales& scales, std::vector<Finding>& findings);

}  // namespace sgbem
