#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem::plugin {

/// The triangles of a line of text in ParaView's font, fitted into the middle of a plate.
std::vector<std::array<Vec2, 3>> LettersOn(const std::string& text, const Box& plate);

}  // namespace sgbem::plugin
