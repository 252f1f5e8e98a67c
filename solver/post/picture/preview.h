#pragma once

#include "solver/model/model.h"
#include "solver/post/picture/picture.h"

namespace sgbem {

/// Calls `build` with the tables of a set-up, and again without each row that it refuses. Returns the last set-up.
/// Gives up at any other error, or if the retries on so many elements would take too long.
Setup without_invalid_rows(const Setup& given, int elements, const std::function<void(const Setup&)>& build);

/// The valid portion of a model, for display during set-up. Invalid table rows are omitted, and a drawing that forms no
/// valid outline is shown as its raw cells. No member throws an `Error`, since the solver reports those faults.
class Preview {
 public:
  /// The ways to refer to the edge that a user clicked on.
  struct Pick {
    std::string tag;  ///< the tag that identifies the edge, or empty if it has none yet
    Vec2 point;       ///< a point with few digits, just inside the body, that selects the edge in EdgeNames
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
