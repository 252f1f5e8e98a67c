#pragma once

#include "solver/base/vec2.h"
#include "solver/input/formulas/load_curve.h"

// Interval arithmetic: bounds on a formula over a whole interval of time or space, which sampling could not guarantee.
namespace sgbem {

struct Interval {
  double low = -infinity;
  double high = infinity;

  double width() const { return high - low; }
  double size() const { return std::max(-low, high); }  ///< the maximum absolute value
  bool straddles(double value) const { return low < value && value < high; }
};

/// Bounds on a function's value and on its derivative, `rate`, which is unbounded if the function may jump.
struct Enclosure {
  Interval value;
  Interval rate;

  static Enclosure constant(double number) { return {{number, number}, {0, 0}}; }
  bool is_constant() const { return value.low == value.high && rate.size() == 0; }
};

struct Function;

Enclosure enclose(const Function& function, const Enclosure* arguments);
Enclosure enclose(const LoadCurve& curve, double from, double to);

}  // namespace sgbem
