#pragma once

#include "solver/contact/solid/cone_newton.h"
#include "solver/contact/solvers/problem.h"

namespace sgbem::solid {

/// The bodies' flexibility at the contact nodes, which is computed on demand.
class ContactResponse {
 public:
  virtual ~ContactResponse() = default;

  /// Returns a block of the flexibility matrix.
  virtual Matrix flexibility(const std::vector<int>& rows, const std::vector<int>& columns) const = 0;

  /// Returns the elastic jumps at all nodes.
  virtual Vector elastic_jumps(const Vector& forces) const = 0;
};

/// Solves the steps of a solid model's contact problem, as `ContactStep` states it with two tangential directions.
///
/// It is a proximal point method around `ConeNewton`. Springs tie the rigid motions to their last iterate, and are
/// softened until they carry no force. If Newton's method fails, the forces are tied to their last iterate as well.
/// Only a *working set* of nodes near contact is solved for, which grows until all others stay open.
class ConeSolver {
 public:
  /// `motions` is G. A unit rigid motion is unresisted if it moves the nodes by less than `motion_tolerance`. A body
  /// that has moved by `max_motion` has no equilibrium.
  ConeSolver(const ContactResponse& response, const Matrix& motions, std::vector<bool> carries_shear,
             double motion_tolerance, double max_motion);

  /// Starts from the forces of `solution`, and replaces it if the step is solved. Throws if the memory does not
  /// suffice.
  ContactOutcome solve(const ContactStep& step, ContactSolution& solution);

  /// The smallest force that the last solve could tell from zero.
  double force_resolution() const { return force_resolution_; }

 private:
  ConeProblem problem_of(const ContactStep& step, const Vector& load, const ConeIterate& centre, double damping,
                         double softness) const;
  bool enlarge_working_set(const ContactStep& step, const Vector& relative);
  void add_nodes(const std::vector<int>& added);
  Vector on_all_nodes(const Vector& values) const;

  const ContactResponse& response_;
  std::vector<bool> carries_shear_;
  double max_motion_;
  Matrix resisted_;     ///< an orthonormal basis of the rigid motions that some node could resist
  Matrix all_motions_;  ///< G for that basis
  std::vector<bool> is_working_;
  std::vector<int> nodes_, rows_;
  Matrix flexibility_, motions_;  ///< of the working set
  ConeNewton newton_;
  double force_resolution_ = 0;
};

}  // namespace sgbem::solid
