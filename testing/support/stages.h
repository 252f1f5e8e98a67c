#pragma once

#include "solver/analysis/small_sliding/interface.h"
#include "solver/model/pairs.h"
#include "testing/support/sketch.h"

namespace sgbem::test {

/// With the pairs on its own mesh.
inline Model placed(const Case& given) {
  Model model = make_model(read_outline(given.drawing), given.setup);
  assign_pair_elements(model);
  return model;
}

/// The solver's stages up to the factored bodies.
struct Stages {
  explicit Stages(const Case& model) : structure(placed(model)), bodies(structure, cache, [](double) {}) {}

  Pairing pairing() const { return pair_edges(structure.model, structure.supports, structure.motions.spins); }

  BodyCache cache;
  Structure structure;
  Bodies bodies;
};

}  // namespace sgbem::test
