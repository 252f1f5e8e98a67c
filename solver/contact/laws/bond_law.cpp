#include "solver/contact/laws/bond_law.h"

#include "solver/base/text.h"
#include "solver/contact/laws/contact_law.h"
#include "solver/contact/laws/softening.h"

namespace sgbem {
namespace {

/// Tolerance on changes of damage, and on the damage criterion traction / strength + separation / critical value = 1.
constexpr double damage_tolerance = 1e-6;
/// An elastic node joins the damage's Newton update if traction / strength + separation / critical value exceeds this.
constexpr double near_softening_criterion = 0.6;
/// A broken node stays in the Newton update while traction / strength + separation / critical value is below this.
constexpr double near_broken_criterion = 1.5;
/// A cohesive zone is treated as rigid if its stiffness exceeds the bodies' local stiffness by this factor.
constexpr double rigid_stiffness_ratio = 1e8;
/// A node slips if its friction force is within this fraction of the Coulomb bound.
constexpr double bond_slip_tolerance = 1e-7;
/// The maximum number of iterations that reduce some damage without breaking more nodes than ever before. Beyond it,
/// each iteration's damage is made irreversible, which forces convergence.
constexpr int max_damage_reductions = 100;
/// The lower bound of the trust radius, which limits the change of any node's damage in one iteration.
constexpr double min_trust_radius = 10 * damage_tolerance;
/// The factor by which the trust radius grows in an iteration that does not oscillate.
constexpr double trust_radius_growth = 1.3;
/// The maximum number of damage iterations in a step, before the allowance per node is added.
constexpr int max_damage_iterations = 500;
constexpr int damage_iterations_per_node = 20;  ///< the further damage iterations allowed for each contact node

}  // namespace

BondLaw::BondLaw(const LawNodes& nodes) {
  if (std::ranges::none_of(nodes.pairs, [](const Pair& pair) { return pair.bond.has_value(); })) return;
  for (int i = 0; i < nodes.size(); ++i) {
    const LawNodes::Node& own = nodes.nodes[i];
    const Pair& pair = nodes.pairs[own.pair];
    Node& node = nodes_.emplace_back(Node{&pair, nullptr, own.position, own.area, nodes.transfer.bond_points[i]});
    if (node.point < 0 || !pair.bond) continue;
    const Bond& bond = *(node.bond = &*pair.bond);
    const auto compliance = [&](double stiffness) {
      return std::isinf(stiffness)
                 ? own.hard_compliance
                 : std::max(1 / (stiffness * own.area), min_compliance_fraction * own.hard_compliance);
    };
    node.compliance = {compliance(bond.stiffness[0]), bond.slides() ? 0 : compliance(bond.stiffness[1])};
    if (bond.can_break())
      node.damage_threshold =
          std::min(secant_stiffness(i, 0, 0.5) * own.local_flexibility / rigid_stiffness_ratio, damage_tolerance);
  }
}

BondLaw::Trial BondLaw::first_trial(const LawState& state) const {
  const Vector damage = Vector::NullaryExpr(count(nodes_), [&](Eigen::Index i) {
    return nodes_[i].bond != nullptr ? state[Variable::damage][nodes_[i].point] : 0;
  });
  Trial trial{std::vector<bool>(nodes_.size()), damage, damage, Vector::Zero(count(nodes_))};
  for (int i = 0; i < count(nodes_); ++i) trial.intact[i] = is_intact(state, i);
  return trial;
}

double BondLaw::secant_stiffness(int node, int mode, double damage) const {
  const Bond& bond = *nodes_[node].bond;
  if (mode == 1 && bond.slides()) return 0;
  return damage == 0 ? infinity : nodes_[node].area * bond.strength[mode] / bond.reach(mode) * (1 - damage) / damage;
}

void BondLaw::add_terms(const LawState& state, const ContactValues& last, const Trial& trial, LawTerms& terms) const {
  const int m = count(nodes_);
  if (m == 0) return;
  terms.springs = terms.preload = Vector::Zero(terms.compliance.size());
  if (terms.slip_offset.size() == 0) terms.slip_offset = Vector::Zero(last.slip.size());
  for (int i = 0; i < m; ++i) {
    if (!trial.intact[i]) continue;
    const Node& node = nodes_[i];
    const double damage = trial.damage[i];
    terms.springs[i] = secant_stiffness(i, 0, damage);
    terms.compliance[i] = node.compliance.x;
    terms.recession[i] = terms.bound[i] = 0;
    terms.friction[i] = damage * node.pair->friction;
    for (int row = m + i; row < terms.compliance.size() && !node.bond->slides(); row += m) {
      terms.springs[row] = secant_stiffness(i, 1, damage);
      terms.compliance[row] = node.compliance.y;
      terms.slip_offset[row - m] = -node.compliance.y * last.force[row];
      if (damage > 0) terms.preload[row] = -terms.springs[row] * cohesive_slip(state, i);
    }
  }
}

BondLaw::ZoneState BondLaw::zone_state(int node, const LawState& state, const ContactValues& values,
                                       const Trial& trial) const {
  const Node& own = nodes_[node];
  const Bond& bond = *own.bond;
  if (!bond.can_break()) return {};
  const double damage = trial.damage[node];
  const double normal = values.force[node];
  const double shear = tangential_part(values.force)[node];
  const double bound = damage * own.pair->friction * std::max(normal, 0.0);
  const double trial_friction = damage > 0 ? shear + secant_stiffness(node, 1, damage) * cohesive_slip(state, node) : 0;
  const double friction = std::clamp(trial_friction, -bound, bound);
  return {{values.gap[node] / bond.reach(0),
           bond.slides() ? 0 : (cohesive_slip(state, node) + values.slip[node]) / bond.reach(1)},
          Vec2{std::max(-normal, 0.0) / bond.strength[0], (friction - shear) / bond.strength[1]} / own.area,
          friction,
          std::abs(trial_friction) < (1 - bond_slip_tolerance) * bound || (normal > 0 && bond.slides())};
}

/// Returns the structure's tangent stiffness -d(traction)/d(separation), both normalised, condensed onto `nodes`, by
/// perturbing each node along its loading direction. The result is empty if the response is singular.
Matrix BondLaw::condensed_stiffness(const std::vector<int>& nodes, const std::vector<ZoneState>& zones,
                                    const ContactValues& values, const Trial& trial, const Responder& respond) const {
  Matrix separation_change(count(nodes), count(nodes));
  Matrix traction_change = separation_change;
  for (int column = 0; column < count(nodes); ++column) {
    const int j = nodes[column];
    Vector perturbation = Vector::Zero(values.force.size());
    for (const int mode : {0, 1}) {
      const Bond& bond = *nodes_[j].bond;
      perturbation[mode * count(nodes_) + j] =
          zones[j].direction()[mode] *
          (trial.damage[j] == 0 ? bond.reach(mode) : nodes_[j].area * bond.strength[mode] / trial.damage[j]);
    }
    const ContactValues change = respond(perturbation);
    if (change.force.size() == 0) return {};
    for (int row = 0; row < count(nodes); ++row) {
      const int i = nodes[row];
      const Bond& bond = *nodes_[i].bond;
      const Vec2 direction = zones[i].direction();
      const double friction = zones[i].friction == 0 ? 0 : zones[i].friction / values.force[i] * change.force[i];
      separation_change(row, column) = dot(direction, {change.gap[i] / bond.reach(0), change.slip[i] / bond.reach(1)});
      traction_change(row, column) =
          dot(direction,
              {change.force[i] / bond.strength[0], (tangential_part(change.force)[i] - friction) / bond.strength[1]}) /
          nodes_[i].area;
    }
  }
  return invert(separation_change) ? Matrix(traction_change * separation_change) : Matrix();
}

Vector BondLaw::next_damage(const std::vector<ZoneState>& zones, const ContactValues& values, const Trial& trial,
                            const Responder& respond) const {
  Vector damage = trial.damage;
  std::vector<int> active;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.intact[i] || !nodes_[i].bond->can_break()) continue;
    damage[i] = std::clamp(norm(zones[i].separation), trial.min_damage[i], 1.0);
    const double criterion = zones[i].criterion();
    const bool may_change = trial.damage[i] == 1
                                ? criterion < near_broken_criterion
                                : criterion > near_softening_criterion || trial.damage[i] > trial.min_damage[i];
    if (may_change && !zones[i].sticks && trial.min_damage[i] < 1) active.push_back(i);
  }
  if (active.empty()) return damage;
  const Vector zero = Vector::Zero(count(active));
  SofteningProblem problem{condensed_stiffness(active, zones, values, trial, respond),
                           zero,
                           zero,
                           trial.damage(active),
                           trial.min_damage(active),
                           zero};
  for (int k = 0; k < count(active); ++k) {
    const Node& node = nodes_[active[k]];
    const ZoneState& zone = zones[active[k]];
    const Vec2 direction = zone.direction();
    problem.separation[k] = dot(direction, zone.separation);
    problem.traction[k] = dot(direction, zone.traction);
    if (zone.friction * direction.y <= 0)
      problem.friction[k] = std::abs(direction.y) * node.pair->friction * std::max(values.force[active[k]], 0.0) /
                            (node.area * node.bond->strength[1]);
  }
  // If the stiffness is unavailable, a very large one effectively prescribes each node's separation.
  if (problem.stiffness.size() == 0) problem.stiffness = Matrix::Identity(zero.size(), zero.size()) / damage_tolerance;
  damage(active) = solve_softening(problem);
  return damage;
}

