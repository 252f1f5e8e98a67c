#include "solver/contact/laws/contact_law.h"

namespace sgbem {
namespace {

/// A node within this fraction of its friction bound is reported as slipping. The give of a hard contact lets a node
/// that slips ever more slowly drift from its bound by less than that.
constexpr double slip_status_tolerance = 1e-5;
/// So is one within this fraction of ErrorTolerance. A zone that is loaded again to an earlier peak just returns to its
/// bound, so the error of the steps would decide whether all of it sticks.
constexpr double slip_status_per_tolerance = 0.1;

}  // namespace

ContactLaw::ContactLaw(const LawNodes& nodes)
    : is_second_order_(nodes.setup.error_tolerance > 0),
      status_tolerance_(std::max(slip_status_tolerance, slip_status_per_tolerance * nodes.setup.error_tolerance)),
      area_(nodes.size()),
      friction_(nodes.size()),
      compliance_((1 + nodes.tangents) * nodes.size()) {
  for (int i = 0; i < size(); ++i) {
    const LawNodes::Node& node = nodes.nodes[i];
    const Pair& pair = nodes.pairs[node.pair];
    pair_.push_back(node.pair);
    area_[i] = node.area;
    friction_[i] = pair.friction;
    // Redundant constraints are statically indeterminate, so a small compliance must distribute their force.
    const double regularisation = node.redundant ? node.hard_compliance : 0;
    compliance_[i] = pair.stiffness > 0 && pair.exponent == 1
                         ? std::max(1 / (pair.stiffness * node.area), min_compliance_fraction * regularisation)
                         : node.hard_compliance;
    for (int row = size() + i; row < compliance_.size(); row += size())
      compliance_[row] = std::max(regularisation, node.shear_compliance);
  }
}

LawTerms ContactLaw::terms(const ContactValues& last, bool implicit) const {
  const auto zero = Vector::Zero(size());
  if (implicit) return {compliance_, zero, friction_, zero, {}, {}, -last.free_travel};
  return {compliance_, zero, zero, friction_.cwiseProduct(last.force.head(size()).cwiseMax(0))};
}

std::int8_t ContactLaw::status(const LawTerms& terms, const Vector& force, int node) const {
  if (force[node] == 0) return Status::open;
  const double bound = terms.friction[node] * force[node] + terms.bound[node];
  return magnitude_at(tangential_part(force, size()), size(), node) >= (1 - status_tolerance_) * bound ? Status::slip
                                                                                                       : Status::stick;
}

Vector ContactLaw::dissipating_forces(const Vector& force, const Vector& normal, const Vector& last_normal) const {
  Vector result = force;
  for (int first = 0, end = 0; first < count(pair_) && is_second_order_; first = end) {
    while (end < count(pair_) && pair_[end] == pair_[first]) ++end;
    const auto twice_mean = [&](int i) { return std::max(normal[i], 0.0) + std::max(last_normal[i], 0.0); };
    double all = 0;
    double closed = 0;
    for (int i = first; i < end; ++i) {
      all += twice_mean(i);
      closed += normal[i] > 0 ? twice_mean(i) : 0;
    }
    for (int i = first; i < end; ++i) {
      for (int row = size() + i; row < result.size() && normal[i] > 0; row += size())
        result[row] *= twice_mean(i) / (2 * normal[i]) * all / closed;
    }
  }
  return result;
}

void ContactLaw::predict_free_travel(const ContactValues& last, const Vector& slip_offset,
                                     ContactValues& values) const {
  if (!is_second_order_ || friction_.isZero(0)) return;
  values.free_travel = Vector::Zero(values.slip.size());
  for (int i = 0; i < size(); ++i) {
    if (values.force[i] != 0 || values.status[i] == Status::bonded) continue;
    for (int row = i; row < slip_offset.size(); row += size()) values.slip[row] -= slip_offset[row];
    const double approach = -last.penetration[i] - values.gap[i];
    if (approach <= 0 || friction_[i] == 0) continue;
    const double limited = std::max(approach, magnitude_at(values.slip, size(), i) / friction_[i]);
    for (int row = i; row < values.slip.size(); row += size())
      values.free_travel[row] = values.slip[row] / limited * values.gap[i];
  }
}

void ContactLaw::update(const StateTransfer& transfer, const Vector& force, const Vector& slip, LawState& state) const {
  const Vector distance = magnitudes(slip, size());
  transfer.add_density(state[Variable::friction_work], [&](int i) {
    return magnitude_at(tangential_part(force, size()), size(), i) / area_[i] * distance[i];
  });
  transfer.add_mean(state[Variable::sliding_distance], force, distance);
  if (state[Variable::slip].size() > 0) transfer.add_mean(state[Variable::slip], force, slip);
}

}  // namespace sgbem
