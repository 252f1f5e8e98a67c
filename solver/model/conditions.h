#pragma once

#include <string>
#include <vector>

#include "solver/model/load_kinds.h"

namespace sgbem {

/// Reads BoundaryConditions, for a model that has its mesh, materials and pairs. `on_axis` are the tags that lay only
/// on an axis of revolution.
std::vector<Condition> read_conditions(const Model& model, const std::vector<std::string>& on_axis);

/// The rows of BodyLoads, on the bodies of an outline.
std::vector<Condition> read_body_loads(const Outline& outline, const std::vector<Material>& materials,
                                       const Setup& setup);

/// A condition's value. Throws if it is not finite.
double checked_value(const Condition& condition, double time, Vec2 position);

/// Throws unless a pair has the tag. `what` is the thing that needs one.
void require_contact_tag(const Model& model, int tag, const std::string& what);

/// As BoundaryConditions writes it.
inline std::string name_of(Condition::Kind kind) { return traits_of(kind).name; }

}  // namespace sgbem
