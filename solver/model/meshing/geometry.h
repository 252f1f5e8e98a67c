#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {

/// A point of the geometry, given by its arc length `s` from the start of a contour (a closed loop or an open line).
struct CurvePoint {
  int contour = 0;
  double s = 0;
};

/// The smooth boundary curves of a model, from which meshes are generated. The input points need not become nodes.
class Geometry {
 public:
  /// A contour: one closed loop or open line. On a loop, the arc length is periodic and may exceed `length()`.
  struct Contour {
    int body = 0;
    int first = 0;   ///< the index, among the elements of `curves()`, of the first segment of this loop or line
    int pieces = 0;  ///< the number of curve segments between consecutive input points
    bool closed = false;
    std::vector<double> starts;       ///< the arc length at the start of each curve segment, then the total length
    std::vector<double> breakpoints;  ///< arc lengths of mandatory nodes: corners, ends of tags, lines and arcs

    double length() const { return starts.back(); }
    double wrapped(double s) const {
      return closed ? s - length() * std::floor(s / length()) : std::clamp(s, 0.0, length());
    }
  };

  /// A point of the geometry, given by a curve segment (an element of `curves()`) and a local coordinate in [0, 1].
  struct LocalPoint {
    int piece = 0;
    double xi = 0;
  };

  /// The shape of a single curved element fitted to an interval of a boundary curve, and the errors of that fit.
  struct Fit {
    std::array<double, 2> tilts{};  ///< the tangent-chord angles at both ends in radians, positive bulging outward
    double deviation = 0;           ///< the maximum distance from the element to the input points within the interval
    double normal_error = 0;  ///< the maximum angle, in radians, between the element's and the input points' normals
    double slope = 0;         ///< the maximum slope of the unresolved roughness, after subtracting round-off
  };

  /// The edges of one body that have the same primary tag (`Mesh::Element::tag`).
  struct Side {
    int body = 0;
    int tag = 0;

    static Side of(const Mesh::Element& element) { return {element.body, element.tag}; }
    auto operator<=>(const Side&) const = default;
  };

  struct Nearest {
    CurvePoint point;
    double gap = 0;  ///< the signed distance; negative behind the edge, inside the material
  };

  /// `curves` is the mesh through the input points. Each of its elements is one segment ("piece") of the boundary.
  explicit Geometry(Mesh curves);

  const Mesh& curves() const { return curves_; }
  const std::vector<Contour>& contours() const { return contours_; }
  double body_size(int body) const { return sizes_[body]; }

  /// Converts an arc length to a curve segment and local coordinate. A point between two segments is on the second.
  LocalPoint locate(CurvePoint point) const;
  Vec2 place(CurvePoint point) const;
  Vec2 normal(CurvePoint point) const;
  double curvature(CurvePoint point) const { return curves_.elements[locate(point).piece].curvature; }
  Side side(CurvePoint point) const;
  Fit fit(int contour, double from, double to) const;

  /// Returns the point of `side` closest to `place` within `reach`, skipping segments whose normal is along `normal`.
  std::optional<Nearest> nearest(Vec2 place, Vec2 normal, Side side, double reach) const;

 private:
  struct Index {
    std::vector<int> pieces;
    BoxTree tree;
  };

  void add_contour(int first);
  void find_breakpoints(Contour& contour) const;
  const Index& index_of(Side side) const;

  Mesh curves_;
  std::vector<Contour> contours_;
  std::vector<double> sizes_;
  mutable std::map<Side, Index> indices_;
};

}  // namespace sgbem
