#pragma once

#include <array>
#include <vector>

#include "solver/input/cad/stroke.h"

namespace sgbem {

/// Loose strokes joined at their ends. A stroke is cut where another ends on it, but not where another only crosses it:
/// so two parts may touch at a tangent or overlap, and still have outlines of their own.
struct Network {
  /// The part of a stroke from one t to another.
  struct Cover {
    int stroke = 0;
    double from = 0;
    double to = 0;
  };

  /// From one vertex to another. All strokes that were drawn there are its covers, and run the same way.
  struct Edge {
    std::array<int, 2> vertices{};
    std::vector<Cover> covers;
  };

  std::vector<Vec2> vertices;
  std::vector<Edge> edges;
  double same_place = 0;  ///< points that are nearer than this are one
  int closed_gaps = 0;
  double widest_gap = 0;

  std::vector<int> loose_ends() const;
};

/// Loose ends are joined to what lies within `gap` of them. 0 takes a ten-thousandth of the drawing's size.
Network join_strokes(const std::vector<Stroke>& strokes, double gap);

/// Counts the steps of a search that an odd drawing could make endless.
class Effort {
 public:
  /// Throws once they pass what a few seconds allow.
  void spend(double steps);

 private:
  double spent_ = 0;
};

}  // namespace sgbem
