#pragma once

#include "solver/contact/solvers/problem.h"

// A branch of the Signorini-Coulomb laws is a node's status: open or closed, and sticking or slipping either way. On
// given branches the problem is linear, and valid while its margins (the slacks of the inequalities) are non-negative.
namespace sgbem {

/// Returns Coulomb's bound on the tangential force |Q|.
inline double friction_bound(const ContactStep& step, int node, double normal_force) {
  return step.friction[node] * normal_force + step.bound[node];
}

/// Whether the node's friction bound is identically zero in this contact status, so that it may slip either way.
inline bool slips_freely(const ContactStep& step, int node, Branch branch) {
  return step.bound[node] == 0 && (!branch.closed || step.friction[node] == 0) &&
         !step.is_tied(step.tangential_row(node));
}

/// Returns the only admissible status of a node rigidly bonded in the normal direction: closed, sticking if fully tied.
inline Branch tied_branch(const ContactStep& step, int node) {
  return {true, static_cast<std::int8_t>(step.is_tied(step.tangential_row(node)) ? 0 : 1)};
}

/// Returns the tangential force Q on a slipping node: the friction bound, directed against the slip.
inline double slip_force(const ContactStep& step, int node, Branch branch, double normal_force) {
  return -branch.slip * friction_bound(step, node, branch.closed ? normal_force : 0);
}

inline std::int8_t direction_of(double value) { return value < 0 ? -1 : 1; }

/// Tolerance on the violation of the contact laws. It has a force part and a length part, which are converted into each
/// other with the node's local flexibility, `ContactOperator::local_flex`.
class LawTolerance {
 public:
  LawTolerance(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state);

  double operator()(int node) const { return force_ + length_ / local_[node]; }  ///< the node's tolerance as a force
  double length(int node) const { return force_ * local_[node] + length_; }      ///< the node's tolerance as a length
  /// Returns the largest force tolerance of any node, which is that of the stiffest.
  double max_force() const { return local_.size() > 0 ? force_ + length_ / local_.minCoeff() : 0; }
  /// Returns the smallest force tolerance of any node, which applies to the equilibrium of the bodies.
  double force() const { return force_ + length_ / local_.maxCoeff(); }

 private:
  const Vector& local_;
  double force_;
  double length_;
};

/// Switches each node that violates a contact law to the status that its forces and motions indicate. Returns how many.
int switch_branches(const ContactOperator& contact, const ContactStep& step, ContactSolution& state);

/// The point at which a node changes its contact status, as the forces and relative motions vary linearly along a ray.
struct BranchCrossing {
  int node = -1;         ///< the node whose status changes, or -1 if none does
  bool normal = false;   ///< true for opening or closing; false for a change between stick and slip
  std::int8_t slip = 0;  ///< for a change between stick and slip, the slip direction of the slipping branch
  double distance = 0;   ///< the ray's parameter at the change of status
};

/// Ratio test: returns the first change of a node's contact status along the ray from `state` with the given rates.
/// Rates of relative motion below `min_rate` count as zero. `ignored`, the change just passed, is skipped.
BranchCrossing first_crossing(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                              const Vector& force_rate, const Vector& relative_rate, double min_rate,
                              const BranchCrossing& ignored = {});

/// Returns the linear part of the slack (force, gap, friction reserve or slip) that vanishes at the status change
/// `crossing`, for a node in the status `branch`. Given rates of force and motion, returns the slack's rate.
inline double linear_margin(const ContactStep& step, Branch branch, const BranchCrossing& crossing, const Vector& force,
                            const Vector& relative) {
  const int i = crossing.node;
  if (crossing.normal) return branch.closed ? force[i] : relative[i];
  return branch.slip == 0 ? step.friction[i] * force[i] + crossing.slip * tangential_part(force)[i]
                          : branch.slip * tangential_part(relative)[i];
}

/// Switches the node of `crossing` to its new contact status: opens or closes it, or makes it stick or slip.
void apply_crossing(const ContactStep& step, const BranchCrossing& crossing, ContactSolution& state);

/// Returns the rows that are closed, sticking or bonded.
std::vector<int> resisting_rows(const ContactStep& step, const std::vector<Branch>& branches);
/// Returns an orthonormal basis of the rigid motions that move none of those rows.
Matrix unresisted_motions(const ContactOperator& contact, const std::vector<int>& resisting);

/// Returns each rigid motion's regularising stiffness: the local stiffness of the softest contact node that it moves.
Vector motion_springs(const ContactOperator& contact);

/// Changes the statuses that the step's bonds or its lack of friction rule out.
void make_admissible(const ContactStep& step, std::vector<Branch>& branches);

/// The out-of-balance force that rounding errors explain and, if `allow_load_error`, the discretisation of the loads.
struct ImbalanceTolerance {
  ImbalanceTolerance(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                     bool allow_load_error);

  Vector by_motion;
  double floor = 0;  ///< added to each
};

/// Returns the out-of-balance force projected onto the `unresisted` motions. The result is empty if that force is
/// within rounding error or, if `allow_load_error`, within the discretisation error of the loads
/// (`ContactStep::load_tolerance`).
Vector unbalanced_force(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                        const Matrix& unresisted, bool allow_load_error);

/// Recomputes the gaps and slips as `state.elastic` + compliance * force + the rigid motions' jumps + the free gap.
void update_relative(const ContactOperator& contact, const ContactStep& step, ContactSolution& state);

/// Removes violations of the size of rounding errors from a solution, so that the contact laws hold exactly.
void project_onto_laws(const ContactOperator& contact, const ContactStep& step, ContactSolution& state);

/// Whether there are many nodes, of which less than a third are closed. The equations of the closed ones are then the
/// cheapest form of the problem.
bool is_mostly_open(const std::vector<Branch>& branches);

}  // namespace sgbem
