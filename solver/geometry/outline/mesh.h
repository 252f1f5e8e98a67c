#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/geometry/outline/outline.h"

namespace sgbem {

/// The boundary elements of all bodies in flat arrays, and the piecewise smooth curve that interpolates their nodes.
struct Mesh {
  struct Node {
    Vec2 place;     ///< coordinates relative to `origin`
    Vec2 position;  ///< absolute coordinates, as in the input
    int body = 0;
    int before = -1;  ///< the element that ends here; -1 at the start of an open line
    int after = -1;   ///< the element that starts here; -1 at the end of an open line
    double turn = 0;  ///< the turning angle in radians, positive where the body is convex
    bool corner = true;
    Vec2 normal;  ///< the curve's outward normal; at a corner, the mean of both sides
  };

  struct Element {
    std::array<int, 2> nodes{};
    int body = 0;
    int tag = 0;  ///< index into `tags`; of several tags, the one with the smallest total length
    double length = 0;
    Vec2 tangent;
    Vec2 normal;
    double curvature = 0;           ///< the mean curvature, positive where the body is convex
    std::array<double, 2> tilts{};  ///< tangent-chord angles at both ends in radians, positive bulging outward
    int others = 0;                 ///< an index into `other_tags`

    bool has_tags_of(const Element& other) const { return tag == other.tag && others == other.others; }
  };

  /// A body's index ranges in `nodes` and `elements`. In a closed body, its i-th element starts at its i-th node.
  struct Body {
    int number = 0;
    int first_node = 0;
    int nodes = 0;
    int first_element = 0;
    int elements = 0;
    double thickness = 1;  ///< out of the plane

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
  std::vector<std::vector<int>> other_tags{std::vector<int>()};  ///< the distinct sets of additional element tags
  bool revolved = false;                                         ///< whether the model is axisymmetric about x = 0

  // The circumference is the out-of-plane measure, so that areas and forces are totals: 2 pi r if axisymmetric, and the
  // body's thickness in a plane model. An element on the axis only closes its loop, and has zero area.
  double circumference(int node) const {
    return revolved ? 2 * pi * std::max(nodes[node].position.x, 0.0) : bodies[nodes[node].body].thickness;
  }
  double circumference(int element, double xi) const {
    return revolved
               ? std::lerp(circumference(elements[element].nodes[0]), circumference(elements[element].nodes[1]), xi)
               : bodies[elements[element].body].thickness;
  }
  double circumference_at(Vec2 place, int body) const {
    return revolved ? 2 * pi * std::max(origin.x + place.x, 0.0) : bodies[body].thickness;
  }
  /// Returns the part of an element's thickness over which it can touch another element. It is 1 if axisymmetric.
  double shared_thickness(int element, int other) const {
    return std::min(1.0, bodies[elements[other].body].thickness / bodies[elements[element].body].thickness);
  }
  double area(int element) const { return elements[element].length * circumference(element, 0.5); }
  /// Returns the integral, over the element's area, of the shape function of end 0 or 1.
  double tributary_area(int element, int end) const {
    return elements[element].length / 2 * circumference(element, (1 + end) / 3.0);
  }
  bool is_on_axis(int element) const { return area(element) == 0; }

  Vec2 end(int element, int which) const { return nodes[elements[element].nodes[which]].place; }

  // The local coordinate xi runs from 0 at an element's start to 1 at its end. The "arc" is the element's segment of
  // the interpolating curve: straight, a circular arc or a spline segment.
  Vec2 on_chord(int element, double xi) const { return lerp(end(element, 0), end(element, 1), xi); }
  Vec2 on_arc(int element, double xi) const;
  Vec2 arc_normal(int element, double xi) const;
  double arc_length(int element) const;
  Vec2 arc_centroid(int element) const;
  Vec2 centre_of_curvature(int element) const;

  /// Returns the adjacent element at end 0 or 1, or -1 at the end of an open line.
  int neighbour(int element, int which) const {
    const Node& node = nodes[elements[element].nodes[which]];
    return which == 0 ? node.before : node.after;
  }

  bool has_tag(int element, int tag) const {
    return elements[element].tag == tag || contains(other_tags[elements[element].others], tag);
  }
  std::vector<int> tags_of(int element) const;

  /// Returns the elements that have the tag, in ascending order.
  std::vector<int> tagged(int tag) const;

  /// Returns the index of the body that has the tag, or -1 unless exactly one body has it.
  int body_with(int tag) const;

  /// Aliases of `circumference` and `circumference_at`, kept for compatibility with the released API.
  double girth(int node) const { return circumference(node); }
  double girth(int element, double xi) const { return circumference(element, xi); }
  double girth_at(Vec2 place) const { return circumference_at(place, 0); }
};

/// Creates one element per edge of the outline, and fits the curve. A node with a turning angle below `corner_angle`
/// degrees is smooth, unless it is marked as a corner or is an isolated kink between straight lines or circular arcs.
Mesh make_mesh(const Outline& outline, double corner_angle);

}  // namespace sgbem
