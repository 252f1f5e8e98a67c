#pragma once

#include <string>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// The undeformed model with its set-up, as lines and labels.
struct Picture {
  enum class Role { hatch, edge, tag, body, pair, bond, support, load };

  struct Shape {
    Role role = Role::edge;
    std::vector<Vec2> points;
    std::string tag;
    int body = 0;
    bool filled = false;  ///< a convex polygon, and else a polyline
  };

  /// A line of text on a plate.
  struct Label {
    Role role = Role::tag;
    std::string text;
    std::string tag;
    int body = 0;
    Box plate;
  };

  std::vector<Shape> shapes;
  std::vector<Label> labels;
  double height = 0;  ///< z of the plane
  double size = 0;    ///< the diagonal of the model
};

}  // namespace sgbem
