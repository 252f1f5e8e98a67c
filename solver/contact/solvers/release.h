#pragma once

#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// Selects among non-unique solutions. A closed node with zero force would drag an unloaded body after a receding
/// partner, although leaving the body behind solves the step too. This function moves the rigid motions that no contact
/// force resists back toward `reference`, as far as is possible without penetration.
void release_unloaded_contacts(const ContactOperator& contact, const ContactStep& step, const Vector& reference,
                               ContactSolution& state);

}  // namespace sgbem
