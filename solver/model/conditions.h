#pragma once

#include <string>
#include <vector>

#include "solver/model/labels.h"
#include "solver/model/load_kinds.h"
#include "solver/model/table.h"

namespace sgbem {

/// Reads the table BoundaryConditions. The model must already have its mesh, materials and pairs. `on_axis` lists the
/// tags that were removed from the mesh because they lay only on the axis of revolution.
std::vector<Condition> read_conditions(const Model& model, const std::vector<std::string>& on_axis);

/// The kinds of model, which differ in their loads.
enum class Space { plane, revolved, solid };

/// Reads the kind and the value in a row of BoundaryConditions, or of BodyLoads if `tag` is -1.
Condition read_condition(const Row& row, int tag, const LoadCurves& curves, Space space);

/// Reads the table BodyLoads. The body indices in the result refer to `labels`.
std::vector<Condition> read_body_loads(const Labels& labels, const std::vector<Material>& materials, const Setup& setup,
                                       Space space);

/// Evaluates a condition's formula. Throws if the value is not finite, is too large, or is a negative centrifugal load.
double checked_value(const Condition& condition, double time, Vec2 position);
double checked_solid_value(const Condition& condition, double time, Vec3 position);

/// The tags of a plane or a solid model, for the tables that apply only to contacts.
struct ContactTags {
  const std::vector<std::string>& names;
  std::function<bool(int tag)> may_touch;  ///< whether the tag is on a contact pair, or FindContacts is on

  /// Throws unless the tag may touch. The message names `what` as needing contact.
  void require_contact(int tag, const std::string& what) const;
};

ContactTags contact_tags(const Model& model);

/// Reads the table Wear. Returns each tag's coefficient times WearScale, and adds the tags with a row to `worn_tags`.
std::vector<double> read_wear(const Setup& setup, const ContactTags& tags, std::vector<int>& worn_tags);

/// Returns the keyword for a kind of condition in the input tables.
inline std::string name_of(Condition::Kind kind) { return traits_of(kind).name; }

}  // namespace sgbem
