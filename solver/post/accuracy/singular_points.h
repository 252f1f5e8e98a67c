#pragma once

#include <map>

#include "solver/post/accuracy/sampled_steps.h"

namespace sgbem {

/// The nodes where the stress is singular or discontinuous, so that its value does not converge under refinement. Each
/// has the cause of its singularity, for the summary, which is empty if the stress only jumps.
using SingularPoints = std::map<int, std::string>;

/// Whether viscosity or wear makes the stress singular at the ends of the contact zones, however weakly.
inline bool has_singular_ends(const Model& model) {
  return model.setup.relaxation_time > 0 || !model.worn_tags.empty();
}

SingularPoints find_singular_points(const SampledSteps& samples);

}  // namespace sgbem
