#pragma once

#include <cstdint>
#include <vector>

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// A convex corner, or the end of an open line, that points at another edge: their distance has a minimum there.
///
/// A corner has a whole fan of normals, so the other side's normal holds. In a notch, one corner has a tip for each
/// face.
struct Tip {
  int corner = 0;  ///< a node of the mesh
  int face = 0;    ///< the element that it points at
  double xi = 0;   ///< where on that element
  Vec2 normal;     ///< out of the corner's body
  double gap = 0;
  double slope = 0;        ///< the sine of the angle at which the corner's flatter face leaves the other edge
  bool on_corner = false;  ///< whether it points at another corner, and the normal is the line between the two

  /// Whether the corner touches alone. Otherwise one of its faces lies flat on the other edge, as under a punch.
  bool is_pointed() const;
};

/// The corners at the ends of the elements `edge` that point at the elements `other`.
std::vector<Tip> find_tips(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other);

/// A chamfer is a straight face that rises from a corner whose other face lies flat on the other side.
enum class Chamfer : std::int8_t { none, shallow, sharp };

/// By element of the mesh.
std::vector<Chamfer> find_chamfers(const Mesh& mesh, const std::vector<Tip>& tips);

}  // namespace sgbem
