#include "solver/analysis/large_sliding/corotational_frames.h"

namespace sgbem {
namespace {

/// The diagonal shift of the normal equations, relative to their trace. It makes undetermined angles zero.
constexpr double alignment_regularisation = 1e-9;

double rotation_of(const Mesh::Element& element, const Pose& pose) {
  const Vec2 change = vector_at(pose.displacement, element.nodes[1]) - vector_at(pose.displacement, element.nodes[0]);
  return pose.placements[element.body].angle() + cross(element.tangent, change) / element.length;
}

}  // namespace

/// Solves a least-squares problem in which each bonded node is weighted by its tributary length.
Vector align_frames(const Model& model, const CorotationalFrames& body_frames, const Pairing& pairing,
                    const std::vector<bool>& is_intact, const Pose& measured, const Pose& pose) {
  const Eigen::Index bodies = pose.alignment_angles.size();
  if (bodies == 0) return {};
  Matrix normal = Matrix::Zero(bodies, bodies);
  Matrix angles = Vector::Zero(bodies);
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    if (!is_intact[i] || model.has_sliding_bond(node.pair)) continue;
    const std::array sides{&model.mesh.elements[node.element], &model.mesh.elements[node.opposite]};
    const auto misalignment = [&](const Mesh::Element* side) {
      return rotation_of(*side, measured) - pose.placements[side->body].angle() + pose.alignment_angles[side->body];
    };
    for (const int k : {0, 1}) {
      const int own = sides[k]->body;
      const int other = sides[1 - k]->body;
      if (!body_frames.can_align(own) || own == other) continue;
      normal(own, own) += node.length;
      if (body_frames.can_align(other)) normal(own, other) -= node.length;
      angles(own) += node.length * (misalignment(sides[k]) - misalignment(sides[1 - k]));
    }
  }
  normal.diagonal().array() += alignment_regularisation * normal.trace();
  if (!cholesky(normal)) return Vector::Zero(bodies);
  solve_lower(normal, angles);
  solve_upper(normal, angles);
  return angles;
}

}  // namespace sgbem
