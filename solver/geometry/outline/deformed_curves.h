#pragma once

#include <functional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {

/// The boundary curves of all bodies for given nodal positions, with closest point queries.
class DeformedCurves {
 public:
  struct Nearest {
    int element = -1;  ///< -1 if no element is within the search radius
    double xi = 0;
    double distance = infinity;  ///< signed: negative on the material side
    Vec2 normal;                 ///< the outward normal at the closest point
    bool past_corner = false;    ///< the closest point is a corner or an end, not an orthogonal projection
  };

  DeformedCurves(const Mesh& mesh, std::vector<Vec2> places);

  Vec2 place(int node) const { return places_[node]; }
  const Span& span(int element) const { return spans_[element]; }
  const Box& box(int element) const { return boxes_[element]; }
  const Box& body_box(int body) const { return trees_[body].bounds(); }

  /// Returns the closest point within `radius` on a body's elements. An optional `filter` selects the elements. It can
  /// accept none whose normal in the mesh has a positive projection on `back`, which speeds up the search.
  Nearest nearest(Vec2 point, int body, double radius = infinity, const std::function<bool(int)>& filter = {},
                  Vec2 back = {}) const;

 private:
  const Mesh& mesh_;
  std::vector<Vec2> places_;
  std::vector<Span> spans_;
  std::vector<Box> boxes_;
  std::vector<BoxTree> trees_;
  std::vector<double> normal_variation_;  ///< the sum of the changes of the normal up to each element
};

}  // namespace sgbem
