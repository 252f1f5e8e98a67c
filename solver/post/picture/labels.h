#pragma once

#include <optional>

#include "solver/post/picture/path.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Puts labels where they cover little else. Give it the most important ones first.
class Labeller {
 public:
  /// It keeps clear of the shapes that the picture has by now, and if it can, of other bodies.
  Labeller(Picture& picture, double plate_height);

  /// Outside a path, with a line that leads to it.
  void beside(const Path& path, Picture::Label label);

  /// On the best of some places.
  void on(const std::vector<Vec2>& places, Picture::Label label);

 private:
  /// Points along the shapes, half a plate's height apart.
  struct Mark {
    Vec2 position;
    std::optional<int> hatched;  ///< the body, on a line of its hatching
  };

  Vec2 half_size(const std::string& text) const;
  double clutter(const Box& plate, int body) const;

  Picture& picture_;
  double height_;
  std::vector<Mark> marks_;
};

}  // namespace sgbem
