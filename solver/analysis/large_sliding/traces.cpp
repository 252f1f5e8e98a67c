#include "solver/analysis/large_sliding/traces.h"

#include <map>
#include "solver/base/parts.h"
#include "solver/geometry/outline/chains.h"
#include "solver/model/conditions.h"

namespace sgbem {
namespace {

/// By contact node, the area of one side that it stands for.
Vector areas_of(const Pairing& pairing) {
  Vector areas = Vector::Zero(pairing.size());
  for (const Entry& footprint : pairing.footprints) areas[footprint.column] += footprint.value / 2;
  return areas;
}

}  // namespace

Traces::Traces(const Model& model, std::vector<double> fills)
    : model_(model), points_(2 * model.mesh.elements.size()), fills_(std::move(fills)) {
  const Mesh& mesh = model.mesh;
  std::vector<double> rates;
  for (const Mesh::Node& node : mesh.nodes) {
    for (const int end : {0, 1}) {
      const int e = end == 0 ? node.after : node.before;
      if (e < 0) continue;
      if (end == 0 || node.corner || is_tag_end(mesh, node)) {
        areas_.push_back(0);
        rates.push_back(model.wear_of(e));
      }
      points_[2 * e + end] = size() - 1;
      areas_.back() += mesh.tributary_area(e, end);
    }
  }
  rates_ = Eigen::Map<const Vector>(rates.data(), size());
  for (const Condition& condition : model.conditions) {
    if (condition.kind == Condition::Kind::offset) offsets_.push_back(&condition);
  }
}

/// Work and rubbing are shared out, so that their integrals are exact on each side. A slip is a mean over the point's
/// area, in which what is open counts as zero.
std::vector<Traces::Trace> Traces::changes(const Pairing& pairing, const Vector& force, const Vector& slip,
                                           const Vector& worn_slip) const {
  const Vector areas = areas_of(pairing);
  std::map<int, std::pair<Trace, double>> sums;  // with the area that is covered
  for (const auto& [end, i, area] : pairing.footprints) {
    if (force[i] == 0) continue;
    auto& [sum, covered] = sums[points_[end]];
    covered += area;
    sum.slip += area * slip[i];
    sum.distance += area * std::abs(slip[i]);
    sum.work += area / areas[i] * std::abs(tangential_part(force)[i] * slip[i]);
    if (worn_slip.size() > 0) sum.wear_integral += area / areas[i] * force[i] * worn_slip[i];
  }
  std::vector<Trace> found;
  for (const auto& [point, entry] : sums) {
    const auto& [sum, covered] = entry;
    const double area = areas_[point];
    const double whole = std::max(area, covered);
    if (sum.distance > 0)
      found.push_back({point, sum.slip / whole, sum.distance / whole, sum.work / area, sum.wear_integral / area});
  }
  return found;
}

Vector Traces::depths(const Vector& wear_integral, const Pairing& pairing) const {
  Vector sums = Vector::Zero(pairing.size());
  if (wear_integral.size() == 0) return sums;
  for (const auto& [end, i, area] : pairing.footprints) sums[i] += area * depth(wear_integral, points_[end]);
  return sums.cwiseQuotient(areas_of(pairing));
}

std::vector<double> Traces::worn_areas(const Vector& wear_integral) const {
  std::vector<double> areas;
  for (const int tag : model_.worn_tags) {
    double rubbed = 0;
    for (int end = 0; end < count(points_) && wear_integral.size() > 0; ++end) {
      if (model_.mesh.has_tag(end / 2, tag))
        rubbed += model_.mesh.tributary_area(end / 2, end % 2) * wear_integral[points_[end]];
    }
    areas.push_back(model_.wear[tag] * rubbed);
  }
  return areas;
}

double Traces::offset(int element, double xi, double time) const {
  const Mesh& mesh = model_.mesh;
  const int start = 2 * element;
  double sum = fills_.empty() ? 0 : -std::lerp(fills_[start], fills_[start + 1], xi);
  for (const Condition* condition : offsets_) {
    if (mesh.has_tag(element, condition->tag))
      sum += checked_value(*condition, time, mesh.origin + mesh.on_arc(element, xi));
  }
  return sum;
}

double Traces::recession(const Vector& wear_integral, int element, double xi, double time) const {
  return offset(element, xi, time) +
         std::lerp(depth(wear_integral, point(element, 0)), depth(wear_integral, point(element, 1)), xi);
}

double Traces::largest_recession(const Vector& wear_integral, double time) const {
  double most = 0;
  for (int end = 0; end < count(points_) && (wear_integral.size() > 0 || !offsets_.empty() || !fills_.empty()); ++end)
    most = std::max(most, std::abs(recession(wear_integral, end / 2, end % 2, time)));
  return most;
}

}  // namespace sgbem
