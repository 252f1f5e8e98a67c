#pragma once

#include "solver/base/range.h"
#include "solver/geometry/solid/primitive.h"
#include "solver/geometry/solid/shells.h"
#include "solver/geometry/solid/triangle.h"

namespace sgbem::solid {

/// A place on an element.
struct Location {
  int element = -1;
  Vec2 at;
};

/// The boundary elements of all bodies. Displacements belong to *nodes*. Tractions and stresses may jump between faces,
/// so they belong to *points*: a node has one on each of its faces. A body's items are consecutive, and so are a
/// face's.
struct Mesh {
  struct Element {
    std::array<int, 6> nodes{};
    std::array<int, 6> points{};
    Triangle shape;
    int face = 0;
    int body = 0;
    int facet = 0;                    ///< the index in its shell
    std::array<int, 3> neighbours{};  ///< the element beyond each edge, or -1
    std::array<double, 3> kinks{};    ///< the angle between the normals at a sharp edge, positive if convex; else 0
    double area = 0;
    double radius = 0;  ///< the largest distance of a node from the centre

    double size() const { return std::sqrt(2 * area); }
    Vec3 centre() const { return shape.at(reference_centre); }
  };

  struct Point {
    int node = 0;
    int face = 0;
    Vec3 normal;
    double area = 0;    ///< the integral of its hat function on the sub-triangles
    Location location;  ///< on one of its elements
  };

  struct Face {
    int body = 0;
    int region = 0;                    ///< the same for faces that join without a sharp edge
    std::vector<int> tags;             ///< that with the smallest area first
    std::optional<Primitive> surface;  ///< none for a free-form face, whose elements are its shape
    std::vector<int> elements;
    std::vector<int> points;

    bool is_plane() const { return surface && surface->is_plane(); }
  };

  struct Body {
    int number = 0;
    bool closed = true;
    int first_node = 0, nodes = 0;
    int first_element = 0, elements = 0;
    double area = 0;
    double volume = 0;
    Vec3 centroid;    ///< of the volume, or of an open surface
    double size = 0;  ///< twice the largest distance of a node from the centroid
  };

  bool has_tag(int element, int tag) const { return contains(faces[elements[element].face].tags, tag); }
  std::vector<int> tagged(int tag) const;  ///< the elements of a tag
  std::vector<int> elements_of(int body) const {
    return index_range(bodies[body].elements, bodies[body].first_element);
  }
  int body_with(int tag) const;  ///< the only body with the tag, or -1
  int body_of_point(int point) const { return faces[points[point].face].body; }
  Vec3 position(int point) const { return nodes[points[point].node]; }
  Vec3 position(const Location& place) const { return elements[place.element].shape.at(place.at); }

  /// Returns the outward normal of the smooth surface.
  Vec3 normal(const Location& place) const;

  /// Returns the signed distance from the smooth surface of a point whose foot is near `place`.
  double height(const Location& place, Vec3 point) const;

  /// Calls `add(position, normal, weight, shape functions)` for the points of a rule of degree 8 on an element.
  template <typename Add>
  void integrate(int element, const Add& add) const {
    const Triangle& shape = elements[element].shape;
    for (const auto& [at, weight] : triangle_rule(8)) {
      const Vec3 area = shape.area_normal(at);
      add(shape.at(at), unit(area), weight * norm(area), shape_functions(at));
    }
  }

  std::vector<Vec3> nodes;
  std::vector<Point> points;
  std::vector<Element> elements;
  std::vector<Face> faces;
  std::vector<Body> bodies;
  std::vector<std::string> tags;  ///< sorted: numbers by value, then names
  double size = 0;                ///< that of the largest body, or the largest distance between two centroids
  double rounding = 0;
  double tolerance = 0;
};

/// Makes an element of each facet. Throws if one is inverted, or a body intersects itself. The angle is in degrees.
Mesh make_mesh(const Shells& shells, double corner_angle);

/// Computes the areas and radii of the elements, the areas and places of the points, and the bodies' measures.
void measure(Mesh& mesh);

}  // namespace sgbem::solid
