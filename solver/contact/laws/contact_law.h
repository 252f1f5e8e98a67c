#pragma once

#include "solver/contact/laws/state.h"
#include "solver/contact/laws/status.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// By contact node, the penetration per force of hard contact.
Vector hard_compliance(const Model& model, const Pairing& pairing);

/// A redundant node keeps this fraction of that, however stiff the user makes it.
constexpr double least_compliance = 1e-3;

/// Normal compliance with Coulomb friction: p = k max(0, -gap), and |q| <= mu p with equality in slip.
class ContactLaw {
 public:
  ContactLaw(const Model& model, const Pairing& pairing);

  /// The implicit scheme bounds friction by the step's own pressure, and the other by the last step's.
  LawTerms terms(const ContactValues& last, bool implicit) const;

  /// Whether a node is open, sticks or slips under these forces.
  static std::int8_t status(const LawTerms& terms, const Vector& force, int node);

  /// Adds the step's slip and frictional work to the state.
  void update(const StateTransfer& transfer, const Vector& force, const Vector& slip, LawState& state) const;

  const Vector& compliance() const { return compliance_; }

  /// The penetration under a normal force.
  double penetration(int node, double force) const { return compliance_[node] * force; }

 private:
  Vector area_;
  Vector friction_;
  Vector compliance_;  ///< penetration per normal force, 1 / (k area), and then slip per shear force
};

}  // namespace sgbem
