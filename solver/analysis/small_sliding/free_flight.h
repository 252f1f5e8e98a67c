#pragma once

#include "solver/bem/structure/free_motions.h"
#include "solver/contact/laws/terms.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// A body that nothing resists crosses a gap along its load. Implicit friction would take that motion for slip, and so
/// move the body along the normal of the node that closes. Returns `last` with the tangential part of such flights as
/// its `free_travel`, or nothing if no body is in flight.
std::optional<ContactValues> with_free_flights(const FreeMotions& motions, const ContactOperator& contact,
                                               const ContactStep& step, const ContactValues& last);

}  // namespace sgbem
