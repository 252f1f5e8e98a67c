#pragma once

#include "solver/model/solid/facing.h"
#include "solver/post/solid/snapshot.h"

namespace sgbem::solid {

/// The discretisation error of one step, from the differences between the stresses of neighbouring elements.
struct ErrorEstimate {
  ErrorEstimate(const Model& model, const Snapshot& snapshot, Depths& depths);

  double energy = 0;  ///< the strain energy of the error. Over the stored energy, it is the error of the stiffness.
  int worst_element = 0;
  std::vector<double> of_stress;  ///< by point: the largest error of the stress in its elements
};

}  // namespace sgbem::solid
