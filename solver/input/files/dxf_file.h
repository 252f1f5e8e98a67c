#pragma once

#include <map>
#include <set>

#include "solver/input/files/dxf_curves.h"

namespace sgbem::dxf {

/// What a DXF file holds, with its blocks not yet put in their places. Names of blocks and linetypes are in small
/// letters.
struct File {
  struct Layer {
    std::string name;
    bool off = false;
    bool frozen = false;  ///< unlike one that is off, it also hides the other layers of the blocks that it holds
    bool dashed = false;
  };

  enum class Dashes { by_layer, by_block, solid, dashed };

  /// Copies of a block, in columns and rows.
  struct Insert {
    std::string block;
    Placement placement;  ///< of the insertion point, turned
    Eigen::Vector3d scale;
    std::array<double, 2> numbers;  ///< of columns and rows
    Vec2 spacing;
  };

  struct Entity {
    std::string type;  ///< in small letters
    std::string handle;
    int layer = 0;  ///< 0 is the layer "0", which in a block stands for the layer of the insert
    Dashes dashes = Dashes::by_layer;
    std::optional<Figure> figure;
    std::optional<Insert> insert;
  };

  struct Block {
    Eigen::Vector3d base = Eigen::Vector3d::Zero();
    bool external = false;
    std::vector<Entity> entities;
  };

  std::string units;  ///< empty if it names none
  std::vector<Layer> layers;
  bool guessed_code_page = false;
  std::map<std::string, Block> blocks;
  Block model;  ///< the entities of the model space, but not the invisible ones
};

/// Throws if the bytes are no whole DXF file.
File parse(std::string bytes);

}  // namespace sgbem::dxf
