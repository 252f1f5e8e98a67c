#include "solver/analysis/large_sliding/linearised_constraints.h"

#include "solver/contact/pairing/normals.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {
namespace {

/// The maximum extrapolation of the opposite element, as a fraction of its length, for a node that projects beyond it.
constexpr double max_extrapolation = 0.25;

/// Rotates the contact normals by the slope of the viscous part of the displacement. The common normal ignores the
/// indentations, whose slopes cancel if both sides respond elastically. A viscous indentation lags behind the pressure
/// and tilts the contact force, which causes the resistance to sliding.
void rotate_normals_by_lag(const DeformedModel& deformed, const Vector& lag, const std::vector<bool>& spins,
                           Pairing& pairing) {
  const Model& model = deformed.model();
  const std::vector<double> slopes = deformed.indentation_slopes(lag);
  const NormalRule rule = large_sliding_normal_rule(model, spins);
  std::vector<double> angles;
  for (const ContactNode& node : pairing.nodes) {
    const Mesh::Element& opposite = model.mesh.elements[node.opposite];
    const double xi = std::clamp(span_of(model.mesh, node.opposite).foot(model.mesh.nodes[node.node].place), 0.0, 1.0);
    const double opposite_value = std::lerp(slopes[opposite.nodes[0]], slopes[opposite.nodes[1]], xi);
    const double weight = normal_weight(model.mesh, rule, node.element, node.opposite);
    angles.push_back(node.corner >= 0 || node.tip_slope > 0 ? 0 : std::lerp(opposite_value, slopes[node.node], weight));
  }
  pairing.rotate(angles);
}

}  // namespace

LinearisedConstraints::LinearisedConstraints(const MultibodySystem& system, const DeformedModel& deformed,
                                             const Pose& pose, const std::vector<SurfacePair>& surface_pairs,
                                             const LargeSlidingState& old)
    : reference_(system.model.mesh) {
  const Structure& structure = system.structure;
  const Mesh& mesh = deformed.mesh();
  pairing =
      pair_moved_edges(deformed.model(), structure.supports, structure.motions.spins, surface_pairs, deformed.depths());
  if (pose.lag.size() > 0) rotate_normals_by_lag(deformed, pose.lag, structure.motions.spins, pairing);
  pairing = system.bonds.merge_with(std::move(pairing), mesh, *old.contact_state, system.damage(old.laws));
  clearance.resize(pairing.size());
  const auto unstrained = [&](int node) {
    return pose.placements[reference_.nodes[node].body](reference_.nodes[node].place);
  };
  for (int i = 0; i < pairing.size(); ++i) {
    ContactNode& node = pairing.nodes[i];
    const Vec2 position = mesh.nodes[node.node].place;
    const Span span = span_of(mesh, node.opposite);
    node.opposite_xi =
        std::clamp(span.foot(position + node.gap * node.normal), -max_extrapolation, 1 + max_extrapolation);
    const Vec2 opposite_value = span.at(node.opposite_xi) - pose.placements[mesh.elements[node.opposite].body](
                                                                reference_.on_arc(node.opposite, node.opposite_xi));
    clearance[i] =
        node.gap +
        (system.bonds.is_fixed(node) ? 0 : dot(node.normal, position - unstrained(node.node) - opposite_value));
    paired_geometry_.push_back(geometry_of(mesh, i));
  }
  sagittas_ = clearance;
  for (const auto& [row, column, weight] : pairing.nodal_forces) {
    if (column < pairing.size()) sagittas_[column] -= weight * unstrained(row / 2)[row % 2];
  }

  // A couple moves the shear force from the opposite chord to the curve, so that a wheel rolls on its true radius.
  for (int i = 0; i < pairing.size(); ++i) {
    if (system.bonds.is_fixed(pairing.nodes[i])) {
      sagittas_[i] = system.bonds.sagitta(pairing.nodes[i].bond);
    } else {
      add_couple(deformed.model(), i, sagittas_[i], pairing);
    }
  }
  Entries corotated;
  corotated.reserve(2 * pairing.nodal_forces.size());
  for (const auto& [row, column, weight] : pairing.nodal_forces)
    add_vector(corotated, row / 2, column,
               weight * pose.placements[mesh.nodes[row / 2].body].rotate_back(axis_vector(row % 2)));
  forces = to_sparse(pairing.nodal_forces, structure.nodal_size(), Eigen::Index{2} * pairing.size());
  corotated_forces = to_sparse(corotated, forces.rows(), forces.cols());
}

