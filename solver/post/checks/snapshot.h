#pragma once

#include <vector>
#include "solver/geometry/outline/deformed_curves.h"
#include "solver/post/checks/findings.h"
#include "solver/post/checks/second_order.h"
#include "solver/post/results/small_sliding_history.h"

namespace sgbem {

/// One step, with the bodies where they truly are.
struct Snapshot {
  const Model& model;
  const Mesh& before;  ///< where they came from
  const std::vector<ContactNode>& nodes;
  bool is_unloaded;  ///< whether it is time 0 before any load or interference acts
  Vector force;      ///< the contact's
  std::vector<std::int8_t> status;
  Vector sinking;  ///< by contact node: how far the drawn curves may cross there, through offsets, wear and compliance
  std::vector<Vec2> displacement;  ///< from `before`
  std::vector<SecondOrder::Body> bodies;
  DeformedCurves curves;
};

/// A step of small sliding. Its bodies are moved by the solution, and by what linear theory leaves out of that.
struct LinearSnapshot : Snapshot {
  const Interface& interface;
  std::vector<Vec2> outer_forces;  ///< of the loads and supports, on the nodes
  SecondOrder::Correction correction;
  std::vector<double> hoop_energies;  ///< by body
  const std::vector<FarSide>& far_sides;
  Vector strained;        ///< the displacement less the free expansion
  Vector contact_forces;  ///< on the nodes. With viscosity, these and the outer forces are the elastic part.
};

LinearSnapshot take_snapshot(const SmallSlidingHistory& record, const SecondOrder& second_order, int step);

/// Whether the closed nodes still touch the other side.
void check_contacts(const LinearSnapshot& snapshot, const Scales& scales, std::vector<Finding>& findings);

/// Whether any curve passes through another, or through itself.
void check_penetration(const Snapshot& snapshot, const Scales& scales, std::vector<Finding>& findings);

/// By body, the size of the sum of some energies over all elastic bodies that are glued to it. The layers of a laminate
/// stretch each other, and what linear theory leaves out of that cancels between them.
std::vector<double> over_laminates(const Model& model, const std::vector<ContactNode>& nodes,
                                   const std::vector<std::int8_t>& status, const std::vector<double>& energies);

/// Whether the rotations and the strains are small.
void check_rotations(const LinearSnapshot& snapshot, const Scales& scales, std::vector<Finding>& findings);

}  // namespace sgbem
