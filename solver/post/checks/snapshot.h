#pragma once

#include <vector>
#include "solver/geometry/outline/deformed_curves.h"
#include "solver/post/checks/findings.h"
#include "solver/post/checks/second_order.h"
#include "solver/post/results/small_sliding_history.h"

namespace sgbem {

/// The deformed configuration of one step.
struct Snapshot {
  const Model& model;
  const Mesh& reference;  ///< the configuration from which `displacement` is measured
  const std::vector<ContactNode>& nodes;
  bool is_unloaded;  ///< whether it is time 0 before any load or interference acts
  Vector force;      ///< the nodal contact forces
  std::vector<std::int8_t> status;
  Vector allowed_overlap;          ///< per contact node: the overlap explained by offsets, wear and compliance
  std::vector<Vec2> displacement;  ///< per node
  std::vector<SecondOrder::Body> bodies;
  DeformedCurves curves;
};

/// A step of small sliding, whose curves are displaced by the linear solution plus its second-order correction.
struct LinearSnapshot : Snapshot {
  const Interface& interface;
  std::vector<Vec2> external_forces;  ///< the nodal loads and reactions
  SecondOrder::Correction correction;
  std::vector<double> hoop_energies;  ///< by body
  const std::vector<FarSide>& far_sides;
  Vector mechanical_displacement;  ///< the displacement minus the free thermal expansion
  Vector contact_forces;           ///< per mesh node; with viscosity, these and `external_forces` are the elastic part
};

/// Returns a vector for each node as one column that interleaves x and y.
inline Vector to_column(const std::vector<Vec2>& vectors) {
  return Vector::NullaryExpr(Eigen::Index{2} * count(vectors),
                             [&](Eigen::Index i) { return vectors[i / 2][static_cast<int>(i % 2)]; });
}

/// Whether an element is a flat that gives a contact node its normal. Beside a corner, only one of the two sides does.
inline bool gives_normal(const Mesh::Element& element, const ContactNode& node) {
  return element.curvature == 0 && std::abs(cross(element.normal, node.normal)) < warning_tolerance;
}

LinearSnapshot take_snapshot(const SmallSlidingHistory& solution, const SecondOrder& second_order, int step);

/// Checks that no curve penetrates another curve or itself.
void check_penetration(const Snapshot& snapshot, const ReferenceScales& scales, std::vector<Finding>& findings);

/// Returns per body the absolute sum of `energies` over all elastic bodies bonded to it, itself included. The layers of
/// a laminate stretch each other, so their second-order energies partly cancel.
std::vector<double> sum_over_laminates(const Model& model, const std::vector<ContactNode>& nodes,
                                       const std::vector<std::int8_t>& status, const std::vector<double>& energies);

/// Checks that the rotations are small.
void check_rotations(const LinearSnapshot& snapshot, const ReferenceScales& scales, std::vector<Finding>& findings);

}  // namespace sgbem
