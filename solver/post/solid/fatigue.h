#pragma once

#include "solver/post/solid/snapshot.h"

namespace sgbem::solid {

/// The crack initiation parameters of Ruiz and of Smith, Watson and Topper, from the extremes at each point over a
/// range of steps. Extending the range at its end processes only the new steps.
class Fatigue {
 public:
  explicit Fatigue(const SolutionHistory& solution);

  /// Sets the range of steps: from `first` to `last`, inclusive.
  void set_window(int first, int last);

  double ruiz(int point) const;
  double swt(int point) const;

 private:
  void add(const Snapshot& snapshot);

  const SolutionHistory& solution_;
  int first_ = -1, end_ = -1;
  std::vector<int> plane_start_;  ///< by point. Without a traction, only the planes across the surface are needed.
  std::vector<float> peak_stress_, low_strain_, high_strain_;  ///< by plane; stresses are over 2 G
  std::vector<double> low_slip_, high_slip_;                   ///< by point and direction in the surface
  std::vector<double> peak_shear_;
};

}  // namespace sgbem::solid
