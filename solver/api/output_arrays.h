#pragma once

#include "solver/api/arrays.h"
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
/// Point array: 1 in the exempt zone of a singular point, and otherwise 0.
constexpr const char* singular_array = "Singular";
/// Field array, with singular points: the body's number, the x and y of the centre, and the radius of each exempt zone.
constexpr const char* exempt_zones_array = "ExemptZones";
/// Cell array: the angles between the smooth curve and the element at its two ends.
constexpr const char* tilts_array = "Tilts";

/// Returns the point array Stress, whose components are in the order of VTK's symmetric tensors.
template <typename Value>
Array stress_array(int size, const Value& value) {
  return make_array("Stress", size, [&](int i) {
    const Stress stress = value(i);
    return std::array{stress.xx, stress.yy, stress.zz, stress.xy, 0.0, 0.0};
  });
}

/// Returns the number of straight pieces that draw an element's curve smoothly.
inline int drawn_pieces(std::array<double, 2> tilts) {
  constexpr double max_turning = 0.06;  // of a piece, in radians
  return std::clamp(static_cast<int>(std::ceil((std::abs(tilts[0]) + std::abs(tilts[1])) / max_turning)), 1, 64);
}

/// Returns the position at which a point is drawn. `scale` magnifies its displacement relative to the body's frame.
inline Vec2 magnified(Vec2 position, Vec2 displacement, const Placement& placement, double scale) {
  const Vec2 rigid = placement.displacement(position);
  return position + rigid + scale * (displacement - rigid);
}

/// Returns the ports Boundary and Contact. `scale` magnifies the displacement and the wear in their points.
std::array<DataSet, 2> frame_arrays(const Solution& solution, const Frame& frame, double scale, bool text_tags);

/// Returns the names of the two sides of each pair, by its number. A number that no pair has gets empty names.
Array pair_names(const std::vector<Pair>& pairs, const std::vector<int>& numbers);

DataSet history_arrays(const History& history);

/// Collects the cell arrays of the port Setup.
class PictureCells {
 public:
  using Colour = std::array<std::uint8_t, 3>;

  /// Adds a cell, by default in the colour of its role.
  void add(Picture::Role role, const std::string& tag, const std::string& text, int body,
           std::optional<Colour> colour = {});

  Arrays arrays() const;

 private:
  std::vector<std::string> roles_, tags_, texts_;
  std::vector<int> bodies_;
  std::vector<Colour> colours_;
};

/// Returns the port Setup. `font` may be empty.
DataSet picture_arrays(const Picture& picture, const std::function<Filter::Glyphs(const std::string&)>& font);

}  // namespace sgbem
