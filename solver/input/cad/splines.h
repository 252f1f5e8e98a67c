#pragma once

#include <array>
#include <optional>

#include "solver/input/cad/cad_curve.h"

namespace sgbem {

/// Splits a B-spline at its kinks into smooth curves, and converts straight pieces to lines. The knots must be
/// non-decreasing and number points + degree + 1, and the weights must be positive.
std::vector<CadCurve> split_spline(const std::vector<Vec2>& points, const CadCurve::Basis& basis);

/// Returns the cubic spline that interpolates `points`, parametrised by chord length. `directions` are the optional end
/// tangents of an open spline; an end without one is natural (has zero curvature).
std::vector<CadCurve> interpolating_spline(std::vector<Vec2> points, bool closed,
                                           std::array<std::optional<Vec2>, 2> directions);

}  // namespace sgbem
