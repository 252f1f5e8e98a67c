#include "solver/analysis/large_sliding/rotated_loads.h"

#include "solver/model/load_kinds.h"

namespace sgbem {
namespace {

template <typename Item>
std::vector<int> bodies_of(const std::vector<Item>& items) {
  std::vector<int> bodies(items.size());
  std::transform(items.begin(), items.end(), bodies.begin(), [](const Item& item) { return item.body; });
  return bodies;
}

}  // namespace

RotatedLoads::RotatedLoads(const Structure& structure, const CorotationalFrames& body_frames)
    : structure_(structure), body_frames_(body_frames) {
  const Mesh& mesh = structure.model.mesh;
  const Loads& loads = structure.loads;
  const Loads perpendicular(structure.model, structure.supports, true);
  forces_ = parts_of(loads.forces, perpendicular.forces, bodies_of(mesh.nodes));
  tractions_ = parts_of(loads.tractions, perpendicular.tractions, bodies_of(mesh.elements));

  Entries entries;
  for (int p = 0; p < loads.forces.cols(); ++p) {
    for (Sparse::InnerIterator force(loads.forces, p); force; ++force) {
      const Mesh::Node& node = mesh.nodes[force.row() / 2];
      if (!is_on_frame(p, node.body)) continue;
      const RigidPiece& piece = *body_frames.piece(node.body);
      for (int axis = 0; axis < 3; ++axis) {
        if (!contains(piece.axes[axis].loaded_by, loads.patterns[p].condition)) continue;
        entries.push_back({3 * node.body + axis, p,
                           force.value() * piece.unit_motion(axis).at(node.place)[static_cast<int>(force.row() % 2)]});
      }
    }
  }
  on_frames_ = to_sparse(entries, Eigen::Index{3} * count(mesh.bodies), loads.forces.cols());
}

bool RotatedLoads::is_on_frame(int pattern, int body) const {
  const RigidPiece* piece = body_frames_.piece(body);
  const int condition = structure_.loads.patterns[pattern].condition;
  return piece != nullptr && !structure_.model.conditions[condition].is_body_load() &&
         std::ranges::any_of(piece->axes, [&](const auto& axis) { return contains(axis.loaded_by, condition); });
}

RotatedLoads::Parts RotatedLoads::parts_of(const Sparse& plain, const Sparse& perpendicular,
                                           std::vector<int> bodies) const {
  const auto chosen = [&](Sparse all, bool follower) {
    all.prune([&](Eigen::Index row, Eigen::Index pattern, double) {
      const bool follows =
          traits_of(structure_.model.conditions[structure_.loads.patterns[pattern].condition].kind).is_follower();
      return follows == follower && !is_on_frame(static_cast<int>(pattern), bodies[row / 2]);
    });
    return all;
  };
  return {chosen(plain, true), chosen(plain, false), chosen(perpendicular, false), std::move(bodies)};
}

Vector RotatedLoads::in_frames(const Parts& parts, const Vector& amplitudes, const Pose& pose) {
  Vector sum = parts.follower * amplitudes;
  for (int p = 0; p < amplitudes.size(); ++p) {
    for (const int axis : {0, 1}) {
      for (Sparse::InnerIterator load(axis == 0 ? parts.dead : parts.perpendicular, p); load; ++load)
        sum[load.row()] +=
            pose.placements[parts.bodies[load.row() / 2]].rotate_back({1, 0})[axis] * load.value() * amplitudes[p];
    }
  }
  return sum;
}

Vector RotatedLoads::intensities(const LoadState& load_state, const Pose& pose) const {
  Vector intensities = structure_.loads.intensities * load_state.amplitudes;
  for (int body = 0; body < intensities.size() / intensities_per_body; ++body) {
    const Vec2 force = pose.placements[body].rotate_back(BodyLoads::of_body(intensities, body).force);
    intensities.segment<2>(Eigen::Index{intensities_per_body} * body) << force.x, force.y;
  }
  return intensities;
}

std::vector<Resultant> RotatedLoads::on_frames(const Vector& amplitudes) const {
  const Vector all = on_frames_ * amplitudes;
  std::vector<Resultant> resultants;
  for (Eigen::Index row = 0; row < all.size(); row += 3) resultants.push_back({{all[row], all[row + 1]}, all[row + 2]});
  return resultants;
}

std::vector<Resultant> resultants_of(const Mesh& mesh, const Pose& pose, const Vector& forces) {
  std::vector<Resultant> sums(mesh.bodies.size());
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = mesh.nodes[i];
    const Vec2 force = vector_at(forces, i);
    sums[node.body].force += force;
    sums[node.body].moment +=
        cross(node.place + vector_at(pose.displacement, i) - pose.placements[node.body].pivot(), force);
  }
  for (int body = 0; body < count(sums); ++body) sums[body].force = pose.placements[body].rotate(sums[body].force);
  return sums;
}

}  // namespace sgbem
