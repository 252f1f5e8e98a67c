#pragma once

#include "solver/geometry/outline/drawing.h"
#include "solver/model/setup.h"

namespace sgbem {

/// Gmsh writes -13 for a curve or surface that belongs to physical group 13 with reversed orientation. If the drawing
/// has such signed tags, replaces -n by n wherever `names` contains n but not -n. The tag -1 (no tag) is kept.
Drawing strip_tag_signs(Drawing drawing, const std::vector<std::string>& names);

/// Returns the cells of all the set-up's tables that refer to a tag or a body.
std::vector<std::string> referenced_tags(const Setup& setup);

}  // namespace sgbem
