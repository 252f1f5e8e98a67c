#include "SGBEMProperties.h"

#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem::plugin {

Table Properties::Cells(const std::string& name) const {
  const auto found = this->Values.find(name);
  return found == this->Values.end() ? Table() : found->second;
}

std::string Properties::Text(const std::string& name) const {
  const Table cells = this->Cells(name);
  return cells.empty() ? "" : tidy(cells[0]);
}

double Properties::Number(const std::string& name, double fallback) const {
  if (!this->Values.contains(name)) return fallback;
  if (const std::optional<double> number = plain_number(this->Text(name))) return *number;
  throw Error(name + " is " + in_quotes(this->Text(name)) + ", but it must be a finite number.");
}

int Properties::Choice(const std::string& name, const std::vector<std::string>& names) const {
  const int choices = static_cast<int>(names.size());
  const double value = this->Number(name, 0);
  if (value == -1)
    throw Error(name + " has a value that is none of its choices. Write one of these: " + join(names) + ".");
  require(value >= 0 && value < choices && value == std::floor(value), name, value,
          "one of its choices, which are numbered from 0 to " + std::to_string(choices - 1));
  return static_cast<int>(value);
}

const std::vector<std::string>& Properties::Names() {
  static const std::vector<std::string> names{"TagArray",
                                              "BodyArray",
                                              "CornerAngle",
                                              "PlaneModel",
                                              "YoungsModulus",
                                              "PoissonsRatio",
                                              "RelaxationTime",
                                              "Materials",
                                              "BoundaryConditions",
                                              "LoadCurves",
                                              "Contacts",
                                              "FrictionCoefficient",
                                              "NormalStiffness",
                                              "EndTime",
                                              "NumberOfSteps",
                                              "InitialState",
                                              "FrictionScheme",
                                              "Solver",
                                              "AdaptiveSteps",
                                              "EnergyTolerance",
                                              "MinimumStep",
                                              "ListAllSteps",
                                              "ErrorTolerance",
                                              "Wear",
                                              "WearScale",
                                              "CyclePeriod",
                                              "DeformationScale",
                                              "ElementSize",
                                              "Growth",
                                              "Sizes",
                                              "EdgeNames",
                                              "FindContacts",
                                              "Pivots",
                                              "Sliding",
                                              "Bonds",
                                              "BondStrengths",
                                              "ComplianceExponents",
                                              "BodyLoads",
                                              "FormatVersion"};
  return names;
}

Setup Properties::Tables() const {
  Setup setup;
  for (const auto& [name, member] : setup_tables) setup.*member = this->Cells(name);
  return setup;
}

Setup Properties::ToSetup() const {
  Setup setup = this->Tables();
  for (const auto& [name, member] : {std::pair{"CornerAngle", &Setup::corner_angle},
                                     {"YoungsModulus", &Setup::youngs_modulus},
                                     {"PoissonsRatio", &Setup::poissons_ratio},
                                     {"RelaxationTime", &Setup::relaxation_time},
                                     {"FrictionCoefficient", &Setup::friction_coefficient},
                                     {"NormalStiffness", &Setup::normal_stiffness},
                                     {"EndTime", &Setup::end_time},
                                     {"EnergyTolerance", &Setup::energy_tolerance},
                                     {"ErrorTolerance", &Setup::error_tolerance},
                                     {"MinimumStep", &Setup::minimum_step},
                                     {"WearScale", &Setup::wear_scale}}) {
    setup.*member = this->Number(name, setup.*member);
  }
  const double steps = this->Number("NumberOfSteps", setup.number_of_steps);
  require(steps == std::floor(steps) && std::abs(steps) <= std::numeric_limits<int>::max(), "NumberOfSteps", steps,
          "a whole number within the limit");
  setup.number_of_steps = static_cast<int>(steps);
  setup.plane_model =
      static_cast<PlaneModel>(this->Choice("PlaneModel", {"Plane Strain", "Plane Stress", "Axisymmetric"}));
  setup.friction_scheme = static_cast<FrictionScheme>(this->Choice("FrictionScheme", {"Implicit", "Semi-Implicit"}));
  setup.solver = static_cast<ContactMethod>(this->Choice("Solver", {"Automatic", "MPRGP"}));
  setup.initial_state = static_cast<InitialState>(this->Choice("InitialState", {"Unloaded", "Equilibrium"}));
  setup.sliding = static_cast<Sliding>(this->Choice("Sliding", {"Automatic", "Small", "Large"}));
  setup.adaptive_steps = this->Choice("AdaptiveSteps") == 1;
  setup.list_all_steps = this->Choice("ListAllSteps") == 1;
  setup.find_contacts = this->Choice("FindContacts") == 1;
  return setup;
}

Refinement Properties::ToRefinement() const {
  const Refinement standard;
  return {this->Number("ElementSize", standard.element_size), this->Number("Growth", standard.growth),
          this->Number("CornerAngle", standard.corner_angle), this->Cells("Sizes")};
}

}  // namespace sgbem::plugin
