#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "solver/base/parts.h"
#include "solver/contact/solvers/flexibility.h"

// One step's contact problem, on m nodes. Vectors of length 2m hold the normal parts and then the tangential ones.
// With the forces f = (P, Q) and the free rigid motions a, the relative motion is
//
//     w = (C + diag(compliance)) f + G a + w0,    and the bodies are in balance when    G' f + load = 0.
//
// The normal part of w is zero on closed nodes and the gap on open ones. The tangential part is the step's slip.
//
// A bond adds a spring beside the contact, whose force is preload - spring w. The contact laws then hold for the rest
// of f. An infinite spring *ties* its row: w = 0, whatever the force.
namespace sgbem {

/// The part that no step changes.
struct ContactOperator {
  ContactFlexibility flexibility;  ///< C
  Matrix motions;                  ///< G, with entries of about 1
  Vector local;                    ///< by node: about the displacement that a unit force causes beside its neighbours

  /// A rigid motion is unresisted if the nodes that are held see less than this of it.
  double motion_tolerance = 1e-7;

  int nodes() const { return static_cast<int>(local.size()); }

  /// Where a node's tangential part is in a vector. Its normal part is at its own number.
  int tangential_row(int node) const { return nodes() + node; }
};

struct ContactStep {
  Vector compliance;
  Vector free_gap;  ///< w0: the gap and the slip that there would be without contact forces
  Vector load;
  Vector load_size;   ///< for each motion, the sum of the sizes of the loads on its body
  Vector load_slack;  ///< for each motion, the error in the load from taking curves as polygons
  Vector friction;    ///< |Q| <= friction P + bound
  Vector bound;
  double force_scale = 0;         ///< the largest nodal force of earlier steps
  double displacement_scale = 0;  ///< the largest term that went into w0, which sets its rounding
  Vector springs;                 ///< this and the next are empty without bonds
  Vector preload;

  bool is_tied(int row) const { return springs.size() > 0 && std::isinf(springs[row]); }
  /// Whether a spring or a tie resists the row's motion.
  bool is_glued(int row) const { return springs.size() > 0 && springs[row] > 0; }
  /// It is 0 on a tied row.
  double spring(int row) const { return is_glued(row) && !is_tied(row) ? springs[row] : 0; }
  double spring_force(int row, double relative) const {
    return spring(row) > 0 ? preload[row] - springs[row] * relative : 0;
  }
  int tangential_row(int node) const { return static_cast<int>(friction.size()) + node; }
};

/// The branch of the contact laws that a node is on.
struct Branch {
  bool closed = false;
  std::int8_t slip = 1;  ///< the direction of slip, or 0 if the node sticks

  bool operator==(const Branch&) const = default;
};

/// A solution, or the point from which one is sought.
struct ContactSolution {
  Vector force;
  Vector motion;
  Vector relative;  ///< w
  Vector elastic;   ///< C f
  std::vector<Branch> branches;
};

struct ContactOutcome {
  enum class Kind { solved, no_equilibrium, stalled } kind = Kind::stalled;
  int iterations = 0;
  Vector unbalanced;  ///< without equilibrium, the force on each motion that nothing resists

  bool solved() const { return kind == Kind::solved; }
};

}  // namespace sgbem
