#pragma once

#include <string>
#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// A diagram of the undeformed model and its set-up (supports, loads, contact pairs), made of shapes and labels.
struct Picture {
  enum class Role { hatch, edge, tag, body, pair, bond, support, load };

  struct Shape {
    Role role = Role::edge;
    std::vector<Vec2> points;
    std::string tag;
    int body = 0;
    bool filled = false;  ///< true for a filled convex polygon, false for a polyline
  };

  /// A line of text on a rectangular background, `text_box`.
  struct Label {
    Role role = Role::tag;
    std::string text;
    std::string tag;
    int body = 0;
    Box text_box;
  };

  std::vector<Shape> shapes;
  std::vector<Label> labels;
  double height = 0;  ///< the z coordinate of the model's plane
  double size = 0;    ///< the diagonal of the model's bounding box
};

}  // namespace sgbem
