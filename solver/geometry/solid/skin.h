#pragma once

#include "solver/base/vec3.h"
#include "solver/geometry/outline/drawing.h"

// The cells of a solid input. A surface cell lists its points around its border, and `Drawing::corners` marks those
// inside a curved edge with -1.
namespace sgbem::solid {

inline Vec3 position_of(const Drawing& drawing, int point) {
  return {drawing.points[point].x, drawing.points[point].y, drawing.heights.empty() ? 0 : drawing.heights[point]};
}

/// Returns whether a drawing has volume cells, or surface cells that are not all parallel.
bool is_solid(const Drawing& drawing);

/// Replaces the volume cells by the faces that bound each connected region of them, with the tags of the surface cells
/// on those faces. Regions end where the cells' number changes, and at surface cells. Each gets points of its own, and
/// faces between two are marked as shared. Other surface cells are kept, and lines are dropped.
Drawing skin_of(const Drawing& drawing);

}  // namespace sgbem::solid
