#pragma once

#include "solver/model/model.h"
#include "solver/post/picture/element_path.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Returns the symbols of one row of BoundaryConditions along a path: triangles for a support, on rollers if it
/// constrains only one direction; a bar for a grip; and arrows for a load or a prescribed displacement, at the time of
/// its largest magnitude. `unit` is the length of the longest arrow.
std::vector<Picture::Shape> symbols_of(const Model& model, const Condition& condition, const ElementPath& path,
                                       double unit);

/// Returns a circle with a cross, which marks a pivot. `unit` is the length of the longest load arrow.
std::vector<Picture::Shape> pivot_symbol(Vec2 position, double unit);

/// Draws the bodies hatched as in a section drawing (rigid ones cross-hatched), with symbols and labels for the set-up.
/// Of the contact pairs that FindContacts detects, only the edges that touch or nearly touch are highlighted.
Picture draw_model(const Model& model);

}  // namespace sgbem
