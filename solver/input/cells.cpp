#include "solver/input/cells.h"

#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {

void require(bool holds, const std::string& name, double value, const std::string& rule) {
  if (!holds || !std::isfinite(value))
    throw Error(name + " is " + exact_text(value) + ", but it must be " + rule + ".");
}

}  // namespace sgbem
