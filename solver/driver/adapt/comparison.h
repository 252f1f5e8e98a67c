#pragma once

#include "solver/driver/adapt/quantities.h"

namespace sgbem {

/// The measured errors of an answer, by Richardson's method. If a discretisation of the order p is made twice as fine,
/// the error that remains is the change in the result over 2^p - 1. Two comparisons separate the error of the steps
/// from that of the mesh, so that they cannot cancel. The two are independent, and add as squares. The steps are
/// compared on the coarser mesh, where that is cheap.
///
///     answer  --(elements twice as long)-->  partner  --(steps twice or half as long)-->  retimed
struct Comparison {
  /// `partner` and `retimed` hold the values of `quantities` in those solutions. `step_ratio` is the length of the
  /// retimed steps over that of the others.
  Comparison(const Quantities& quantities, const Vector& partner, const Vector& retimed, double step_ratio);

  /// By history column and output time: a value, and its absolute error.
  using Measurements = std::map<Quantities::Key, std::pair<double, double>>;
  /// Two solutions may agree by chance. A value that has since moved by more than its measured error shows that, so the
  /// excess counts as a further difference. Replaces `earlier` by this comparison's measurements.
  void reconcile(const Quantities& quantities, Measurements& earlier, bool has_same_mesh);

  /// Returns the error of quantity q as the tolerance counts it.
  double error(int q) const { return std::hypot(by_mesh[q], by_steps[q]); }

  Vector by_mesh;  ///< per quantity: the relative error from the mesh, over the quantity's allowance
  Vector by_steps;
  int worst = 0;                         ///< the quantity with the largest `error`
  std::map<std::string, double> errors;  ///< the largest relative error of each name, whether covered or not
  std::vector<std::pair<int, double>> exempt_cusps;  ///< the secondary cusps beyond the tolerance, and their errors
};

}  // namespace sgbem
