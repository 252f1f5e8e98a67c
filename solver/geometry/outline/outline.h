#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/range.h"
#include "solver/geometry/outline/drawing.h"

namespace sgbem {

/// A chain of edges. Edge i runs from point i to the next. In an `Outline` the material is on its left.
struct Loop {
  struct Edge {
    std::string tag;
    bool shared = false;
    std::array<std::int8_t, 2> marks{};  ///< of its start and its end; see `Drawing::corners`
    std::vector<std::string> other_tags;

    bool has_tag(const std::string& name) const;

    /// Unless it has that already. Of tags that cover the same length, the outputs show the one that comes first.
    void add_tag(const std::string& name, bool first = false);
    bool operator==(const Edge&) const = default;
  };

  std::vector<Vec2> points;
  std::vector<Edge> edges;
  std::optional<int> body;

  bool closed() const { return points.size() == edges.size(); }
  Vec2 end_of(int edge) const { return points[(edge + 1) % count(points)]; }
  void reverse();
  bool operator==(const Loop&) const = default;
};

/// An outer loop and its holes, or one open line.
struct BodyOutline {
  int number = 0;
  std::vector<Loop> loops;
  std::vector<std::string> names;  ///< the tags of its surface cells

  bool closed() const { return loops[0].closed(); }
  bool operator==(const BodyOutline&) const = default;
};

/// The bodies of a drawing, in an order that does not depend on how it was drawn.
struct Outline {
  std::vector<BodyOutline> bodies;
  double height = 0;           ///< z of the plane
  double rounding = 0;         ///< the length by which rounding may have moved a point
  double tolerance = 0;        ///< points closer than this are in the same place
  bool from_surfaces = false;  ///< whether bodies have the numbers of surfaces, which tables may then name
  bool revolved = false;       ///< whether they are the sections of bodies of revolution about x = 0

  /// All tags, in order.
  std::vector<std::string> tags() const;
  int elements() const;
};

/// Finds the bodies of a drawing. Throws if it is not a set of sound outlines.
Outline read_outline(const Drawing& drawing);

/// The same, for a drawing of up to `most_segments`. If it is `revolved`, edges on the axis may be left out.
Outline read_shapes(const Drawing& drawing, int most_segments, bool revolved = false);

/// Starts each loop at its lowest point and sorts holes and bodies.
void put_in_order(Outline& outline);

}  // namespace sgbem
