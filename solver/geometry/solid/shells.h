#pragma once

#include <functional>
#include <set>

#include "solver/geometry/solid/skin.h"

namespace sgbem::solid {

/// A triangle of the input. Edge k runs from corner k to the next one.
struct Facet {
  std::array<int, 3> corners{};
  std::array<int, 3> middles{-1, -1, -1};  ///< the mid-side node of each edge, or -1 if the input has none
  std::vector<std::string> tags;
  int cad_face = 0;
  bool shared = false;  ///< whether it lies between two regions of volume cells

  void reverse() {
    std::swap(corners[1], corners[2]);
    std::swap(middles[0], middles[2]);
  }
};

/// The boundary of one body: an outer shell with its cavities, whose normals point out of the material; or one open
/// surface.
struct Shell {
  int number = 0;
  std::vector<std::string> names;  ///< the tags of its volume cells
  std::vector<Facet> facets;
  std::optional<Vec3> hole;  ///< a point on the border, if the surface is open
};

/// The bodies of a solid input, in the order of their numbers.
struct Shells {
  std::vector<Vec3> points;
  int given_points = 0;  ///< the later ones are interpolated, such as the centre of a curved quadrilateral
  std::vector<Shell> bodies;
  double rounding = 0;      ///< the rounding error of the coordinates, as a length
  double tolerance = 0;     ///< the distance below which points coincide
  bool are_filled = false;  ///< whether the bodies come from volume cells
};

/// Divides the cells into triangles, and sorts these into bodies. Throws at a degenerate cell, a non-manifold edge or a
/// one-sided surface.
Shells read_shells(const Drawing& drawing);

/// Returns for each edge of each facet 3 * facet + edge of its other side, or -1 unless it has exactly two sides.
std::vector<std::array<int, 3>> twin_edges(const std::vector<Facet>& facets);

/// Returns the positions of a facet's corners, which are the same for both sides of a shared facet.
std::set<Vec3> corner_set(const Shells& shells, const Facet& facet);

/// Calls `may_merge` for the two sides of each shared facet, with their bodies. Bodies for which it always agrees are
/// merged, and keep the lowest number. Returns the index of an original body for each resulting one.
std::vector<int> weld(Shells& shells, const std::function<bool(std::array<int, 2>, std::array<Facet*, 2>)>& may_merge);

}  // namespace sgbem::solid
