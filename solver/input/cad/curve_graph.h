#pragma once

#include <array>
#include <vector>

#include "solver/input/cad/cad_curve.h"

namespace sgbem {

/// The graph formed by joining a drawing's curves at their ends. A curve is split where another ends on it, but not
/// where another merely crosses it, so two parts may be tangent or overlap and still have separate outlines.
struct CurveGraph {
  /// The restriction of the curve with the index `curve` to the parameters from `from` to `to`.
  struct Subcurve {
    int curve = 0;
    double from = 0;
    double to = 0;
  };

  /// An edge holds all the coincident subcurves between its two vertices, each oriented from the first to the second.
  struct Edge {
    std::array<int, 2> vertices{};
    std::vector<Subcurve> subcurves;
  };

  std::vector<Vec2> vertices;
  std::vector<Edge> edges;
  double merge_tolerance = 0;  ///< the distance below which two points count as coincident
  int closed_gaps = 0;         ///< the number of gaps that were closed
  double widest_gap = 0;       ///< the width of the widest closed gap

  std::vector<int> loose_ends() const;  ///< the vertices of degree 1, in increasing order
};

/// Builds the graph. A loose end is joined to a vertex or curve within `gap`; 0 means 1e-4 of the drawing's diagonal.
CurveGraph join_curves(const std::vector<CadCurve>& curves, double gap);

/// Limits the work of a geometric search, which a pathological drawing could make practically endless.
class SearchBudget {
 public:
  /// Adds `steps` to the work done. Throws once the total exceeds a few seconds' worth.
  void spend(double steps);

 private:
  double spent_ = 0;
};

}  // namespace sgbem
