#include "solver/input/formulas/enclosure.h"

#include <array>
#include <map>

#include "solver/input/formulas/functions.h"

namespace sgbem {
namespace {

constexpr Interval zero{0, 0};
constexpr Interval one{1, 1};

Interval between(double a, double b) {
  return std::isunordered(a, b) ? Interval() : Interval{std::min(a, b), std::max(a, b)};
}
Interval hull(Interval a, Interval b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }
Interval operator-(Interval a) { return {-a.high, -a.low}; }
Interval operator+(Interval a, Interval b) { return between(a.low + b.low, a.high + b.high); }

Interval operator*(Interval a, Interval b) {
  const auto product = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
  return hull(between(product(a.low, b.low), product(a.low, b.high)),
              between(product(a.high, b.low), product(a.high, b.high)));
}

Interval inverse(Interval a) { return a.low > 0 || a.high < 0 ? between(1 / a.low, 1 / a.high) : Interval(); }
Interval magnitude(Interval a) {
  return a.straddles(0) ? Interval{0, a.size()} : between(std::abs(a.low), std::abs(a.high));
}
Interval square(Interval a) { return magnitude(a) * magnitude(a); }
Interval root(Interval a) { return between(std::sqrt(std::max(a.low, 0.0)), std::sqrt(a.high)); }

Interval sine(Interval a) {
  if (!(a.width() < 2 * pi)) return {-1, 1};
  const auto passes = [&](double angle) { return std::ceil((a.low - angle) / (2 * pi)) * 2 * pi + angle <= a.high; };
  const Interval ends = between(std::sin(a.low), std::sin(a.high));
  return {passes(-pi / 2) ? -1 : ends.low, passes(pi / 2) ? 1 : ends.high};
}

Interval cosine(Interval a) { return sine(a + Interval{pi / 2, pi / 2}); }

using Arguments = const Enclosure*;

Enclosure operator-(const Enclosure& a) { return {-a.value, -a.rate}; }
Enclosure operator+(const Enclosure& a, const Enclosure& b) { return {a.value + b.value, a.rate + b.rate}; }
Enclosure operator*(const Enclosure& a, const Enclosure& b) {
  return {a.value * b.value, a.rate * b.value + a.value * b.rate};
}

/// f(a), from the bounds of f and of its derivative over a.
Enclosure chain(const Enclosure& a, Interval value, Interval derivative) { return {value, derivative * a.rate}; }

Enclosure inverse(const Enclosure& a) { return chain(a, inverse(a.value), -square(inverse(a.value))); }
Enclosure square(const Enclosure& a) { return chain(a, square(a.value), a.value + a.value); }
Enclosure root(const Enclosure& a) { return chain(a, root(a.value), inverse(root(a.value) + root(a.value))); }

/// For a function that only rises or only falls.
Interval at_ends(const Function& f, Interval a) { return between(f.evaluate(&a.low), f.evaluate(&a.high)); }

/// For a function that is constant between jumps.
Enclosure steps(Interval values) { return {values, values.width() == 0 ? zero : Interval()}; }

Enclosure smaller(const Enclosure& a, const Enclosure& b) {
  if (a.value.high <= b.value.low) return a;
  if (b.value.high <= a.value.low) return b;
  return {{std::min(a.value.low, b.value.low), std::min(a.value.high, b.value.high)}, hull(a.rate, b.rate)};
}

bool may_be_zero(const Enclosure& a) { return a.value.low <= 0 && a.value.high >= 0; }
bool is_settled(const Enclosure& a) { return !may_be_zero(a) || a.value.size() == 0; }

Enclosure comparison(const Function& f, Arguments a) {
  const Enclosure difference = a[0] + -a[1];
  const std::array against_zero{difference.value.low, 0.0};
  return is_settled(difference) ? Enclosure::constant(f.evaluate(against_zero.data())) : steps({0, 1});
}

/// Tries each argument as false and as true, as far as it can be.
Enclosure logic(const Function& f, Arguments a) {
  Interval result{1, 0};
  for (const int choice : {0, 1, 2, 3}) {
    const std::array truths{choice % 2 * 1.0, choice >= 2 ? 1.0 : 0.0};
    const auto possible = [&](int k) {
      return k >= f.arguments || (truths[k] == 0 ? may_be_zero(a[k]) : a[k].value.size() > 0);
    };
    if (possible(0) && possible(1)) result = hull(result, Enclosure::constant(f.evaluate(truths.data())).value);
  }
  return steps(result);
}

Enclosure choice(const Function&, Arguments a) {
  if (is_settled(a[0])) return may_be_zero(a[0]) ? a[2] : a[1];
  return {hull(a[1].value, a[2].value), {}};
}

Enclosure exponential(const Enclosure& a) {
  const Interval value = between(std::exp(a.value.low), std::exp(a.value.high));
  return chain(a, value, value);
}

Enclosure logarithm(const Enclosure& a) {
  return chain(a, between(std::log(std::max(a.value.low, 0.0)), std::log(a.value.high)), inverse(a.value));
}

Enclosure power(const Function&, Arguments a) {
  if (!a[1].is_constant()) return exponential(a[1] * logarithm(a[0]));
  const auto raised = [&](double exponent) {
    const Interval base = a[0].value;
    const Interval ends = between(std::pow(base.low, exponent), std::pow(base.high, exponent));
    if (!base.straddles(0) || exponent == 0) return ends;
    return exponent > 0 ? hull(ends, zero) : Interval();
  };
  return chain(a[0], raised(a[1].value.low), a[1].value * raised(a[1].value.low - 1));
}

Enclosure modulo(const Function&, Arguments a) {
  const Interval ratio = a[0].value * inverse(a[1].value);
  if (std::trunc(ratio.low) != std::trunc(ratio.high)) return {{-a[1].value.size(), a[1].value.size()}, {}};
  return a[0] + Enclosure::constant(-std::trunc(ratio.low)) * a[1];
}

Enclosure angle(const Function&, Arguments a) {
  const bool on_cut = may_be_zero(a[0]) && a[1].value.low <= 0;
  const Interval rate =
      (a[0].rate * a[1].value + -(a[1].rate * a[0].value)) * inverse(square(a[0].value) + square(a[1].value));
  return {{-pi, pi}, on_cut ? Interval() : rate};
}

Enclosure tangent(const Function& f, Arguments a) {
  const Interval secant = inverse(cosine(a->value));
  return secant.size() == infinity ? Enclosure() : chain(*a, at_ends(f, a->value), square(secant));
}

Enclosure arc_sine(const Function& f, const Enclosure& a, Interval sign) {
  return chain(a, at_ends(f, a.value), sign * inverse(root(one + -square(a.value))));
}

using Rule = Enclosure (*)(const Function&, Arguments);

const std::map<std::string_view, Rule>& rules() {
  static const std::map<std::string_view, Rule> table = [] {
    std::map<std::string_view, Rule> by_name{
        {"+", [](const Function&, Arguments a) { return a[0] + a[1]; }},
        {"-", [](const Function&, Arguments a) { return a[0] + -a[1]; }},
        {"*", [](const Function&, Arguments a) { return a[0] * a[1]; }},
        {"/", [](const Function&, Arguments a) { return a[0] * inverse(a[1]); }},
        {"(-)", [](const Function&, Arguments a) { return -*a; }},
        {"if", choice},
        {"min", [](const Function&, Arguments a) { return smaller(a[0], a[1]); }},
        {"max", [](const Function&, Arguments a) { return -smaller(-a[0], -a[1]); }},
        {"abs",
         [](const Function&, Arguments a) {
           return Enclosure{magnitude(a->value), (-smaller(*a, -*a)).rate};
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
                    Arguments a) { return chain(*a, at_ends(f, a->value), inverse(one + square(a->value))); }},
        {"atan2", angle},
        {"sinh", [](const Function& f,
                    Arguments a) { return chain(*a, at_ends(f, a->value), root(one + square(at_ends(f, a->value)))); }},
        {"cosh",
         [](const Function& f, Arguments a) {
           return chain(*a, at_ends(f, magnitude(a->value)),
                        between(std::sinh(a->value.low), std::sinh(a->value.high)));
         }},
        {"tanh", [](const Function& f,
                    Arguments a) { return chain(*a, at_ends(f, a->value), one + -square(at_ends(f, a->value))); }},
        {"hypot", [](const Function&, Arguments a) { return root(square(a[0]) + square(a[1])); }},
    };
    for (const char* name : {"<", ">", "<=", ">=", "==", "!="}) by_name[name] = comparison;
    for (const char* name : {"||", "&&", "or", "and", "not"}) by_name[name] = logic;
    for (const char* name : {"%", "mod"}) by_name[name] = modulo;
    for (const char* name : {"log", "ln"}) by_name[name] = [](const Function&, Arguments a) { return logarithm(*a); };
    for (const char* name : {"floor", "ceil", "round", "sign", "sgn"}) {
      by_name[name] = [](const Function& f, Arguments a) { return steps(at_ends(f, a->value)); };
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
  Enclosure result{between(last.second, last.second), {infinity, -infinity}};
  const auto reach = [&](std::pair<double, double> point) {
    const double rate = (point.second - last.second) / (point.first - last.first);
    result = {hull(result.value, between(point.second, point.second)), hull(result.rate, between(rate, rate))};
    last = point;
  };
  for (auto point = curve.points.upper_bound(from); point != curve.points.end() && point->first < to; ++point)
    reach(*point);
  reach({to, curve(to)});
  return result;
}

}  // namespace sgbem
