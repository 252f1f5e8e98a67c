#pragma once

#include "solver/post/accuracy/sampled_steps.h"

namespace sgbem {

/// Returns each element's error from evaluating formulas in x and y at only two points, at the worst sampled time. For
/// a load it is relative to the total force. For a displacement it is (error / maximum displacement)^2.
Vector formula_errors(const SampledSteps& samples);

/// Returns each element's error from evaluating the offset formulas at only two points, as a length.
Vector offset_errors(const SampledSteps& samples);

}  // namespace sgbem
