#pragma once

#include "solver/filter.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

// Field array of the Boundary port, from which SGBEMInterior rebuilds the model. For each elastic body, it holds the
// body's first point, its number of points, its shear modulus and its plane-strain Poisson's ratio.
constexpr const char* elastic_bodies_array = "ElasticBodies";
/// Field array, in large sliding: the x and y of the pivot, the x and y of the translation, and the rotation angle.
constexpr const char* placements_array = "Placements";
/// Field array, with body loads: bx, by, spin and expansion in the body's axes, for the displacement and then for the
/// stress.
constexpr const char* body_loads_array = "BodyLoadLevels";
/// Point array, with viscosity: u + chi du/dt.
constexpr const char* fictitious_array = "FictitiousDisplacement";

/// Returns the position at which a point is drawn. `scale` magnifies its displacement relative to the body's frame.
inline Vec2 magnified(Vec2 position, Vec2 displacement, const Placement& placement, double scale) {
  const Vec2 rigid = placement.displacement(position);
  return position + rigid + scale * (displacement - rigid);
}

/// Returns the ports Boundary and Contact. `scale` magnifies the displacement and the wear in their points.
std::array<DataSet, 2> frame_arrays(const Solution& solution, const Frame& frame, double scale, bool text_tags);

DataSet history_arrays(const History& history);

/// Returns the port Setup. `font` may be empty.
DataSet picture_arrays(const Picture& picture, const std::function<Filter::Glyphs(const std::string&)>& font);

}  // namespace sgbem
