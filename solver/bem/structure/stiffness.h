#pragma once

#include <memory>
#include <vector>

#include "solver/base/dense.h"
#include "solver/base/heartbeat.h"
#include "solver/bem/shape.h"
#include "solver/bem/structure/motions.h"

namespace sgbem {

/// The stiffness S of one body on its outline, factored for its supports. Vectors hold x and y of each node, and each
/// column is a load case.
class Stiffness {
 public:
  struct Input {
    const Shape& shape;
    const Material& material;
    const std::vector<Restraint>& restraints;
    const std::vector<bool>& in_contact;  ///< by node: whether a contact may load it
    /// With a column for each rigid motion that the supports leave free: that motion, and the a of a spring a a' on it.
    Matrix motions;
    Matrix anchors;
  };

  Stiffness() = default;
  Stiffness(const Stiffness&) = delete;
  Stiffness& operator=(const Stiffness&) = delete;
  virtual ~Stiffness() = default;

  /// On entry `displacement` holds the prescribed values, and `force` the applied nodal forces. On return they hold the
  /// whole displacement, and the reactions of the supports.
  virtual void solve(MatrixView displacement, MatrixView force) const = 0;

  /// Replaces forces on some components by their displacement. That is fast for those in contact.
  virtual void deflect(const std::vector<int>& components, MatrixView values) const = 0;

  /// S u, whatever the supports are.
  virtual Matrix forces_for(const ConstMatrixView& displacement) const = 0;
};

/// Whether a body of this many elements is compressed.
bool is_compressed(int elements, bool revolved);

/// What it then takes at most. One with very many holes takes more, and asks for that while it is compressed.
double compressed_bytes(int elements);

// Each throws if the stiffness is singular.
std::unique_ptr<Stiffness> dense_stiffness(const Stiffness::Input& input, const Reporter& report);
std::unique_ptr<Stiffness> compressed_stiffness(const Stiffness::Input& input, const Reporter& report);

/// Throws unless a stiffness could be factored.
void require_regular(bool regular);

}  // namespace sgbem
