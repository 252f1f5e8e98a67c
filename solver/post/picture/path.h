#pragma once

#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// Elements that follow each other, by the length along them.
class Path {
 public:
  struct Place {
    Vec2 position;
    Vec2 normal;
  };

  Path(const Mesh& mesh, std::vector<int> elements);

  double length() const { return starts_.back(); }
  int body() const { return mesh_->elements[elements_[0]].body; }
  Place at(double s) const;

  /// At least `fewest` places, evenly spread and about `spacing` apart.
  std::vector<Place> spread(double spacing, int fewest) const;

  /// A polyline that looks like the curve, `inward` of it.
  std::vector<Vec2> polyline(double inward = 0) const;

 private:
  const Mesh* mesh_;
  std::vector<int> elements_;
  std::vector<double> starts_{0};
};

/// The connected pieces of some elements, the longest first.
std::vector<Path> paths_of(const Mesh& mesh, const std::vector<int>& elements);

}  // namespace sgbem
