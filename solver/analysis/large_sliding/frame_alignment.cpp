#include "solver/analysis/large_sliding/frame_alignment.h"

namespace sgbem {
namespace {

/// Where the bonds leave a lean open, this fraction of their weight draws it to zero.
constexpr double upright = 1e-9;

double turn_of(const Mesh::Element& element, const Pose& pose) {
  const Vec2 change = vector_at(pose.displacement, element.nodes[1]) - vector_at(pose.displacement, element.nodes[0]);
  return pose.placements[element.body].angle() + cross(element.tangent, change) / element.length;
}

}  // namespace

/// By least squares, with each node's length as its weight.
Vector common_leans(const Model& model, const CorotationalFrames& body_frames, const Pairing& pairing,
                    const std::vector<bool>& holds, const Pose& seen, const Pose& pose) {
  const Eigen::Index bodies = pose.leans.size();
  if (bodies == 0) return {};
  Matrix normal = Matrix::Zero(bodies, bodies);
  Matrix leans = Vector::Zero(bodies);
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    if (!holds[i] || model.has_sliding_bond(node.pair)) continue;
    const std::array sides{&model.mesh.elements[node.element], &model.mesh.elements[node.opposite]};
    const auto lacking = [&](const Mesh::Element* side) {
      return turn_of(*side, seen) - pose.placements[side->body].angle() + pose.leans[side->body];
    };
    for (const int k : {0, 1}) {
      const int own = sides[k]->body;
      const int other = sides[1 - k]->body;
      if (!body_frames.may_lean(own) || own == other) continue;
      normal(own, own) += node.length;
      if (body_frames.may_lean(other)) normal(own, other) -= node.length;
      leans(own) += node.length * (lacking(sides[k]) - lacking(sides[1 - k]));
    }
  }
  normal.diagonal().array() += upright * normal.trace();
  if (!cholesky(normal)) return Vector::Zero(bodies);
  solve_lower(normal, leans);
  solve_upper(normal, leans);
  return leans;
}

}  // namespace sgbem
