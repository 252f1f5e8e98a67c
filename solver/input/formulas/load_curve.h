#pragma once

#include <map>
#include <memory>
#include <string>

namespace sgbem {

/// A piecewise linear function of time, constant beyond its ends.
struct LoadCurve {
  std::map<double, double> points;

  double operator()(double time) const;
};

/// By name, in lower case.
using LoadCurves = std::map<std::string, std::shared_ptr<LoadCurve>>;

}  // namespace sgbem
