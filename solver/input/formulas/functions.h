#pragma once

#include <string>
#include <string_view>

namespace sgbem {

/// An operator or function available in formulas. A NaN argument gives NaN, except in the branch that `if` skips.
struct Function {
  std::string_view name;
  int arguments;  ///< the number of arguments
  double (*evaluate)(const double*);
};

/// Looks up a function by its lower-case name or operator symbol; unary minus is "(-)". Returns null if unknown.
const Function* find_function(std::string_view name);

/// Returns the list of function names, for error messages.
std::string function_names();

}  // namespace sgbem
