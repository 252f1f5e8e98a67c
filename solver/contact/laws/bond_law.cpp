#include "solver/contact/laws/bond_law.h"

#include "solver/base/text.h"
#include "solver/contact/laws/contact_law.h"
#include "solver/contact/laws/softening.h"

namespace sgbem {
namespace {

/// |t| + |e| may miss 1 by this.
constexpr double tolerance = 1e-6;

/// Newton's method takes in the nodes whose |t| + |e| lies above the first number, and the broken ones below the
/// second.
constexpr double nearly_breaking = 0.6;
constexpr double barely_broken = 1.5;

/// A cohesive zone that is this many times as stiff as the bodies is rigid.
constexpr double rigid = 1e8;

/// Friction within this fraction of its bound slips.
constexpr double slip_tolerance = 1e-7;

/// After so many rounds that took damage back and broke nothing new, each round's damage is kept.
constexpr int most_setbacks = 100;

/// The most that a round may change the damage is never below the first, and grows by the second.
constexpr double least_reach = 10 * tolerance;
constexpr double reach_growth = 1.3;

/// A step may take so many rounds, and so many more for each node.
constexpr int most_damage_iterations = 500;
constexpr int rounds_per_node = 20;

}  // namespace

BondLaw::BondLaw(const Model& model, const Pairing& pairing, const StateTransfer& transfer) {
  if (!model.has_bonds()) return;
  const Vector hard = hard_compliance(model, pairing);
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& own = pairing.nodes[i];
    const Pair& pair = model.pairs[own.pair];
    Node& node = nodes_.emplace_back(
        Node{&pair, nullptr, model.mesh.nodes[own.node].position, own.area(), transfer.bond_points[i]});
    if (own.bond < 0 || !pair.bond) continue;
    const Bond& bond = *(node.bond = &*pair.bond);
    const auto compliance = [&](double stiffness) {
      return std::isinf(stiffness) ? hard[i] : std::max(1 / (stiffness * own.area()), least_compliance * hard[i]);
    };
    node.compliance = {compliance(bond.stiffness[0]), bond.slides() ? 0 : compliance(bond.stiffness[1])};
    if (bond.can_break())
      node.least_damage = std::min(spring(i, 0, 0.5) * local_flexibility(model, own) / rigid, tolerance);
  }
}

BondLaw::Trial BondLaw::first_trial(const LawState& state) const {
  const Vector damage = Vector::NullaryExpr(count(nodes_), [&](Eigen::Index i) {
    return nodes_[i].bond != nullptr ? state[Variable::damage][nodes_[i].point] : 0;
  });
  Trial trial{std::vector<bool>(nodes_.size()), damage, damage, Vector::Zero(count(nodes_))};
  for (int i = 0; i < count(nodes_); ++i) trial.holds[i] = is_intact(state, i);
  return trial;
}

double BondLaw::spring(int node, int mode, double damage) const {
  const Bond& bond = *nodes_[node].bond;
  if (mode == 1 && bond.slides()) return 0;
  return damage == 0 ? infinity : nodes_[node].area * bond.strength[mode] / bond.reach(mode) * (1 - damage) / damage;
}

void BondLaw::add_terms(const LawState& state, const ContactValues& last, const Trial& trial, LawTerms& terms) const {
  const int m = count(nodes_);
  if (m == 0) return;
  terms.springs = terms.preload = Vector::Zero(terms.compliance.size());
  terms.recoil = Vector::Zero(m);
  for (int i = 0; i < m; ++i) {
    if (!trial.holds[i]) continue;
    const Node& node = nodes_[i];
    const double damage = trial.damage[i];
    for (const int mode : {0, 1}) terms.springs[mode * m + i] = spring(i, mode, damage);
    terms.compliance[i] = node.compliance.x;
    terms.recession[i] = terms.bound[i] = 0;
    terms.friction[i] = damage * node.pair->friction;
    if (node.bond->slides()) continue;
    tangential_part(terms.compliance)[i] = node.compliance.y;
    terms.recoil[i] = -node.compliance.y * tangential_part(last.force)[i];
    if (damage > 0) tangential_part(terms.preload)[i] = -tangential_part(terms.springs)[i] * cohesive_slip(state, i);
  }
}

