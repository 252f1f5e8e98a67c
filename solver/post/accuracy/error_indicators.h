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

/// Returns each element's error from evaluating formulas in x and y at only two points, at the worst sampled time. For
/// a load it is relative to the total force. For a displacement it is (error / maximum displacement)^2.
Vector formula_errors(const SampledSteps& samples);

/// Returns each element's error, as a length, from evaluating the formulas added to the contact gap at only two points.
Vector offset_errors(const SampledSteps& samples);

}  // namespace sgbem
