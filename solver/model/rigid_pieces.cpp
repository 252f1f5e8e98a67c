#include "solver/model/rigid_pieces.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/area_properties.h"
#include "solver/model/load_kinds.h"

namespace sgbem {
namespace {

using Kind = Condition::Kind;

std::vector<int> elements_of(const Mesh::Body& body) { return index_range(body.elements, body.first_element); }

/// All of `elements` must belong to one body.
NodalMass mass_of(const Mesh& mesh, const std::vector<int>& elements) {
  const Mesh::Body& range = mesh.bodies[mesh.elements[elements[0]].body];
  std::vector<double> lengths(range.nodes);
  for (const int e : elements) {
    for (const int node : mesh.elements[e].nodes) lengths[node - range.first_node] += mesh.elements[e].length;
  }
  const double total = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  NodalMass mass;
  for (int i = 0; i < range.nodes; ++i) {
    if (lengths[i] == 0) continue;
    mass.nodes.push_back(range.first_node + i);
    mass.weights.push_back(lengths[i] / total);
    mass.centre += mass.weights.back() * mesh.nodes[mass.nodes.back()].place;
  }
  for (int i = 0; i < count(mass.nodes); ++i)
    mass.radius += mass.weights[i] * std::pow(norm(mesh.nodes[mass.nodes[i]].place - mass.centre), 2);
  mass.radius = std::sqrt(mass.radius);
  return mass;
}

/// Returns the centroid of the arcs, not of their chords, so that a bore pivots about its centre on any mesh.
Vec2 length_centroid(const Mesh& mesh, const std::vector<int>& elements) {
  Vec2 moment;
  double length = 0;
  for (const int e : elements) {
    moment += mesh.arc_length(e) * mesh.arc_centroid(e);
    length += mesh.arc_length(e);
  }
  return moment / length;
}

RigidPiece rigid_body(const Mesh& mesh, int body) {
  RigidPiece piece{body, -1, elements_of(mesh.bodies[body]), nodal_mass(mesh, body)};
  piece.pivot = mesh.bodies[body].closed() ? area_properties(mesh, body).centroid : piece.mass.centre;
  return piece;
}

RigidPiece grip(const Mesh& mesh, int tag, int condition) {
  const std::vector<int> elements = mesh.tagged(tag);
  return {mesh.body_with(tag), condition, elements, mass_of(mesh, elements), length_centroid(mesh, elements)};
}

/// Returns whether conditions on `tag` apply to the rigid body or grip.
bool is_addressed_by(const Model& model, const RigidPiece& piece, int tag) {
  if (piece.is_grip()) return model.conditions[piece.grip].tag == tag;
  return std::any_of(piece.elements.begin(), piece.elements.end(), [&](int e) { return model.mesh.has_tag(e, tag); });
}

void add_condition(const Model& model, int condition, RigidPiece& piece) {
  const Condition& row = model.conditions[condition];
  for (int axis = 0; axis < 3; ++axis) {
    RigidPiece::AxisConditions& conditions = piece.axes[axis];
    if (row.kind != Kind::fixed && traits_of(row.kind).axis != axis) continue;
    (row.is_support() ? conditions.prescribed_by : conditions.loaded_by).push_back(condition);
    if (!conditions.prescribed_by.empty() && !conditions.loaded_by.empty()) {
      throw Error(model.conditions[conditions.loaded_by[0]].place + ": this load frees a motion of " +
                  (piece.is_grip() ? "the grip " + in_quotes(model.mesh.tags[row.tag])
                                   : "rigid " + model.body_name(piece.body)) +
                  " that " + model.conditions[conditions.prescribed_by[0]].place +
                  " prescribes. Remove one of the two rows.");
    }
  }
}

}  // namespace

NodalMass nodal_mass(const Mesh& mesh, int body) { return mass_of(mesh, elements_of(mesh.bodies[body])); }

Motion RigidPiece::unit_load(int axis) const {
  const Vec2 force = unit_motion(axis).translation;
  const double moment = axis == 2 ? 1 : cross(pivot - mass.centre, force);
  return {mass.centre, force, moment / (mass.radius * mass.radius)};
}

std::vector<RigidPiece> find_rigid_pieces(const Model& model) {
  std::vector<RigidPiece> pieces;
  for (int body = 0; body < count(model.mesh.bodies); ++body) {
    if (model.rigid(body)) pieces.push_back(rigid_body(model.mesh, body));
  }
  for (int c = 0; c < count(model.conditions); ++c) {
    const int tag = model.conditions[c].tag;
    const auto has_tag = [&](const RigidPiece& piece) { return is_addressed_by(model, piece, tag); };
    if (model.conditions[c].kind == Kind::grip && std::none_of(pieces.begin(), pieces.end(), has_tag))
      pieces.push_back(grip(model.mesh, tag, c));
  }
  for (RigidPiece& piece : pieces) {
    for (const auto& [tag, point] : model.pivots) {
      if (is_addressed_by(model, piece, tag)) piece.pivot = point - model.mesh.origin;
    }
    for (int c = 0; c < count(model.conditions); ++c) {
      const bool is_own_body_load = !piece.is_grip() && contains(model.conditions[c].bodies, piece.body);
      if (is_own_body_load || is_addressed_by(model, piece, model.conditions[c].tag)) add_condition(model, c, piece);
    }
  }
  return pieces;
}

}  // namespace sgbem
