#include "solver/base/text.h"
#include "testing/support/audit.h"

namespace sgbem::test {
namespace {

/// The absolute tolerance of the damage, and of the damage criterion, whose critical value is 1.
constexpr double damage_tolerance = 1e-3;
/// The tolerance of a bond's separation, as a fraction of the run's largest displacement.
constexpr double separation_tolerance = 1e-4;

class BondAudit {
 public:
  BondAudit(const Outputs& outputs, int step, const Pair& pair, const Bond& bond)
      : outputs_(outputs),
        step_(step),
        pair_(pair),
        bond_(bond),
        length_tolerance_(separation_tolerance * outputs.displacement) {}

  std::string check_side(int side) const {
    const Mesh& mesh = outputs_.model.mesh;
    for (int i = 0; i < count(outputs_.contact.points); ++i) {
      const Polylines::Point& point = outputs_.contact.points[i];
      if (point.pair != pair_.row || point.side != side) continue;
      if (has_slid_off(i, step_) || has_slid_off(i, step_ - 1)) continue;
      if (const std::string fault = check(outputs_.frames[step_].contact[i], outputs_.frames[step_ - 1].contact[i]);
          !fault.empty())
        return pair_.place + " at " + to_text(mesh.nodes[point.node].position) + ": " + fault;
    }
    return "";
  }

 private:
  /// Returns whether a point of a sliding bond has been released because it passed the end of the opposing side, which
  /// happens in large sliding only. Its gap is then its distance from a node of that side.
  bool has_slid_off(int point, int step) const {
    const Frame& frame = outputs_.frames[step];
    if (!bond_.slides() || !outputs_.model.is_large_sliding() || frame.contact[point].status != Status::open)
      return false;
    const std::vector<Polylines::Point>& points = outputs_.contact.points;
    const auto place = [&](int i) {
      return outputs_.model.mesh.nodes[points[i].node].place + frame.contact[i].displacement;
    };
    for (int i = 0; i < count(points); ++i) {
      if (points[i].pair == pair_.row && points[i].side != points[point].side &&
          norm(place(i) - place(point)) <= 1.01 * frame.contact[point].gap)
        return true;
    }
    return false;
  }

  /// Returns the normal and tangential separation of the cohesive zone, without that of the bond's elastic layer.
  Vec2 cohesive_separation(const PointResult& point) const {
    return {point.gap + point.pressure / bond_.stiffness[0],
            bond_.slides() ? 0 : point.slip + point.shear / bond_.stiffness[1]};
  }

  /// Returns the largest separation of a perfect bond, which has the stiffness of hard contact.
  double hard_contact_displacement(const PointResult& point) const {
    double compliance = 0;
    for (const Material& material : outputs_.model.materials)
      compliance = std::max(compliance, 2 * material.compliance());
    double size = infinity;
    for (const Polylines::Line& line : outputs_.contact.lines)
      size = std::min(size, outputs_.model.mesh.elements[line.element].length);
    return std::hypot(point.pressure, point.shear) * compliance * size / hard_contact_factor;
  }

