#pragma once

#include <vector>

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Computes two crack initiation parameters from the extremes of stress, strain and slip at each node over a range of
/// steps. Extending the range at its end processes only the new steps.
class Fatigue {
 public:
  explicit Fatigue(const SolutionHistory& solution);

  /// Sets the range of steps over which the extremes are taken: from `first` to `last`, inclusive.
  void set_window(int first, int last);
  /// Returns Ruiz's parameter: maximum tensile surface stress * maximum shear traction * slip amplitude.
  double ruiz(int node) const;
  /// Returns the Smith-Watson-Topper parameter: the maximum over all planes of peak normal stress * normal strain
  /// amplitude. It is zero where no plane is ever in tension.
  double swt(int node) const;

 private:
  struct Range {
    double low = infinity;
    double high = -infinity;
  };

  void add_steps(const std::vector<int>& steps);

  const SolutionHistory& solution_;
  int hoop_planes_;  ///< 1 if axisymmetric, where each node's last plane is normal to the hoop direction; else 0
  int first_ = -1;
  int end_ = -1;
  /// Per node: the index of its first candidate crack plane, normal to the edge. A traction-free edge needs no other.
  std::vector<int> plane_start_;
  std::vector<double> peak_stress_, low_strain_, high_strain_;  ///< per candidate crack plane; strains are times 2 G
  std::vector<Range> shear_, slip_;
};

}  // namespace sgbem
