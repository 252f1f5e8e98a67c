#pragma once

#include "solver/input/files/dxf_file.h"

namespace sgbem::dxf {

/// The curves of a file's chosen layers in the plane of the model, with every block put in its places.
struct Strokes {
  std::vector<Stroke> solid;
  std::vector<Stroke> dashed;
  std::vector<const File::Entity*> entities;  ///< by `Stroke::entity`
  std::vector<int> curves_on_layer;           ///< chosen or not
  std::map<std::string, int> others;          ///< the entities that are no curves, by type
  std::set<std::string> missing_blocks;
  std::optional<Vec2> tilted;  ///< where a curve is not parallel to the plane
};

/// Throws if blocks hold themselves, or pass the limits.
Strokes place_strokes(const File& file, const std::vector<bool>& chosen, double scale);

}  // namespace sgbem::dxf
