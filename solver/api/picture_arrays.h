#pragma once

#include "solver/filter.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Returns the port Setup. `font` may be empty.
DataSet picture_arrays(const Picture& picture, const std::function<Filter::Glyphs(const std::string&)>& font);

}  // namespace sgbem
