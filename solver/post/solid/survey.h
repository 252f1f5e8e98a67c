#pragma once

#include "solver/post/solid/singular_edges.h"
#include "solver/post/solid/snapshot.h"

namespace sgbem::solid {

/// The largest value of a field outside the exempt zones.
struct Highest {
  double value = 0;
  int point = -1;  ///< the nearest one; -1 if there is no regular point
  Vec3 position;
  double time = 0;
  bool is_inside = false;
  bool is_on_flank = false;  ///< whether it lies at the rim of an exempt zone, toward which the field rises
};

/// Where a `Highest` is sought: on the faces of a tag, or without one throughout bodies.
struct Region {
  int tag = -1;
  std::vector<int> bodies;

  bool has(const Mesh& mesh, int point) const {
    const Mesh::Face& face = mesh.faces[mesh.points[point].face];
    return (tag < 0 || contains(face.tags, tag)) && (bodies.empty() || contains(bodies, face.body));
  }
};

/// Returns the largest value on the points of a region.
Highest highest_on_surface(const Mesh& mesh, const Region& region, const std::vector<bool>& is_exempt,
                           const std::function<double(int point)>& value);

/// Returns the highest regular stress of a region's elastic bodies.
Highest highest_stress(const Model& model, const Depths& depths, const Snapshot& snapshot,
                       const std::vector<bool>& is_exempt, Region region, TensorMeasure measure);

}  // namespace sgbem::solid
