#include "solver/input/files/dxf_strokes.h"

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem::dxf {
namespace {

/// A curve may rise by this fraction of its size. Seen from above, it is then shorter by less than a ten-thousandth.
constexpr double level = 0.014;

constexpr double largest_coordinate = 1e30;

/// What an insert hands down to its block's entities.
struct Context {
  Placement placement;
  int layer = 0;
  bool dashed = false;
};

class Placer {
 public:
  Placer(const File& file, const std::vector<bool>& chosen) : file_(file), chosen_(chosen) {
    strokes_.curves_on_layer.resize(file.layers.size());
  }

  Strokes run(double scale) {
    measure(file_.model, 0);
    place(file_.model, {Placement(Eigen::UniformScaling(scale))});
    return std::move(strokes_);
  }

 private:
  struct Size {
    double curves = 0;
    int depth = 0;
  };

  const File::Block* block_of(const File::Insert& insert) const {
    const auto found = file_.blocks.find(insert.block);
    return found == file_.blocks.end() || found->second.external ? nullptr : &found->second;
  }

  /// Each block is measured once, so that a drawing of a billion copies is refused before the first is made.
  Size measure(const File::Block& block, int depth) {
    if (const auto known = sizes_.find(&block); known != sizes_.end()) return known->second;
    Size size{1, 0};
    for (const File::Entity& entity : block.entities) {
      size.curves += entity.figure ? curves_in(*entity.figure) : 1;
      const File::Block* inner = entity.insert ? block_of(*entity.insert) : nullptr;
      if (inner == nullptr) continue;
      const Size own = depth < deepest_block ? measure(*inner, depth + 1) : Size();
      if (depth + own.depth >= deepest_block) {
        throw Error("The block " + in_quotes(entity.insert->block) + " holds itself, or lies more than " +
                    std::to_string(deepest_block) + " blocks deep. Explode the blocks, and export the drawing again.");
      }
      size = {size.curves + own.curves * entity.insert->numbers[0] * entity.insert->numbers[1],
              std::max(size.depth, own.depth + 1)};
    }
    require_curve_count(size.curves - 1);
    return sizes_[&block] = size;
  }

  static int curves_in(const Figure& figure) {
    int curves = figure.strokes.empty() ? 1 : 0;
    for (const Stroke& stroke : figure.strokes) curves += stroke.basis ? count(stroke.points) : 1;
    return curves;
  }

  void place(const File::Block& block, const Context& outer) {
    for (const File::Entity& entity : block.entities) {
      const int layer = entity.layer == 0 ? outer.layer : entity.layer;
      const bool dashed =
          entity.dashes == File::Dashes::dashed || (entity.dashes == File::Dashes::by_block && outer.dashed);
      const Context context{outer.placement, layer, dashed};
      if (entity.figure) ++strokes_.curves_on_layer[layer];
      if (entity.insert) {
        if (chosen_[layer] || !file_.layers[layer].frozen) place_copies(*entity.insert, context);
      } else if (chosen_[layer] && entity.figure) {
        add_figure(entity, context);
      } else if (chosen_[layer]) {
        ++strokes_.others[entity.type];
      }
    }
  }

  void place_copies(const File::Insert& insert, const Context& context) {
    const File::Block* block = block_of(insert);
    if (block == nullptr) {
      strokes_.missing_blocks.insert(insert.block);
      return;
    }
    for (int column = 0; column < insert.numbers[0]; ++column) {
      for (int row = 0; row < insert.numbers[1]; ++row) {
        const Placement placement = context.placement * insert.placement *
                                    Eigen::Translation3d(column * insert.spacing.x, row * insert.spacing.y, 0) *
                                    Eigen::Scaling(insert.scale) * Eigen::Translation3d(-block->base);
        place(*block, {placement, context.layer, context.dashed});
      }
    }
  }

  void add_figure(const File::Entity& entity, const Context& context) {
    const Placement placement = context.placement * entity.figure->placement;
    Box box;
    Box heights;
    for (Stroke stroke : entity.figure->strokes) {
      for (Vec2& point : stroke.points) {
        const Eigen::Vector3d placed = placement * Eigen::Vector3d(point.x, point.y, 0);
        if (!(placed.norm() < largest_coordinate))
          throw Error("A " + entity.type + " lies too far out. Check Scale, and the scales of the blocks.");
        point = {placed.x(), placed.y()};
        box.add(point);
        heights.add({0, placed.z()});
      }
      stroke.entity = count(strokes_.entities);
      stroke.layer = context.layer;
      (context.dashed ? strokes_.dashed : strokes_.solid).push_back(std::move(stroke));
    }
    strokes_.entities.push_back(&entity);
    if (context.dashed || entity.figure->strokes.empty()) return;
    const double rise = heights.diagonal() + entity.figure->rise * placement.linear().col(2).norm();
    if (rise > level * box.diagonal() && box.diagonal() > 0) strokes_.tilted = strokes_.solid.back().points[0];
  }

  const File& file_;
  const std::vector<bool>& chosen_;
  std::map<const File::Block*, Size> sizes_;
  Strokes strokes_;
};

}  // namespace

Strokes place_strokes(const File& file, const std::vector<bool>& chosen, double scale) {
  return Placer(file, chosen).run(scale);
}

}  // namespace sgbem::dxf
