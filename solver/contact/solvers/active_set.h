#pragma once

#include <optional>

#include "solver/contact/solvers/tableau.h"

namespace sgbem {

/// The primal-dual active-set iteration: solves for the present branches, and moves every node that breaks a law.
/// It is fast but can cycle, and then reports a stall. It reports a solution only after checking the laws against the
/// flexibility itself. `state` is the start, and then the result. Unresisted motions stay where they start.
ContactOutcome iterate_active_sets(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                   ContactSolution& state);

/// One of those iterations, unchecked. Returns how many nodes it moved to another branch, unless it fails.
std::optional<int> iterate_once(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                ContactSolution& state);

}  // namespace sgbem
