#pragma once

#include "solver/post/accuracy/samples.h"
#include "solver/post/checks/validity_report.h"

namespace sgbem {

/// The relative error that the mesh leaves in the history's forces and elastic displacements.
struct Estimate {
  double error = 0;
  Vector parts;  ///< by element: the most that it adds at any time. Finer elements would lessen it gradually.
  Vector gross;  ///< the same for contacts that it misses, or that are narrower than it is

  int worst_element() const;
};

/// A body's error counts by its part of the energy or of the deformation, and by at least `least_weights`, which are by
/// body and may be empty. So may `left_out`, which tells by element whose error is not to count.
Estimate estimate_error(const Samples& samples, const ValidityReport& check, const Vector& least_weights = {},
                        const std::vector<bool>& left_out = {});

}  // namespace sgbem
