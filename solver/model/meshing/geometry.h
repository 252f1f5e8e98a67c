#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {

/// A point of the geometry, given by its arc length `s` from the start of a contour.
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
    int first = 0;   ///< the index of the contour's first piece in `curves()`
    int pieces = 0;  ///< the number of pieces
    bool closed = false;
    std::vector<double> starts;       ///< the arc length at the start of each piece, followed by the total length
    std::vector<double> breakpoints;  ///< arc lengths of mandatory nodes: corners, ends of tags, lines and arcs

    double length() const { return starts.back(); }
    double wrapped(double s) const {
      return closed ? s - length() * std::floor(s / length()) : std::clamp(s, 0.0, length());
    }
  };

  /// A point of the geometry, given by a piece (an element of `curves()`) and a local coordinate in [0, 1].
  struct LocalPoint {
    int piece = 0;
    double xi = 0;
  };

  /// The shape of a single curved element fitted to an interval of a contour, and the errors of that fit.
  struct Fit {
    std::array<double, 2> tilts{};  ///< see `Mesh::Element::tilts`
    double deviation = 0;           ///< the maximum distance from the element to the input points within the interval
    double normal_error = 0;  ///< the maximum angle between the normals at those points and the element's, in radians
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

  /// `curves` is the mesh through the input points. Each of its elements is one piece of the piecewise curves.
  explicit Geometry(Mesh curves);

  const Mesh& curves() const { return curves_; }
  const std::vector<Contour>& contours() const { return contours_; }
  double body_size(int body) const { return sizes_[body]; }

  /// Converts an arc length to a piece and local coordinate. A point between two pieces belongs to the second.
  LocalPoint locate(CurvePoint point) const;
  Vec2 place(CurvePoint point) const;
  Vec2 normal(CurvePoint point) const;
  double curvature(CurvePoint point) const { return curves_.elements[locate(point).piece].curvature; }
  Side side(CurvePoint point) const;
  Fit fit(int contour, double from, double to) const;

  /// Returns the point of `side` closest to `place` within `reach`, skipping pieces whose normal points along `normal`.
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