void BondLaw::accept_iterate(Vector damage, int worst, Trial& trial) const {
  if (++trial.iteration > max_damage_iterations + damage_iterations_per_node * count(nodes_)) {
    throw Error(nodes_[worst].pair->place + ": the damage of the bond does not settle at " +
                to_text(nodes_[worst].position) + ". Take more steps, or give a RelaxationTime.");
  }
  // Changes of contact status can make Newton's method oscillate. Each reversal halves the trust radius.
  const Vector change = damage - trial.damage;
  const bool oscillates = trial.change.size() > 0 && change.dot(trial.change) < -trial.change.squaredNorm() / 2;
  trial.trust_radius = oscillates ? std::max(max_abs(trial.change) / 2, min_trust_radius)
                                  : std::min(1.0, trust_radius_growth * trial.trust_radius);
  if (max_abs(change) > trial.trust_radius) damage = trial.damage + trial.trust_radius / max_abs(change) * change;
  trial.change = damage - trial.damage;
  for (int i = 0; i < damage.size(); ++i) {
    if (damage[i] < nodes_[i].damage_threshold) damage[i] = trial.min_damage[i];
    if (damage[i] > 1 - damage_tolerance) damage[i] = 1;  // otherwise round-off decides where an even bond breaks
  }
  if (((damage - trial.damage).array() < -damage_tolerance).any()) ++trial.reductions;
  trial.damage = std::move(damage);
  if (const auto broken = static_cast<int>((trial.damage.array() == 1).count()); broken > trial.max_broken) {
    trial.max_broken = broken;
    trial.reductions = 0;
  }
  if (trial.reductions > max_damage_reductions) trial.min_damage = trial.damage;
}

