#pragma once

#include <vector>

#include "solver/model/meshing/geometry.h"

namespace sgbem {

/// A stretch of one track. On a loop it may run past the end.
struct Stretch {
  int track = 0;
  double from = 0;
  double to = 0;

  double length() const { return to - from; }
  CurvePoint at(double xi) const { return {track, std::lerp(from, to, xi)}; }
};

/// What a mesh of a geometry should be like.
struct MeshPlan {
  /// No element there is to be longer than this. Sizes grow gradually away from it.
  struct Limit {
    Stretch stretch;
    double size = 0;
  };

  /// Over these stretches of one side, the other side gets a node opposite each of its nodes.
  struct Match {
    Geometry::Side leader;
    Geometry::Side follower;
    std::vector<Stretch> stretches;
  };

  void limit_at(CurvePoint station, double size) { limits.push_back({{station.track, station.s, station.s}, size}); }

  std::vector<Limit> limits;
  std::vector<CurvePoint> nodes;  ///< that it must have, besides the geometry's breaks
  std::vector<Match> matches;
};

/// A mesh, with where its elements lie on the geometry.
struct Meshing {
  Mesh mesh;
  std::vector<Stretch> stretches;
  std::vector<Geometry::Fit> fits;  ///< by element
};

}  // namespace sgbem
