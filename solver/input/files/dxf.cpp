#include "solver/input/files/dxf.h"

#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/cad/cycles.h"
#include "solver/input/cad/parts.h"
#include "solver/input/cells.h"
#include "solver/input/files/dxf_report.h"

namespace sgbem {
namespace {

bool is_default_layer(const dxf::File::Layer& layer) {
  std::string name = lower(layer.name);
  std::erase_if(name, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  if (name.ends_with('s')) name.pop_back();
  const bool is_annotation = contains(
      std::array{"center", "centre", "centerline", "centreline", "centermark", "centremark", "defpoint"}, name);
  return !layer.off && !layer.frozen && !layer.dashed && !is_annotation;
}

/// Returns whether to read each layer. Layers without curves are not `offered` to the user and keep their default
/// selection, so that their other entities are still reported.
std::vector<bool> chosen_layers(const dxf::File& file, const std::vector<Dxf::Layer>& offered,
                                const DxfSettings& settings) {
  std::vector<bool> chosen;
  std::vector<std::string> names;
  for (const dxf::File::Layer& layer : file.layers) {
    const auto is_this = [&](const Dxf::Layer& other) { return other.name == layer.name; };
    chosen.push_back(is_default_layer(layer) && (!settings.layers || std::ranges::none_of(offered, is_this)));
    names.push_back(layer.name);
  }
  for (const std::string& asked : settings.layers.value_or(std::vector<std::string>())) {
    bool exists = false;
    for (int k = 0; k < count(names); ++k) {
      if (lower(names[k]) == lower(tidy(asked))) chosen[k] = exists = true;
    }
    if (!exists)
      throw Error("Layers names " + in_quotes(asked) + ", but the drawing has no such layer. It has " + join(names) +
                  ".");
  }
  return chosen;
}

void add_outline_loop(const dxf::File& file, const dxf::ExpandedCurves& curves,
                      const std::vector<Parts::Polyline>& loop, int body, DxfOutlines& outlines) {
  Drawing& drawing = outlines.drawing;
  const int first = count(drawing.points);
  for (const Parts::Polyline& line : loop) {
    const CadCurve& curve = curves.solid[line.curve];
    Drawing::Cell cell{.tag = file.layers[curve.layer].name, .body = body};
    for (const int layer : line.other_layers) cell.other_tags.push_back(file.layers[layer].name);
    for (int k = 0; k + 1 < count(line.points); ++k) {
      cell.points = {count(drawing.points), count(drawing.points) + 1};
      drawing.lines.push_back(cell);
      drawing.points.push_back(line.points[k]);
      drawing.corners.push_back(k == 0 ? line.corner : std::int8_t{-1});
      outlines.handles.push_back(curves.entities[curve.entity]->handle);
    }
  }
  drawing.lines.back().points[1] = first;
}

}  // namespace

Dxf::Dxf(std::string bytes) : file_(std::make_shared<const dxf::File>(dxf::parse(std::move(bytes)))) {
  const std::vector<int> counts = count_curves_on_layers(*file_);
  for (int k = 0; k < count(counts); ++k) {
    if (counts[k] > 0) layers_.push_back({file_->layers[k].name, is_default_layer(file_->layers[k])});
  }
}

const std::string& Dxf::units() const { return file_->units; }

DxfOutlines Dxf::outlines(const DxfSettings& settings) const {
  require(settings.scale > 1e-20 && settings.scale < 1e20, "Scale", settings.scale,
          "a positive number, such as 25.4 to turn inches into millimetres");
  require(settings.join_tolerance >= 0, "JoinTolerance", settings.join_tolerance, "0, or the widest gap to close");
  const std::vector<bool> chosen = chosen_layers(*file_, layers_, settings);
  dxf::ExpandedCurves curves = expand_curves(*file_, chosen, settings.scale);
  Parts found = find_parts(curves.solid, settings.join_tolerance, settings.fill_points);
  if (settings.close_on_axis && !found.unused_curves.empty()) {
    for (CadCurve& line : lines_on_axis(curves.solid, settings.join_tolerance, settings.fill_points))
      curves.solid.push_back(std::move(line));
    found = find_parts(curves.solid, settings.join_tolerance, settings.fill_points);
  }
  DxfOutlines outlines{.loose_ends = found.loose_ends};
  for (int p = 0; p < count(found.parts); ++p) {
    for (const auto& loop : found.parts[p].loops) add_outline_loop(*file_, curves, loop, p + 1, outlines);
  }
  const auto leave_out = [&](const CadCurve& curve, std::vector<Vec2> points, const char* reason,
                             bool is_annotation = false) {
    outlines.left_out.push_back({std::move(points), file_->layers[curve.layer].name,
                                 curves.entities[curve.entity]->handle, reason, is_annotation});
  };
  for (const Parts::Polyline& line : found.unused_curves)
    leave_out(curves.solid[line.curve], line.points, "borders no part");
  for (const Parts::InvalidPart& invalid : found.invalid_parts) {
    for (const Parts::Polyline& line : invalid.polylines)
      leave_out(curves.solid[line.curve], line.points, "its part's outline crosses itself");
  }
  for (const CadCurve& curve : curves.dashed) {
    std::vector<Vec2> points;
    for (const double t : curve.samples(curve.from, curve.to, 5 * segment_angle)) points.push_back(curve.at(t));
    leave_out(curve, std::move(points), "dashed", true);
  }
  dxf::report(*file_, chosen, curves, found, outlines);
  return outlines;
}

}  // namespace sgbem
