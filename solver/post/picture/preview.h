#pragma once

#include "solver/model/model.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// A model as far as it is sound, for showing it while it is set up. Rows with a mistake are left out, and a drawing
/// that is no outline is shown as it came. Nothing here throws an `Error`, since the solve reports those.
class Preview {
 public:
  /// What a click on an edge means.
  struct Pick {
    std::string tag;  ///< the one that users would name the edge by, or empty if it needs one
    Vec2 point;       ///< for a row of EdgeNames: just inside the body, with few digits
    int body = 0;
  };

  Preview(const Drawing& drawing, const Setup& setup);

  const Picture& picture() const { return picture_; }
  std::vector<std::string> tags() const;
  std::vector<int> body_numbers() const;
  std::optional<Pick> pick(Vec2 position) const;

 private:
  std::optional<Model> model_;
  Picture picture_;
};

}  // namespace sgbem
