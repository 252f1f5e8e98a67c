#include "solver/input/formulas/load_curve.h"

namespace sgbem {

double LoadCurve::operator()(double time) const {
  const auto after = points.upper_bound(time);
  if (after == points.begin()) return after->second;
  const auto before = std::prev(after);
  if (after == points.end()) return before->second;
  return std::lerp(before->second, after->second, (time - before->first) / (after->first - before->first));
}

}  // namespace sgbem
