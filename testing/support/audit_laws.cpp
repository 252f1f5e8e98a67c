#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

class LawAudit {
 public:
  LawAudit(const Outputs& outputs, int step, const Pair& pair)
      : outputs_(outputs), mesh_(outputs.model.mesh), step_(step), pair_(pair) {
    std::array<double, 2> compliance{};
    for (const Polylines::Point& point : outputs.contact.points) {
      if (point.pair != pair.row) continue;
      const Material& material = outputs.model.materials[mesh_.nodes[point.node].body];
      compliance[point.side] = std::max(compliance[point.side], material.compliance());
    }
    inverse_modulus_ = compliance[0] + compliance[1];
  }

  std::string check_side(int side) const {
    const std::vector<Polylines::Point>& points = outputs_.contact.points;
    for (int i = 0; i < count(points); ++i) {
      if (points[i].pair != pair_.row || points[i].side != side) continue;
      const Mesh::Node& node = mesh_.nodes[points[i].node];
      const PointResult& now = outputs_.frames[step_].contact[i];
      const double size = mesh_.elements[std::max(node.before, node.after)].length;
      if (now.status == Status::bonded) continue;
      if (now.pressure == 0 && is_penetrating_flank(points[i], now)) continue;
      std::string fault = check_normal(now, size);
      const bool was_bonded =
          outputs_.frames[step_ - 1].contact[i].status == Status::bonded;  // its slip was then partly elastic
      if (fault.empty() && !has_two_faces(node) && !was_bonded)
        fault = check_friction(now, outputs_.frames[step_ - 1].contact[i], size);
      if (!fault.empty()) return pair_.place + " at " + to_text(node.position) + ": " + fault;
    }
    return "";
  }

 private:
  /// Returns whether the point lies on the steep flank of a corner that penetrates a compliant contact. Such a flank
  /// opposes no surface, so it has a negative gap without pressure.
  bool is_penetrating_flank(const Polylines::Point& point, const PointResult& now) const {
    return now.gap < 0 && pair_.stiffness > 0 &&
           outputs_.distance_to_corner(point) - now.gap <=
               1.1 * std::pow(outputs_.pressure / pair_.stiffness, 1 / pair_.exponent);
  }

  /// Returns whether both faces of a corner are in the contact. Each has its own slip, and the outputs show only that
  /// of the face with the higher pressure.
  bool has_two_faces(const Mesh::Node& node) const {
    return node.corner && node.before >= 0 && node.after >= 0 &&
           mesh_.elements[node.before].tag == mesh_.elements[node.after].tag;
  }

  /// Returns the largest relative displacement of hard contact under a traction, next to an element of this length.
  double hard_contact_displacement(double traction, double size) const {
    return std::abs(traction) * inverse_modulus_ * size / hard_contact_factor;
  }

  std::string check_normal(const PointResult& now, double size) const {
    if (!(now.pressure >= 0)) return "tension";
    if ((now.pressure == 0) != (now.status == Status::open)) return "a status that the pressure belies";
    const double length = audit_tolerance * outputs_.displacement;
    if (pair_.exponent > 1) {
      const double by_law = pair_.stiffness * std::pow(std::max(-now.gap, 0.0), pair_.exponent);
      if (now.pressure == 0 && now.gap > -length) return "";
      if (std::abs(now.pressure - by_law) <=
              audit_tolerance * std::max(outputs_.pressure, outputs_.force / outputs_.circumference / diagonal_) &&
          !(now.pressure > 0 && now.gap > length))
        return "";
      return "the gap " + to_text(now.gap) + " at the pressure " + to_text(now.pressure) + " of a power law";
    }
    const double penetration = pair_.stiffness > 0 ? now.pressure / pair_.stiffness : 0;
    const double tolerance = pair_.stiffness > 0 ? 0 : hard_contact_displacement(now.pressure, size);
    if (!(std::abs(std::min(now.gap, 0.0) + penetration) <= length + tolerance))
      return "the gap " + to_text(now.gap) + " at the pressure " + to_text(now.pressure);
    return now.pressure > 0 && now.gap > length ? "pressure across a gap" : "";
  }

  std::string check_friction(const PointResult& now, const PointResult& old, double size) const {
    if (step_ == 1 && starts_suddenly()) return "";  // it has ten unlisted increments, each with its own slip
    const double stress = audit_tolerance * outputs_.pressure;
    const double slip = now.slip - old.slip;
    const bool sticks =
        std::abs(slip) <= audit_tolerance * outputs_.displacement + hard_contact_displacement(now.shear, size);
    const auto meets_coulomb = [&](double pressure) {
      const double bound = pair_.friction * pressure;
      return std::abs(now.shear) <= bound + stress &&
             (sticks || std::abs(now.shear + std::copysign(bound, slip)) <= stress);
    };
    const bool lagged = outputs_.model.setup.friction_scheme == FrictionScheme::semi_implicit;
    if (lagged && meets_coulomb(std::max(old.pressure, 0.0))) return "";
    if ((!lagged || outputs_.has_warning("taken implicitly")) && meets_coulomb(now.pressure)) return "";
    return "the shear " + to_text(now.shear) + " at the pressure " + to_text(now.pressure) + " with the slip " +
           to_text(slip);
  }

  bool starts_suddenly() const {
    const Model& model = outputs_.model;
    if (model.setup.initial_state == InitialState::equilibrium || model.setup.relaxation_time > 0) return false;
    const std::vector<PointResult>& start = outputs_.frames[0].contact;
    return std::ranges::any_of(start, [](const PointResult& p) { return p.gap < 0; }) ||
           std::ranges::any_of(model.conditions, [](const Condition& c) { return c.value(0) != 0; });
  }

  const Outputs& outputs_;
  const Mesh& mesh_;
  int step_;
  const Pair& pair_;
  double inverse_modulus_;
  double diagonal_ = body_diagonal(mesh_, 0);
};

}  // namespace

std::string audit_laws(const Outputs& outputs, int step) {
  for (const Pair& pair : outputs.model.pairs) {
    const LawAudit laws(outputs, step, pair);
    std::string fault = check_either_side(outputs, pair, [&](int side) { return laws.check_side(side); });
    if (!fault.empty()) return fault;
  }
  return "";
}

}  // namespace sgbem::test
