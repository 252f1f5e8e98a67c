#pragma once

#include <string>
#include <vector>

#include "solver/model/load_kinds.h"

namespace sgbem {

/// Reads the table BoundaryConditions. The model must already have its mesh, materials and pairs. `on_axis` lists the
/// tags that were removed from the mesh because they lay only on the axis of revolution.
std::vector<Condition> read_conditions(const Model& model, const std::vector<std::string>& on_axis);

/// Reads the table BodyLoads. The body indices in the result refer to `outline`.
std::vector<Condition> read_body_loads(const Outline& outline, const std::vector<Material>& materials,
                                       const Setup& setup);

/// Evaluates a condition's formula. Throws if the value is not finite, is too large, or is a negative centrifugal load.
double checked_value(const Condition& condition, double time, Vec2 position);

/// Throws unless the tag is on a contact pair or FindContacts is on. The message names `what` as needing contact.
void require_contact_tag(const Model& model, int tag, const std::string& what);

/// Returns the keyword for a kind of condition in the input tables.
inline std::string name_of(Condition::Kind kind) { return traits_of(kind).name; }

}  // namespace sgbem
