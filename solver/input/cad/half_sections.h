#pragma once

#include "solver/input/cad/stroke.h"

namespace sgbem {

/// The lines along x = 0 that close the half sections of round parts. Each has the layer and the entity of one of its
/// part's strokes. The arguments are those of `find_parts`.
std::vector<Stroke> lines_on_axis(const std::vector<Stroke>& strokes, double gap, const std::vector<Vec2>& fills);

}  // namespace sgbem
