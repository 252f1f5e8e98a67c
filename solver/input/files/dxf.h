#pragma once

#include <memory>
#include <optional>

#include "solver/geometry/outline/drawing.h"

namespace sgbem {

namespace dxf {
struct File;
}

/// The user's settings for reading a DXF drawing.
struct DxfSettings {
  std::optional<std::vector<std::string>> layers;  ///< the layers to read; if unset, the default selection
  double join_tolerance = 0;                       ///< the widest gap to close; 0 for automatic
  double scale = 1;
  std::vector<Vec2> fill_points;  ///< a hole that contains one of these becomes a part
  bool close_on_axis = false;     ///< whether to close half sections along x = 0
};

/// The outlines of the parts in a DXF drawing, with diagnostics.
struct DxfOutlines {
  /// A curve that belongs to no part's outline.
  struct LeftOut {
    std::vector<Vec2> points;
    std::string layer;
    std::string handle;
    std::string reason;
    bool is_annotation = false;  ///< true for a dashed curve, which was never meant as an outline
  };

  Drawing drawing;                   ///< one line per segment, with its body on its left and its layer as its tag
  std::vector<std::string> handles;  ///< for each line, the DXF handle of its entity
  std::vector<LeftOut> left_out;
  std::vector<Vec2> loose_ends;
  std::string summary;
  std::vector<std::string> warnings;
  std::string failure;  ///< the reason why no part was found, or empty
};

/// A parsed DXF drawing, text or binary, of release 12 or later.
class Dxf {
 public:
  struct Layer {
    std::string name;
    bool selected_by_default = true;  ///< whether read by default: false if hidden, dashed, or named like centre lines
  };

  /// Parses a file's contents. Throws if they are not a complete DXF file, or exceed the size limits.
  explicit Dxf(std::string bytes);
  /// Returns the name of the drawing's length unit, or an empty string if it states none.
  const std::string& units() const;
  /// Returns the layers that contain curves.
  const std::vector<Layer>& layers() const { return layers_; }
  /// Extracts the outlines of the parts. Throws if a setting is out of range.
  DxfOutlines outlines(const DxfSettings& settings) const;

 private:
  std::shared_ptr<const dxf::File> file_;
  std::vector<Layer> layers_;
};

}  // namespace sgbem
