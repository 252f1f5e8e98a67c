#pragma once

#include <cstdint>

namespace sgbem {

/// The values of the output array ContactStatus. `none` marks a point that is not on a contact edge.
struct Status {
  static constexpr std::int8_t none = 0, open = 1, stick = 2, slip = 3, bonded = 4;
};

}  // namespace sgbem
