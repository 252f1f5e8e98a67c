#pragma once

#include <functional>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// Two edges face each other if their normals satisfy n1.n2 <= -this, so are within 78 degrees of opposite. The value
/// excludes perpendicular sides, but includes as much of a roller's flank as can come into contact.
constexpr double min_facing_cosine = 0.21;

/// A spatial index for finding the elements, out of a given set, that face a point. A large set is binned by normal
/// direction, with a bounding volume hierarchy for each bin.
class ElementSearch {
 public:
  /// Stores a reference to `elements`, which must outlive this object.
  ElementSearch(const Mesh& mesh, const std::vector<int>& elements);

  /// Returns the nearest element whose normal n has n.normal <= -min_cosine, or -1. A zero `normal` accepts all.
  int nearest(Vec2 point, Vec2 normal = {}, double min_cosine = min_facing_cosine) const;

  /// Visits a superset of the elements within `radius` with n.normal <= -min_cosine. `visit` may reduce `radius`.
  void search(Vec2 point, Vec2 normal, double min_cosine, const double& radius,
              const std::function<void(int element)>& visit) const;

  /// Returns a superset of the elements in the strip left of line 0 and right of line 1, each a point and a direction.
  std::vector<int> between(const std::array<Vec2, 2>& points, const std::array<Vec2, 2>& directions) const;

 private:
  /// The elements whose normals fall into one angular bin.
  struct Sector {
    Vec2 direction;
    std::vector<int> members;  ///< indices into `elements_`
    BoxTree tree;
  };

  int nearest_of(const std::vector<int>& elements, Vec2 point, Vec2 normal, double min_cosine) const;
  std::vector<int> sorted_elements(std::vector<int> members) const;

  const Mesh& mesh_;
  const std::vector<int>& elements_;
  std::vector<Sector> sectors_;  ///< empty if the search is by brute force
};

}  // namespace sgbem
