#include "solver/model/solid/supports.h"

#include "solver/base/dense.h"
#include "solver/base/text.h"

namespace sgbem::solid {
namespace {

/// Two constraints on a node have the same direction if the angle between them is below this, in radians.
constexpr double same_direction_angle = 0.05;

/// A support blocks a grip's motion if it opposes more than this fraction of it, beyond the rounding error.
constexpr double blocked_fraction = 1e-6;

Vec3 surface_centroid(const Mesh& mesh, const std::vector<int>& faces) {
  Vec3 moment;
  double area = 0;
  for (const int face : faces) {
    for (const int e : mesh.faces[face].elements) {
      mesh.integrate(e, [&](Vec3 position, Vec3, double weight, const NodalValues&) { moment += weight * position; });
      area += mesh.elements[e].area;
    }
  }
  return moment / area;
}

std::vector<RigidPiece> find_pieces(const Model& model) {
  const Mesh& mesh = model.mesh;
  std::vector<RigidPiece> pieces;
  for (int b = 0; b < count(mesh.bodies); ++b) {
    if (!model.rigid(b)) continue;
    pieces.push_back({b, -1, indices_where(mesh.faces, [&](const Mesh::Face& face) { return face.body == b; }),
                      mesh.bodies[b].centroid});
  }
  for (const Condition& condition : model.conditions) {
    if (condition.kind != Condition::Kind::grip || std::ranges::count(pieces, condition.tag, &RigidPiece::grip) > 0)
      continue;
    const std::vector<int> faces =
        indices_where(mesh.faces, [&](const Mesh::Face& face) { return contains(face.tags, condition.tag); });
    pieces.push_back({mesh.body_with(condition.tag), condition.tag, faces, surface_centroid(mesh, faces)});
  }
  for (RigidPiece& piece : pieces) {
    for (const auto& [tag, pivot] : model.pivots) {
      if (piece.grip >= 0 ? piece.grip == tag : mesh.body_with(tag) == piece.body) piece.pivot = pivot;
    }
  }
  return pieces;
}

/// Returns the directions in which a condition holds a point.
std::vector<Vec3> held_directions(const Condition& condition, Vec3 normal) {
  const LoadKind& traits = traits_of(condition.kind);
  if (traits.action == LoadKind::Action::constraint) return {Vec3::axis(0), Vec3::axis(1), Vec3::axis(2)};
  if (traits.action != LoadKind::Action::displacement) return {};
  return {traits.freedom < 0 ? normal : Vec3::axis(traits.freedom)};
}

/// Sets the gains of a node's constraints, by weighted least squares, and returns the directions that stay free.
std::vector<Vec3> set_gains(const Mesh& mesh, std::vector<Constraint>& constraints) {
  if (constraints.empty()) return {Vec3::axis(0), Vec3::axis(1), Vec3::axis(2)};
  const auto column = [](Vec3 v) { return Eigen::Vector3d(v.x, v.y, v.z); };
  Matrix axes = Matrix::Zero(3, 3);
  Matrix weighted = axes;
  for (const Constraint& own : constraints) {
    axes += column(own.direction) * column(own.direction).transpose();
    weighted += mesh.points[own.point].area * column(own.direction) * column(own.direction).transpose();
  }
  const Eigen::Index free = (diagonalise(axes).array() < same_direction_angle * same_direction_angle / 2).count();
  const Matrix held = axes.rightCols(3 - free);
  Matrix inverse = held.transpose() * weighted * held;
  if (!invert(inverse))
    throw Error("The supports at " + point_text(mesh.position(constraints[0].point)) + " lie on a face without area.");
  for (Constraint& own : constraints) {
    const Vector gain = mesh.points[own.point].area * held * (inverse * (held.transpose() * column(own.direction)));
    own.gain = {gain[0], gain[1], gain[2]};
  }
  std::vector<Vec3> directions;
  directions.reserve(free);
  for (int k = 0; k < free; ++k) directions.push_back({axes(0, k), axes(1, k), axes(2, k)});
  return directions;
}

void require_unblocked(const Model& model, const RigidPiece& grip, const Constraint& constraint) {
  const Mesh& mesh = model.mesh;
  const Condition& support = model.conditions[constraint.condition];
  for (int freedom = 0; freedom < rigid_freedoms && support.tag != grip.grip; ++freedom) {
    const double size = mesh.bodies[grip.body].size;
    const double opposed = std::abs(dot(constraint.direction, grip.mode(freedom, mesh.position(constraint.point))));
    if (!grip.is_free(freedom) || opposed <= (blocked_fraction + 100 * mesh.rounding / size) * (freedom < 3 ? 1 : size))
      continue;
    throw Error(support.place + ": the support holds the grip " + in_quotes(mesh.tags[grip.grip]) + " at " +
                point_text(mesh.position(constraint.point)) + " against its released " +
                (freedom < 3 ? "motion along " : "rotation about ") + "xyz"[freedom % 3] +
                ". End the support before the grip, or do not release that motion.");
  }
}

}  // namespace

bool Supports::acts_on_piece(const Model& model, const Condition& condition, int face) const {
  if (piece_of_face[face] < 0 || !contains(model.mesh.faces[face].tags, condition.tag)) return false;
  const RigidPiece& piece = pieces[piece_of_face[face]];
  return condition.kind != Condition::Kind::offset && (piece.grip < 0 || piece.grip == condition.tag);
}

Supports::Supports(const Model& model)
    : pieces(find_pieces(model)),
      piece_of_face(model.mesh.faces.size(), -1),
      piece_of_node(model.mesh.nodes.size(), -1),
      constraints(model.mesh.nodes.size()) {
  const Mesh& mesh = model.mesh;
  for (int p = 0; p < count(pieces); ++p) {
    for (const int face : pieces[p].faces) {
      piece_of_face[face] = p;
      for (const int point : mesh.faces[face].points) {
        const int other = std::exchange(piece_of_node[mesh.points[point].node], p);
        if (other < 0 || other == p) continue;
        throw Error("The grips " + in_quotes(mesh.tags[pieces[other].grip]) + " and " +
                    in_quotes(mesh.tags[pieces[p].grip]) + " meet at " + point_text(mesh.position(point)) +
                    ". Give both faces one tag, or leave a face between them.");
      }
    }
  }
  for (int c = 0; c < count(model.conditions); ++c) {
    const Condition& condition = model.conditions[c];
    const LoadKind& traits = traits_of(condition.kind);
    for (int face = 0; face < count(mesh.faces); ++face) {
      if (!contains(mesh.faces[face].tags, condition.tag)) continue;
      if (acts_on_piece(model, condition, face)) {
        RigidPiece& piece = pieces[piece_of_face[face]];
        piece.tags.insert(condition.tag);
        for (int freedom = 0; freedom < rigid_freedoms; ++freedom) {
          if (condition.kind != Condition::Kind::fixed && traits.freedom != freedom) continue;
          piece.is_loaded[freedom] |= !condition.is_support();
          if (condition.is_support() && !contains(piece.prescribed_by[freedom], c))
            piece.prescribed_by[freedom].push_back(c);
        }
        if (condition.kind != Condition::Kind::grip) continue;
      }
      for (const int point : mesh.faces[face].points) {
        for (const Vec3 direction : held_directions(condition, mesh.points[point].normal))
          constraints[mesh.points[point].node].push_back({point, c, direction});
      }
    }
  }
  for (int node = 0; node < count(mesh.nodes); ++node) {
    free_directions.push_back(set_gains(mesh, constraints[node]));
    if (piece_of_node[node] < 0) continue;
    free_directions.back().clear();
    for (const Constraint& constraint : constraints[node])
      require_unblocked(model, pieces[piece_of_node[node]], constraint);
  }
}

}  // namespace sgbem::solid
