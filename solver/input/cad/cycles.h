#pragma once

#include "solver/input/cad/network.h"

namespace sgbem {

/// Half-edge 2 e runs along edge e of a network, and 2 e + 1 runs back.
inline int twin_of(int half) { return half % 2 == 0 ? half + 1 : half - 1; }

inline int start_of(const Network& network, int half) { return network.edges[half / 2].vertices[half % 2]; }

/// One of the edge's covers, in the direction of the half-edge.
inline Network::Cover cover_of(const Network& network, int half, int which = 0) {
  const auto [stroke, from, to] = network.edges[half / 2].covers[which];
  return half % 2 == 0 ? Network::Cover{stroke, from, to} : Network::Cover{stroke, to, from};
}

/// A closed way through a network that passes no vertex twice, with one region on its left.
struct Cycle {
  std::vector<int> halves;
  std::vector<Vec2> polygon;
  double area = 0;  ///< positive if it runs around its region, and negative around an island in that
};

/// Curves are followed in steps of this many radians, 2 degrees. The polygon of a circle then lacks 0.02% of its area.
constexpr double fine_turn = pi / 90;

/// The borders of all regions. An edge with the same region on both sides, such as a loose line, is in none.
std::vector<Cycle> trace_cycles(const std::vector<Stroke>& strokes, const Network& network);

}  // namespace sgbem
