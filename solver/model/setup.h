#pragma once

#include <map>
#include <string>
#include <vector>

#include "solver/input/cells.h"

namespace sgbem {

enum class PlaneModel { strain, stress, axisymmetric };
enum class FrictionScheme { implicit, semi_implicit };
enum class ContactMethod { automatic, mprgp };
enum class InitialState { unloaded, equilibrium };
enum class Sliding { automatic, small, large };

/// All the input of a model except its geometry, not yet validated. Each member mirrors a property of the filter.
struct Setup {
  double corner_angle = 25;
  PlaneModel plane_model = PlaneModel::strain;
  double youngs_modulus = 210000;
  double poissons_ratio = 0.3;
  double relaxation_time = 0;
  Table materials;            ///< tag, Young's modulus or "rigid", Poisson's ratio
  Table boundary_conditions;  ///< tag, kind, value
  Table contacts;             ///< tag, tag, friction coefficient, normal stiffness
  double friction_coefficient = 0;
  double normal_stiffness = 0;
  Table load_curves;  ///< name, time, value
  double end_time = 1;
  int number_of_steps = 20;
  FrictionScheme friction_scheme = FrictionScheme::implicit;
  ContactMethod solver = ContactMethod::automatic;
  bool adaptive_steps = false;
  double energy_tolerance = 0;
  double minimum_step = 0;
  InitialState initial_state = InitialState::unloaded;
  Table wear;  ///< tag, Archard coefficient
  double wear_scale = 1;
  bool list_all_steps = false;
  double error_tolerance = 0;
  Table edge_names;  ///< name, x, y
  bool find_contacts = false;
  Table pivots;  ///< tag, x, y
  Sliding sliding = Sliding::automatic;
  Table bonds;                 ///< tag, tag, normal stiffness, shear stiffness
  Table bond_strengths;        ///< tag, tag, strength, toughness, shear strength, shear toughness
  Table compliance_exponents;  ///< tag, tag, exponent
  Table body_loads;            ///< body, kind, value
  double time_limit = 0;       ///< in seconds of the clock; 0 is none
  double thickness = 1;
  Table thicknesses;      ///< body, thickness
  Table yield_strengths;  ///< body, strength
  Table preloads;         ///< tag, force, time
  Table watched_tags;     ///< tag
  Table face_names;       ///< name, x, y, z
  Table solid_pivots;     ///< tag, x, y, z

  bool is_revolved() const { return plane_model == PlaneModel::axisymmetric; }

  /// Returns the time at the end of an output step.
  double output_time(int step) const { return step == number_of_steps ? end_time : end_time * step / number_of_steps; }

  /// An alias of `output_time`, kept for compatibility.
  double published_time(int step) const { return output_time(step); }

  bool operator==(const Setup&) const = default;
};

/// Maps the name of each table property to its member of `Setup`.
std::map<std::string, Table Setup::*> table_members();
inline const std::map<std::string, Table Setup::*> setup_tables = table_members();

/// Throws if `end_time` or `number_of_steps` is out of range.
void check_times(const Setup& setup);

/// Throws if any scalar member of the set-up is out of range. The tables are not checked.
void check_numbers(const Setup& setup);

/// Throws unless the corner angle is between 0 and 90 degrees.
void check_corner_angle(double degrees);

/// Throws unless a body of this plane model can have the thickness. `name` identifies it in the error message.
void check_thickness(double thickness, PlaneModel plane, const std::string& name);

/// Throws unless the elastic constants are admissible. The two names identify them in the error message.
void check_material(double young, double poisson, PlaneModel plane, const std::string& young_name,
                    const std::string& poisson_name);

}  // namespace sgbem
