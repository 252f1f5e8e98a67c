#pragma once

#include "solver/model/model.h"
#include "solver/post/picture/path.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// The symbols of one row of BoundaryConditions along a path: triangles for a support, on wheels where it holds one
/// direction, a bar for a grip, and arrows for a load or a motion, at the time at which it is largest. An arrow is
/// `unit` long.
std::vector<Picture::Shape> symbols_of(const Model& model, const Condition& condition, const Path& path, double unit);

/// A ring with a cross.
std::vector<Picture::Shape> pivot_symbol(Vec2 position, double unit);

}  // namespace sgbem
