#pragma once

#include <optional>

#include "solver/contact/solvers/problem.h"
#include "solver/contact/solvers/tableau.h"

namespace sgbem {

/// Primal-dual active-set method: solves the linear equations for the current contact statuses, switches every node
/// that violates a contact law, and repeats. The method is fast but can cycle, and then reports `stalled`. It reports
/// `solved` only after checking the laws with the flexibility matrix, independently of the tableau. `state` holds the
/// initial guess and receives the result. Rigid motions that no contact resists keep their initial values.
ContactOutcome iterate_active_sets(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                   ContactSolution& state);

/// Performs one active-set iteration without verifying it. Returns the number of nodes switched; nothing on failure.
std::optional<int> active_set_step(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                   ContactSolution& state);

/// Selects among non-unique solutions. A closed node with zero force would drag an unloaded body after a receding
/// partner, although leaving the body behind solves the step too. This function moves the rigid motions that no contact
/// force resists back toward `reference`, as far as is possible without penetration.
void release_unloaded_contacts(const ContactOperator& contact, const ContactStep& step, const Vector& reference,
                               ContactSolution& state);

}  // namespace sgbem
