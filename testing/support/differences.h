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

/// The errors of a solution against a reference solution at the output times, as the manual defines them. They are
/// computed from the public results alone, and share no code with the solver's own comparison.
struct SolutionErrors {
  SolutionErrors(const Solution& solution, const Solution& reference);

  /// Returns the largest error that ErrorTolerance covers, and its kind.
  std::pair<double, std::string> worst() const;
  double all() const { return worst().first; }

  double stiffness = 0;                   ///< of the forces, and of the displacements relative to the elastic ones
  std::map<std::string, double> by_kind;  ///< the error of a length is halved, since it is allowed twice the tolerance
};

/// Returns a mesh as a drawing, with the elements for which `is_bisected` is true bisected.
Drawing to_drawing(const Mesh& mesh, const std::function<bool(int)>& is_bisected = {});

}  // namespace sgbem::test
