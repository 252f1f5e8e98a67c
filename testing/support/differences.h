#pragma once

#include "testing/support/sketch.h"

namespace sgbem::test {

/// Accumulates the maximum absolute difference of values from reference values, and the maximum absolute reference.
struct MaxDifference {
  double change = 0;
  double scale = std::numeric_limits<double>::min();

  void add(double value, double reference) {
    change = std::max(change, std::abs(value - reference));
    scale = std::max(scale, std::abs(reference));
  }
  double relative(double min_scale = 0) const { return change / std::max(scale, min_scale); }
};

/// Compares the columns whose names have one of the prefixes, at the output times. The scale covers all rows.
MaxDifference history_difference(const Setup& setup, const History& history, const History& reference,
                                 std::initializer_list<std::string> prefixes);

/// Returns a scale of the deformation: the sum over the elastic bodies of the range of their displacements, plus the
/// largest penetration and wear depth.
double elastic_displacement(const Model& model, const Frame& frame);

/// The errors of a solution against a reference solution at the output times, each relative to its quantity's maximum.
struct SolutionErrors {
  SolutionErrors(const Solution& solution, const Solution& reference);

  double stiffness() const { return std::max(forces, displacements); }
  /// Returns the overall error as ErrorTolerance defines it, which allows the zone lengths twice the tolerance.
  double all() const { return std::max({forces, total_displacements, pressures, stresses, lengths / 2}); }

  double forces = 0;
  double displacements = 0;        ///< relative to the elastic displacement
  double total_displacements = 0;  ///< relative to the larger of that and a tenth of the total displacement
  double pressures = 0;            ///< of the peaks, away from the singular points of both solutions
  double stresses = 0;
  double lengths = 0;
};

/// Returns a mesh as a drawing, with the elements for which `is_bisected` is true bisected.
Drawing to_drawing(const Mesh& mesh, const std::function<bool(int)>& is_bisected = {});

}  // namespace sgbem::test
