#include "solver/analysis/small_sliding/clearance.h"

#include "solver/model/conditions.h"

namespace sgbem {

Clearance::Clearance(const Model& model, const Pairing& pairing) : constant_(pairing.size()) {
  const Mesh& mesh = model.mesh;
  for (int i = 0; i < pairing.size(); ++i) constant_[i] = pairing.nodes[i].bond < 0 ? pairing.nodes[i].gap : 0;
  for (const Condition& condition : model.conditions) {
    if (condition.kind != Condition::Kind::offset) continue;
    for (int i = 0; i < pairing.size(); ++i) {
      const ContactNode& node = pairing.nodes[i];
      const bool own = mesh.has_tag(node.element, condition.tag);
      if (!own && !mesh.has_tag(node.opposite, condition.tag)) continue;
      const Vec2 position = mesh.nodes[node.node].position + (own ? Vec2{} : node.to_opposite());
      const double initial = checked_value(condition, 0, position);
      if (condition.value.varies_in_time()) {
        time_dependent_.push_back({i, &condition, position});
      } else {
        constant_[i] += initial;
      }
    }
  }
}

Vector Clearance::at(double time) const {
  Vector gaps = constant_;
  const Condition* last = nullptr;
  double value = 0;
  for (const auto& [node, condition, position] : time_dependent_) {
    if (condition != last || condition->value.varies_in_space()) value = checked_value(*condition, time, position);
    last = condition;
    gaps[node] += value;
  }
  return gaps;
}

}  // namespace sgbem
