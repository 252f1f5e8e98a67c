#pragma once

#include "solver/base/dense.h"
#include "solver/model/model.h"

namespace sgbem {

/// How well a mesh resolves the formulas in x and y of the boundary conditions. Interval arithmetic bounds each formula
/// over each element, so a feature is found however narrow it is. Each vector has an entry for each element.
struct FormulaErrors {
  /// A discontinuity of a formula, at the local coordinate xi of an element.
  struct Jump {
    int element = 0;
    double xi = 0;
    double clearance = infinity;  ///< the distance to the formula's next jump at the same time
  };

  /// Each error is the maximum over `times`.
  FormulaErrors(const Model& model, const std::vector<double>& times);

  /// The error of the history. For a load it is that of the resultant, relative to the integral of the load's absolute
  /// value. For a displacement it is (interpolation error / maximum displacement)^2, like the error's energy.
  Vector resultants;
  /// The interpolation error of a continuous load, relative to the load's maximum. The stress under it errs as much.
  Vector tractions;
  Vector offsets;  ///< the interpolation error of the formulas that are added to a contact gap, as a length
  std::vector<Jump> jumps;
};

/// A discontinuity of a traction counts above this fraction of the largest traction. The computed stress overshoots by
/// a few percent of a jump, so a smaller one changes a peak by about 0.1%.
constexpr double min_traction_jump = 0.05;

}  // namespace sgbem
