#pragma once

#include <cstdint>
#include <string>

#include "solver/input/cad/cad_curve.h"

namespace sgbem {

/// The parts enclosed by the unordered curves of a drawing, and diagnostics on the curves that form no part.
struct Parts {
  /// A discretised piece of one curve. In a loop, its last point repeats the first point of the next polyline.
  struct Polyline {
    int curve = 0;
    std::vector<Vec2> points;
    std::int8_t corner = 0;         ///< first point: 1 for a corner, -1 smooth, 0 unknown; the others are smooth
    std::vector<int> other_layers;  ///< the layers that hold duplicates of this piece
  };

  /// A part's boundary loops, the outer one first. Each has the material on its left.
  struct Part {
    std::vector<std::vector<Polyline>> loops;
  };

  /// A part that was rejected because its boundary intersects itself.
  struct InvalidPart {
    std::string fault;
    std::vector<Polyline> polylines;
  };

  std::vector<Part> parts;              ///< sorted by their lowest points: by y, then by x
  std::vector<Polyline> unused_curves;  ///< the curves that bound no part
  std::vector<InvalidPart> invalid_parts;
  std::vector<Vec2> loose_ends;
  std::vector<Vec2> unused_fill_points;  ///< the user's points for turning holes into parts that lie in no hole
  int closed_gaps = 0;
  double widest_gap = 0;
};

/// Finds the parts that the curves enclose, closing gaps up to `gap`. Holes with one of the `fill_points` become parts.
Parts find_parts(const std::vector<CadCurve>& curves, double gap, const std::vector<Vec2>& fill_points);

/// Returns the lines on the axis x = 0 that close the half sections of axisymmetric parts. Each line takes the layer
/// and entity of one of its part's curves. The arguments are those of `find_parts`.
std::vector<CadCurve> lines_on_axis(const std::vector<CadCurve>& curves, double gap,
                                    const std::vector<Vec2>& fill_points);

}  // namespace sgbem
