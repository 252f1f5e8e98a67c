#pragma once

#include "solver/filter.h"

namespace sgbem::plugin {

/// Triangulates a line of text in ParaView's font.
Filter::Glyphs TraceText(const std::string& text);

}  // namespace sgbem::plugin
