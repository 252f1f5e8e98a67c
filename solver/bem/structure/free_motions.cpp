#include "solver/bem/structure/free_motions.h"

#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {
namespace {

/// A unit rigid-body motion is free if it violates the supports by less than this tolerance, plus the uncertainty in
/// the support directions due to rounded coordinates.
constexpr double null_space_tolerance = 1e-7;
/// A unit free motion rotates its body if angle times gyration radius exceeds this; otherwise it slides along a curve.
constexpr double min_rotation_fraction = 0.1;

std::vector<Motion> free_motions(const Model& model, const Supports& supports, int body) {
  const Mesh& mesh = model.mesh;
  const NodalMass mass = nodal_mass(mesh, body);
  std::vector<Motion> motions;
  if (model.rigid(body)) {
    const RigidPiece& piece = supports.rigid_body(body);
    for (int axis = 0; axis < 3; ++axis) {
      if (!piece.is_free(axis)) continue;
      motions.push_back(piece.unit_motion(axis));
      motions.back().rotation /= mass.radius;
    }
    return motions;
  }
  std::vector<double> coefficients;  // the constraint matrix by rows; its columns are x, y and the rotation
  const auto constrain = [&](Vec2 point, Vec2 direction) {
    coefficients.insert(coefficients.end(),
                        {direction.x, direction.y, cross(point - mass.centre, direction) / mass.radius});
  };
  if (mesh.revolved) coefficients = {1, 0, 0, 0, 0, 1};
  double angle_error = 0;
  for (const int node : mass.nodes) {
    for (const Constraint& c : supports.constraints[node]) {
      if (supports.grip_of(c) != nullptr) continue;
      constrain(mesh.nodes[node].place, c.direction);
      angle_error = std::hypot(angle_error, direction_uncertainty(mesh, mesh.elements[c.elements[0]].length));
    }
  }
  for (const RigidPiece& grip : supports.pieces) {
    if (grip.body != body) continue;
    for (const int axis : {0, 1}) {
      if (!grip.is_free(axis)) constrain(grip.pivot, axis_vector(axis));
    }
    if (!grip.is_free(2)) coefficients.insert(coefficients.end(), {0, 0, 1});
  }
  const Matrix rows = Eigen::Map<const Matrix>(coefficients.data(), 3, count(coefficients) / 3).transpose();
  const Matrix basis = null_space(rows, null_space_tolerance + std::min(angle_error, 1e-3));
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
      if (std::abs(motion.rotation) * radius > min_rotation_fraction) spins[b] = true;
    }
  }
  fields = to_sparse(entries, Eigen::Index{2} * count(mesh.nodes), size());
}

}  // namespace sgbem
