#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/range.h"
#include "solver/geometry/outline/drawing.h"

namespace sgbem {

/// A closed or open polyline. Edge i runs from point i to the next. In an `Outline`, the material is on the left.
struct Loop {
  struct Edge {
    std::string tag;
    bool shared = false;
    std::array<std::int8_t, 2> marks{};  ///< for the start and end points: 1 for a corner, -1 for smooth, 0 if unknown
    std::vector<std::string> other_tags;

    bool has_tag(const std::string& name) const;

    /// Adds a tag if absent, as the primary `tag` if `first`. Among tags of equal total length, outputs show the first.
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

/// The boundary of one body: an outer loop followed by its holes, or a single open line.
struct BodyOutline {
  int number = 0;
  std::vector<Loop> loops;
  std::vector<std::string> names;  ///< the tags of the body's surface cells
  double thickness = 1;

  bool closed() const { return loops[0].closed(); }
  bool operator==(const BodyOutline&) const = default;
};

/// The bodies of a drawing, in a canonical order that is independent of the order and orientation of the cells.
struct Outline {
  std::vector<BodyOutline> bodies;
  double height = 0;           ///< z of the plane
  double rounding = 0;         ///< the rounding error of the coordinates, as a length
  double tolerance = 0;        ///< the distance below which points coincide
  bool from_surfaces = false;  ///< whether body numbers come from surface cells, so tables may refer to them
  bool revolved = false;       ///< whether the model is axisymmetric about x = 0

  /// Returns all distinct tags, sorted: numbers by value, then names.
  std::vector<std::string> tags() const;
  int elements() const;
};

/// Extracts the bodies of a drawing. Throws if the drawing is not a set of valid outlines.
Outline read_outline(const Drawing& drawing);

/// Like `read_outline`, but allows up to `most_segments` edges. If `revolved`, the drawing may omit edges on the axis.
Outline read_shapes(const Drawing& drawing, int most_segments, bool revolved = false);

/// Imposes the canonical order: starts each loop at its lexicographically lowest point, and sorts holes and bodies.
void put_in_order(Outline& outline);

}  // namespace sgbem
