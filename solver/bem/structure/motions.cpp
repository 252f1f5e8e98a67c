#include "solver/bem/structure/motions.h"

namespace sgbem {
namespace {

/// Supports leave a motion free if they see less of it than this, plus what rounding of their directions explains.
constexpr double unseen = 1e-7;

/// A free motion is a spin if its turn makes up more than this of its unit size. Less is a slide along a slight curve.
constexpr double least_spin = 0.1;

std::vector<Motion> free_motions(const Model& model, const Supports& supports, int body) {
  const Mesh& mesh = model.mesh;
  const NodalMass mass = nodal_mass(mesh, body);
  std::vector<Motion> motions;
  if (model.rigid(body)) {
    const RigidPiece& piece = supports.rigid_body(body);
    for (int axis = 0; axis < 3; ++axis) {
      if (!piece.is_free(axis)) continue;
      motions.push_back(piece.unit_motion(axis));
      motions.back().turn /= mass.radius;
    }
    return motions;
  }
  std::vector<double> seen;  // rows of three
  const auto hold = [&](Vec2 place, Vec2 direction) {
    seen.insert(seen.end(), {direction.x, direction.y, cross(place - mass.centre, direction) / mass.radius});
  };
  if (mesh.revolved) seen = {1, 0, 0, 0, 0, 1};
  double blur = 0;
  for (const int node : mass.nodes) {
    for (const Constraint& c : supports.constraints[node]) {
      if (supports.grip_of(c) != nullptr) continue;
      hold(mesh.nodes[node].place, c.direction);
      blur = std::hypot(blur, 2 * mesh.rounding / mesh.elements[c.elements[0]].length);
    }
  }
  for (const RigidPiece& grip : supports.pieces) {
    if (grip.body != body) continue;
    for (const int axis : {0, 1}) {
      if (!grip.is_free(axis)) hold(grip.pivot, axis_vector(axis));
    }
    if (!grip.is_free(2)) seen.insert(seen.end(), {0, 0, 1});
  }
  const Matrix rows = Eigen::Map<const Matrix>(seen.data(), 3, count(seen) / 3).transpose();
  const Matrix basis = null_space(rows, unseen + std::min(blur, 1e-3));
  for (int k = 0; k < basis.cols(); ++k)
    motions.push_back({mass.centre, {basis(0, k), basis(1, k)}, basis(2, k) / mass.radius});
  return motions;
}

}  // namespace

FreeMotions::FreeMotions(const Model& model, const Supports& supports) {
  const Mesh& mesh = model.mesh;
  Entries entries;
  for (int b = 0; b < count(mesh.bodies); ++b) {
    const Mesh::Body& range = mesh.bodies[b];
    const double radius = nodal_mass(mesh, b).radius;
    of_body.push_back(free_motions(model, supports, b));
    first.push_back(size());
    spins.push_back(false);
    for (const Motion& motion : of_body[b]) {
      for (int node = range.first_node; node < range.first_node + range.nodes; ++node) {
        add_vector(entries, node, size(), motion.at(mesh.nodes[node].place));
      }
      body.push_back(b);
      if (std::abs(motion.turn) * radius > least_spin) spins[b] = true;
    }
  }
  fields = to_sparse(entries, Eigen::Index{2} * count(mesh.nodes), size());
}

}  // namespace sgbem
