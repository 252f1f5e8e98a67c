#pragma once

#include "solver/solve.h"

namespace sgbem {

/// Answers the property Query of SGBEMContact. Its first cell names the question, and the others are its arguments.
/// Throws if they are invalid.
Table answer(const Solution& solution, const Table& query, double cycle_period);

}  // namespace sgbem
