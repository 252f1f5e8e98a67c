#pragma once

#include "solver/input/cad/curve_graph.h"

namespace sgbem {

/// Returns the opposite half-edge. Half-edge 2 e runs along edge e of the graph, and 2 e + 1 runs against it.
inline int twin_of(int half) { return half % 2 == 0 ? half + 1 : half - 1; }

inline int start_of(const CurveGraph& graph, int half) { return graph.edges[half / 2].vertices[half % 2]; }

/// Returns subcurve number `which` of a half-edge's edge, oriented like the half-edge.
inline CurveGraph::Subcurve subcurve_of(const CurveGraph& graph, int half, int which = 0) {
  const auto [curve, from, to] = graph.edges[half / 2].subcurves[which];
  return half % 2 == 0 ? CurveGraph::Subcurve{curve, from, to} : CurveGraph::Subcurve{curve, to, from};
}

/// A simple cycle of half-edges, which has one region of the plane on its left.
struct Cycle {
  std::vector<int> half_edges;
  std::vector<Vec2> polygon;
  double area = 0;  ///< signed: positive for the region's outer boundary, negative for an inner boundary
};

/// Turning angle per segment of a discretised curve, in radians (2 degrees). A circle then loses 0.02% of its area.
constexpr double segment_angle = pi / 90;

/// Returns the boundaries of all regions. Edges with one region on both sides, such as dangling lines, are omitted.
std::vector<Cycle> trace_cycles(const std::vector<CadCurve>& curves, const CurveGraph& graph);

}  // namespace sgbem
