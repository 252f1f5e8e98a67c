#include "solver/contact/solvers/active_set.h"

#include <map>
#include <string>

#include "solver/contact/solvers/branches.h"

namespace sgbem {
namespace {

/// Maximum number of active-set iterations. Beyond it the method reports a stall, and path following takes over.
constexpr int max_active_set_iterations = 100;
/// Maximum number of visits to one active set; more count as cycling. A second visit does not prove a cycle, since the
/// first may have been judged on an unrefined solution.
constexpr int max_visits = 2;
/// Maximum number of consecutive iterations without a new minimum in the number of switched nodes. An iteration that
/// switches over a quarter of all nodes counts twice, since its pivot costs as much as rebuilding the tableau.
constexpr int max_stagnant_iterations = 6;
/// Tolerance on the residual of the linear equations, as a fraction of the tolerance on violating the contact laws.
constexpr double residual_tolerance = 0.3;
/// Maximum ratio of successive residuals in iterative refinement. Above it, the tableau has lost accuracy.
constexpr double max_contraction = 0.3;
/// Residual, in multiples of its tolerance, accepted as rounding error if a rebuilt tableau also converges slowly.
constexpr double max_rounding_residual = 100;
/// Maximum number of refinement steps. At half a digit per step, this reaches rounding level from any start.
constexpr int max_refinement_steps = 40;

/// Detects cycling and stagnation of the active-set iteration.
class StallDetector {
 public:
  bool cycles(const std::vector<Branch>& branches) {
    std::string key;
    key.reserve(branches.size());
    for (const Branch branch : branches) key += static_cast<char>(branch.slip + (branch.closed ? 3 : 0));
    return ++visits_[key] > max_visits;
  }

  bool stagnates(int switched, int nodes) {
    if (switched < min_switched_) {
      min_switched_ = switched;
      stagnant_iterations_ = 0;
      return false;
    }
    stagnant_iterations_ += switched > nodes / 4 ? 2 : 1;
    return stagnant_iterations_ > max_stagnant_iterations;
  }

  /// Restarts the stagnation test. Many switches are legitimate after a rigid motion has made a new contact.
  void reset_stagnation() { min_switched_ = std::numeric_limits<int>::max(); }

 private:
  std::map<std::string, int> visits_;
  int min_switched_ = std::numeric_limits<int>::max();
  int stagnant_iterations_ = 0;
};

class ActiveSetMethod {
 public:
  ActiveSetMethod(const ContactOperator& contact, const ContactStep& step, Tableau& tableau, ContactSolution& state)
      : contact_(contact), step_(step), tableau_(tableau), state_(state) {
    make_admissible(step_, state_.branches);
    update_relative(contact_, step_, state_);
  }

  std::optional<int> active_set_step() {
    if (!tableau_.set_branches(step_, state_.branches) || !correct()) return std::nullopt;
    state_.elastic = state_.relative - step_.free_gap - step_.compliance.cwiseProduct(state_.force);
    state_.elastic.noalias() -= contact_.motions * state_.motion;
    return switch_branches(contact_, step_, state_);
  }

  ContactOutcome run() {
    std::optional<Kind> end;
    while (!end && outcome_.iterations++ < max_active_set_iterations) end = iterate();
    if (end == Kind::solved && step_.springs.size() > 0 && !open_unloaded_nodes()) end = Kind::stalled;
    outcome_.kind = end.value_or(Kind::stalled);
    return outcome_;
  }

 private:
  using Kind = ContactOutcome::Kind;
  static constexpr std::nullopt_t unfinished = std::nullopt;  ///< the result of an iteration that must be repeated

