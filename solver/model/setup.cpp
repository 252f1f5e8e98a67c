#include "solver/model/setup.h"

#include "solver/base/limits.h"

namespace sgbem {
namespace {

/// Moduli and times must lie between the inverse of this value and this value, so that their products are finite.
constexpr double max_magnitude = 1e30;
/// The smallest ErrorTolerance allowed. The finite stiffness of hard contact alone causes a larger relative error.
constexpr double min_error_tolerance = 1e-6;

}  // namespace

void check_times(const Setup& setup) {
  require(setup.end_time > 1 / max_magnitude && setup.end_time < max_magnitude, "EndTime", setup.end_time,
          "a positive number, from 1e-30 to 1e30");
  require(setup.number_of_steps >= 1 && setup.number_of_steps <= max_time_steps, "NumberOfSteps", setup.number_of_steps,
          "from 1 to the limit of " + std::to_string(max_time_steps));
}

void check_corner_angle(double degrees) {
  require(degrees >= 0 && degrees <= 90, "CornerAngle", degrees, "from 0 to 90 degrees");
}

void check_material(double young, double poisson, PlaneModel plane, const std::string& young_name,
                    const std::string& poisson_name) {
  require(young > 1 / max_magnitude && young < max_magnitude, young_name, young,
          "a positive number, from 1e-30 to 1e30");
  require(poisson > -1 && (poisson < 0.5 || (poisson == 0.5 && plane == PlaneModel::stress)), poisson_name, poisson,
          "above -1 and below 0.5 (for rubber, use 0.499)");
}

void check_thickness(double thickness, PlaneModel plane, const std::string& name) {
  require(thickness > 1 / max_magnitude && thickness < max_magnitude, name, thickness,
          "a positive number, from 1e-30 to 1e30");
  require(thickness == 1 || plane != PlaneModel::axisymmetric, name, thickness,
          "1 in an axisymmetric model, whose forces are totals over the circumference");
}

void check_numbers(const Setup& setup) {
  check_thickness(setup.thickness, setup.plane_model, "Thickness");
  check_times(setup);
  check_corner_angle(setup.corner_angle);
  require(setup.error_tolerance == 0 || (setup.error_tolerance >= min_error_tolerance && setup.error_tolerance < 1),
          "ErrorTolerance", setup.error_tolerance, "0, or a fraction from 1e-6 to below 1: 0.005 stands for 0.5%");
  check_material(setup.youngs_modulus, setup.poissons_ratio, setup.plane_model, "YoungsModulus", "PoissonsRatio");
  for (const auto& [name, value] : {std::pair{"RelaxationTime", setup.relaxation_time},
                                    {"FrictionCoefficient", setup.friction_coefficient},
                                    {"NormalStiffness", setup.normal_stiffness},
                                    {"TimeLimit", setup.time_limit},
                                    {"EnergyTolerance", setup.energy_tolerance},
                                    {"MinimumStep", setup.minimum_step},
                                    {"WearScale", setup.wear_scale}}) {
    require(value >= 0, name, value, "zero or a positive number");
  }
}

}  // namespace sgbem
