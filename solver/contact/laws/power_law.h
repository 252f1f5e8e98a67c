#pragma once

#include <vector>

#include "solver/contact/laws/law_nodes.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// Normal compliance with an exponent above 1: p = k penetration^n.
///
/// Newton's method replaces each node's law by its tangent at the previous iteration's force P, which has the form
/// penetration = recession + compliance P.
class PowerLaw {
 public:
  /// The linearised law at each contact node. The vectors are empty if all pairs have the exponent 1.
  struct Trial {
    Vector compliance;  ///< 0 where there is no force to linearise about yet
    Vector recession;
    int iteration = 0;
  };

  explicit PowerLaw(const LawNodes& nodes);

  bool applies(int node) const { return !nodes_.empty() && nodes_[node].pair->exponent > 1; }
  double exponent(int node) const { return nodes_.empty() ? 1 : nodes_[node].pair->exponent; }
  double penetration(int node, double force) const { return nodes_[node].pair->penetration(force / nodes_[node].area); }

  Trial first_trial(const ContactValues& last) const;

  void add_terms(const Trial& trial, LawTerms& terms) const;

  /// Linearises the law about the latest forces, except at nodes flagged in `bonded` (may be empty). Returns true if
  /// the step must be solved again. Throws if the iteration does not converge.
  bool revise(const ContactValues& values, const std::vector<bool>& bonded, Trial& trial) const;

 private:
  struct Node {
    const Pair* pair = nullptr;
    double area = 0;
  };

  void linearise(const Vector& forces, double min_force, Trial& trial) const;

  std::vector<Node> nodes_;
};

}  // namespace sgbem
