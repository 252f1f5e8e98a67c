#pragma once

#include "solver/input/files/dxf_file.h"

namespace sgbem::dxf {

/// The curves of a file's selected layers, projected onto the x-y plane, with all block references expanded.
struct ExpandedCurves {
  std::vector<CadCurve> solid;
  std::vector<CadCurve> dashed;
  std::vector<CadCurve> zero_length;          ///< the solid arcs whose two angles are equal
  std::vector<const File::Entity*> entities;  ///< indexed by `CadCurve::entity`
  std::vector<int> curves_on_layer;           ///< the number of curve entities on each layer, selected or not
  std::map<std::string, int> others;          ///< the number of entities that are not curves, by type
  std::set<std::string> missing_blocks;
  std::optional<Vec2> tilted;  ///< a point of a curve that is not parallel to the x-y plane, if any
};

/// Collects the curves of the `chosen` layers. Throws if one is damaged, a block is recursive, or the size limits are
/// exceeded.
ExpandedCurves expand_curves(const File& file, const std::vector<bool>& chosen, double scale);

/// Returns the number of curve entities on each layer, including those of blocks that are inserted on frozen layers.
std::vector<int> count_curves_on_layers(const File& file);

}  // namespace sgbem::dxf
