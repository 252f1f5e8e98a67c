#pragma once

#include <array>
#include <optional>

#include "solver/input/cad/stroke.h"

namespace sgbem {

/// A B-spline as strokes: it is cut at its kinks, and straight pieces become lines. The knots must not fall, there must
/// be as many as the points and the degree and one more, and the weights must be positive.
std::vector<Stroke> spline_strokes(const std::vector<Vec2>& points, const Stroke::Basis& basis);

/// The cubic spline through some points, with the lengths of their chords as its parameter. An open one has no
/// curvature at an end for which no direction is given.
std::vector<Stroke> strokes_through(std::vector<Vec2> points, bool closed,
                                    std::array<std::optional<Vec2>, 2> directions);

}  // namespace sgbem
