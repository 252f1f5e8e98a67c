#include "solver/analysis/large_sliding/recession.h"

#include "solver/model/conditions.h"

namespace sgbem {

Recession::Recession(const Model& model, const MaterialPoints& points, std::vector<double> adhesive_thickness)
    : model_(model), points_(points), adhesive_thickness_(std::move(adhesive_thickness)) {
  for (const Condition& condition : model.conditions) {
    if (condition.kind == Condition::Kind::offset) offsets_.push_back(&condition);
  }
}

double Recession::offset(int element, double xi, double time) const {
  const Mesh& mesh = model_.mesh;
  const int start = 2 * element;
  double sum =
      adhesive_thickness_.empty() ? 0 : -std::lerp(adhesive_thickness_[start], adhesive_thickness_[start + 1], xi);
  for (const Condition* condition : offsets_) {
    if (mesh.has_tag(element, condition->tag))
      sum += checked_value(*condition, time, mesh.origin + mesh.on_arc(element, xi));
  }
  return sum;
}

double Recession::at(const LawState& state, int element, double xi, double time) const {
  const Vector& wear = state[Variable::wear_integral];
  if (wear.size() == 0) return offset(element, xi, time);
  return offset(element, xi, time) +
         model_.wear_of(element) * std::lerp(wear[points_.at(element, 0)], wear[points_.at(element, 1)], xi);
}

double Recession::largest(const LawState& state, double time) const {
  if (model_.worn_tags.empty() && offsets_.empty() && adhesive_thickness_.empty()) return 0;
  double result = 0;
  for (int end = 0; end < count(points_.point_of_end); ++end)
    result = std::max(result, std::abs(at(state, end / 2, end % 2, time)));
  return result;
}

}  // namespace sgbem
