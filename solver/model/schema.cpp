#include "solver/model/schema.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/input/files/dxf.h"
#include "solver/model/refine/refine.h"

namespace sgbem {
namespace {

using Type = Property::Type;

/// The property that defines a member of `Setup`. The member gives the type and the default. `names` are the columns of
/// a table, or the choices of an enumeration.
template <typename Value>
Property setup_member(const char* name, int format, Value Setup::*member, const std::vector<std::string>& names = {}) {
  if constexpr (std::is_same_v<Value, Table>) {
    return {name, format, Type::table, 0, {}, names, member};
  } else {
    const Type whole =
        std::is_enum_v<Value> ? Type::choice : (std::is_same_v<Value, bool> ? Type::flag : Type::integer);
    return {name,
            format,
            std::is_same_v<Value, double> ? Type::number : whole,
            static_cast<double>(Setup().*member),
            names,
            {},
            nullptr,
            [member](Setup& setup, double value) { setup.*member = static_cast<Value>(value); }};
  }
}

Property table_property(const char* name, int format, std::vector<std::string> columns) {
  return {name, format, Type::table, 0, {}, std::move(columns)};
}

std::map<std::string, std::vector<Property>> make_schema() {
  const Property tag_array{"TagArray", 1, Type::text};
  const Property body_array{"BodyArray", 1, Type::text};
  const Property file_name{"FileName", 0, Type::text};
  const Property corner_angle = setup_member("CornerAngle", 1, &Setup::corner_angle);
  const std::vector<Property> contact{
      tag_array,
      body_array,
      corner_angle,
      setup_member("EdgeNames", 2, &Setup::edge_names, {"name", "x", "y"}),
      setup_member("FaceNames", 3, &Setup::face_names, {"name", "x", "y", "z"}),
      setup_member("PlaneModel", 1, &Setup::plane_model, {"Plane Strain", "Plane Stress", "Axisymmetric"}),
      setup_member("YoungsModulus", 1, &Setup::youngs_modulus),
      setup_member("PoissonsRatio", 1, &Setup::poissons_ratio),
      setup_member("RelaxationTime", 1, &Setup::relaxation_time),
      setup_member("Materials", 1, &Setup::materials, {"tag", "Young's modulus", "Poisson's ratio"}),
      setup_member("Thickness", 3, &Setup::thickness),
      setup_member("Thicknesses", 3, &Setup::thicknesses, {"body", "thickness"}),
      setup_member("YieldStrengths", 3, &Setup::yield_strengths, {"body", "strength"}),
      setup_member("BoundaryConditions", 1, &Setup::boundary_conditions, {"tag", "kind", "value"}),
      setup_member("BodyLoads", 2, &Setup::body_loads, {"body", "kind", "value"}),
      setup_member("Pivots", 2, &Setup::pivots, {"tag", "x", "y"}),
      setup_member("SolidPivots", 3, &Setup::solid_pivots, {"tag", "x", "y", "z"}),
      setup_member("Contacts", 1, &Setup::contacts, {"tag", "tag", "friction coefficient", "normal stiffness"}),
      setup_member("ComplianceExponents", 2, &Setup::compliance_exponents, {"tag", "tag", "exponent"}),
      setup_member("Preloads", 3, &Setup::preloads, {"tag", "force", "time"}),
      setup_member("Bonds", 2, &Setup::bonds, {"tag", "tag", "normal stiffness", "shear stiffness"}),
      setup_member("BondStrengths", 2, &Setup::bond_strengths,
                   {"tag", "tag", "strength", "toughness", "shear strength", "shear toughness"}),
      setup_member("FindContacts", 2, &Setup::find_contacts),
      setup_member("FrictionCoefficient", 1, &Setup::friction_coefficient),
      setup_member("NormalStiffness", 1, &Setup::normal_stiffness),
      setup_member("Sliding", 2, &Setup::sliding, {"Automatic", "Small", "Large"}),
      setup_member("LoadCurves", 1, &Setup::load_curves, {"name", "time", "value"}),
      setup_member("EndTime", 1, &Setup::end_time),
      setup_member("NumberOfSteps", 1, &Setup::number_of_steps),
      setup_member("InitialState", 1, &Setup::initial_state, {"Unloaded", "Equilibrium"}),
      setup_member("FrictionScheme", 1, &Setup::friction_scheme, {"Implicit", "Semi-Implicit"}),
      setup_member("Solver", 1, &Setup::solver, {"Automatic", "MPRGP"}),
      setup_member("AdaptiveSteps", 1, &Setup::adaptive_steps),
      setup_member("EnergyTolerance", 1, &Setup::energy_tolerance),
      setup_member("MinimumStep", 1, &Setup::minimum_step),
      setup_member("ErrorTolerance", 2, &Setup::error_tolerance),
      setup_member("TimeLimit", 3, &Setup::time_limit),
      setup_member("ListAllSteps", 2, &Setup::list_all_steps),
      setup_member("Wear", 1, &Setup::wear, {"tag", "Archard coefficient"}),
      setup_member("WearScale", 1, &Setup::wear_scale),
      setup_member("WatchedTags", 3, &Setup::watched_tags, {"tag"}),
      {"CyclePeriod", 1},
      {"DeformationScale", 1, Type::number, 1},
      table_property("PickPoint", 0, {"x", "y"}),
      table_property("Query", 0, {"word"})};
  const std::vector<Property> refine{tag_array,
                                     body_array,
                                     corner_angle,
                                     {"ElementSize", 1, Type::number, Refinement().element_size},
                                     {"Growth", 1, Type::number, Refinement().growth},
                                     table_property("Sizes", 1, {"tag", "size along it", "size at its ends"})};
  const std::vector<Property> dxf{file_name,
                                  {"Scale", 0, Type::number, DxfSettings().scale},
                                  {"CloseOnAxis", 0, Type::flag},
                                  {"JoinTolerance", 0},
                                  table_property("FillPoints", 0, {"x", "y"}),
                                  table_property("Layers", 0, {"name", "1 or 0"})};
  const std::vector<Property> overlay{{"Content", 0, Type::choice, 0, {"Curves", "Status", "Arrows", "Peak"}},
                                      {"ViewSize", 0, Type::number, 1},
                                      {"TypicalTraction", 0, Type::number, 1}};
  return {
      {"SGBEMContact", contact},
      {"SGBEMRefineBoundary", refine},
      {"SGBEMInterior", {table_property("Origin", 0, {"x", "y", "z"}), table_property("Normal", 0, {"x", "y", "z"})}},
      {"SGBEMOverlay", overlay},
      {"SGBEMDXFReader", dxf},
      {"SGBEMGmshReader", {file_name}}};
}

}  // namespace

const std::map<std::string, std::vector<Property>>& schema() {
  static const std::map<std::string, std::vector<Property>> filters = make_schema();
  return filters;
}

const Property* find_property(const std::string& name) {
  for (const auto& [filter, properties] : schema()) {
    if (const auto found = std::ranges::find(properties, name, &Property::name); found != properties.end())
      return &*found;
  }
  return nullptr;
}

std::map<std::string, Table Setup::*> table_members() {
  std::map<std::string, Table Setup::*> members;
  for (const Property& property : schema().at("SGBEMContact")) {
    if (property.table != nullptr) members[property.name] = property.table;
  }
  return members;
}

std::optional<double> Property::parse(const Table& cells) const {
  if (cells.size() != 1) return std::nullopt;
  for (int k = 0; k < count(choices); ++k) {
    if (lower(choices[k]) == lower(tidy(cells[0]))) return k;
  }
  try {
    const std::optional<double> value = cell_number(tidy(cells[0]));
    const bool is_whole = value && *value == std::floor(*value) && std::abs(*value) <= std::numeric_limits<int>::max();
    return is_whole || type == Type::number ? value : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;  // the comma could be a thousands separator
  }
}

std::string Properties::text(const std::string& name) const { return cells(name).empty() ? "" : tidy(at(name)[0]); }

double Properties::number(const std::string& name) const {
  const Property& property = *find_property(name);
  const std::optional<double> value = contains(name) ? property.parse(at(name)) : property.default_value;
  const std::vector<std::string> choices = property.type == Type::flag ? Table{"0", "1"} : property.choices;
  if (choices.empty()) {
    if (value) return *value;
    throw Error(name + " is " + in_quotes(join(at(name))) + ", but it must be a " +
                (property.type == Type::number ? "finite number." : "whole number within the limit."));
  }
  if (value.value_or(-1) == -1)  // ParaView passes an unknown name as -1
    throw Error(name + " has a value that is none of its choices. Write one of these: " + join(choices) + ".");
  require(*value >= 0 && *value < sgbem::count(choices), name, *value,
          "one of its choices, which are numbered from 0 to " + std::to_string(sgbem::count(choices) - 1));
  return *value;
}

Setup Properties::setup(bool tables_only) const {
  Setup setup;
  for (const Property& property : schema().at("SGBEMContact")) {
    if (property.table != nullptr) setup.*property.table = cells(property.name);
    if (property.assign && !tables_only) property.assign(setup, number(property.name));
  }
  return setup;
}

}  // namespace sgbem
