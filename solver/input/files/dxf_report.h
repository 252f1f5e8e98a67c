#pragma once

#include "solver/input/cad/parts.h"
#include "solver/input/files/dxf.h"
#include "solver/input/files/dxf_expansion.h"

namespace sgbem::dxf {

/// Fills in the summary, warnings and failure of `outlines`. Annotations, such as dimensions and centre lines, are only
/// counted in the summary. Anything omitted that may have been meant as an outline gets a warning.
void report(const File& file, const std::vector<bool>& chosen, const ExpandedCurves& curves, const Parts& found,
            DxfOutlines& outlines);

}  // namespace sgbem::dxf
