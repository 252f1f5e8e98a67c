#include "solver/analysis/large_sliding/linearised_constraints.h"

#include <map>

#include "solver/base/contact_components.h"
#include "solver/contact/pairing/normals.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {
namespace {

/// A node that overhangs its opposite element sees that go on for this fraction of its length.
constexpr double most_overhang = 0.25;

/// The common normal leaves out the dents, whose slopes cancel in it if both follow the pressure at once. A viscous
/// dent lags, and that turns the force: it is the resistance to sliding.
void turn_by_lag(const DeformedModel& moved, const Vector& lag, const std::vector<bool>& spins, Pairing& pairing) {
  const Model& model = moved.model();
  const std::vector<double> slopes = moved.dent_slopes(lag);
  const NormalRule rule = large_sliding_normal_rule(model, spins);
  std::vector<double> angles;
  for (const ContactNode& node : pairing.nodes) {
    const Mesh::Element& opposite = model.mesh.elements[node.opposite];
    const double xi = std::clamp(span_of(model.mesh, node.opposite).foot(model.mesh.nodes[node.node].place), 0.0, 1.0);
    const double theirs = std::lerp(slopes[opposite.nodes[0]], slopes[opposite.nodes[1]], xi);
    const double weight = normal_weight(model.mesh, rule, node.element, node.opposite);
    angles.push_back(node.corner >= 0 || node.tip_slope > 0 ? 0 : std::lerp(theirs, slopes[node.node], weight));
  }
  pairing.rotate(angles);
}

}  // namespace

LinearisedConstraints::LinearisedConstraints(const MultibodySystem& system, const DeformedModel& moved,
                                             const Pose& pose, const std::vector<SurfacePair>& surface_pairs,
                                             const LargeSlidingState& old)
    : drawn_(system.model.mesh) {
  const Structure& structure = system.structure;
  const Mesh& mesh = moved.mesh();
  pairing = pair_moved_edges(moved.model(), structure.supports, structure.motions.spins, surface_pairs);
  if (pose.lag.size() > 0) turn_by_lag(moved, pose.lag, structure.motions.spins, pairing);
  pairing = system.bonds.with(std::move(pairing), mesh, *old.touch, system.damage(old.laws));
  clearance.resize(pairing.size());
  const auto unstrained = [&](int node) { return pose.placements[drawn_.nodes[node].body](drawn_.nodes[node].place); };
  for (int i = 0; i < pairing.size(); ++i) {
    ContactNode& node = pairing.nodes[i];
    const Vec2 place = mesh.nodes[node.node].place;
    const Span span = span_of(mesh, node.opposite);
    node.opposite_xi = std::clamp(span.foot(place + node.gap * node.normal), -most_overhang, 1 + most_overhang);
    const Vec2 theirs = span.at(node.opposite_xi) - pose.placements[mesh.elements[node.opposite].body](
                                                        drawn_.on_arc(node.opposite, node.opposite_xi));
    clearance[i] =
        node.gap + (system.bonds.is_fixed(node) ? 0 : dot(node.normal, place - unstrained(node.node) - theirs));
    bearings_.push_back(bearing_of(mesh, i));
  }
  sags_ = clearance;
  for (const auto& [row, column, weight] : pairing.nodal_forces) {
    if (column < pairing.size()) sags_[column] -= weight * unstrained(row / 2)[row % 2];
  }

  // A couple moves the shear force from the opposite chord to the curve, so that a wheel rolls on its true radius.
  for (int i = 0; i < pairing.size(); ++i) {
    if (system.bonds.is_fixed(pairing.nodes[i])) {
      sags_[i] = system.bonds.sag(pairing.nodes[i].bond);
    } else {
      add_couple(moved.model(), i, sags_[i], pairing);
    }
  }
  Entries turned;
  turned.reserve(2 * pairing.nodal_forces.size());
  for (const auto& [row, column, weight] : pairing.nodal_forces)
    add_vector(turned, row / 2, column,
               weight * pose.placements[mesh.nodes[row / 2].body].rotate_back(axis_vector(row % 2)));
  forces = to_sparse(pairing.nodal_forces, structure.nodal_size(), Eigen::Index{2} * pairing.size());
  turned_forces = to_sparse(turned, forces.rows(), forces.cols());
}

/// The slip is how far the two points that now face each other have come along each other. Their old places are turned
/// by the mean of the two bodies' turns, so that a common motion of any size is no slip.
Vector LinearisedConstraints::jumps(const Vector& places, const Pose& now, const Pose& old) const {
  Vector result = forces.transpose() * places;
  normal_part(result) += sags_;
  for (int i = 0; i < pairing.size(); ++i) {
    double angle = 0;
    for (const int e : {pairing.nodes[i].element, pairing.nodes[i].opposite}) {
      const int body = drawn_.elements[e].body;
      angle += (now.placements[body].angle() - old.placements[body].angle()) / 2;
    }
    const Placement common({}, {}, angle);
    for (Sparse::InnerIterator force(forces, pairing.tangential_row(i)); force; ++force)
      result[force.col()] -=
          force.value() * common.rotate(vector_at(old.places, force.row() / 2))[static_cast<int>(force.row() % 2)];
  }
  return result;
}

std::optional<Pose> LinearisedConstraints::levers(const MultibodySystem& system, const Pose& pose) const {
  struct Glued {
    std::set<int> nodes;
    Vec2 sum;
    double length = 0;
  };
  std::map<std::pair<int, int>, Glued> sides;  // by pair and body
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    if (!system.bonds.is_fixed(node)) continue;
    for (const int column : {i, pairing.tangential_row(i)}) {
      for (Sparse::InnerIterator force(forces, column); force; ++force)
        sides[{node.pair, drawn_.nodes[force.row() / 2].body}].nodes.insert(static_cast<int>(force.row() / 2));
    }
    for (const int e : {node.element, node.opposite}) {
      Glued& side = sides[{node.pair, drawn_.elements[e].body}];
      for (const int end : drawn_.elements[e].nodes) side.sum += node.length / 2 * vector_at(pose.displacement, end);
      side.length += node.length;
    }
  }
  if (sides.empty()) return std::nullopt;
  Pose levers = pose;
  for (const auto& [key, side] : sides) {
    for (const int node : side.nodes)
      add_at(levers.displacement, node, side.sum / side.length - vector_at(levers.displacement, node));
  }
  system.body_frames.place(levers);
  return levers;
}

LinearisedConstraints::Bearing LinearisedConstraints::bearing_of(const Mesh& moved, int node) const {
  const ContactNode& own = pairing.nodes[node];
  return {{moved.elements[own.element].tangent, moved.elements[own.opposite].tangent},
          moved.nodes[own.node].place - moved.on_chord(own.opposite, own.opposite_xi)};
}

double LinearisedConstraints::drift(const Mesh& moved, const Vector& force, const Vector& bends) const {
  double sum = 0;
  for (int i = 0; i < pairing.size(); ++i) {
    if (force[i] == 0) continue;
    const Bearing& then = bearings_[i];
    const Bearing now = bearing_of(moved, i);
    sum += force[i] * (norm(now.tangents[0] - then.tangents[0]) + norm(now.tangents[1] - then.tangents[1]) +
                       bends[i] * std::abs(cross(now.apart - then.apart, pairing.nodes[i].normal)));
  }
  return sum > 0 ? sum / force.sum() : 0;
}

}  // namespace sgbem