  /// Performs one iteration. Returns the outcome if the method ends here, and otherwise `unfinished`.
  std::optional<Kind> iterate() {
    if (stall_detector_.cycles(state_.branches) || !tableau_.set_branches(step_, state_.branches) || !correct())
      return Kind::stalled;
    if (const int switched = switch_branches(contact_, step_, state_); switched > 0)
      return stall_detector_.stagnates(switched, m_) ? std::optional(Kind::stalled) : unfinished;
    // The tableau's solution satisfies the laws. Check that the iteratively refined solution does too.
    if (!refine()) return Kind::stalled;
    if (switch_branches(contact_, step_, state_) > 0) return unfinished;
    return balance_free_bodies();
  }

  /// Moves the bodies if a force on an unresisted rigid motion is out of balance. Returns the outcome or `unfinished`.
  std::optional<Kind> balance_free_bodies() {
    outcome_.unbalanced = unbalanced_force(contact_, step_, state_, tableau_.unresisted(), false);
    if (outcome_.unbalanced.size() == 0) return Kind::solved;
    if (move_until_resisted()) return unfinished;
    outcome_.unbalanced = unbalanced_force(contact_, step_, state_, tableau_.unresisted(), true);
    return outcome_.unbalanced.size() == 0 ? Kind::solved : Kind::no_equilibrium;
  }

  /// Opens the unbonded nodes with negligible force, and solves again; returns false on failure. A thin coating is so
  /// flexible without its bond that even such a force bends it, so `project_onto_laws` cannot simply remove it.
  bool open_unloaded_nodes() {
    reference_ = state_.motion;
    for (int iteration = 0; iteration < m_; ++iteration) {
      const LawTolerance tolerance(contact_, step_, state_);
      const std::vector<Branch> before = state_.branches;
      for (int i = 0; i < m_; ++i) {
        Branch& branch = state_.branches[i];
        if (step_.has_bond(i)) continue;
        branch.closed &= state_.force[i] > tolerance(i);
        const double shear = tangential_part(state_.force)[i];
        if (branch.slip == 0 && std::abs(shear) >= friction_bound(step_, i, branch.closed ? state_.force[i] : 0))
          branch.slip = direction_of(-shear);
      }
      if (state_.branches == before) break;
      if (!tableau_.set_branches(step_, state_.branches) || !correct() || !refine()) return false;
    }
    return true;
  }

  Vector imbalance() const { return contact_.motions.transpose() * state_.force + step_.load; }

  /// Returns the force that friction and the bond require on an open or slipping row, minus the current force.
  double force_residual(int node, int row) const {
    const double friction = row == node ? 0 : slip_force(step_, node, state_.branches[node], state_.force[node]);
    return friction + step_.spring_force(row, state_.relative[row]) - state_.force[row];
  }

  /// Makes one Newton correction on the linear equations of the current active set. Returns whether it is finite.
  bool correct() {
    inputs_ = -state_.relative;
    for (int i = 0; i < m_; ++i) {
      const Branch branch = state_.branches[i];
      if (!branch.closed) inputs_[i] = force_residual(i, i);
      if (branch.slip == 0) continue;
      const int row = m_ + i;
      inputs_[row] = force_residual(i, row) + (branch.closed ? 0 : tableau_.coupling(i) * inputs_[i]);
    }
    const Tableau::Change& change = tableau_.solve(step_, inputs_, imbalance(), reference_ - state_.motion, 0);
    state_.force += change.force;
    state_.motion += change.motion;
    state_.relative += change.relative;
    for (int i = 0; i < m_; ++i) {
      const Branch branch = state_.branches[i];
      if (branch.slip != 0 && !step_.has_bond(m_ + i))
        state_.force[m_ + i] = slip_force(step_, i, branch, state_.force[i]);
    }
    return std::isfinite(state_.relative.sum() + state_.force.sum() + state_.motion.sum());
  }

