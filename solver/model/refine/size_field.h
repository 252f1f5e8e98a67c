#pragma once

#include <optional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// A source of the mesh size field: prescribes `size` on a segment, and sizes that grow with the distance from it.
struct SizeSource {
  Vec2 from;
  Vec2 to;
  double size = 0;
  double slow_growth_radius = 0;  ///< the size grows slowly within this distance, where a contact zone will spread
};

class SizeField {
 public:
  explicit SizeField(std::vector<SizeSource> sources = {});

  /// Returns the element size at `place`: the minimum of `size` and of all prescribed sizes, grown with their distance.
  /// `slope` is the size gradient, which equals the logarithm of the length ratio of adjacent elements.
  double size_at(Vec2 place, double slope, double size) const;

 private:
  std::vector<SizeSource> sources_;
  std::optional<SortedBoxTree> tree_;
  double min_size_ = infinity;
  double max_slow_radius_ = 0;  ///< the largest distance around any refined segment within which sizes grow slowly
};

/// Returns the default local element sizes: fine at corners, tag ends, tight curves, thin walls and likely contacts.
std::vector<SizeSource> automatic_sources(const Mesh& mesh);

}  // namespace sgbem
