#pragma once

#include <vector>

#include "solver/contact/laws/terms.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Normal compliance with an exponent above 1: p = k penetration^n.
///
/// It is solved by Newton's method. Each node's curve is replaced by its tangent at the last round's force, which is a
/// compliance that starts at a recession.
class PowerLaw {
 public:
  /// By contact node. It is empty if no pair has such an exponent.
  struct Trial {
    Vector compliance;  ///< 0 where nothing is known yet
    Vector recession;
    int round = 0;
  };

  PowerLaw(const Model& model, const Pairing& pairing);

  bool applies(int node) const { return !nodes_.empty() && nodes_[node].pair->exponent > 1; }
  double exponent(int node) const { return nodes_.empty() ? 1 : nodes_[node].pair->exponent; }
  double penetration(int node, double force) const { return nodes_[node].pair->penetration(force / nodes_[node].area); }

  Trial first_trial(const ContactValues& last) const;

  void add_terms(const Trial& trial, LawTerms& terms) const;

  /// Returns whether the trial had to change, so that the step must be solved again. It leaves out the nodes that are
  /// `bonded`, which may be empty. Throws if the rounds do not end.
  bool revise(const ContactValues& values, const std::vector<bool>& bonded, Trial& trial) const;

 private:
  struct Node {
    const Pair* pair = nullptr;
    double area = 0;
  };

  double force_at(int node, double penetration) const;
  void linearise(const Vector& forces, double least, Trial& trial) const;

  std::vector<Node> nodes_;
};

}  // namespace sgbem
