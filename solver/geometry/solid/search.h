#pragma once

#include "solver/geometry/solid/mesh.h"
#include "solver/geometry/solid/tree.h"

namespace sgbem::solid {

/// Returns the corners of one of an element's sub-triangles.
inline std::array<Vec3, 3> corners_of(const Mesh& mesh, int element, int sub) {
  const auto [a, b, c] = on_sub_triangle(mesh.elements[element].nodes, sub);
  return {mesh.nodes[a], mesh.nodes[b], mesh.nodes[c]};
}

/// Geometric queries on a set of elements.
class SurfaceSearch {
 public:
  struct Hit : Location {
    double distance = infinity;
  };

  SurfaceSearch(const Mesh& mesh, std::vector<int> elements);

  const std::vector<int>& elements() const { return elements_; }
  const Box3& bounds() const { return tree_.bounds(); }

  /// Calls `visit(element)` for the elements within `radius` of a point, and for some others. It may reduce `radius`.
  template <typename Visit>
  void within(Vec3 point, const double& radius, const Visit& visit) const {
    tree_.search(point, radius, [&](int item) { visit(elements_[item]); });
  }

  /// Returns the closest point within `radius`, on an element that `accepts` if that is given.
  Hit closest(Vec3 point, double radius = infinity, const std::function<bool(int element)>& accepts = {}) const;

  /// Returns the closest point of a closed surface, with a distance that is negative inside it.
  Hit signed_closest(Vec3 point, double radius = infinity) const;

  /// Returns the thickness of a closed surface: the distance along the inward normal to the other side.
  double depth(const Location& place) const;

 private:
  const Mesh& mesh_;
  std::vector<int> elements_;
  Tree tree_;
};

}  // namespace sgbem::solid
