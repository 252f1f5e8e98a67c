// Where supports hold both sides of a contact in a tangential direction, as a plane of symmetry does, a shear in that
// direction goes straight into them. It would be indeterminate, and could use up the friction of the other direction.
#include "solver/contact/solid/mortar.h"

namespace sgbem::solid {
namespace {

/// Directions and planes coincide if they differ by less than this angle.
constexpr double symmetry_tolerance = 1e-3;

bool is_at_rest(const Condition& condition) {
  return !condition.value.varies_in_time() && !condition.value.varies_in_space() && condition.value(0) == 0;
}

/// Whether a point can never move along `direction`.
bool is_held(const Structure& structure, int point, Vec3 direction) {
  const auto stays = [&](int condition) { return is_at_rest(structure.model.conditions[condition]); };
  const auto moves_along = [&](Vec3 motion) {
    return std::abs(dot(motion, direction)) > symmetry_tolerance * norm(motion);
  };
  const int node = structure.mesh.points[point].node;
  const Supports& supports = structure.supports;
  if (supports.piece_of_node[node] < 0) {
    return std::ranges::none_of(supports.free_directions[node], moves_along) &&
           std::ranges::all_of(supports.constraints[node],
                               [&](const Constraint& own) { return stays(own.condition) || !moves_along(own.gain); });
  }
  const RigidPiece& piece = supports.pieces[supports.piece_of_node[node]];
  return std::ranges::none_of(index_range(rigid_freedoms), [&](int freedom) {
    return (piece.is_free(freedom) || !std::ranges::all_of(piece.prescribed_by[freedom], stays)) &&
           moves_along(piece.mode(freedom, structure.mesh.nodes[node]));
  });
}

}  // namespace

Sparse without_held_shear(const Structure& structure, const Pairing& pairing) {
  const Mesh& mesh = structure.mesh;
  const int m = pairing.size();
  const Sparse opposites = pairing.means[1].transpose();
  Entries entries;
  for (int i = 0; i < m; ++i) {
    const ContactNode& node = pairing.nodes[i];
    Eigen::Matrix2d kept = Eigen::Matrix2d::Identity();
    for (const Constraint& support : structure.supports.constraints[mesh.points[node.point].node]) {
      const Vec3 direction = support.direction;
      const Eigen::Vector2d shear = kept * Eigen::Vector2d(dot(direction, node.axes[1]), dot(direction, node.axes[2]));
      if (shear.norm() < 1 - symmetry_tolerance || !is_held(structure, node.point, direction)) continue;
      bool is_mirrored = false;
      for (Sparse::InnerIterator entry(opposites, i); entry; ++entry) {
        const int point = static_cast<int>(entry.row());
        const double offset = dot(mesh.position(point) - mesh.position(node.point), direction);
        is_mirrored |=
            is_held(structure, point, direction) && (structure.model.rigid(mesh.body_of_point(point)) ||
                                                     std::abs(offset) <= symmetry_tolerance * std::sqrt(node.area));
      }
      if (is_mirrored) kept -= shear * shear.transpose() / shear.squaredNorm();
    }
    entries.push_back({i, i, 1});
    for (int k = 0; k < 4; ++k) {
      if (kept(k) != 0) entries.push_back({(1 + k % 2) * m + i, (1 + k / 2) * m + i, kept(k)});
    }
  }
  return pairing.point_forces * to_sparse(entries, 3 * m, 3 * m);
}

}  // namespace sgbem::solid
