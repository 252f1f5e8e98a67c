#pragma once

#include "solver/base/dense.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/model/model.h"

namespace sgbem {

/// Whether an element is a face of a wall: the face behind it is nearly parallel.
bool is_wall(const Mesh& mesh, const std::vector<FarSide>& far_sides, int element);

/// By a body's elements, whether each is a face of a wall with no force beyond it, as on a fin or a sliver. Statics
/// leaves such a wall straight, so its computed curvature is an error that refinement would not amplify.
std::vector<bool> unloaded_walls(const Mesh& mesh, const std::vector<FarSide>& far_sides, int body,
                                 const Eigen::Ref<const Vector>& nodal_forces);

/// The bending of a body's thin walls, separated from its other strain. Tension or centrifugal load can account for
/// nearly all of a thin part's energy while bending causes most of its displacement, so an energy norm would hide the
/// bending error. A wall counts as bending where both faces change curvature alike and neither is in contact.
struct Bending {
  /// `displacement` has two rows per node, and `contact_tractions` two per element. `scale` is a reference deflection.
  Bending(const Model& model, const std::vector<FarSide>& far_sides, int body,
          const Eigen::Ref<const Vector>& displacement, const Vector& contact_tractions, double scale);

  double deflection_ratio = 0;  ///< the approximate bending deflection over a reference deflection, at most 1
  double energy = 0;            ///< the strain energy of bending
  Vector errors;                ///< per element of the body: the deflection lost to locking, over the reference one
};

}  // namespace sgbem
