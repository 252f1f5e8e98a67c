#include "solver/base/memory.h"

#include "solver/base/error.h"
#include "solver/base/platform/system.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

std::string gibibytes(double bytes) { return to_text(std::round(bytes / 0x1p30 * 100) / 100) + " GiB"; }

}  // namespace

void require_memory(double bytes, const std::string& what, const std::string& remedy) {
  constexpr double min_checked_bytes = 0x1p25;  // reading /proc would slow small models down
  if (bytes < min_checked_bytes) return;
  const double available = available_memory();
  if (bytes > available) {
    throw Error(what + " would need about " + gibibytes(bytes) + " of memory, and " + gibibytes(available) +
                " are available. " + remedy);
  }
}

}  // namespace sgbem
