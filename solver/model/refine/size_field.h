#pragma once

#include <optional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/mesh.h"

namespace sgbem {

/// Asks for elements of `size` along a segment, and for larger ones with the distance from it.
struct SizeSource {
  Vec2 from;
  Vec2 to;
  double size = 0;
  double gentle_reach = 0;  ///< up to this distance sizes grow slowly, since a contact will spread here

  /// `slope` is the logarithm of the ratio of neighbouring elements.
  double size_at(Vec2 place, double slope) const;
};

class SizeSources {
 public:
  explicit SizeSources(std::vector<SizeSource> sources = {});

  /// The least that any of them asks for, or `size` if that is less.
  double size_at(Vec2 place, double slope, double size) const;

 private:
  std::vector<SizeSource> sources_;
  std::optional<ScatteredBoxes> tree_;
  double smallest_ = infinity;
  double gentlest_ = 0;  ///< the longest gentle reach
};

/// What a good mesh needs by itself: small elements at corners, at ends of tags, on tight curves, along thin walls, and
/// where edges face each other.
std::vector<SizeSource> automatic_sources(const Mesh& mesh);

}  // namespace sgbem