BondLaw::Load BondLaw::load_of(int node, const LawState& state, const ContactValues& values, const Trial& trial) const {
  const Node& own = nodes_[node];
  const Bond& bond = *own.bond;
  if (!bond.can_break()) return {};
  const double damage = trial.damage[node];
  const double normal = values.force[node];
  const double shear = tangential_part(values.force)[node];
  const double bound = damage * own.pair->friction * std::max(normal, 0.0);
  const double unheld = damage > 0 ? shear + spring(node, 1, damage) * cohesive_slip(state, node) : 0;
  const double friction = std::clamp(unheld, -bound, bound);
  return {{values.gap[node] / bond.reach(0),
           bond.slides() ? 0 : (cohesive_slip(state, node) + values.slip[node]) / bond.reach(1)},
          Vec2{std::max(-normal, 0.0) / bond.strength[0], (friction - shear) / bond.strength[1]} / own.area,
          friction,
          std::abs(unheld) < (1 - slip_tolerance) * bound || (normal > 0 && bond.slides())};
}

/// Nudges each of the nodes along its direction, and sees how all of them open and pull. Empty if that fails.
Matrix BondLaw::stiffness_at(const std::vector<int>& nodes, const std::vector<Load>& loads, const ContactValues& values,
                             const Trial& trial, const Responder& respond) const {
  Matrix opened(count(nodes), count(nodes));
  Matrix pulled = opened;
  for (int column = 0; column < count(nodes); ++column) {
    const int j = nodes[column];
    Vector nudge = Vector::Zero(values.force.size());
    for (const int mode : {0, 1}) {
      const Bond& bond = *nodes_[j].bond;
      nudge[mode * count(nodes_) + j] =
          loads[j].direction()[mode] *
          (trial.damage[j] == 0 ? bond.reach(mode) : nodes_[j].area * bond.strength[mode] / trial.damage[j]);
    }
    const ContactValues change = respond(nudge);
    if (change.force.size() == 0) return {};
    for (int row = 0; row < count(nodes); ++row) {
      const int i = nodes[row];
      const Bond& bond = *nodes_[i].bond;
      const Vec2 way = loads[i].direction();
      const double friction = loads[i].friction == 0 ? 0 : loads[i].friction / values.force[i] * change.force[i];
      opened(row, column) = dot(way, {change.gap[i] / bond.reach(0), change.slip[i] / bond.reach(1)});
      pulled(row, column) = dot(way, {change.force[i] / bond.strength[0],
                                      (tangential_part(change.force)[i] - friction) / bond.strength[1]}) /
                            nodes_[i].area;
    }
  }
  return invert(opened) ? Matrix(pulled * opened) : Matrix();
}

Vector BondLaw::next_damage(const std::vector<Load>& loads, const ContactValues& values, const Trial& trial,
                            const Responder& respond) const {
  Vector damage = trial.damage;
  std::vector<int> moving;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.holds[i] || !nodes_[i].bond->can_break()) continue;
    damage[i] = std::clamp(norm(loads[i].opening), trial.least[i], 1.0);
    const double size = loads[i].size();
    const bool may_change =
        trial.damage[i] == 1 ? size < barely_broken : size > nearly_breaking || trial.damage[i] > trial.least[i];
    if (may_change && !loads[i].sticks && trial.least[i] < 1) moving.push_back(i);
  }
  if (moving.empty()) return damage;
  const Vector zero = Vector::Zero(count(moving));
  Softening problem{
      stiffness_at(moving, loads, values, trial, respond), zero, zero, trial.damage(moving), trial.least(moving), zero};
  for (int k = 0; k < count(moving); ++k) {
    const Node& node = nodes_[moving[k]];
    const Load& load = loads[moving[k]];
    const Vec2 way = load.direction();
    problem.opening[k] = dot(way, load.opening);
    problem.traction[k] = dot(way, load.traction);
    if (load.friction * way.y <= 0)
      problem.friction[k] = std::abs(way.y) * node.pair->friction * std::max(values.force[moving[k]], 0.0) /
                            (node.area * node.bond->strength[1]);
  }
  // Without the structure's response, each node is taken as if its opening were prescribed.
  if (problem.stiffness.size() == 0) problem.stiffness = Matrix::Identity(zero.size(), zero.size()) / tolerance;
  damage(moving) = soften(problem);
  return damage;
}

