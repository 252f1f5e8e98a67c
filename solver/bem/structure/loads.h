#pragma once

#include <string>
#include <vector>

#include "solver/base/sparse.h"
#include "solver/model/supports.h"

namespace sgbem {

/// See `BodyLoads`.
constexpr int levels_per_body = 4;

/// The loads and supports as fixed patterns, each with an amplitude that depends on time alone. A formula in t, or in x
/// and y, makes one pattern. A formula in both makes one for each point where it is evaluated.
class Loads {
 public:
  /// An expansion counts as a displacement: it is imposed at once, whatever the viscosity.
  enum class Role { force, displacement };

  struct Pattern {
    Role role = Role::force;
    int condition = 0;
    Vec2 position;  ///< where the amplitude is evaluated
  };

  /// With `quarter_turn`, the forces along x and y act 90 degrees further anticlockwise.
  Loads(const Model& model, const Supports& supports, bool quarter_turn = false);

  /// Throws if a value is not finite, or if supports contradict each other.
  Vector amplitudes(double time) const;

  /// Whether these amplitudes load or move anything.
  bool acts(const Vector& amplitudes) const {
    return largest(forces * amplitudes) > 0 || largest(displacements * amplitudes) > 0 ||
           largest(levels * amplitudes) > 0;
  }

  // Each matrix has a column for each pattern.
  std::vector<Pattern> patterns;
  Sparse forces;         ///< on the nodes
  Sparse displacements;  ///< prescribed at the nodes
  Sparse tractions;      ///< the elements' means
  Sparse levels;         ///< of the elastic bodies' loads, which are not among those above; see `BodyLoads`

 private:
  class Builder;

  /// Two supports that must agree, with a row in `disagreement_`.
  struct SupportJunction {
    int condition;
    int other;
    Vec2 position;
  };

  void check_agreement(const Vector& amplitudes, double time) const;

  const Model& model_;
  std::vector<SupportJunction> junctions_;
  Sparse disagreement_;
};

}  // namespace sgbem
