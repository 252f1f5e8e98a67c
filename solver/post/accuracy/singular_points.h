#pragma once

#include "solver/post/accuracy/samples.h"

namespace sgbem {

/// A node at which the stress has no smooth peak, so that refining the mesh would not settle its value.
struct SingularPoint {
  int node = 0;
  std::string singularity;  ///< what makes the stress infinite there; empty if it only jumps
};

/// Whether viscosity or wear makes the stress singular at the ends of the contact zones, however weakly.
inline bool has_singular_ends(const Model& model) {
  return model.setup.relaxation_time > 0 || !model.worn_tags.empty();
}

std::vector<SingularPoint> find_singular_points(const Samples& samples);

}  // namespace sgbem
