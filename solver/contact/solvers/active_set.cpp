#include "solver/contact/solvers/active_set.h"

#include <map>
#include <optional>
#include <string>

#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

// The iteration gives up, and leaves the step to path following, by three rules.

/// It is too slow if it has solved for this many sets of branches.
constexpr int most_iterations = 100;

/// It cycles if one set of branches comes up more often than this. A second visit is no cycle yet, since the first may
/// have been judged on a solve that was not refined.
constexpr int most_visits = 2;

/// It wanders if the number of nodes that switch fails this often in a row to reach a new low. An iteration that
/// switches over a quarter of all nodes counts twice, since its pivot costs as much as a new tableau.
constexpr int most_setbacks = 6;

/// The equations are solved to this fraction of the tolerance of the laws.
constexpr double solve_fraction = 0.3;

/// A correction that leaves more than this fraction of the error shows a worn-out tableau.
constexpr double slow_correction = 0.3;

/// If a new tableau is slow too, rounding is the limit, and an error of this many tolerances passes.
constexpr double rounding_floor = 100;

/// Each correction that is not slow gains half a digit, so this many reach the rounding from any start.
constexpr int most_corrections = 40;

/// Watches for signs that the iteration will not arrive.
class Watchdog {
 public:
  bool cycles(const std::vector<Branch>& branches) {
    std::string key;
    key.reserve(branches.size());
    for (const Branch branch : branches) key += static_cast<char>(branch.slip + (branch.closed ? 3 : 0));
    return ++visits_[key] > most_visits;
  }

  bool wanders(int switched, int nodes) {
    if (switched < fewest_switched_) {
      fewest_switched_ = switched;
      setbacks_ = 0;
      return false;
    }
    setbacks_ += switched > nodes / 4 ? 2 : 1;
    return setbacks_ > most_setbacks;
  }

  /// After the bodies have drifted into a new contact, many nodes switch for a good reason.
  void forgive() { fewest_switched_ = std::numeric_limits<int>::max(); }

 private:
  std::map<std::string, int> visits_;
  int fewest_switched_ = std::numeric_limits<int>::max();
  int setbacks_ = 0;
};

class ActiveSets {
 public:
  ActiveSets(const ContactOperator& contact, const ContactStep& step, Tableau& tableau, ContactSolution& state)
      : contact_(contact), step_(step), tableau_(tableau), state_(state), m_(contact.nodes()), rest_(state.motion) {}

  void prepare() {
    for (int i = 0; i < m_; ++i) {
      Branch& branch = state_.branches[i];
      if (step_.is_tied(i)) branch = tied_branch(step_, i);
      if (branch.slip == 0 && slips_freely(step_, i, branch)) branch.slip = 1;
    }
    update_relative(contact_, step_, state_);
  }

  std::optional<int> iterate_once() {
    prepare();
    if (!tableau_.follow(step_, state_.branches) || !correct()) return std::nullopt;
    state_.elastic = state_.relative - step_.free_gap - step_.compliance.cwiseProduct(state_.force);
    state_.elastic.noalias() -= contact_.motions * state_.motion;
    return switch_branches(contact_, step_, state_);
  }

  ContactOutcome run() {
    prepare();
    std::optional<Kind> end;
    while (!end && outcome_.iterations++ < most_iterations) end = iterate();
    if (end == Kind::solved && step_.springs.size() > 0 && !release_idle_nodes()) end = Kind::stalled;
    outcome_.kind = end.value_or(Kind::stalled);
    return outcome_;
  }

 private:
  using Kind = ContactOutcome::Kind;
  static constexpr std::nullopt_t go_on = std::nullopt;

  /// Solves for the present branches, and tells how the iteration ends if it does.
  std::optional<Kind> iterate() {
    if (watchdog_.cycles(state_.branches) || !tableau_.follow(step_, state_.branches) || !correct())
      return Kind::stalled;
    if (const int switched = switch_branches(contact_, step_, state_); switched > 0) {
      if (watchdog_.wanders(switched, m_)) return Kind::stalled;
      return go_on;
    }
    // No node breaks a law by the tableau's answer. It must also hold by the exact one.
    if (!refine()) return Kind::stalled;
    if (switch_branches(contact_, step_, state_) > 0) return go_on;
    return balance_free_bodies();
  }

  /// The laws hold. What remains is a force on a motion that no node resists.
  std::optional<Kind> balance_free_bodies() {
    outcome_.unbalanced = unbalanced_force(contact_, step_, state_, tableau_.unresisted(), false);
    if (outcome_.unbalanced.size() == 0) return Kind::solved;
    if (drift()) return go_on;
    outcome_.unbalanced = unbalanced_force(contact_, step_, state_, tableau_.unresisted(), true);
    return outcome_.unbalanced.size() == 0 ? Kind::solved : Kind::no_equilibrium;
  }

  /// A thin coat is so flexible without its bond that even a force within the tolerance bends it. So the bond must know
  /// of the forces that `settle` would remove. False if the equations then fail.
  bool release_idle_nodes() {
    rest_ = state_.motion;
    for (int round = 0; round < m_; ++round) {
      const LawTolerance tolerance(contact_, step_, state_);
      const std::vector<Branch> before = state_.branches;
      for (int i = 0; i < m_; ++i) {
        Branch& branch = state_.branches[i];
        if (step_.is_glued(i)) continue;
        branch.closed &= state_.force[i] > tolerance(i);
        const double shear = tangential_part(state_.force)[i];
        if (branch.slip == 0 && std::abs(shear) >= friction_bound(step_, i, branch.closed ? state_.force[i] : 0))
          branch.slip = direction_of(-shear);
      }
      if (state_.branches == before) break;
      if (!tableau_.follow(step_, state_.branches) || !correct() || !refine()) return false;
    }
    return true;
  }