/// The slip is the relative tangential motion of the two points that now face each other. Their old positions are
/// rotated by the mean rotation of the two bodies, so that a common rigid motion of any size causes no slip.
Vector LinearisedConstraints::jumps(const Vector& positions, const Pose& now, const Pose& old) const {
  Vector result = forces.transpose() * positions;
  normal_part(result) += sagittas_;
  for (int i = 0; i < pairing.size(); ++i) {
    double angle = 0;
    for (const int e : {pairing.nodes[i].element, pairing.nodes[i].opposite})
      angle += now.rotation_since(old, reference_.elements[e].body) / 2;
    const Placement common({}, {}, angle);
    for (Sparse::InnerIterator force(forces, pairing.tangential_row(i)); force; ++force)
      result[force.col()] -=
          force.value() * common.rotate(vector_at(old.positions, force.row() / 2))[static_cast<int>(force.row() % 2)];
  }
  return result;
}

std::optional<Pose> LinearisedConstraints::moment_arm_pose(const MultibodySystem& system, const Pose& pose) const {
  struct BondedSide {
    std::set<int> nodes;
    Vec2 sum;
    double length = 0;
  };
  std::map<std::pair<int, int>, BondedSide> sides;  // by pair and body
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    if (!system.bonds.is_fixed(node)) continue;
    for (const int column : {i, pairing.tangential_row(i)}) {
      for (Sparse::InnerIterator force(forces, column); force; ++force)
        sides[{node.pair, reference_.nodes[force.row() / 2].body}].nodes.insert(static_cast<int>(force.row() / 2));
    }
    for (const int e : {node.element, node.opposite}) {
      BondedSide& side = sides[{node.pair, reference_.elements[e].body}];
      for (const int end : reference_.elements[e].nodes)
        side.sum += node.length / 2 * vector_at(pose.displacement, end);
      side.length += node.length;
    }
  }
  if (sides.empty()) return std::nullopt;
  Pose result = pose;
  for (const auto& [key, side] : sides) {
    for (const int node : side.nodes)
      add_at(result.displacement, node, side.sum / side.length - vector_at(result.displacement, node));
  }
  system.body_frames.place(result);
  return result;
}

LinearisedConstraints::LocalGeometry LinearisedConstraints::geometry_of(const Mesh& deformed, int node) const {
  const ContactNode& own = pairing.nodes[node];
  return {{deformed.elements[own.element].tangent, deformed.elements[own.opposite].tangent},
          deformed.nodes[own.node].place - deformed.on_chord(own.opposite, own.opposite_xi)};
}

double LinearisedConstraints::linearisation_error(const Mesh& deformed, const Vector& force,
                                                  const Vector& curvatures) const {
  double sum = 0;
  for (int i = 0; i < pairing.size(); ++i) {
    if (force[i] == 0) continue;
    const LocalGeometry& paired = paired_geometry_[i];
    const LocalGeometry now = geometry_of(deformed, i);
    sum += force[i] * (norm(now.tangents[0] - paired.tangents[0]) + norm(now.tangents[1] - paired.tangents[1]) +
                       curvatures[i] * std::abs(cross(now.separation - paired.separation, pairing.nodes[i].normal)));
  }
  return sum > 0 ? sum / force.sum() : 0;
}

}  // namespace sgbem
