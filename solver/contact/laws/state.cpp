#include "solver/contact/laws/state.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {

MaterialPoints::MaterialPoints(const Pairing& fixed) {
  for (const ContactNode& node : fixed.nodes)
    points.push_back({node.node, node.element, node.opposite, node.pair, node.area()});
}

MaterialPoints::MaterialPoints(const Mesh& mesh, const Pairing& bonds) : point_of_end(2 * mesh.elements.size()) {
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = mesh.nodes[i];
    for (const int end : {0, 1}) {
      const int e = end == 0 ? node.after : node.before;
      if (e < 0) continue;
      if (end == 0 || node.corner || is_tag_end(mesh, node)) points.push_back({i, e});
      point_of_end[2 * e + end] = size() - 1;
      points.back().area += mesh.tributary_area(e, end);
      points.back().thickness = mesh.revolved ? 0 : mesh.circumference(i);
    }
  }
  first_bond = size();
  for (const ContactNode& node : bonds.nodes) points.push_back({node.node, node.element});
}

StateTransfer::StateTransfer(const MaterialPoints& points, const Pairing& pairing) {
  const bool is_identity = !points.has_surface_points();
  for (int i = 0; i < pairing.size(); ++i) {
    const int bond = pairing.nodes[i].bond;
    bond_points.push_back(bond < 0 ? -1 : (is_identity ? i : points.first_bond + bond));
    if (is_identity) weights.push_back({i, i});
  }
  if (is_identity) return;
  std::vector<double> side_areas(pairing.size());
  for (const auto& [end, i, area] : pairing.footprints) side_areas[i] += area / 2;
  weights.reserve(pairing.footprints.size());
  for (const auto& [end, i, area] : pairing.footprints) {
    const int point = points.point_of_end[end];
    // On the thicker body, the history is that of the track which the thinner one touches.
    const MaterialPoints::Point& own = points.points[point];
    const double cover = area / own.area * std::max(1.0, own.thickness / pairing.nodes[i].circumference);
    weights.push_back({point, i, area / side_areas[i], cover * pairing.nodes[i].area() / side_areas[i], cover});
  }
}

void StateTransfer::add_mean(Vector& variable, const Vector& force, const Vector& increment) const {
  Vector covered = Vector::Zero(variable.size());
  for (const Weight& weight : weights) covered[weight.point] += force[weight.node] > 0 ? weight.cover : 0;
  for (const Weight& weight : weights) {
    if (force[weight.node] > 0)
      variable[weight.point] += weight.cover / std::max(1.0, covered[weight.point]) * increment[weight.node];
  }
}

}  // namespace sgbem
