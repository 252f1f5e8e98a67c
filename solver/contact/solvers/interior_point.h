#pragma once

#include "solver/contact/solvers/substructures.h"

namespace sgbem {

/// Mehrotra's primal-dual interior-point method for one step. It changes all nodes at once, so redundant contacts do
/// not slow it. Each node has up to three products of a force and a motion, which the method drives to zero together:
///
///     P gap,    (bound + Q) forward slip,    (bound - Q) backward slip.
///
/// Motions are divided by the node's local flexibility. Weak springs hold the rigid motions at their first values.
class InteriorPoint {
 public:
  InteriorPoint(const ContactOperator& contact, const ContactStep& step, Substructures& equations,
                const ContactSolution& start, double spring_factor);

  /// Iterates until the products are below (`accuracy` times the largest force)^2. Returns false if it stalls.
  bool converge(double accuracy);
  /// Returns the present iterate, with the status that each node tends to.
  ContactSolution solution() const;
  int iterations() const { return iterations_; }

 private:
  using Triples = Eigen::Array<double, 3, Eigen::Dynamic>;

  /// The variables, or a change of them. Each column has a node's three forces or motions.
  struct Point {
    Triples reserves, motions;
    Vector force, motion;
  };

  void initialise(double size);
  Vector relative_of(const Triples& motions) const;
  NodeEquations equations_at(int node) const;
  Point direction(const Triples& targets) const;
  double longest_step(const Point& change) const;
  double mean_product(const Point& change, double length) const;
  bool iterate();

  const ContactOperator& contact_;
  const ContactStep& step_;
  Substructures& equations_;
  const int m_ = contact_.nodes();
  Vector anchor_;
  const double spring_factor_;
  Triples active_;  ///< 1 where a node has that product, and otherwise 0
  Point point_;
  Vector misfit_;             ///< the relative motion that the forces cause, less that of `point_`
  Vector imbalance_;          ///< of the rigid motions
  double infeasibility_ = 1;  ///< the fraction of the first misfit and imbalance that remains
  double first_size_ = 0;
  int iterations_ = 0;
};

}  // namespace sgbem
