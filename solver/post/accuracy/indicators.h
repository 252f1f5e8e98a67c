#pragma once

#include "solver/post/accuracy/samples.h"

// Each element's part of the error in one sampled step, as twice a strain energy.
namespace sgbem {

struct Indicators {
  /// What straight elements with linear displacements and constant tractions cannot hold.
  Vector fields;

  /// What the slivers between the curves and their chords would store; negative where a chord adds material.
  Vector slivers;

  /// By contact node: what a zone of few nodes gets wrong about the approach, and the same for a compliant layer.
  Vector narrow_zones;
  Vector layers;
};

Indicators indicate(const Samples& samples, int k);

}  // namespace sgbem
