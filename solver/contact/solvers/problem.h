#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "solver/base/contact_components.h"
#include "solver/base/sparse.h"
#include "solver/contact/solvers/flexibility.h"

// The complementarity problem of one step, on m contact nodes. Vectors of length 2m hold the m normal components and
// then the m tangential ones. With the forces f = (P, Q) and the free rigid motions a, the relative motion is
//
//     w = (C + diag(compliance)) f + G a + w0,    and the bodies are in balance when    G' f + load = 0.
//
// The normal component of w is zero on closed nodes and the gap on open ones. The tangential one is the slip increment.
//
// A bond adds a spring in parallel with the contact, with the force preload - spring w. The contact laws then apply to
// the remainder of f. A row with an infinitely stiff spring is *tied*: w = 0, whatever the force.
namespace sgbem {

/// The data of the contact problem that are the same in every step.
struct ContactOperator {
  ContactFlexibility flexibility;  ///< C: the bodies' elastic jumps per unit contact force
  Sparse motions;                  ///< G: the jumps per unit rigid motion, scaled to entries of order 1
  Vector local_flex;               ///< per node: its local flexibility, the indentation per unit nodal force
  /// A unit rigid motion counts as unresisted if it moves the constrained rows by less than this (dimensionless).
  double motion_tolerance = 1e-7;

  int nodes() const { return static_cast<int>(local_flex.size()); }
  /// Returns the index of a node's tangential component. The index of its normal component is `node`.
  int tangential_row(int node) const { return nodes() + node; }
};

/// The data of the contact problem that change from step to step.
struct ContactStep {
  Vector compliance;              ///< per row: the interface's own displacement per unit force
  Vector free_gap;                ///< w0: the gap and the slip at zero contact force
  Vector load;                    ///< per rigid motion: the generalised external force
  Vector load_size;               ///< per rigid motion: the sum of the magnitudes of the loads on its body
  Vector load_tolerance;          ///< per rigid motion: the error in `load` from approximating curves by polygons
  Vector friction;                ///< per node: the coefficient in |shear| <= friction * normal force + bound
  Vector bound;                   ///< per node: the part of the friction bound independent of the normal force
  double force_scale = 0;         ///< the largest nodal force of earlier steps
  double displacement_scale = 0;  ///< the largest term summed into `free_gap`, which sets its rounding error
  Vector springs;                 ///< per row: the bond's stiffness; empty without bonds
  Vector preload;                 ///< per row: the bond's force at zero relative motion; empty without bonds

  bool is_tied(int row) const { return springs.size() > 0 && std::isinf(springs[row]); }
  /// Whether a bond, elastic or rigid, resists the row's relative motion (a node's gap or slip).
  bool has_bond(int row) const { return springs.size() > 0 && springs[row] > 0; }
  /// Returns the finite stiffness of the bond on a node's gap or slip: 0 if that bond is rigid or absent.
  double spring(int row) const { return has_bond(row) && !is_tied(row) ? springs[row] : 0; }
  double spring_force(int row, double relative) const {
    return spring(row) > 0 ? preload[row] - springs[row] * relative : 0;
  }
  int tangential_row(int node) const { return static_cast<int>(friction.size()) + node; }
};

/// A node's contact status, which selects one linear branch of the contact laws.
struct Branch {
  bool closed = false;
  std::int8_t slip = 1;  ///< the direction of slip, +1 or -1, or 0 if the node sticks

  /// Returns the contact status before any load: a node that touches is closed and sticks.
  static Branch initial(bool touches) { return touches ? Branch{true, 0} : Branch{}; }
  bool operator==(const Branch&) const = default;
};

/// A solution of the contact problem, or an iterate.
struct ContactSolution {
  Vector force;     ///< f: the normal nodal forces, then the tangential ones
  Vector motion;    ///< a: the amount of each free rigid-body motion
  Vector relative;  ///< w: the gaps, then the slip increments
  Vector elastic;   ///< C f: the part of `relative` from the bodies' deformation under `force`
  std::vector<Branch> branches;
};

struct ContactOutcome {
  enum class Kind { solved, no_equilibrium, stalled } kind = Kind::stalled;
  int iterations = 0;
  Vector unbalanced;  ///< for `no_equilibrium`: the out-of-balance force on each rigid motion

  bool solved() const { return kind == Kind::solved; }
};

}  // namespace sgbem
