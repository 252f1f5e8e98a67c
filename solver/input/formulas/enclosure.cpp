#include "solver/input/formulas/enclosure.h"

#include <array>

#include "solver/input/formulas/functions.h"

namespace sgbem {
namespace {

constexpr Interval zero{0, 0};  ///< the interval that holds only 0
constexpr Interval one{1, 1};   ///< the interval that holds only 1

Interval spanning(double a, double b) {
  return std::isunordered(a, b) ? Interval() : Interval{std::min(a, b), std::max(a, b)};
}
Interval hull(Interval a, Interval b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }
Interval operator-(Interval a) { return {-a.high, -a.low}; }
Interval operator+(Interval a, Interval b) { return spanning(a.low + b.low, a.high + b.high); }

Interval operator*(Interval a, Interval b) {
  const auto product = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
  return hull(spanning(product(a.low, b.low), product(a.low, b.high)),
              spanning(product(a.high, b.low), product(a.high, b.high)));
}

Interval reciprocal(Interval a) { return a.low > 0 || a.high < 0 ? spanning(1 / a.low, 1 / a.high) : Interval(); }
Interval magnitude(Interval a) {
  return a.straddles(0) ? Interval{0, a.size()} : spanning(std::abs(a.low), std::abs(a.high));
}
Interval square(Interval a) { return magnitude(a) * magnitude(a); }
Interval root(Interval a) { return spanning(std::sqrt(std::max(a.low, 0.0)), std::sqrt(a.high)); }

Interval sine(Interval a) {
  if (!(a.width() < 2 * pi)) return {-1, 1};
  const auto contains_phase = [&](double angle) {
    return std::ceil((a.low - angle) / (2 * pi)) * 2 * pi + angle <= a.high;
  };
  const Interval ends = spanning(std::sin(a.low), std::sin(a.high));
  return {contains_phase(-pi / 2) ? -1 : ends.low, contains_phase(pi / 2) ? 1 : ends.high};
}

Interval cosine(Interval a) { return sine(a + Interval{pi / 2, pi / 2}); }

using Arguments = const Enclosure*;

Enclosure operator-(const Enclosure& a) { return {-a.value, -a.rate}; }
Enclosure operator+(const Enclosure& a, const Enclosure& b) { return {a.value + b.value, a.rate + b.rate}; }
Enclosure operator*(const Enclosure& a, const Enclosure& b) {
  return {a.value * b.value, a.rate * b.value + a.value * b.rate};
}

/// Returns bounds on f(a) and its time derivative by the chain rule, given bounds on f and f' over the values of a.
Enclosure chain(const Enclosure& a, Interval value, Interval derivative) { return {value, derivative * a.rate}; }

Enclosure reciprocal(const Enclosure& a) { return chain(a, reciprocal(a.value), -square(reciprocal(a.value))); }
Enclosure square(const Enclosure& a) { return chain(a, square(a.value), a.value + a.value); }
Enclosure root(const Enclosure& a) { return chain(a, root(a.value), reciprocal(root(a.value) + root(a.value))); }

/// Returns the image of an interval under a monotonic function.
Interval image(const Function& f, Interval a) { return spanning(f.evaluate(&a.low), f.evaluate(&a.high)); }

/// Returns bounds on a piecewise constant function. Its time derivative is unbounded unless it has only one value.
Enclosure piecewise_constant(Interval values) { return {values, values.width() == 0 ? zero : Interval()}; }

Enclosure minimum(const Enclosure& a, const Enclosure& b) {
  if (a.value.high <= b.value.low) return a;
  if (b.value.high <= a.value.low) return b;
  return {{std::min(a.value.low, b.value.low), std::min(a.value.high, b.value.high)}, hull(a.rate, b.rate)};
}

bool may_be_zero(const Enclosure& a) { return a.value.low <= 0 && a.value.high >= 0; }
bool has_known_truth(const Enclosure& a) { return !may_be_zero(a) || a.value.size() == 0; }

Enclosure comparison(const Function& f, Arguments a) {
  const Enclosure difference = a[0] + -a[1];
  const std::array against_zero{difference.value.low, 0.0};
  return has_known_truth(difference) ? Enclosure::constant(f.evaluate(against_zero.data()))
                                     : piecewise_constant({0, 1});
}

/// Bounds a Boolean operator by evaluating it for every combination of truth values that its arguments can take.
Enclosure logic(const Function& f, Arguments a) {
  Interval result{1, 0};
  for (const int choice : {0, 1, 2, 3}) {
    const std::array truths{choice % 2 * 1.0, choice >= 2 ? 1.0 : 0.0};
    const auto possible = [&](int k) {
      return k >= f.arguments || (truths[k] == 0 ? may_be_zero(a[k]) : a[k].value.size() > 0);
    };
    if (possible(0) && possible(1)) result = hull(result, Enclosure::constant(f.evaluate(truths.data())).value);
  }
  return piecewise_constant(result);
}

Enclosure conditional(const Function&, Arguments a) {
  if (has_known_truth(a[0])) return may_be_zero(a[0]) ? a[2] : a[1];
  return {hull(a[1].value, a[2].value), {}};
}

Enclosure exponential(const Enclosure& a) {
  const Interval value = spanning(std::exp(a.value.low), std::exp(a.value.high));
  return chain(a, value, value);
}

Enclosure logarithm(const Enclosure& a) {
  return chain(a, spanning(std::log(std::max(a.value.low, 0.0)), std::log(a.value.high)), reciprocal(a.value));
}

Enclosure power(const Function&, Arguments a) {
  if (!a[1].is_constant()) return exponential(a[1] * logarithm(a[0]));
  const auto raised = [&](double exponent) {
    const Interval base = a[0].value;
    const Interval ends = spanning(std::pow(base.low, exponent), std::pow(base.high, exponent));
    if (!base.straddles(0) || exponent == 0) return ends;
    return exponent > 0 ? hull(ends, zero) : Interval();
  };
  return chain(a[0], raised(a[1].value.low), a[1].value * raised(a[1].value.low - 1));
}

Enclosure modulo(const Function&, Arguments a) {
  const Interval ratio = a[0].value * reciprocal(a[1].value);
  if (std::trunc(ratio.low) != std::trunc(ratio.high)) return {{-a[1].value.size(), a[1].value.size()}, {}};
  return a[0] + Enclosure::constant(-std::trunc(ratio.low)) * a[1];
}

Enclosure polar_angle(const Function&, Arguments a) {
  const bool on_branch_cut = may_be_zero(a[0]) && a[1].value.low <= 0;
  const Interval rate =
      (a[0].rate * a[1].value + -(a[1].rate * a[0].value)) * reciprocal(square(a[0].value) + square(a[1].value));
  return {{-pi, pi}, on_branch_cut ? Interval() : rate};
}

Enclosure tangent(const Function& f, Arguments a) {
  const Interval secant = reciprocal(cosine(a->value));
  return secant.size() == infinity ? Enclosure() : chain(*a, image(f, a->value), square(secant));
}

Enclosure arc_sine(const Function& f, const Enclosure& a, Interval sign) {
  return chain(a, image(f, a.value), sign * reciprocal(root(one + -square(a.value))));
}

using Rule = Enclosure (*)(const Function&, Arguments);

const std::map<std::string_view, Rule>& rules() {
  static const std::map<std::string_view, Rule> table = [] {
    std::map<std::string_view, Rule> by_name{
        {"+", [](const Function&, Arguments a) { return a[0] + a[1]; }},
        {"-", [](const Function&, Arguments a) { return a[0] + -a[1]; }},
        {"*", [](const Function&, Arguments a) { return a[0] * a[1]; }},
        {"/", [](const Function&, Arguments a) { return a[0] * reciprocal(a[1]); }},
        {"(-)", [](const Function&, Arguments a) { return -*a; }},
        {"if", conditional},
        {"min", [](const Function&, Arguments a) { return minimum(a[0], a[1]); }},
        {"max", [](const Function&, Arguments a) { return -minimum(-a[0], -a[1]); }},
        {"abs",
         [](const Function&, Arguments a) {
           return Enclosure{magnitude(a->value), (-minimum(*a, -*a)).rate};
         }},
        {"sqrt", [](const Function&, Arguments a) { return root(*a); }},
        {"pow", power},
        {"exp", [](const Function&, Arguments a) { return exponential(*a); }},
        {"log10", [](const Function&, Arguments a) { return Enclosure::constant(1 / std::log(10)) * logarithm(*a); }},
        {"sin", [](const Function&, Arguments a) { return chain(*a, sine(a->value), cosine(a->value)); }},
        {"cos", [](const Function&, Arguments a) { return chain(*a, cosine(a->value), -sine(a->value)); }},
        {"tan", tangent},
        {"asin", [](const Function& f, Arguments a) { return arc_sine(f, *a, one); }},
        {"acos", [](const Function& f, Arguments a) { return arc_sine(f, *a, -one); }},
        {"atan", [](const Function& f,
                    Arguments a) { return chain(*a, image(f, a->value), reciprocal(one + square(a->value))); }},
        {"atan2", polar_angle},
        {"sinh", [](const Function& f,
                    Arguments a) { return chain(*a, image(f, a->value), root(one + square(image(f, a->value)))); }},
        {"cosh",
         [](const Function& f, Arguments a) {
           return chain(*a, image(f, magnitude(a->value)), spanning(std::sinh(a->value.low), std::sinh(a->value.high)));
         }},
        {"tanh", [](const Function& f,
                    Arguments a) { return chain(*a, image(f, a->value), one + -square(image(f, a->value))); }},
        {"hypot", [](const Function&, Arguments a) { return root(square(a[0]) + square(a[1])); }},
    };
    for (const char* name : {"<", ">", "<=", ">=", "==", "!="}) by_name[name] = comparison;
    for (const char* name : {"||", "&&", "or", "and", "not"}) by_name[name] = logic;
    for (const char* name : {"%", "mod"}) by_name[name] = modulo;
    for (const char* name : {"log", "ln"}) by_name[name] = [](const Function&, Arguments a) { return logarithm(*a); };
    for (const char* name : {"floor", "ceil", "round", "sign", "sgn"}) {
      by_name[name] = [](const Function& f, Arguments a) { return piecewise_constant(image(f, a->value)); };
    }
    return by_name;
  }();
  return table;
}

}  // namespace

Enclosure enclose(const Function& function, const Enclosure* arguments) {
  if (!std::all_of(arguments, arguments + function.arguments, [](const Enclosure& a) { return a.is_constant(); })) {
    return rules().at(function.name)(function, arguments);
  }
  std::array<double, 3> numbers{};
  for (int k = 0; k < function.arguments; ++k) numbers[k] = arguments[k].value.low;
  const double result = function.evaluate(numbers.data());
  return std::isnan(result) ? Enclosure() : Enclosure::constant(result);
}

Enclosure enclose(const LoadCurve& curve, double from, double to) {
  std::pair<double, double> last{from, curve(from)};
  Enclosure result{spanning(last.second, last.second), {infinity, -infinity}};
  const auto extend_to = [&](std::pair<double, double> point) {
    const double rate = (point.second - last.second) / (point.first - last.first);
    result = {hull(result.value, spanning(point.second, point.second)), hull(result.rate, spanning(rate, rate))};
    last = point;
  };
  for (auto point = curve.points.upper_bound(from); point != curve.points.end() && point->first < to; ++point)
    extend_to(*point);
  extend_to({to, curve(to)});
  return result;
}

}  // namespace sgbem
