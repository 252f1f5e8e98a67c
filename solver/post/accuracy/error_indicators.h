#pragma once

#include "solver/post/accuracy/sampled_steps.h"

namespace sgbem {

/// The local error indicators of one sampled step. Each value is twice a strain energy.
struct ErrorIndicators {
  Vector fields;  ///< per element: the error of linear displacements and constant tractions

  Vector slivers;  ///< per element: the energy between the curve and its chord; negative if the chord adds material

  Vector narrow_zones;  ///< per contact node: the error in the bodies' approach, if a contact zone has few nodes
  Vector layers;        ///< per contact node: the quadrature error of a compliant layer
};

ErrorIndicators error_indicators(const SampledSteps& samples, int k);

}  // namespace sgbem
