#pragma once

#include <memory>
#include <optional>

#include "solver/geometry/outline/drawing.h"

namespace sgbem {

namespace dxf {
struct File;
}

/// The reader's properties.
struct DxfSettings {
  std::optional<std::vector<std::string>> layers;  ///< without them, the usual ones
  double join_tolerance = 0;
  double scale = 1;
  std::vector<Vec2> fill_points;
  bool close_on_axis = false;
};

/// What a drawing gives.
struct DxfOutlines {
  /// A curve that is no part of an outline.
  struct LeftOut {
    std::vector<Vec2> points;
    std::string layer;
    std::string handle;
    std::string reason;
    bool intended = false;  ///< whether it was never meant as outline
  };

  Drawing drawing;                   ///< a line for each segment, with its body on its left and its layer as its tag
  std::vector<std::string> handles;  ///< by line, that of its entity
  std::vector<LeftOut> left_out;
  std::vector<Vec2> loose_ends;
  std::string summary;
  std::vector<std::string> warnings;
  std::string failure;  ///< why there is no part, or empty
};

/// A DXF drawing, text or binary, from R12 on.
class Dxf {
 public:
  struct Layer {
    std::string name;
    bool usual = true;  ///< unless it is hidden, dashed, or named as centre lines
  };

  /// Throws if the bytes are no whole DXF file, or pass the limits.
  explicit Dxf(std::string bytes);

  /// The name of the drawing's unit of length, or an empty text.
  const std::string& units() const;

  /// Those that have curves.
  const std::vector<Layer>& layers() const { return layers_; }

  /// Throws if a setting is out of range.
  DxfOutlines outlines(const DxfSettings& settings) const;

 private:
  std::shared_ptr<const dxf::File> file_;
  std::vector<Layer> layers_;
};

}  // namespace sgbem
