#pragma once

#include "solver/contact/laws/law_nodes.h"
#include "solver/contact/laws/status.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// The minimum compliance of a redundant node or an elastic bond, as a fraction of that of hard contact.
constexpr double min_compliance_fraction = 1e-3;

/// Normal compliance with Coulomb friction: p = k max(0, -gap), and |q| <= mu p with equality in slip.
class ContactLaw {
 public:
  explicit ContactLaw(const LawNodes& nodes);

  int size() const { return count(area_); }

  /// The friction bound uses the step's own pressure if `implicit`, and otherwise the pressure in `last`.
  LawTerms terms(const ContactValues& last, bool implicit) const;
  /// Returns the node's `Status` under the given forces: open, stick or slip.
  std::int8_t status(const LawTerms& terms, const Vector& force, int node) const;
  /// Returns the forces whose work on a step's slip is its frictional dissipation. On a given mesh they are those at
  /// the step's end, as in the source paper. With a tolerance, each node's shear is scaled to its mean normal force
  /// over the step. The closed nodes of a pair also take the share of those that have opened. That trapezoidal rule is
  /// exact for proportional loads and for steady sliding, where the other would need hundreds of steps.
  Vector dissipating_forces(const Vector& force, const Vector& normal, const Vector& last_normal) const;
  /// A node that closes within a step makes part of that step's tangential motion while it is open. Counting that as
  /// slip is the leading error of an advancing contact. With a tolerance, each open node therefore extrapolates its
  /// path to the point at which it will close. The path's slope is limited to the friction coefficient, beyond which
  /// the node slips anyway. This also restores the slip of the open nodes, which the solve has offset.
  void predict_free_travel(const ContactValues& last, const Vector& slip_offset, ContactValues& values) const;
  /// Adds the step's slip and frictional work to the state.
  void update(const StateTransfer& transfer, const Vector& force, const Vector& slip, LawState& state) const;

  const Vector& compliance() const { return compliance_; }

  double penetration(int node, double force) const { return compliance_[node] * force; }

 private:
  bool is_second_order_;  ///< whether the corrections for a tolerance apply
  double status_tolerance_;
  std::vector<int> pair_;  ///< by node; the nodes of a pair are consecutive
  Vector area_;
  Vector friction_;
  Vector compliance_;  ///< the penetration per normal force, 1 / (k area), followed by the slip per shear force
};

}  // namespace sgbem
