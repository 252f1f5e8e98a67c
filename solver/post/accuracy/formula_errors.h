#pragma once

#include "solver/post/accuracy/samples.h"

namespace sgbem {

/// What each element misses of the formulas in x and y, which are evaluated at only two of its points. It is a fraction
/// of the condition's total force, or of the range of a displacement, at the worst of the sampled times.
Vector formula_errors(const Samples& samples);

/// The same for offsets, as a length.
Vector offset_misses(const Samples& samples);

}  // namespace sgbem
