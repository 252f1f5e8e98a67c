#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Reads the table YieldStrengths, and returns the strength of each body of the outline, or 0 if it has none.
std::vector<double> read_yield_strengths(const Outline& outline, const std::vector<Material>& materials,
                                         const Setup& setup);

/// Adds the safety factor of a body to the model's watches, unless its strength is 0.
void watch_body(Model& model, int body, int number, double strength);

/// Reads the table WatchedTags, and adds the two watches of each tag.
void read_watched_tags(Model& model);

}  // namespace sgbem
