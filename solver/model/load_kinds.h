#pragma once

#include "solver/model/model.h"

namespace sgbem {

/// Everything that distinguishes one `Condition::Kind` from the others. The order of the kinds has no meaning.
struct LoadKind {
  enum class Action {
    constraint,    ///< restrains all displacement components, and takes no value
    displacement,  ///< prescribes one component of the displacement, or a rotation
    traction,      ///< a force per unit area
    resultant,     ///< a total force or moment
    offset,        ///< is added to the contact gap
    body_load      ///< acts throughout a body, and belongs in the table BodyLoads
  };

  Condition::Kind kind;
  const char* name;  ///< in the tables
  Action action;
  Vec2 global;     ///< a direction that is fixed in space, or zero
  Vec2 local;      ///< a direction as components along the outward normal and the tangent of the edge, or zero
  int axis = -1;   ///< the loaded or prescribed motion of a rigid body or grip: 0 is x, 1 is y, 2 is rotation; else -1
  int level = -1;  ///< for a body load: 0 is force x, 1 is force y, 2 is centrifugal load, 3 is expansion
  int freedom = -1;  ///< in a solid model: 0 to 2 is the direction x, y or z, and 3 to 5 the rotation about it; else -1
  bool needs_solid = false;

  /// The direction on an edge that has this outward normal.
  Vec2 direction(Vec2 normal) const { return global + local.x * normal + local.y * left(normal); }
  bool is_rotational() const { return axis == 2; }
  /// Whether the load rotates with its body in large sliding.
  bool is_follower() const { return global == Vec2{}; }
};

/// The table of all kinds.
const std::vector<LoadKind>& load_kinds();

const LoadKind& traits_of(Condition::Kind kind);

}  // namespace sgbem