bool BondLaw::revise(const LawState& state, const ContactValues& values, const Responder& respond, Trial& trial) const {
  std::vector<ZoneState> zones(nodes_.size());
  std::pair worst{damage_tolerance, -1};
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.intact[i] || !nodes_[i].bond->can_break()) continue;
    zones[i] = zone_state(i, state, values, trial);
    const Vec2 direction = zones[i].direction();
    trial.toughness[i] =
        std::lerp(nodes_[i].bond->toughness[0], nodes_[i].bond->toughness[1], direction.y * direction.y);
    const double excess = zones[i].criterion() - 1;
    if (excess > 0 ? trial.damage[i] < 1 : trial.damage[i] > trial.min_damage[i])
      worst = std::max(worst, {std::abs(excess), i});
  }
  if (worst.second >= 0) {
    accept_iterate(next_damage(zones, values, trial, respond), worst.second, trial);
    return true;
  }
  bool breaks = false;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.intact[i] || trial.damage[i] < 1) continue;
    trial.intact[i] = false;
    breaks = true;
  }
  return breaks;
}

Vector BondLaw::contact_forces(const LawState& state, const ContactValues& values, const Trial& trial) const {
  Vector force = values.force;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.intact[i]) continue;
    force[i] = trial.damage[i] > 0 ? std::max(force[i], 0.0) : 0;
    for (int row = count(nodes_) + i; row < force.size(); row += count(nodes_))
      force[row] = zone_state(i, state, values, trial).friction;
  }
  return force;
}

double BondLaw::shear_energy(const LawState& state, const ContactValues& values, const Trial& trial) const {
  double twice_energy = 0;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.intact[i] || nodes_[i].bond->slides()) continue;
    const auto shear = tangential_part(values.force, count(nodes_));
    twice_energy +=
        nodes_[i].compliance.y * std::pow(magnitude_at(shear, count(nodes_), i), 2) +
        (zone_state(i, state, values, trial).friction - shear[i]) * (cohesive_slip(state, i) + values.slip[i]);
  }
  return twice_energy / 2;
}

/// From any separation below the old damage d, a damage increment c takes at most G c^2 / (1 - d) more work than the
/// end-of-step traction does, where G is the toughness. If the two modes' toughnesses differ, c times their difference
/// is added, since the mode mix may change within the step.
void BondLaw::update(const ContactValues& values, const Trial& trial, const LawState& before, LawState& state,
                     LawEnergies& energies) const {
  for (int i = 0; i < count(nodes_); ++i) {
    if (!is_intact(before, i)) continue;
    const int point = nodes_[i].point;
    if (trial.intact[i]) state[Variable::cohesive_slip][point] += values.slip[i];
    const double old_damage = before[Variable::damage][point];
    const double growth = trial.damage[i] - old_damage;
    if (growth == 0) continue;
    state[Variable::damage][point] = trial.damage[i];
    const auto [min_toughness, max_toughness] = std::minmax(nodes_[i].bond->toughness[0], nodes_[i].bond->toughness[1]);
    energies.damage += growth * nodes_[i].area * trial.toughness[i];
    energies.softening +=
        growth * nodes_[i].area *
        std::min(trial.toughness[i], max_toughness * growth / (1 - old_damage) + max_toughness - min_toughness);
  }
}

}  // namespace sgbem
