#pragma once

#include "solver/input/cad/cad_curve.h"

namespace sgbem {

/// Returns the lines on the axis x = 0 that close the half sections of axisymmetric parts. Each line takes the layer
/// and entity of one of its part's curves. The arguments are those of `find_parts`.
std::vector<CadCurve> lines_on_axis(const std::vector<CadCurve>& curves, double gap,
                                    const std::vector<Vec2>& fill_points);

}  // namespace sgbem
