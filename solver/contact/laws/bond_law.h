#pragma once

#include <vector>

#include "solver/contact/laws/state.h"
#include "solver/contact/laws/terms.h"

namespace sgbem {

/// Glue: an elastic layer, in series with a cohesive zone that is rigid until it reaches its strength.
///
/// Take the zone's opening and slip e as fractions of the bond's reach in each mode, and its traction t as fractions of
/// the strengths. With the damage d it is a spring, t = e (1 - d) / d, in which compression does not count. The damage
/// is the largest |e| so far, so |t| + |e| <= 1, with equality while it grows. Beside that spring the faces touch, with
/// the friction coefficient mu d. At d = 1 the node is handed over to the contact law.
///
/// A step assumes the damage, so that it is piecewise linear, and revises it by Newton's method.
///
/// V. Tvergaard, Effect of fibre debonding in a whisker-reinforced metal, Materials Science and Engineering A 125
/// (1990) 203-213, has this measure of a mixed opening.
class BondLaw {
 public:
  struct Trial {
    std::vector<bool> holds;  ///< whether this law acts, and not the contact's
    Vector damage;
    Vector least;      ///< below which that may not fall
    Vector toughness;  ///< for the present mix of the modes
    Vector change;     ///< of the damage in the last round
    double reach = 1;  ///< the most that it may be
    int round = 0;
    int setbacks = 0;  ///< rounds that took damage back, since the most nodes were broken
    int most_broken = 0;
  };

  BondLaw(const Model& model, const Pairing& pairing, const StateTransfer& transfer);

  /// Whether a contact node is bonded and not yet broken.
  bool is_intact(const LawState& state, int node) const {
    return !nodes_.empty() && nodes_[node].bond != nullptr && state[Variable::damage][nodes_[node].point] < 1;
  }

  Trial first_trial(const LawState& state) const;

  /// Replaces the contact's terms where the bond holds.
  void add_terms(const LawState& state, const ContactValues& last, const Trial& trial, LawTerms& terms) const;

  /// Returns whether the trial had to change, so that the step must be solved again. Throws if the rounds do not end.
  bool revise(const LawState& state, const ContactValues& values, const Responder& respond, Trial& trial) const;

  /// The forces that the faces carry by touching.
  Vector touching_forces(const LawState& state, const ContactValues& values, const Trial& trial) const;

  /// The energy that the shear stores where the bond holds.
  double stored_in_shear(const LawState& state, const ContactValues& values, const Trial& trial) const;

  /// It adds the step's damage to the energies.
  void update(const ContactValues& values, const Trial& trial, const LawState& before, LawState& state,
              LawEnergies& energies) const;

 private:
  struct Node {
    const Pair* pair = nullptr;
    const Bond* bond = nullptr;  ///< null if it was never glued
    Vec2 position;
    double area = 0;
    int point = -1;           ///< the material point that stores its damage
    Vec2 compliance;          ///< of the elastic layer. Here and below, x is for opening and y for shear.
    double least_damage = 0;  ///< less leaves the zone rigid
  };

  /// What a node's cohesive zone bears.
  struct Load {
    Vec2 opening;         ///< e
    Vec2 traction;        ///< t
    double friction = 0;  ///< the rest of Q
    bool sticks = false;

    double size() const { return norm(opening + traction); }
    Vec2 direction() const { return size() > 0 ? unit(opening + traction) : Vec2{1, 0}; }
  };

  double cohesive_slip(const LawState& state, int node) const {
    return state[Variable::cohesive_slip][nodes_[node].point];
  }
  double spring(int node, int mode, double damage) const;
  Load load_of(int node, const LawState& state, const ContactValues& values, const Trial& trial) const;
  Matrix stiffness_at(const std::vector<int>& nodes, const std::vector<Load>& loads, const ContactValues& values,
                      const Trial& trial, const Responder& respond) const;
  Vector next_damage(const std::vector<Load>& loads, const ContactValues& values, const Trial& trial,
                     const Responder& respond) const;
  void adopt(Vector damage, int worst, Trial& trial) const;

  std::vector<Node> nodes_;
};

}  // namespace sgbem
