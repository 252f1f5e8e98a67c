#include "solver/input/files/dxf_expansion.h"

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/range.h"
#include "solver/base/text.h"

namespace sgbem::dxf {
namespace {

/// Maximum extent in z of a curve, relative to its size, without a warning. Projection shortens it by less than 1e-4.
constexpr double max_tilt = 0.014;
constexpr double max_coordinate = 1e30;  ///< Maximum distance of a transformed point from the origin.

/// The properties that a block's entities inherit from its INSERT.
struct InheritedProperties {
  Transform transform;
  int layer = 0;
  bool dashed = false;
};

class BlockExpander {
 public:
  /// `thaw` also expands the blocks that are inserted on frozen layers which are not chosen.
  BlockExpander(const File& file, std::vector<bool> chosen, bool thaw)
      : file_(file), chosen_(std::move(chosen)), thaw_(thaw) {
    curves_.curves_on_layer.resize(file.layers.size());
  }

  ExpandedCurves run(double scale) {
    measure(file_.model, 0);
    expand(file_.model, {Transform(Eigen::UniformScaling(scale))});
    return std::move(curves_);
  }

 private:
  struct BlockSize {
    double curve_count = 0;
    int depth = 0;
  };

  const File::Block* block_of(const File::Insert& insert) const {
    const auto found = file_.blocks.find(insert.block);
    return found == file_.blocks.end() || found->second.external ? nullptr : &found->second;
  }

  /// Counts a block's curves and nesting depth. Memoisation lets a billion copies be rejected before any is made.
  BlockSize measure(const File::Block& block, int depth) {
    if (const auto known = sizes_.find(&block); known != sizes_.end()) return known->second;
    BlockSize size{1, 0};
    for (const File::Entity& entity : block.entities) {
      size.curve_count += entity.geometry ? count_curves(*entity.geometry) : 1;
      const File::Block* inner = entity.insert ? block_of(*entity.insert) : nullptr;
      if (inner == nullptr) continue;
      const BlockSize inner_size = depth < max_block_depth ? measure(*inner, depth + 1) : BlockSize();
      if (depth + inner_size.depth >= max_block_depth) {
        throw Error("The block " + in_quotes(entity.insert->block) + " holds itself, or lies more than " +
                    std::to_string(max_block_depth) +
                    " blocks deep. Explode the blocks, and export the drawing again.");
      }
      size = {size.curve_count + inner_size.curve_count * entity.insert->counts[0] * entity.insert->counts[1],
              std::max(size.depth, inner_size.depth + 1)};
    }
    require_curve_count(size.curve_count - 1);
    return sizes_[&block] = size;
  }

  static int count_curves(const EntityGeometry& geometry) {
    int curve_count = geometry.curves.empty() ? 1 : 0;
    for (const CadCurve& curve : geometry.curves) curve_count += curve.basis ? count(curve.points) : 1;
    return curve_count;
  }

  void expand(const File::Block& block, const InheritedProperties& outer) {
    for (const File::Entity& entity : block.entities) {
      const int layer = entity.layer == 0 ? outer.layer : entity.layer;
      const bool dashed =
          entity.style == File::LineStyle::dashed || (entity.style == File::LineStyle::by_block && outer.dashed);
      const InheritedProperties context{outer.transform, layer, dashed};
      if (entity.geometry) ++curves_.curves_on_layer[layer];
      if (entity.insert) {
        if (thaw_ || chosen_[layer] || !file_.layers[layer].frozen) expand_insert(*entity.insert, context);
      } else if (chosen_[layer] && entity.geometry) {
        add_geometry(entity, context);
      } else if (chosen_[layer]) {
        ++curves_.others[entity.type];
      }
    }
  }

  void expand_insert(const File::Insert& insert, const InheritedProperties& context) {
    const File::Block* block = block_of(insert);
    if (block == nullptr) {
      curves_.missing_blocks.insert(insert.block);
      return;
    }
    for (int column = 0; column < insert.counts[0]; ++column) {
      for (int row = 0; row < insert.counts[1]; ++row) {
        const Transform transform = context.transform * insert.transform *
                                    Eigen::Translation3d(column * insert.spacing.x, row * insert.spacing.y, 0) *
                                    Eigen::Scaling(insert.scale) * Eigen::Translation3d(-block->base);
        expand(*block, {transform, context.layer, context.dashed});
      }
    }
  }

  void add_geometry(const File::Entity& entity, const InheritedProperties& context) {
    if (!entity.fault.empty() && !context.dashed)
      throw Error(entity.fault + " Or deselect its layer, " + in_quotes(file_.layers[context.layer].name) + ".");
    const Transform transform = context.transform * entity.geometry->transform;
    Box box;
    Box heights;
    const int first = count(curves_.solid);
    for (CadCurve curve : entity.geometry->curves) {
      for (Vec2& point : curve.points) {
        const Eigen::Vector3d placed = transform * Eigen::Vector3d(point.x, point.y, 0);
        if (!(placed.norm() < max_coordinate))
          throw Error("A " + entity.type + " lies too far out. Check Scale, and the scales of the blocks.");
        point = {placed.x(), placed.y()};
        box.add(point);
        heights.add({0, placed.z()});
      }
      curve.entity = count(curves_.entities);
      curve.layer = context.layer;
      auto& solid = curve.from == curve.to ? curves_.zero_length : curves_.solid;
      (context.dashed ? curves_.dashed : solid).push_back(std::move(curve));
    }
    curves_.entities.push_back(&entity);
    if (count(curves_.solid) == first) return;
    const double z_range = heights.diagonal() + entity.geometry->z_range * transform.linear().col(2).norm();
    if (z_range > max_tilt * box.diagonal() && box.diagonal() > 0) curves_.tilted = curves_.solid.back().points[0];
  }

  const File& file_;
  std::vector<bool> chosen_;
  bool thaw_;
  std::map<const File::Block*, BlockSize> sizes_;
  ExpandedCurves curves_;
};

}  // namespace

ExpandedCurves expand_curves(const File& file, const std::vector<bool>& chosen, double scale) {
  return BlockExpander(file, chosen, false).run(scale);
}

std::vector<int> count_curves_on_layers(const File& file) {
  return BlockExpander(file, std::vector(file.layers.size(), false), true).run(1).curves_on_layer;
}

}  // namespace sgbem::dxf
