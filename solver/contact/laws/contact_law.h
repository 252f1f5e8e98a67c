#pragma once

#include <vector>

#include "solver/contact/laws/status.h"
#include "solver/contact/laws/terms.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// By contact node, the penetration per force of hard contact.
Vector hard_compliance(const Model& model, const Pairing& pairing);

/// A redundant node keeps this fraction of that, however stiff the user makes it.
constexpr double least_compliance = 1e-3;

/// Normal compliance with Coulomb friction: p = k max(0, -gap), and |q| <= mu p with equality in slip.
class ContactLaw {
 public:
  /// By contact node.
  struct State {
    std::vector<std::int8_t> status;
    Vector sliding_distance;
    Vector friction_work;  ///< per area
  };

  ContactLaw(const Model& model, const Pairing& pairing);

  State start() const;

  /// The implicit scheme bounds friction by the step's own pressure, and the other by the last step's.
  LawTerms terms(const ContactValues& last, bool implicit) const;

  void update(const LawTerms& terms, const Vector& force, const Vector& slip, State& state) const;

  const Vector& compliance() const { return compliance_; }

  /// The penetration under a normal force.
  double penetration(int node, double force) const { return compliance_[node] * force; }

 private:
  Vector area_;
  Vector friction_;
  Vector compliance_;  ///< penetration per normal force, 1 / (k area), and then slip per shear force
};

}  // namespace sgbem
