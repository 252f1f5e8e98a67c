#include "solver/contact/solvers/branches.h"

#include "solver/base/range.h"

namespace sgbem {
namespace {

/// Tolerance on the contact laws, relative to the largest nodal force.
constexpr double force_tolerance = 1e-10;
/// Minimum reference force for `force_tolerance` after unloading, as a fraction of the largest force of earlier steps.
constexpr double min_force_scale_fraction = 1e-3;
/// Rounding error of a sum of displacements, relative to its largest term.
constexpr double displacement_rounding = 5e-14;
/// Rounding error of a gap, which is a sum of only a few positions and rigid motions, relative to the largest.
constexpr double position_rounding = 2e-15;
/// Tolerance on equilibrium, relative to the forces on a body. It allows for loads that were entered to six digits.
constexpr double balance_tolerance = 1e-6;
/// Ratio of the contact compliance to a node's local flexibility above which the interface counts as a soft layer.
constexpr double soft_layer_ratio = 1e3;
/// On fewer nodes, the overhead of a solve exceeds what skipping the open ones saves.
constexpr int min_sparse_nodes = 100;

/// Returns node i's next status (open, stick or slip), given its local flexibility and the laws' tolerance `length`.
Branch next_branch(const ContactStep& step, const ContactSolution& state, int i, double local_flex, double length) {
  if (step.is_tied(i)) return tied_branch(step, i);
  const int row = step.tangential_row(i);
  const double normal = state.force[i];
  const double shear = state.force[row] - step.spring_force(row, 0);
  const double gap = state.relative[i];
  const double slip = state.relative[row];
  const Branch old = state.branches[i];
  Branch branch{old.closed ? normal * local_flex >= -length : gap < -length, old.slip};
  if (slips_freely(step, i, branch)) {
    if (old.slip == 0) branch.slip = direction_of(-shear);
  } else if (slips_freely(step, i, old)) {
    branch.slip =
        std::abs(slip / local_flex) <= friction_bound(step, i, -gap / local_flex) ? std::int8_t{0} : direction_of(slip);
  } else if (old.slip != 0) {
    if (old.slip * slip < -length) branch.slip = 0;
  } else if ((std::abs(shear) - friction_bound(step, i, std::max(normal, 0.0))) * local_flex > length) {
    branch.slip = direction_of(-shear);
  }
  return branch;
}

}  // namespace

LawTolerance::LawTolerance(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state)
    : local_(contact.local_flex),
      force_(force_tolerance * std::max(max_abs(state.force), min_force_scale_fraction * step.force_scale)),
      length_(position_rounding * (step.displacement_scale + max_abs(state.motion)) +
              displacement_rounding * contact.flexibility.diagonal().dot(state.force.cwiseAbs()) / 4) {}

int switch_branches(const ContactOperator& contact, const ContactStep& step, ContactSolution& state) {
  const LawTolerance tolerance(contact, step, state);
  int changes = 0;
  for (int i = 0; i < contact.nodes(); ++i) {
    const Branch branch = next_branch(step, state, i, contact.local_flex[i], tolerance.length(i));
    if (branch != state.branches[i]) ++changes;
    state.branches[i] = branch;
  }
  return changes;
}

BranchCrossing first_crossing(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                              const Vector& force_rate, const Vector& relative_rate, double min_rate,
                              const BranchCrossing& ignored) {
  BranchCrossing first{-1, false, 0, infinity};
  for (int i = 0; i < contact.nodes(); ++i) {
    if (step.is_tied(i)) continue;
    const Branch branch = state.branches[i];
    const auto consider = [&](bool normal, std::int8_t slip, double constant, double threshold) {
      if (i == ignored.node && normal == ignored.normal && slip == ignored.slip) return;
      const BranchCrossing crossing{i, normal, slip, 0};
      const double rate = linear_margin(step, branch, crossing, force_rate, relative_rate);
      if (rate >= -threshold) return;
      const double margin = constant + linear_margin(step, branch, crossing, state.force, state.relative);
      const double distance = std::max(margin, 0.0) / -rate;
      if (distance < first.distance) first = {i, normal, slip, distance};
    };
    // A sticking node whose friction bound is proportional to its pressure always slips before it opens.
    if (branch.slip != 0 || step.bound[i] > 0) consider(true, 0, 0, branch.closed ? 0 : min_rate);
    if (branch.slip == 0) {
      const double preload = step.spring_force(contact.tangential_row(i), 0);
      consider(false, 1, step.bound[i] - preload, 0);
      consider(false, -1, step.bound[i] + preload, 0);
    } else if (!slips_freely(step, i, branch)) {
      consider(false, branch.slip, 0, min_rate);
    }
  }
  return first;
}

void apply_crossing(const ContactStep& step, const BranchCrossing& crossing, ContactSolution& state) {
  Branch& branch = state.branches[crossing.node];
  if (!crossing.normal) {
    branch.slip = branch.slip == 0 ? crossing.slip : std::int8_t{0};
    return;
  }
  if (slips_freely(step, crossing.node, branch))
    branch.slip = direction_of(tangential_part(state.relative)[crossing.node]);
  branch.closed = !branch.closed;
}

std::vector<int> resisting_rows(const ContactStep& step, const std::vector<Branch>& branches) {
  std::vector<int> rows;
  rows.reserve(2 * branches.size());
  for (int i = 0; i < count(branches); ++i) {
    if (branches[i].closed || step.has_bond(i)) rows.push_back(i);
    if (branches[i].slip == 0 || step.has_bond(step.tangential_row(i))) rows.push_back(step.tangential_row(i));
  }
  return rows;
}

Matrix unresisted_motions(const ContactOperator& contact, const std::vector<int>& resisting) {
  return null_space(Matrix(contact.motions)(resisting, Eigen::indexing::all), contact.motion_tolerance);
}

Vector motion_springs(const ContactOperator& contact) {
  const int m = contact.nodes();
  const double softest = m > 0 ? contact.local_flex.maxCoeff() : 1;
  Vector springs(contact.motions.cols());
  for (int k = 0; k < springs.size(); ++k) {
    double compliance = 0;
    for (Sparse::InnerIterator jump(contact.motions, k); jump; ++jump) {
      if (jump.value() != 0) compliance = std::max(compliance, contact.local_flex[jump.row() % m]);
    }
    springs[k] = 1 / (compliance > 0 ? compliance : softest);
  }
  return springs;
}

bool is_mostly_open(const std::vector<Branch>& branches) {
  return count(branches) > min_sparse_nodes &&
         3 * std::ranges::count(branches, true, &Branch::closed) < count(branches);
}

void make_admissible(const ContactStep& step, std::vector<Branch>& branches) {
  for (int i = 0; i < count(branches); ++i) {
    Branch& branch = branches[i];
    if (step.is_tied(i)) branch = tied_branch(step, i);
    if (branch.slip == 0 && slips_freely(step, i, branch)) branch.slip = 1;
  }
}

ImbalanceTolerance::ImbalanceTolerance(const ContactOperator& contact, const ContactStep& step,
                                       const ContactSolution& state, bool allow_load_error) {
  Vector magnitudes = state.force.cwiseAbs();
  // An error in a node's normal turns a part of its normal force into the tangential direction.
  if (allow_load_error) tangential_part(magnitudes) += normal_part(magnitudes);
  const Vector sizes = step.load_size + contact.motions.cwiseAbs().transpose() * magnitudes;
  const double rounding = contact.nodes() > 0 ? LawTolerance(contact, step, state).force() : 0;
  floor = force_tolerance * std::max(max_abs(sizes), step.force_scale) + 1e-3 * rounding;
  by_motion =
      contact.motion_tolerance * sizes + (allow_load_error ? 1 : 0) * (balance_tolerance * sizes + step.load_tolerance);
}

Vector unbalanced_force(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                        const Matrix& unresisted, bool allow_load_error) {
  if (unresisted.cols() == 0) return {};
  const Matrix projection = unresisted * unresisted.transpose();
  Vector force = projection * (contact.motions.transpose() * state.force + step.load);
  const ImbalanceTolerance tolerance(contact, step, state, allow_load_error);
  const Vector allowed = projection.cwiseAbs() * tolerance.by_motion;
  return (force.array().abs() <= allowed.array() + tolerance.floor).all() ? Vector() : force;
}

void update_relative(const ContactOperator& contact, const ContactStep& step, ContactSolution& state) {
  state.relative = state.elastic + step.free_gap + step.compliance.cwiseProduct(state.force);
  state.relative.noalias() += contact.motions * state.motion;
}

void project_onto_laws(const ContactOperator& contact, const ContactStep& step, ContactSolution& state) {
  const int m = contact.nodes();
  const LawTolerance tolerance(contact, step, state);
  const Vector before = state.force;
  for (int i = 0; i < m; ++i) {
    Branch& branch = state.branches[i];
    const bool is_unloaded = !step.has_bond(i) && (!branch.closed || state.force[i] <= tolerance(i));
    // In a very soft layer, even a force at rounding level causes a significant penetration or gap, which is preserved.
    const double penetration = is_unloaded ? step.compliance[i] * state.force[i] - std::min(state.relative[i], 0.0) : 0;
    if (is_unloaded) state.force[i] = 0;
    const double bound = friction_bound(step, i, std::max(state.force[i], 0.0));
    if (!step.has_bond(contact.tangential_row(i)))
      tangential_part(state.force)[i] = branch.slip == 0 ? std::clamp(tangential_part(state.force)[i], -bound, bound)
                                                         : slip_force(step, i, branch, state.force[i]);
    if (slips_freely(step, i, branch)) branch.slip = direction_of(tangential_part(state.relative)[i]);
    if (branch.closed || state.relative[i] < 0) state.relative[i] = 0;
    if (std::abs(penetration) > soft_layer_ratio * tolerance(i) * contact.local_flex[i])
      state.relative[i] = -penetration;
    if (branch.slip * tangential_part(state.relative)[i] <= tolerance(i) * contact.local_flex[i])
      tangential_part(state.relative)[i] = 0;
  }
  if (state.force != before) state.elastic += contact.flexibility * (state.force - before);
}

}  // namespace sgbem
