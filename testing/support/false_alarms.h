#pragma once

#include "testing/support/outputs.h"

namespace sgbem::test {

/// Returns whether the solver warns that a contact mesh is too coarse, or the motion too large for small sliding. The
/// warning of the error estimate does not count, since random_accuracy.cpp tests the estimate.
bool has_validity_warning(const Outputs& outputs);

/// Returns whether such a warning is a false alarm: the audit passes, and refining the contact edges changes no force,
/// elastic displacement or finite peak pressure by more than 2%.
bool is_false_alarm(const Outputs& outputs, bool passes_audit);

}  // namespace sgbem::test
