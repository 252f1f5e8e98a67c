#pragma once

#include "solver/post/accuracy/sampled_steps.h"

namespace sgbem {

/// A node where the stress is singular or discontinuous, so that its value does not converge under refinement.
struct SingularPoint {
  int node = 0;
  std::string singularity;  ///< the cause of the singularity, for the summary; empty if the stress only jumps
};

/// Whether viscosity or wear makes the stress singular at the ends of the contact zones, however weakly.
inline bool has_singular_ends(const Model& model) {
  return model.setup.relaxation_time > 0 || !model.worn_tags.empty();
}

std::vector<SingularPoint> find_singular_points(const SampledSteps& samples);

}  // namespace sgbem
