#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// The boundary elements of all bodies in flat arrays, with the smooth curve through their nodes.
struct Mesh {
  struct Node {
    Vec2 place;     ///< relative to `origin`
    Vec2 position;  ///< as it was drawn
    int body = 0;
    int before = -1;  ///< the element that ends here; -1 at the start of an open line
    int after = -1;
    double turn = 0;  ///< radians, positive where the body is convex
    bool corner = true;
    Vec2 normal;  ///< of the smooth curve; a mean at a corner
  };

  struct Element {
    std::array<int, 2> nodes{};
    int body = 0;
    int tag = 0;  ///< an index into `tags`: of the element's tags, the one that covers the least length
    double length = 0;
    Vec2 tangent;
    Vec2 normal;
    double curvature = 0;           ///< the curve's mean, positive where the body is convex
    std::array<double, 2> tilts{};  ///< radians between the curve and the chord at the two ends, positive outward
    int others = 0;                 ///< an index into `other_tags`

    bool has_tags_of(const Element& other) const { return tag == other.tag && others == other.others; }
  };

  /// Ranges of the arrays. In a closed body, element i of the range starts at node i of the range.
  struct Body {
    int number = 0;
    int first_node = 0;
    int nodes = 0;
    int first_element = 0;
    int elements = 0;

    bool closed() const { return nodes == elements; }
  };

  Vec2 origin;
  double height = 0;
  double rounding = 0;
  double tolerance = 0;
  std::vector<std::string> tags;
  std::vector<Node> nodes;
  std::vector<Element> elements;
  std::vector<Body> bodies;
  std::vector<std::vector<int>> other_tags{std::vector<int>()};  ///< the sets of further tags that elements have
  bool revolved = false;  ///< whether the bodies are those of revolution about x = 0

  // A plane body has unit thickness. In its place a body of revolution has a *girth*, the circumference at each point,
  // so its areas and forces are totals. An element on the axis only closes its loop, and has no area.
  double circumference(int node) const { return revolved ? 2 * pi * std::max(nodes[node].position.x, 0.0) : 1; }
  double circumference(int element, double xi) const {
    return revolved
               ? std::lerp(circumference(elements[element].nodes[0]), circumference(elements[element].nodes[1]), xi)
               : 1;
  }
  double circumference_at(Vec2 place) const { return revolved ? 2 * pi * std::max(origin.x + place.x, 0.0) : 1; }
  double area(int element) const { return elements[element].length * circumference(element, 0.5); }
  /// The integral of one end's shape function over that area.
  double tributary_area(int element, int end) const {
    return elements[element].length / 2 * circumference(element, (1 + end) / 3.0);
  }
  bool is_on_axis(int element) const { return area(element) == 0; }

  Vec2 end(int element, int which) const { return nodes[elements[element].nodes[which]].place; }

  // A place on an element is given by its local coordinate xi, from 0 at its start to 1 at its end. The "arc" is the
  // element's piece of the curve: a line, a circular arc or a piece of a spline.
  Vec2 on_chord(int element, double xi) const { return lerp(end(element, 0), end(element, 1), xi); }
  Vec2 on_arc(int element, double xi) const;
  Vec2 arc_normal(int element, double xi) const;
  double arc_length(int element) const;
  Vec2 arc_centroid(int element) const;
  Vec2 centre_of_curvature(int element) const;

  /// The element beyond end 0 or 1, or -1.
  int neighbour(int element, int which) const {
    const Node& node = nodes[elements[element].nodes[which]];
    return which == 0 ? node.before : node.after;
  }

  bool has_tag(int element, int tag) const {
    return elements[element].tag == tag || contains(other_tags[elements[element].others], tag);
  }
  std::vector<int> tags_of(int element) const;

  /// The elements with a tag, in order.
  std::vector<int> tagged(int tag) const;

  /// The one body that has a tag, or -1 if several have it.
  int body_with(int tag) const;

  /// Released names of `circumference` and `circumference_at`.
  double girth(int node) const { return circumference(node); }
  double girth(int element, double xi) const { return circumference(element, xi); }
  double girth_at(Vec2 place) const { return circumference_at(place); }
};

/// A turn of less than `corner_angle` degrees is part of a smooth curve, unless it is marked as a corner, or is a lone
/// kink between lines or circles.
Mesh make_mesh(const Outline& outline, double corner_angle);

}  // namespace sgbem
