#pragma once

#include <vector>

#include "solver/model/meshing/geometry.h"

namespace sgbem {

constexpr double near_gap = 0.015;              ///< edges may touch where (gap - minimum gap) / body size is below this
constexpr double uniform_gap_tolerance = 1e-5;  ///< a gap is uniform if its variation / body size is below this

/// An interval of arc length on one boundary curve. On a closed loop it may extend beyond the end and wrap around.
struct CurveInterval {
  int contour = 0;
  double from = 0;
  double to = 0;

  double length() const { return to - from; }
  CurvePoint at(double xi) const { return {contour, std::lerp(from, to, xi)}; }
};

/// The requirements that a mesh of a `Geometry` must satisfy.
struct MeshPlan {
  /// An upper bound on the element length within an interval. Sizes are graded away from the interval.
  struct Limit {
    CurveInterval interval;
    double size = 0;
  };

  /// A request for matching meshes: within `intervals`, the edge `follower` gets a node opposite each node of `leader`.
  struct Match {
    Geometry::Side leader;
    Geometry::Side follower;
    std::vector<CurveInterval> intervals;
    Vec2 shift;  ///< the translation of the leader, relative to the follower, to the position in which they touch
  };

  void limit_at(CurvePoint point, double size) { limits.push_back({{point.contour, point.s, point.s}, size}); }

  std::vector<Limit> limits;
  std::vector<CurvePoint> nodes;  ///< required nodes, in addition to corners and the ends of tags, lines and arcs
  std::vector<Match> matches;
  /// A factor on every element size, also on those that grading and curvature set. The partner mesh of a comparison has
  /// the factor 2.
  double coarsening = 1;
};

/// A generated mesh, with the interval of the geometry that each element covers.
struct GeneratedMesh {
  Mesh mesh;
  std::vector<CurveInterval> intervals;
  std::vector<Geometry::Fit> fits;  ///< for each element

  CurvePoint point_of(int node) const {
    const Mesh::Node& own = mesh.nodes[node];
    return own.after >= 0 ? intervals[own.after].at(0) : intervals[own.before].at(1);
  }
};

}  // namespace sgbem
