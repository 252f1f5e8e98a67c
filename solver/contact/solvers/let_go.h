#pragma once

#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// A closed node without force would drag a loose body after a partner that recedes. That solves the step, but so does
/// staying behind. This takes the motions that no force holds back toward `rest`, until a node stops them.
void let_go(const ContactOperator& contact, const ContactStep& step, const Vector& rest, ContactSolution& state);

}  // namespace sgbem
