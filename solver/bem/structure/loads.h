#pragma once

#include <vector>

#include "solver/base/sparse.h"
#include "solver/model/supports.h"

namespace sgbem {

/// The number of scalars that describe a body's volume loads: force x, force y, centrifugal load and thermal strain.
constexpr int intensities_per_body = 4;

/// The loads and prescribed displacements as a sum of fixed spatial patterns times amplitudes that depend only on time.
/// A formula in t alone, or in x and y alone, gives one pattern. A formula in both gives one per evaluation point.
/// Forces of one kind on one tag share a pattern, if they all vary only in time or all only in space.
class Loads {
 public:
  /// Thermal expansion has the role of a displacement, because it is imposed instantly, whatever the viscosity.
  enum class Role { force, displacement };

  struct Pattern {
    Role role = Role::force;
    int condition = 0;
    Vec2 position;            ///< the point at which the condition's formula is evaluated for the load factor
    std::vector<int> others;  ///< further conditions whose formulas add to the load factor
  };

  /// With `rotate_90`, all forces given along the global x and y axes are rotated by 90 degrees anticlockwise.
  Loads(const Model& model, const Supports& supports, bool rotate_90 = false);

  /// Returns the load factor of each spatial load pattern. Throws if one is not finite, or if supports conflict.
  Vector amplitudes(double time) const;

  /// Returns whether these load factors give any non-zero force, prescribed displacement or body load.
  bool any_applied(const Vector& amplitudes) const {
    return max_abs(forces * amplitudes) > 0 || max_abs(displacements * amplitudes) > 0 ||
           max_abs(intensities * amplitudes) > 0;
  }

  // Each matrix has one column per pattern: a fixed spatial load distribution, which a function of time scales.
  std::vector<Pattern> patterns;
  Sparse forces;         ///< the equivalent nodal forces
  Sparse displacements;  ///< the prescribed nodal displacements
  Sparse tractions;      ///< the mean applied traction on each element
  Sparse intensities;    ///< each elastic body's volume forces and thermal strain, excluded from the matrices above

 private:
  class Builder;

  /// Two conditions that prescribe the same displacement and must agree. Each junction has a row in `mismatch_`.
  struct SupportJunction {
    int condition;
    int other;
    Vec2 position;
  };

  void check_compatibility(const Vector& amplitudes, double time) const;

  const Model& model_;
  std::vector<SupportJunction> junctions_;
  Sparse mismatch_;  ///< maps the load factors to the disagreement of each two conditions on the same displacement
};

}  // namespace sgbem
