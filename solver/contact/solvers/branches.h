#pragma once

#include "solver/contact/solvers/problem.h"

// A node is open or closed, and sticks or slips one way or the other. On each such branch the contact problem is
// linear, and holds while some margins are not negative. Every solver calls these.
namespace sgbem {

/// Coulomb's bound on |Q|.
inline double friction_bound(const ContactStep& step, int node, double normal_force) {
  return step.friction[node] * normal_force + step.bound[node];
}

/// Whether the bound is zero on the whole branch, so that the node may slip either way.
inline bool slips_freely(const ContactStep& step, int node, Branch branch) {
  return step.bound[node] == 0 && (!branch.closed || step.friction[node] == 0) &&
         !step.is_tied(step.tangential_row(node));
}

/// The only branch of a node whose normal row is tied.
inline Branch tied_branch(const ContactStep& step, int node) {
  return {true, static_cast<std::int8_t>(step.is_tied(step.tangential_row(node)) ? 0 : 1)};
}

/// The force of friction on a slipping node.
inline double slip_force(const ContactStep& step, int node, Branch branch, double normal_force) {
  return -branch.slip * friction_bound(step, node, branch.closed ? normal_force : 0);
}

inline std::int8_t direction_of(double value) { return value < 0 ? -1 : 1; }

/// How far the laws may be missed at a node, in units of force. Lengths are divided by the node's `local`.
class LawTolerance {
 public:
  LawTolerance(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state);

  double operator()(int node) const { return force_ + length_ / local_[node]; }

  /// The same as a length.
  double length(int node) const { return force_ * local_[node] + length_; }

  double of_stiffest() const { return local_.size() > 0 ? force_ + length_ / local_.minCoeff() : 0; }

  /// The same for the balance of the bodies.
  double force() const { return force_ + length_ / local_.maxCoeff(); }

 private:
  const Vector& local_;
  double force_;
  double length_;
};

/// Moves each node that breaks a law to the branch that its values suggest. Returns how many moved.
int switch_branches(const ContactOperator& contact, const ContactStep& step, ContactSolution& state);

/// The first place at which a node leaves its branch, when forces and relative motion change at given rates.
struct Crossing {
  int node = -1;  ///< -1 if there is none
  bool normal = false;
  std::int8_t slip = 0;  ///< for a tangential crossing, the direction of slip on the side that slips
  double distance = 0;
};

/// Rates of relative motion below `least_rate` count as zero. `ignored` is the crossing that was just passed.
Crossing first_crossing(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                        const Vector& force_rate, const Vector& relative_rate, double least_rate,
                        const Crossing& ignored = {});

/// The rate at which the margin of a crossing grows, on the node's present branch.
double margin_rate(const ContactStep& step, const ContactSolution& state, const Crossing& crossing,
                   const Vector& force_rate, const Vector& relative_rate);

/// Puts the node on the branch beyond the crossing.
void pass(const ContactStep& step, const Crossing& crossing, ContactSolution& state);

/// An orthonormal basis of the rigid motions that no closed, sticking or glued node resists.
Matrix unresisted_motions(const ContactOperator& contact, const ContactStep& step, const std::vector<Branch>& branches);

/// The force on the `unresisted` motions, or an empty vector if it is only rounding, or, `with_slack`, only the
/// error of the polygons.
Vector unbalanced_force(const ContactOperator& contact, const ContactStep& step, const ContactSolution& state,
                        const Matrix& unresisted, bool with_slack);

/// Sets w from the forces and motions.
void update_relative(const ContactOperator& contact, const ContactStep& step, ContactSolution& state);

/// Removes the rounding from a solution, so that the laws hold exactly.
void settle(const ContactOperator& contact, const ContactStep& step, ContactSolution& state);

}  // namespace sgbem
