#include "solver/model/supports.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/model/load_kinds.h"

namespace sgbem {
namespace {

using Kind = Condition::Kind;

/// Directions that differ by less than this angle, in radians, are equal up to the round-off of the coordinates.
constexpr double direction_tolerance = 1e-3;

void add_constraint(std::vector<Constraint>& constraints, int condition, Vec2 direction, int element) {
  for (Constraint& other : constraints) {
    if (other.condition == condition && norm(other.direction - direction) < direction_tolerance) {
      return other.elements.push_back(element);
    }
  }
  constraints.push_back({condition, direction, {element}});
}

/// Returns the nodal normal if the roller support continues smoothly past the element's end, else the element's normal.
Vec2 roller_normal(const Model& model, int element, int which) {
  const Mesh& mesh = model.mesh;
  const Mesh::Node& node = mesh.nodes[mesh.elements[element].nodes[which]];
  const int next = mesh.neighbour(element, which);
  const bool continues = std::ranges::any_of(
      model.conditions, [&](const Condition& c) { return c.kind == Kind::un && mesh.has_tag(next, c.tag); });
  return continues && !node.corner ? node.normal : mesh.arc_normal(element, which);
}

void constrain_element(const Model& model, int condition, int element, Supports& supports) {
  const LoadKind& kind = traits_of(model.conditions[condition].kind);
  for (const int which : {0, 1}) {
    std::vector<Constraint>& constraints = supports.constraints[model.mesh.elements[element].nodes[which]];
    if (kind.action == LoadKind::Action::constraint) {
      for (const int axis : {0, 1}) add_constraint(constraints, condition, axis_vector(axis), element);
    } else if (kind.action == LoadKind::Action::displacement && !kind.is_rotational()) {
      add_constraint(constraints, condition, kind.is_follower() ? roller_normal(model, element, which) : kind.global,
                     element);
    }
  }
}

void constrain_axis_nodes(const Model& model, int condition, Supports& supports) {
  const Mesh& mesh = model.mesh;
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = mesh.nodes[i];
    if (mesh.circumference(i) == 0 && !model.rigid(node.body))
      add_constraint(supports.constraints[i], condition, {1, 0},
                     mesh.is_on_axis(node.after) ? node.after : node.before);
  }
}

/// Throws if another support on one of the grip's nodes blocks the grip's loaded degree of freedom `axis`.
void require_unblocked(const Model& model, const Supports& supports, const RigidPiece& grip, int axis) {
  for (const int node : grip.mass.nodes) {
    const Mesh::Node& at = model.mesh.nodes[node];
    const Vec2 motion = grip.unit_motion(axis).at(at.place) / (axis == 2 ? grip.mass.radius : 1);
    for (const Constraint& c : supports.constraints[node]) {
      if (c.condition == grip.grip || std::abs(dot(c.direction, motion)) < direction_tolerance) continue;
      throw Error(model.conditions[grip.axes[axis].loaded_by[0]].place + ": this load frees a motion of the grip " +
                  in_quotes(model.mesh.tags[model.conditions[grip.grip].tag]) + ", but " +
                  model.conditions[c.condition].place + " holds it at " + to_text(at.position) +
                  ". Remove one of the two rows, or leave a free element between the two tags.");
    }
  }
}

/// Sets each constraint's `gain`, the nodal displacement per unit prescribed value. Returns the held directions.
Restraint find_gains(std::vector<Constraint>& constraints) {
  if (constraints.empty()) return {};
  const Vec2 first = constraints[0].direction;
  const auto parallel = [&](const Constraint& c) { return std::abs(cross(first, c.direction)) < direction_tolerance; };
  if (std::all_of(constraints.begin(), constraints.end(), parallel)) {
    for (Constraint& c : constraints) {
      c.direction = dot(first, c.direction) > 0 ? first : -first;
      c.gain = c.direction / count(constraints);
    }
    return {1, first};
  }
  Vec2 row_x;  // the rows of the 2 x 2 matrix that sums the outer products of the constraint directions
  Vec2 row_y;
  for (const Constraint& c : constraints) {
    row_x += c.direction.x * c.direction;
    row_y += c.direction.y * c.direction;
  }
  for (Constraint& c : constraints)
    c.gain = Vec2{cross(c.direction, row_y), cross(row_x, c.direction)} / cross(row_x, row_y);
  return {2, {}};
}

}  // namespace

std::vector<int> constrained_directions(const Model& model) {
  std::vector<int> ranks(model.mesh.elements.size());
  std::vector<Vec2> first(ranks.size());
  for (const Condition& condition : model.conditions) {
    const LoadKind& kind = traits_of(condition.kind);
    if (!condition.is_support() || kind.is_rotational()) continue;
    for (const int e : model.mesh.tagged(condition.tag)) {
      const Vec2 direction = kind.direction(model.mesh.elements[e].normal);
      if (ranks[e] == 0) first[e] = direction;
      const bool is_fully_fixed =
          kind.action == LoadKind::Action::constraint || std::abs(cross(first[e], direction)) > direction_tolerance;
      ranks[e] = std::max(ranks[e], is_fully_fixed ? 2 : 1);
    }
  }
  for (int e = 0; e < count(ranks); ++e) ranks[e] += model.mesh.is_on_axis(e) ? 1 : 0;
  return ranks;
}

const RigidPiece& Supports::rigid_body(int body) const { return *std::ranges::find(pieces, body, &RigidPiece::body); }

const RigidPiece* Supports::grip_of(const Constraint& constraint) const {
  const auto found = std::ranges::find(pieces, constraint.condition, &RigidPiece::grip);
  return found == pieces.end() ? nullptr : &*found;
}

Supports find_supports(const Model& model) {
  Supports supports{.pieces = find_rigid_pieces(model)};
  supports.constraints.resize(model.mesh.nodes.size());
  for (int c = 0; c < count(model.conditions); ++c) {
    const int tag = model.conditions[c].tag;
    if (tag < 0 && model.conditions[c].is_support()) constrain_axis_nodes(model, c, supports);
    if (model.is_grip(tag) && std::ranges::count(supports.pieces, c, &RigidPiece::grip) == 0) continue;
    for (const int e : model.mesh.tagged(tag)) {
      if (!model.rigid(model.mesh.elements[e].body)) constrain_element(model, c, e, supports);
    }
  }
  for (std::vector<Constraint>& constraints : supports.constraints)
    supports.restraints.push_back(find_gains(constraints));
  for (const RigidPiece& piece : supports.pieces) {
    for (int axis = 0; axis < 3; ++axis) {
      if (piece.is_grip() && piece.is_free(axis)) require_unblocked(model, supports, piece, axis);
    }
  }
  return supports;
}

}  // namespace sgbem
