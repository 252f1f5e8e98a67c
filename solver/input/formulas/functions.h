#pragma once

#include <string>
#include <string_view>

namespace sgbem {

/// An operator or a function of formulas. An argument that is not a number gives a result that is none, except in the
/// branch that `if` passes over.
struct Function {
  std::string_view name;
  int arguments;
  double (*evaluate)(const double*);
};

/// By its lower-case name or its sign; the minus before a value is "(-)". Null if there is none.
const Function* find_function(std::string_view name);

/// The names, for messages.
std::string function_names();

}  // namespace sgbem
