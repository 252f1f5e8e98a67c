#pragma once

#include <cstdint>
#include <vector>

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// A convex corner, or the end of an open line, at which the distance to another edge has a local minimum. A corner has
/// a whole cone of normals, so the other edge's normal is used. A corner in a notch gets one `Tip` per notch face.
struct Tip {
  int corner = 0;  ///< the mesh node of the sharp corner that indents the other body
  int face = 0;    ///< the element onto which the corner projects
  double xi = 0;   ///< local coordinate of the projection on `face`
  Vec2 normal;     ///< contact normal, pointing out of the corner's body
  double gap = 0;
  double slope = 0;        ///< sine of the smaller angle between the corner's two faces and the other edge
  bool on_corner = false;  ///< whether the closest point is another corner; the normal then joins the two

  /// Whether only the corner itself touches. Otherwise one of its faces lies flat on the other edge, as under a punch.
  bool is_pointed() const;
};

/// Returns a `Tip` for each local minimum of the distance from a convex corner of `edge` to the elements `other`.
std::vector<Tip> find_tips(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other);

/// A chamfer is a straight face that rises from a corner whose other face lies flat on the opposite edge. It is sharp
/// if `is_sharp` holds for that corner, and otherwise shallow.
enum class Chamfer : std::int8_t { none, shallow, sharp };

/// Returns the kind of chamfer to which each element of the mesh belongs.
std::vector<Chamfer> find_chamfers(const Mesh& mesh, const std::vector<Tip>& tips);

}  // namespace sgbem
