#pragma once

#include <functional>
#include <vector>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/spans.h"

namespace sgbem {

/// The curves of all bodies, with their nodes in given places.
class DeformedCurves {
 public:
  struct Nearest {
    int element = -1;  ///< -1 if there is none
    double xi = 0;
    double distance = infinity;  ///< negative behind the curve
    Vec2 normal;                 ///< of the curve there
    bool past_corner = false;    ///< whether the nearest point is a corner or an end, and not the foot of a normal
  };

  DeformedCurves(const Mesh& mesh, std::vector<Vec2> places);

  Vec2 place(int node) const { return places_[node]; }
  const Span& span(int element) const { return spans_[element]; }
  const Box& box(int element) const { return boxes_[element]; }
  const Box& body_box(int body) const { return trees_[body].bounds(); }

  /// The nearest point within `reach` on those elements of a body that `counts` accepts.
  Nearest nearest(Vec2 point, int body, double reach = infinity, const std::function<bool(int)>& counts = {}) const;

 private:
  const Mesh& mesh_;
  std::vector<Vec2> places_;
  std::vector<Span> spans_;
  std::vector<Box> boxes_;
  std::vector<BoxTree> trees_;
};

}  // namespace sgbem
