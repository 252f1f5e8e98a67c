#include "solver/post/picture/element_path.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// Maximum angle between a drawn segment and the curve, in radians. Below it, the polyline looks smooth.
constexpr double max_chord_angle = 0.03;

}  // namespace

ElementPath::ElementPath(const Mesh& mesh, std::vector<int> elements) : mesh_(&mesh), elements_(std::move(elements)) {
  for (const int e : elements_) starts_.push_back(starts_.back() + mesh.elements[e].length);
}

ElementPath::Point ElementPath::at(double s) const {
  const auto next = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, s);
  const int e = elements_[next - starts_.begin() - 1];
  const double xi = (s - next[-1]) / (next[0] - next[-1]);
  return {mesh_->origin + mesh_->on_arc(e, xi), mesh_->arc_normal(e, xi)};
}

std::vector<ElementPath::Point> ElementPath::evenly_spaced_points(double spacing, int min_count) const {
  std::vector<Point> places(std::max(min_count, static_cast<int>(std::round(length() / spacing))));
  for (int k = 0; k < count(places); ++k) places[k] = at((k + 0.5) / count(places) * length());
  return places;
}

std::vector<Vec2> ElementPath::polyline(double inward) const {
  std::vector<Vec2> points;
  const auto add = [&](int e, double xi) {
    points.push_back(mesh_->origin + mesh_->on_arc(e, xi) - inward * mesh_->arc_normal(e, xi));
  };
  for (const int e : elements_) {
    const auto [first, second] = mesh_->elements[e].tilts;
    const int parts = 1 + static_cast<int>(std::max(std::abs(first), std::abs(second)) / max_chord_angle);
    for (int part = 0; part < parts; ++part) add(e, 1.0 * part / parts);
    if (e == elements_.back() || (inward != 0 && mesh_->nodes[mesh_->elements[e].nodes[1]].corner)) add(e, 1);
  }
  return points;
}

std::vector<ElementPath> paths_of(const Mesh& mesh, const std::vector<int>& elements) {
  std::vector<ElementPath> paths;
  for (std::vector<int>& chain : chains(mesh, elements, false)) paths.emplace_back(mesh, std::move(chain));
  std::ranges::stable_sort(paths, std::greater(), &ElementPath::length);
  return paths;
}

}  // namespace sgbem