  Vector imbalance() const { return contact_.motions.transpose().lazyProduct(state_.force) + step_.load; }

  /// What the force on an open or a slipping row lacks.
  double lacking_force(int node, int row) const {
    const double friction = row == node ? 0 : slip_force(step_, node, state_.branches[node], state_.force[node]);
    return friction + step_.spring_force(row, state_.relative[row]) - state_.force[row];
  }

  /// One Newton step on the linear equations of the branches. False if the result is not finite.
  bool correct() {
    inputs_ = -state_.relative;
    for (int i = 0; i < m_; ++i) {
      const Branch branch = state_.branches[i];
      if (!branch.closed) inputs_[i] = lacking_force(i, i);
      if (branch.slip == 0) continue;
      const int row = m_ + i;
      inputs_[row] = lacking_force(i, row) + (branch.closed ? 0 : tableau_.coupling(i) * inputs_[i]);
    }
    const Tableau::Change& change = tableau_.solve(step_, inputs_, imbalance(), rest_ - state_.motion, 0);
    state_.force += change.force;
    state_.motion += change.motion;
    state_.relative += change.relative;
    for (int i = 0; i < m_; ++i) {
      const Branch branch = state_.branches[i];
      if (branch.slip != 0 && !step_.is_glued(m_ + i))
        state_.force[m_ + i] = slip_force(step_, i, branch, state_.force[i]);
    }
    return std::isfinite(state_.relative.sum() + state_.force.sum() + state_.motion.sum());
  }

  /// The worst equation, as a multiple of what it may be.
  double error() const {
    const LawTolerance tolerance(contact_, step_, state_);
    const auto ratio = [](double miss, double allowed) {
      return miss == 0 ? 0 : std::abs(miss) / (solve_fraction * allowed);
    };
    double worst = 0;
    for (int i = 0; i < m_; ++i) {
      double miss = 0;  // as a length
      for (const int row : {i, m_ + i}) {
        if (tableau_.held(row)) {
          miss = std::max(miss, std::abs(state_.relative[row]));
        } else if (step_.is_glued(row)) {
          miss = std::max(miss, std::abs(lacking_force(i, row)) / (1 / contact_.local[i] + step_.spring(row)));
        }
      }
      if (miss > worst * solve_fraction * tolerance.length(i)) worst = ratio(miss, tolerance.length(i));
    }
    if (state_.motion.size() == 0 || m_ == 0) return worst;
    Vector force = imbalance();
    const Matrix& unresisted = tableau_.unresisted();
    if (unresisted.cols() > 0) force -= unresisted * (unresisted.transpose() * force);
    return std::max(worst, ratio(force.cwiseAbs().maxCoeff(), tolerance.force() + 1e-13 * step_.load_size.maxCoeff()));
  }

  /// The same, with the relative motion from the flexibility itself and not from the tableau's updates.
  double exact_error() {
    state_.elastic = contact_.flexibility * state_.force;
    update_relative(contact_, step_, state_);
    return error();
  }

  /// Corrects until the equations hold by the flexibility itself. False if even a new tableau cannot get there.
  bool refine() {
    bool rebuilt = false;
    double previous = std::numeric_limits<double>::max();
    for (int i = 0; i < most_corrections; ++i) {
      double present = error();
      if (present <= (rebuilt ? rounding_floor : 1)) present = exact_error();
      const bool slow = present > slow_correction * previous;
      if (present <= (slow && rebuilt ? rounding_floor : 1)) return true;
      if (slow && !rebuilt) {
        rebuilt = true;
        tableau_.forget();
        if (!tableau_.follow(step_, state_.branches)) return false;
      }
      previous = present;
      if (!correct()) return false;
    }
    return false;
  }

  /// Lets the bodies move with their unbalanced force until a node closes or stops slipping. False if none ever does.
  bool drift() {
    if (m_ == 0) return false;
    const Vector direction = outcome_.unbalanced.normalized();
    const Vector rate = contact_.motions * direction;
    const Vector still = Vector::Zero(rate.size());
    Crossing crossing = first_crossing(contact_, step_, state_, still, rate, 2 * contact_.motion_tolerance);
    if (crossing.node < 0) return false;
    state_.motion += crossing.distance * direction;
    state_.relative += crossing.distance * rate;
    rest_ = state_.motion;
    watchdog_.forgive();
    const double together = 1e-9 * crossing.distance;
    for (int passed = 0; passed < 2 * m_ && crossing.node >= 0 && (passed == 0 || crossing.distance <= together);
         ++passed) {
      pass(step_, crossing, state_);
      crossing = first_crossing(contact_, step_, state_, still, rate, 2 * contact_.motion_tolerance);
    }
    return true;
  }

  const ContactOperator& contact_;
  const ContactStep& step_;
  Tableau& tableau_;
  ContactSolution& state_;
  int m_;
  Vector rest_;  ///< where unresisted motions stay
  Vector inputs_;
  Watchdog watchdog_;
  ContactOutcome outcome_;
};

}  // namespace

ContactOutcome iterate_active_sets(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                   ContactSolution& state) {
  return ActiveSets(contact, step, tableau, state).run();
}

std::optional<int> iterate_once(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                ContactSolution& state) {
  return ActiveSets(contact, step, tableau, state).iterate_once();
}

}  // namespace sgbem
