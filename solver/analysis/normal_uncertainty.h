#pragma once

#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Returns the uncertainty of the contact normals due to rounded coordinates, in radians: the root sum of squares over
/// the contact nodes. It is added to `ContactOperator::motion_tolerance`.
inline double normal_uncertainty(const Mesh& mesh, const Pairing& pairing) {
  constexpr double max_uncertainty = 1e-4;  // radians; with more, the faces of a real wedge would count as parallel
  double uncertainty = 0;
  for (const ContactNode& node : pairing.nodes) uncertainty = std::hypot(uncertainty, 2 * mesh.rounding / node.length);
  return std::min(uncertainty, max_uncertainty);
}

}  // namespace sgbem
