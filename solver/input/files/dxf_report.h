#pragma once

#include "solver/input/cad/parts.h"
#include "solver/input/files/dxf.h"
#include "solver/input/files/dxf_strokes.h"

namespace sgbem::dxf {

/// Writes the summary, the warnings and the failure. What a drawing holds for its readers, such as dimensions and
/// centre lines, is only counted in the summary. What may have been meant as outline gets a warning.
void report(const File& file, const std::vector<bool>& chosen, const Strokes& strokes, const Parts& found,
            DxfOutlines& outlines);

}  // namespace sgbem::dxf
