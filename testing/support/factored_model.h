#pragma once

#include "solver/analysis/small_sliding/interface.h"
#include "solver/model/pairs.h"
#include "testing/support/sketch.h"

namespace sgbem::test {

/// Returns the checked model, with its contact pairs assigned to the elements of the drawn mesh.
inline Model make_paired_model(const Case& given) {
  Model model = make_model(read_outline(given.drawing), given.setup);
  assign_pair_elements(model);
  return model;
}

/// Runs the solver up to the factorisation of the bodies, and exposes the intermediate objects.
struct FactoredModel {
  explicit FactoredModel(const Case& model)
      : structure(make_paired_model(model)), bodies(structure, cache, [](double) {}) {}

  Pairing pairing() const { return pair_edges(structure.model, structure.supports, structure.motions.spins); }

  BodyCache cache;
  Structure structure;
  Bodies bodies;
};

}  // namespace sgbem::test
