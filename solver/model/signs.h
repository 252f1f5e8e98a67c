#pragma once

#include "solver/geometry/outline/drawing.h"
#include "solver/model/setup.h"

namespace sgbem {

/// Gmsh writes -13 for a curve or a surface that is in the group 13 against its direction. If the drawing has such
/// tags, this gives -13 the number 13 wherever `names` has 13 and not -13. It leaves -1, which stands for no tag.
Drawing without_signs(Drawing drawing, const std::vector<std::string>& names);

/// The cells of the tables that name a tag or a body.
std::vector<std::string> named_tags(const Setup& setup);

}  // namespace sgbem