void BondLaw::adopt(Vector damage, int worst, Trial& trial) const {
  if (++trial.round > most_damage_iterations + rounds_per_node * count(nodes_)) {
    throw Error(nodes_[worst].pair->place + ": the damage of the bond does not settle at " +
                to_text(nodes_[worst].position) + ". Take more steps, or give a RelaxationTime.");
  }
  // Where faces close or stick on the way, Newton's method may swing to and fro. Each swing then halves its reach.
  const Vector change = damage - trial.damage;
  const bool swings = trial.change.size() > 0 && change.dot(trial.change) < -trial.change.squaredNorm() / 2;
  trial.reach = swings ? std::max(max_abs(trial.change) / 2, least_reach) : std::min(1.0, reach_growth * trial.reach);
  if (max_abs(change) > trial.reach) damage = trial.damage + trial.reach / max_abs(change) * change;
  trial.change = damage - trial.damage;
  for (int i = 0; i < damage.size(); ++i) {
    if (damage[i] < nodes_[i].least_damage) damage[i] = trial.least[i];
  }
  if (((damage - trial.damage).array() < -tolerance).any()) ++trial.setbacks;
  trial.damage = std::move(damage);
  if (const auto broken = static_cast<int>((trial.damage.array() == 1).count()); broken > trial.most_broken) {
    trial.most_broken = broken;
    trial.setbacks = 0;
  }
  if (trial.setbacks > most_setbacks) trial.least = trial.damage;
}

bool BondLaw::revise(const LawState& state, const ContactValues& values, const Responder& respond, Trial& trial) const {
  std::vector<Load> loads(nodes_.size());
  std::pair worst{tolerance, -1};
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.holds[i] || !nodes_[i].bond->can_break()) continue;
    loads[i] = load_of(i, state, values, trial);
    const Vec2 way = loads[i].direction();
    trial.toughness[i] = std::lerp(nodes_[i].bond->toughness[0], nodes_[i].bond->toughness[1], way.y * way.y);
    const double excess = loads[i].size() - 1;
    if (excess > 0 ? trial.damage[i] < 1 : trial.damage[i] > trial.least[i])
      worst = std::max(worst, {std::abs(excess), i});
  }
  if (worst.second >= 0) {
    adopt(next_damage(loads, values, trial, respond), worst.second, trial);
    return true;
  }
  bool breaks = false;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.holds[i] || trial.damage[i] < 1) continue;
    trial.holds[i] = false;
    breaks = true;
  }
  return breaks;
}

Vector BondLaw::touching_forces(const LawState& state, const ContactValues& values, const Trial& trial) const {
  Vector force = values.force;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.holds[i]) continue;
    force[i] = trial.damage[i] > 0 ? std::max(force[i], 0.0) : 0;
    tangential_part(force)[i] = load_of(i, state, values, trial).friction;
  }
  return force;
}

double BondLaw::stored_in_shear(const LawState& state, const ContactValues& values, const Trial& trial) const {
  double twice = 0;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!trial.holds[i] || nodes_[i].bond->slides()) continue;
    const double shear = tangential_part(values.force)[i];
    twice += nodes_[i].compliance.y * shear * shear +
             (load_of(i, state, values, trial).friction - shear) * (cohesive_slip(state, i) + values.slip[i]);
  }
  return twice / 2;
}

/// From any opening below the old damage d, a growth by c takes at most G c^2 / (1 - d) more work than the traction at
/// its end does. Unlike toughnesses leave their difference open besides, since the mix may change on the way.
void BondLaw::update(const ContactValues& values, const Trial& trial, const LawState& before, LawState& state,
                     LawEnergies& energies) const {
  for (int i = 0; i < count(nodes_); ++i) {
    if (!is_intact(before, i)) continue;
    const int point = nodes_[i].point;
    if (trial.holds[i]) state[Variable::cohesive_slip][point] += values.slip[i];
    const double old_damage = before[Variable::damage][point];
    const double growth = trial.damage[i] - old_damage;
    if (growth == 0) continue;
    state[Variable::damage][point] = trial.damage[i];
    const auto [lesser, greater] = std::minmax(nodes_[i].bond->toughness[0], nodes_[i].bond->toughness[1]);
    energies.damage += growth * nodes_[i].area * trial.toughness[i];
    energies.softening +=
        growth * nodes_[i].area * std::min(trial.toughness[i], greater * growth / (1 - old_damage) + greater - lesser);
  }
}

}  // namespace sgbem
