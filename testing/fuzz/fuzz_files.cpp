// Feeds arbitrary bytes to the DXF and Gmsh readers. Only sgbem::Error may be thrown.
#include <cstdint>

#include "solver/base/error.h"
#include "solver/geometry/outline/outline.h"
#include "solver/input/files/dxf.h"
#include "solver/input/files/gmsh.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  using namespace sgbem;
  const std::string bytes(data, data + size);
  try {
    if (bytes.starts_with('$')) {
      read_outline(read_gmsh(bytes).drawing);
    } else {
      Dxf(bytes).outlines({.join_tolerance = size % 3 == 0 ? 0.5 : 0, .fill_points = {{1, 1}}});
    }
  } catch (const Error&) {
    // Rejecting the input is a valid outcome.
  }
  return 0;
}
