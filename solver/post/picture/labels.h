#pragma once

#include <optional>

#include "solver/post/picture/element_path.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Places labels greedily where they hide the least of a picture. Add the most important labels first.
class LabelPlacer {
 public:
  /// Labels avoid the shapes already in `picture` and, if possible, other bodies. `label_height` is a label's height.
  LabelPlacer(Picture& picture, double label_height);
  /// Places a label beside a path, preferably outside the body, and connects them by a leader line.
  void place_beside(const ElementPath& path, Picture::Label label);
  /// Centres a label on the candidate position where it hides the least.
  void place_at_best(const std::vector<Vec2>& candidates, Picture::Label label);

 private:
  /// A point that labels should not hide. The shapes are sampled at intervals of half a label's height.
  struct Obstacle {
    Vec2 position;
    std::optional<int> hatched_body;  ///< the body's number, if the point lies on its hatching
  };

  Vec2 half_size(const std::string& text) const;
  double overlap_cost(const Box& text_box, int body) const;

  Picture& picture_;
  double height_;
  std::vector<Obstacle> obstacles_;
};

}  // namespace sgbem
