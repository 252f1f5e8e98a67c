#pragma once

#include <vector>

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The extremes of stress, strain and slip at each node over a window of steps, and the two measures of crack
/// initiation that follow from them. A window that only grows at its end costs only its new steps.
class Fatigue {
 public:
  explicit Fatigue(const SolutionHistory& solution);

  /// Covers the steps from `first` to `last`.
  void cover(int first, int last);

  /// The largest tensile surface stress, times the largest shear, times half the range of the slip.
  double ruiz(int node) const;

  /// Smith, Watson and Topper's: the largest, over planes, of the peak normal stress times half the range of the
  /// normal strain. It is zero where no plane is ever in tension.
  double swt(int node) const;

 private:
  struct Range {
    double low = infinity;
    double high = -infinity;
  };

  void add_steps(const std::vector<int>& steps);

  const SolutionHistory& solution_;
  int hoop_planes_;  ///< 1 in a body of revolution, where a node's last plane is the section itself
  int first_ = -1;
  int end_ = -1;
  std::vector<int> plane_start_;  ///< by node. Its first plane is normal to the edge; a free edge needs no other.
  std::vector<double> peak_stress_, low_strain_, high_strain_;  ///< by plane; strains times 2 G
  std::vector<Range> shear_, slip_;
};

}  // namespace sgbem