  /// Returns the largest residual of the linear equations, each divided by its tolerance.
  double scaled_residual() const {
    const LawTolerance tolerance(contact_, step_, state_);
    const auto ratio = [](double residual, double allowed) {
      return residual == 0 ? 0 : std::abs(residual) / (residual_tolerance * allowed);
    };
    double worst = 0;
    for (int i = 0; i < m_; ++i) {
      double residual = 0;  // the node's largest residual, converted to a length
      for (const int row : {i, m_ + i}) {
        if (tableau_.constrained(row)) {
          residual = std::max(residual, std::abs(state_.relative[row]));
        } else if (step_.has_bond(row)) {
          residual =
              std::max(residual, std::abs(force_residual(i, row)) / (1 / contact_.local_flex[i] + step_.spring(row)));
        }
      }
      if (residual > worst * residual_tolerance * tolerance.length(i)) worst = ratio(residual, tolerance.length(i));
    }
    if (state_.motion.size() == 0 || m_ == 0) return worst;
    Vector force = imbalance();
    const Matrix& unresisted = tableau_.unresisted();
    if (unresisted.cols() > 0) force -= unresisted * (unresisted.transpose() * force);
    return std::max(worst, ratio(force.cwiseAbs().maxCoeff(), tolerance.force() + 1e-13 * step_.load_size.maxCoeff()));
  }

  /// Returns the largest residual over tolerance, with gaps and slips recomputed from the forces to remove drift.
  double true_scaled_residual() {
    state_.elastic = contact_.flexibility * state_.force;
    update_relative(contact_, step_, state_);
    return scaled_residual();
  }

  /// Refines iteratively until the residual is acceptable. Returns false if that fails even after refactorising.
  bool refine() {
    bool rebuilt = false;
    double previous = std::numeric_limits<double>::max();
    for (int i = 0; i < max_refinement_steps; ++i) {
      double current = scaled_residual();
      if (current <= (rebuilt ? max_rounding_residual : 1)) current = true_scaled_residual();
      const bool slow = current > max_contraction * previous;
      if (current <= (slow && rebuilt ? max_rounding_residual : 1)) return true;
      if (slow && !rebuilt) {
        rebuilt = true;
        tableau_.invalidate();
        if (!tableau_.set_branches(step_, state_.branches)) return false;
      }
      previous = current;
      if (!correct()) return false;
    }
    return false;
  }

  /// Moves the bodies rigidly along the out-of-balance force until a node closes or sticks. Returns false if none does.
  bool move_until_resisted() {
    if (m_ == 0) return false;
    const Vector direction = outcome_.unbalanced.normalized();
    const Vector rate = contact_.motions * direction;
    const Vector zero = Vector::Zero(rate.size());
    BranchCrossing crossing = first_crossing(contact_, step_, state_, zero, rate, 2 * contact_.motion_tolerance);
    if (crossing.node < 0) return false;
    state_.motion += crossing.distance * direction;
    state_.relative += crossing.distance * rate;
    reference_ = state_.motion;
    stall_detector_.reset_stagnation();
    const double tie_distance = 1e-9 * crossing.distance;
    for (int passed = 0; passed < 2 * m_ && crossing.node >= 0 && (passed == 0 || crossing.distance <= tie_distance);
         ++passed) {
      apply_crossing(step_, crossing, state_);
      crossing = first_crossing(contact_, step_, state_, zero, rate, 2 * contact_.motion_tolerance);
    }
    return true;
  }

  const ContactOperator& contact_;
  const ContactStep& step_;
  Tableau& tableau_;
  ContactSolution& state_;
  int m_ = contact_.nodes();
  Vector reference_ = state_.motion;  ///< the values at which the unresisted rigid motions are kept
  Vector inputs_;
  StallDetector stall_detector_;
  ContactOutcome outcome_;
};

}  // namespace

ContactOutcome iterate_active_sets(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                   ContactSolution& state) {
  return ActiveSetMethod(contact, step, tableau, state).run();
}

std::optional<int> active_set_step(const ContactOperator& contact, const ContactStep& step, Tableau& tableau,
                                   ContactSolution& state) {
  return ActiveSetMethod(contact, step, tableau, state).active_set_step();
}

}  // namespace sgbem
