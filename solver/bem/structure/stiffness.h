#pragma once

#include <memory>
#include <vector>

#include "solver/base/dense.h"
#include "solver/base/heartbeat.h"
#include "solver/bem/shape.h"
#include "solver/bem/structure/free_motions.h"

namespace sgbem {

/// The discrete Steklov-Poincare operator S (boundary stiffness) of one body, factored for its supports. Nodal vectors
/// interleave x and y, and each column is a load case.
class Stiffness {
 public:
  struct Input {
    const Shape& shape;
    const Material& material;
    const std::vector<Restraint>& restraints;
    const std::vector<bool>& in_contact;  ///< for each node, whether it may receive a contact force
    Matrix motions;                       ///< a column for each rigid-body motion that the supports leave free
    Matrix springs;  ///< a column a per free rigid-body motion, which the spring a a' added to the stiffness restrains
  };

  virtual ~Stiffness() = default;

  /// On entry `displacement` holds the prescribed values, and `force` the applied nodal forces. On return they hold the
  /// whole displacement, and the reactions of the supports.
  virtual void solve(MatrixView displacement, MatrixView force) const = 0;

  /// Overwrites the forces at `components` with the displacements that they cause there. Fast for `in_contact` nodes.
  virtual void apply_flexibility(const std::vector<int>& components, MatrixView values) const = 0;

  /// Returns the nodal forces required by a displacement of the whole boundary, regardless of the supports.
  virtual Matrix apply_stiffness(const ConstMatrixView& displacement) const = 0;
};

/// Returns whether a body with this number of elements uses the compressed (hierarchical) solver, not the dense one.
bool is_compressed(int elements, bool revolved);
/// Returns a bound on a compressed body's memory. A body with very many holes exceeds it, and checks again later.
double compressed_bytes(int elements);

// Both factories throw if the constrained stiffness is singular.
std::unique_ptr<Stiffness> dense_stiffness(const Stiffness::Input& input, const ProgressCallback& report);
std::unique_ptr<Stiffness> compressed_stiffness(const Stiffness::Input& input, const ProgressCallback& report);

/// Throws the user-facing error for a singular stiffness, unless `nonsingular` is true.
void require_nonsingular(bool nonsingular);

}  // namespace sgbem
