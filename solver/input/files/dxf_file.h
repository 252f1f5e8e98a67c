#pragma once

#include <map>
#include <set>

#include "solver/input/files/dxf_geometry.h"

namespace sgbem::dxf {

/// The contents of a DXF file, with block references not yet expanded. Block and linetype names are in lower case.
struct File {
  struct Layer {
    std::string name;
    bool off = false;
    bool frozen = false;  ///< unlike `off`, this hides blocks inserted on the layer entirely, whatever their layers
    bool dashed = false;
  };

  enum class LineStyle { by_layer, by_block, solid, dashed };

  /// A block reference (INSERT): a rectangular array of copies of a block.
  struct Insert {
    std::string block;
    Transform transform;  ///< the rotation, and the translation to the insertion point
    Eigen::Vector3d scale;
    std::array<double, 2> counts;  ///< the numbers of columns and rows
    Vec2 spacing;
  };

  struct Entity {
    std::string type;  ///< in lower case
    std::string handle;
    int layer = 0;  ///< an index into `layers`; inside a block, 0 (the layer "0") means the layer of the INSERT
    LineStyle style = LineStyle::by_layer;
    std::optional<EntityGeometry> geometry;
    std::optional<Insert> insert;
  };

  struct Block {
    Eigen::Vector3d base = Eigen::Vector3d::Zero();
    bool external = false;
    std::vector<Entity> entities;
  };

  std::string units;  ///< the name of the length unit; empty if the file states none
  std::vector<Layer> layers;
  bool guessed_code_page = false;
  std::map<std::string, Block> blocks;
  Block model;  ///< the visible entities of the model space
};

/// Parses a file's contents. Throws if they are not a complete DXF file.
File parse(std::string bytes);

}  // namespace sgbem::dxf
