#pragma once

#include "solver/base/dense.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/model/model.h"

namespace sgbem {

/// The bending of a body's walls, apart from all its other strain. A pull or a spin can hold nearly all of a thin
/// part's energy, while bending makes most of its displacement. Errors that are judged by the energy would then go
/// unseen.
///
/// A wall bends where its two faces curve alike, and no contact holds either.
struct Bending {
  /// The vectors have two rows for each node, and for each element. `scale` is the displacement that counts as whole.
  Bending(const Model& model, const std::vector<FarSide>& far_sides, int body,
          const Eigen::Ref<const Vector>& displacement, const Vector& contact_tractions, double scale);

  double part = 0;  ///< about that of `scale` which the bending makes, up to 1
  double energy = 0;
  Vector errors;  ///< by the body's elements: how much too stiff each makes it, against `scale`
};

}  // namespace sgbem
