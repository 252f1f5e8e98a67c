#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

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
    std::string fault;  ///< why the entity cannot be read, or empty; an error only if the entity is used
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

/// The text encoding that a DXF file declares for its names.
struct Encoding {
  bool unicode = false;   ///< whether a byte-order mark, or a version from 2007 on, implies Unicode
  std::string code_page;  ///< the header's $DWGCODEPAGE, such as ANSI_1252
};

/// Converts names to UTF-8 in place. Returns false if their encoding was unknown, and code page 1252 was assumed.
bool decode_names(std::vector<std::string>& names, const Encoding& encoding);

}  // namespace sgbem::dxf