  std::string check(const PointResult& now, const PointResult& old) const {
    const double d = now.damage;
    if (now.status != Status::bonded)
      return old.status == Status::bonded && d != 1 ? "a bond that let go unbroken" : "";
    if (old.status != Status::bonded || d == 1) return "a broken bond that holds";
    // In large sliding, Slip is a pointwise value, and not the mortar mean that the bond constrains.
    const bool knows_slip = !outputs_.model.is_large_sliding();
    const Vec2 opening{cohesive_separation(now).x, knows_slip ? cohesive_separation(now).y : 0};
    if (d == 0 && norm(opening) > length_tolerance_ + hard_contact_displacement(now))
      return "an undamaged bond that has parted by " + to_text(norm(opening));
    if (!bond_.can_break()) return d == 0 ? "" : "damage without a strength";

    const Vec2 reach{bond_.reach(0), bond_.reach(1)};
    const double tension = std::max(-now.pressure, 0.0) / bond_.strength[0];
    if (std::abs((1 - d) * opening.x - d * reach.x * tension) > length_tolerance_)
      return "the gap " + to_text(now.gap) + " at the pressure " + to_text(now.pressure);
    if (!knows_slip) return tension > 1 - d + damage_tolerance ? "tension above the strength" : "";
    // With the damage d: d * cohesive shear = -(1 - d) slip / critical separation. The remainder is friction.
    const double bound = d * pair_.friction * std::max(now.pressure, 0.0) / bond_.strength[1];
    const double shear = now.shear / bond_.strength[1];
    const double remainder = d * shear + (1 - d) * opening.y / reach.y;
    const double tolerance = length_tolerance_ / reach.y + audit_tolerance;
    if (std::abs(remainder) > d * bound + tolerance)
      return "the shear " + to_text(now.shear) + " at the slip " + to_text(now.slip);
    const bool is_sudden = step_ == 1;  // the first step may consist of ten unlisted load increments
    const double slip = opening.y - cohesive_separation(old).y;
    if (!is_sudden && std::abs(slip) > length_tolerance_ &&
        std::abs(remainder + std::copysign(d * bound, slip)) > tolerance)
      return "friction that is not that of its slip";

    const double friction = d > 0 ? std::clamp(remainder / d, -bound, bound) : 0;
    const double size = norm(Vec2{opening.x / reach.x + tension, opening.y / reach.y + friction - shear});
    const double uncertainty = damage_tolerance + length_tolerance_ / std::min(reach.x, reach.y) +
                               std::min(2 * bound, d > 0 ? tolerance / d : 0);
    if (size > 1 + uncertainty) return "a load of " + to_text(size) + " times the strength";
    if (!is_sudden && d > old.damage + damage_tolerance && size < 1 - uncertainty)
      return "damage at " + to_text(size) + " times the strength";
    return "";
  }

  const Outputs& outputs_;
  int step_;
  const Pair& pair_;
  const Bond& bond_;
  double length_tolerance_;
};

/// Checks that DamageDissipation lies between bounds of the form toughness * integral of the damage, which take the
/// smaller and the larger of the two modes' toughnesses and of the two sides' integrals.
std::string check_dissipation(const Outputs& outputs, int step) {
  std::array<double, 2> bounds{};
  for (const Pair& pair : outputs.model.pairs) {
    if (!pair.bond) continue;
    std::array<double, 2> lower{};
    std::array<double, 2> upper{};
    for (const Polylines::Line& line : outputs.contact.lines) {
      const Polylines::Point& point = outputs.contact.points[line.points[0]];
      if (point.pair != pair.row) continue;
      const auto growth = [&](int end) {
        return outputs.frames[step].contact[line.points[end]].damage -
               outputs.frames[0].contact[line.points[end]].damage;
      };
      lower[point.side] += outputs.model.mesh.area(line.element) * std::min(growth(0), growth(1));
      upper[point.side] += outputs.model.mesh.area(line.element) * std::max(growth(0), growth(1));
    }
    const auto [lesser, greater] = std::minmax(pair.bond->toughness[0], pair.bond->toughness[1]);
    // The factor 0.9 allows for elements that overhang the opposing side and are only partly bonded.
    bounds[0] += lesser * std::min(lower[0], lower[1]) * 0.9;
    bounds[1] += greater * std::max(upper[0], upper[1]) * (1 + audit_tolerance);
  }
  const double dissipated = outputs.history["DamageDissipation"][step];
  return dissipated >= bounds[0] && dissipated <= bounds[1] ? "" : "DamageDissipation is not that of the damage";
}

}  // namespace

std::string audit_bonds(const Outputs& outputs, int step) {
  if (!outputs.model.has_bonds()) return "";
  for (int i = 0; i < count(outputs.contact.points); ++i) {
    const double damage = outputs.frames[step].contact[i].damage;
    if (!(damage >= outputs.frames[step - 1].contact[i].damage && damage <= 1)) return "damage that heals, or passes 1";
  }
  for (const Pair& pair : outputs.model.pairs) {
    if (!pair.bond) continue;
    const BondAudit bond(outputs, step, pair, *pair.bond);
    std::string fault = check_either_side(outputs, pair, [&](int side) { return bond.check_side(side); });
    if (!fault.empty()) return fault;
  }
  return check_dissipation(outputs, step);
}

}  // namespace sgbem::test
