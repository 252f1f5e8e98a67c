#pragma once

#include "solver/post/solid/fatigue.h"
#include "solver/post/solid/singular_edges.h"

namespace sgbem::solid {

/// The results at one time.
struct Frame : Snapshot {
  std::vector<ContactPoint> on_sides;  ///< by point of the contact faces
  std::vector<double> ruiz, swt;       ///< by point of the mesh
  std::vector<bool> is_exempt;         ///< by node
};

/// Recovers frames. It also holds the layout of the contact faces, which is independent of time.
class Frames {
 public:
  struct SidePoint {
    int pair = 0, side = 0, point = 0;
    Location nearest;  ///< on the other side, if no contact node covers the point
  };

  struct SideElement {
    int element = 0;
    std::array<int, 6> points{};
  };

  Frames(const SolutionHistory& solution, const SingularEdges& singular);

  /// Ruiz and SWT cover the preceding `cycle_period`, or all time if it is 0.
  Frame at(double time, double cycle_period);

  std::vector<SidePoint> side_points;
  std::vector<SideElement> side_elements;

 private:
  void add_side(int pair, int side);

  const SolutionHistory& solution_;
  const SingularEdges& singular_;
  Fatigue fatigue_;
  std::vector<int> of_samples_;  ///< the index in `side_points` of each sample, or -1
};

}  // namespace sgbem::solid
