#include "solver/bem/structure/stiffness.h"

#include "solver/base/error.h"
#include "solver/base/thresholds.h"

namespace sgbem {

bool is_compressed(int elements, bool revolved) { return !revolved && elements >= thresholds().compressed_body; }

double compressed_bytes(int elements) {
  constexpr double bytes_per_element = 3e4;  // the memory of the compressed factorisation per boundary element
  return bytes_per_element * elements;
}

void require_nonsingular(bool nonsingular) {
  if (nonsingular) return;
  throw Error(
      "its stiffness is singular. Check that its supports are not all but parallel, and that no part of it "
      "hangs on a single point or is thinner than a millionth of its length.");
}

}  // namespace sgbem
