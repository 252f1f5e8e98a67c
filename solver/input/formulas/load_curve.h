#pragma once

#include <map>
#include <memory>
#include <string>

namespace sgbem {

/// A piecewise linear function of time, constant before its first point and after its last.
struct LoadCurve {
  std::map<double, double> points;  ///< the value at each time

  double operator()(double time) const;
};

/// Load curves by their lower-case names.
using LoadCurves = std::map<std::string, std::shared_ptr<LoadCurve>>;

}  // namespace sgbem
