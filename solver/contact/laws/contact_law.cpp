#include "solver/contact/laws/contact_law.h"

namespace sgbem {
namespace {

/// The normal stiffness of hard contact, as a multiple of E* / h, where h is the smallest contact element's length.
constexpr double hard_stiffness_factor = 1e5;
/// The least stiffness of hard contact, as a multiple of M / h, where M is the constrained modulus. It governs a nearly
/// incompressible body, which is far stiffer than E* where it is confined. A higher one would spoil the conditioning.
constexpr double confined_stiffness_factor = 1e3;
/// A node within this fraction of its friction bound is reported as slipping. The give of a hard contact lets a node
/// that slips ever more slowly drift from its bound by less than that.
constexpr double slip_status_tolerance = 1e-5;
/// So is one within this fraction of ErrorTolerance. A zone that is loaded again to an earlier peak just returns to its
/// bound, so the error of the steps would decide whether all of it sticks.
constexpr double slip_status_per_tolerance = 0.1;

/// Returns 1 / M, where M = lambda + 2 G is the modulus of an element's body in uniaxial strain, as the other element
/// feels it.
double confined_compliance(const Model& model, int element, int other) {
  const Material& material = model.materials[model.mesh.elements[element].body];
  return material.rigid()
             ? 0
             : model.mesh.shared_thickness(element, other) / (material.lame() + 2 * material.shear_modulus);
}

}  // namespace

Vector hard_compliance(const Model& model, const Pairing& pairing) {
  const double smallest = finest_element(model.mesh, pairing);
  return Vector::NullaryExpr(pairing.size(), [&](Eigen::Index i) {
    const ContactNode& node = pairing.nodes[i];
    const double confined = confined_compliance(model, node.element, node.opposite) +
                            confined_compliance(model, node.opposite, node.element);
    return std::min(inverse_modulus(model, node) / hard_stiffness_factor, confined / confined_stiffness_factor) *
           smallest / node.area();
  });
}

ContactLaw::ContactLaw(const Model& model, const Pairing& pairing)
    : is_second_order_(model.setup.error_tolerance > 0),
      status_tolerance_(std::max(slip_status_tolerance, slip_status_per_tolerance * model.setup.error_tolerance)),
      area_(pairing.size()),
      friction_(pairing.size()),
      compliance_(2 * pairing.size()) {
  const Vector hard = hard_compliance(model, pairing);
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    const Pair& pair = model.pairs[node.pair];
    pair_.push_back(node.pair);
    area_[i] = node.area();
    friction_[i] = pair.friction;
    // Redundant constraints are statically indeterminate, so a small compliance must distribute their force.
    const double regularisation = node.redundant ? hard[i] : 0;
    normal_part(compliance_)[i] =
        pair.stiffness > 0 && pair.exponent == 1
            ? std::max(1 / (pair.stiffness * node.area()), min_compliance_fraction * regularisation)
            : hard[i];
    tangential_part(compliance_)[i] = regularisation;
  }
}

LawTerms ContactLaw::terms(const ContactValues& last, bool implicit) const {
  const auto zero = Vector::Zero(area_.size());
  if (implicit) return {compliance_, zero, friction_, zero, {}, {}, -last.free_travel};
  return {compliance_, zero, zero, friction_.cwiseProduct(normal_part(last.force).cwiseMax(0))};
}

std::int8_t ContactLaw::status(const LawTerms& terms, const Vector& force, int node) const {
  if (force[node] == 0) return Status::open;
  const double bound = terms.friction[node] * force[node] + terms.bound[node];
  return std::abs(tangential_part(force)[node]) >= (1 - status_tolerance_) * bound ? Status::slip : Status::stick;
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
      if (normal[i] > 0) tangential_part(result)[i] *= twice_mean(i) / (2 * normal[i]) * all / closed;
    }
  }
  return result;
}

void ContactLaw::predict_free_travel(const ContactValues& last, const Vector& slip_offset,
                                     ContactValues& values) const {
  if (!is_second_order_ || friction_.isZero(0)) return;
  values.free_travel = Vector::Zero(friction_.size());
  for (int i = 0; i < friction_.size(); ++i) {
    if (values.force[i] != 0 || values.status[i] == Status::bonded) continue;
    if (slip_offset.size() > 0) values.slip[i] -= slip_offset[i];
    const double approach = -last.penetration[i] - values.gap[i];
    if (approach > 0)
      values.free_travel[i] = std::clamp(values.slip[i] / approach, -friction_[i], friction_[i]) * values.gap[i];
  }
}

void ContactLaw::update(const StateTransfer& transfer, const Vector& force, const Vector& slip, LawState& state) const {
  transfer.add_density(state[Variable::friction_work],
                       [&](int i) { return std::abs(tangential_part(force)[i] / area_[i] * slip[i]); });
  transfer.add_mean(state[Variable::sliding_distance], force, slip.cwiseAbs());
  if (state[Variable::slip].size() > 0) transfer.add_mean(state[Variable::slip], force, slip);
}

}  // namespace sgbem
