#pragma once

#include <vector>

#include "solver/contact/laws/law_nodes.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// An adhesive bond: an elastic layer in series with an initially rigid cohesive zone with linear softening.
///
/// Let e be the zone's separation (opening and slip) divided by the critical separation of each mode, and t its
/// traction divided by the strengths. At the damage d the zone is a spring, t = e (1 - d) / d, where compression is
/// ignored. The damage is the maximum of |e| so far, so |t| + |e| <= 1, with equality while d grows. Contact acts in
/// parallel with the spring, with the friction coefficient mu d. At d = 1 the contact law takes the node over.
///
/// Each solve assumes a trial damage, which makes the step piecewise linear. Newton's method then revises the trial.
/// Only a bond with one tangential direction can be damaged.
///
/// The mixed-mode measure |e| is from V. Tvergaard, Effect of fibre debonding in a whisker-reinforced metal, Materials
/// Science and Engineering A 125 (1990) 203-213.
class BondLaw {
 public:
  struct Trial {
    std::vector<bool> intact;  ///< per node: whether the bond law governs it, rather than the contact law
    Vector damage;
    Vector min_damage;        ///< the irreversible damage: a lower bound on `damage`
    Vector toughness;         ///< the fracture energy per unit area at the current mode mix
    Vector change;            ///< the change of `damage` in the previous iteration
    double trust_radius = 1;  ///< the maximum change of any node's damage in one iteration
    int iteration = 0;
    int reductions = 0;  ///< the iterations that reduced some damage since `max_broken` last grew
    int max_broken = 0;  ///< the maximum number of fully damaged nodes in any iteration
  };

  explicit BondLaw(const LawNodes& nodes);

  /// Whether a contact node is bonded and not yet broken.
  bool is_intact(const LawState& state, int node) const {
    return !nodes_.empty() && nodes_[node].bond != nullptr && state[Variable::damage][nodes_[node].point] < 1;
  }

  Trial first_trial(const LawState& state) const;

  /// Overwrites the contact law's terms at the intact nodes.
  void add_terms(const LawState& state, const ContactValues& last, const Trial& trial, LawTerms& terms) const;
  /// Updates the assumed damage. Returns true if the step must be solved again. Throws if the damage does not converge.
  bool revise(const LawState& state, const ContactValues& values, const Responder& respond, Trial& trial) const;
  /// Returns the nodal forces without the cohesive part: only those of contact pressure and friction.
  Vector contact_forces(const LawState& state, const ContactValues& values, const Trial& trial) const;
  /// Returns the elastic energy of shear in the intact nodes' layers and cohesive zones.
  double shear_energy(const LawState& state, const ContactValues& values, const Trial& trial) const;
  /// Stores the step's damage and cohesive slip in `state`, and adds their dissipation to `energies`.
  void update(const ContactValues& values, const Trial& trial, const LawState& before, LawState& state,
              LawEnergies& energies) const;

 private:
  struct Node {
    const Pair* pair = nullptr;
    const Bond* bond = nullptr;  ///< null if the node was never bonded
    Vec2 position;
    double area = 0;
    int point = -1;               ///< the index of its damage in the history arrays
    Vec2 compliance;              ///< the elastic layer's compliance: x for opening, y for shear
    double damage_threshold = 0;  ///< below this damage, the cohesive zone is treated as rigid
  };

  /// The state of a node's cohesive zone. In each vector, x is the opening mode and y the shear mode.
  struct ZoneState {
    Vec2 separation;      ///< e: the separation divided by the critical separation
    Vec2 traction;        ///< t: the traction divided by the strength
    double friction = 0;  ///< the frictional part of the nodal shear force Q
    bool sticks = false;

    double criterion() const { return norm(separation + traction); }
    Vec2 direction() const { return criterion() > 0 ? unit(separation + traction) : Vec2{1, 0}; }
  };

  double cohesive_slip(const LawState& state, int node) const {
    return state[Variable::cohesive_slip][nodes_[node].point];
  }
  double secant_stiffness(int node, int mode, double damage) const;
  ZoneState zone_state(int node, const LawState& state, const ContactValues& values, const Trial& trial) const;
  Matrix condensed_stiffness(const std::vector<int>& nodes, const std::vector<ZoneState>& zones,
                             const ContactValues& values, const Trial& trial, const Responder& respond) const;
  Vector next_damage(const std::vector<ZoneState>& zones, const ContactValues& values, const Trial& trial,
                     const Responder& respond) const;
  void accept_iterate(Vector damage, int worst, Trial& trial) const;

  std::vector<Node> nodes_;
};

}  // namespace sgbem
