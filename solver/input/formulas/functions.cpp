#include "solver/input/formulas/functions.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/base/text.h"

namespace sgbem {
namespace {

using Values = const double*;

double propagate_nan(Values a, double result) { return std::isunordered(a[0], a[1]) ? std::nan("") : result; }
double truth(Values a, bool holds) { return propagate_nan(a, holds ? 1 : 0); }
double logical_or(Values a) { return truth(a, a[0] != 0 || a[1] != 0); }
double logical_and(Values a) { return truth(a, a[0] != 0 && a[1] != 0); }
double modulo(Values a) { return std::fmod(a[0], a[1]); }
double logarithm(Values a) { return std::log(a[0]); }
double sign(Values a) { return a[0] == 0 || std::isnan(a[0]) ? a[0] : std::copysign(1.0, a[0]); }

const std::vector<Function> functions{
    {"+", 2, [](Values a) { return a[0] + a[1]; }},
    {"-", 2, [](Values a) { return a[0] - a[1]; }},
    {"*", 2, [](Values a) { return a[0] * a[1]; }},
    {"/", 2, [](Values a) { return a[0] / a[1]; }},
    {"(-)", 1, [](Values a) { return -a[0]; }},
    {"<", 2, [](Values a) { return truth(a, a[0] < a[1]); }},
    {">", 2, [](Values a) { return truth(a, a[0] > a[1]); }},
    {"<=", 2, [](Values a) { return truth(a, a[0] <= a[1]); }},
    {">=", 2, [](Values a) { return truth(a, a[0] >= a[1]); }},
    {"==", 2, [](Values a) { return truth(a, a[0] == a[1]); }},
    {"!=", 2, [](Values a) { return truth(a, a[0] != a[1]); }},
    {"%", 2, modulo},
    {"||", 2, logical_or},
    {"&&", 2, logical_and},
    {"or", 2, logical_or},
    {"and", 2, logical_and},
    {"not", 1, [](Values a) { return 1 - std::abs(sign(a)); }},
    {"if", 3, [](Values a) { return std::isnan(a[0]) ? a[0] : (a[0] != 0 ? a[1] : a[2]); }},
    {"min", 2, [](Values a) { return propagate_nan(a, std::min(a[0], a[1])); }},
    {"max", 2, [](Values a) { return propagate_nan(a, std::max(a[0], a[1])); }},
    {"abs", 1, [](Values a) { return std::abs(a[0]); }},
    {"sqrt", 1, [](Values a) { return std::sqrt(a[0]); }},
    {"pow", 2, [](Values a) { return propagate_nan(a, std::pow(a[0], a[1])); }},
    {"exp", 1, [](Values a) { return std::exp(a[0]); }},
    {"log", 1, logarithm},
    {"ln", 1, logarithm},
    {"log10", 1, [](Values a) { return std::log10(a[0]); }},
    {"sin", 1, [](Values a) { return std::sin(a[0]); }},
    {"cos", 1, [](Values a) { return std::cos(a[0]); }},
    {"tan", 1, [](Values a) { return std::tan(a[0]); }},
    {"asin", 1, [](Values a) { return std::asin(a[0]); }},
    {"acos", 1, [](Values a) { return std::acos(a[0]); }},
    {"atan", 1, [](Values a) { return std::atan(a[0]); }},
    {"atan2", 2, [](Values a) { return std::atan2(a[0], a[1]); }},
    {"sinh", 1, [](Values a) { return std::sinh(a[0]); }},
    {"cosh", 1, [](Values a) { return std::cosh(a[0]); }},
    {"tanh", 1, [](Values a) { return std::tanh(a[0]); }},
    {"hypot", 2, [](Values a) { return std::hypot(a[0], a[1]); }},
    {"floor", 1, [](Values a) { return std::floor(a[0]); }},
    {"ceil", 1, [](Values a) { return std::ceil(a[0]); }},
    {"round", 1, [](Values a) { return std::round(a[0]); }},
    {"mod", 2, modulo},
    {"sign", 1, sign},
    {"sgn", 1, sign},
};

}  // namespace

const Function* find_function(std::string_view name) {
  const auto found = std::ranges::find(functions, name, &Function::name);
  return found == functions.end() ? nullptr : &*found;
}

std::string function_names() {
  std::vector<std::string> names;
  for (const Function& function : functions) {
    if (function.name[0] >= 'a' && function.name[0] <= 'z') names.emplace_back(function.name);
  }
  return join(names);
}

}  // namespace sgbem
