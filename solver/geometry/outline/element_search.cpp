#include "solver/geometry/outline/element_search.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// Squared distances are treated as equal if their relative difference is below this.
constexpr double tie_tolerance = 1e-9;
constexpr int min_indexed_elements = 300;  ///< fewer elements are searched by brute force
constexpr int sector_count = 32;           ///< the number of angular bins for the element normals

}  // namespace

ElementSearch::ElementSearch(const Mesh& mesh, const std::vector<int>& elements) : mesh_(mesh), elements_(elements) {
  if (count(elements) < min_indexed_elements) return;
  std::array<std::vector<int>, sector_count> members;
  for (int k = 0; k < count(elements); ++k) {
    const Vec2 normal = mesh.elements[elements[k]].normal;
    members[(std::lround(std::atan2(normal.y, normal.x) * sector_count / (2 * pi)) + sector_count) % sector_count]
        .push_back(k);
  }
  for (int s = 0; s < sector_count; ++s) {
    std::vector<Box> boxes;
    boxes.reserve(members[s].size());
    for (const int k : members[s]) boxes.push_back(segment_box(mesh.end(elements[k], 0), mesh.end(elements[k], 1)));
    const double angle = 2 * pi * s / sector_count;
    if (!boxes.empty()) sectors_.push_back({{std::cos(angle), std::sin(angle)}, std::move(members[s]), BoxTree(boxes)});
  }
}

std::vector<int> ElementSearch::sorted_elements(std::vector<int> members) const {
  std::sort(members.begin(), members.end());
  for (int& member : members) member = elements_[member];
  return members;
}

int ElementSearch::nearest(Vec2 point, Vec2 normal, double min_cosine) const {
  if (sectors_.empty()) return nearest_of(elements_, point, normal, min_cosine);
  const bool any_normal = normal == Vec2{};
  std::vector<int> found;
  double radius = infinity;
  for (const Sector& sector : sectors_) {
    if (!any_normal && dot(normal, sector.direction) > pi / sector_count - min_cosine) continue;
    sector.tree.search(point, radius, [&](int k) {
      const int e = elements_[sector.members[k]];
      if (!any_normal && dot(normal, mesh_.elements[e].normal) > -min_cosine) return;
      const double distance = distance_to_segment(point, mesh_.end(e, 0), mesh_.end(e, 1));
      if (distance <= radius) found.push_back(sector.members[k]);
      radius = std::min(radius, distance + 4 * tie_tolerance * (distance + mesh_.elements[e].length));
    });
  }
  return nearest_of(sorted_elements(std::move(found)), point, normal, min_cosine);
}

void ElementSearch::search(Vec2 point, Vec2 normal, double min_cosine, const double& radius,
                           const std::function<void(int element)>& visit) const {
  if (sectors_.empty()) std::for_each(elements_.begin(), elements_.end(), visit);
  for (const Sector& sector : sectors_) {
    if (dot(normal, sector.direction) <= pi / sector_count - min_cosine)
      sector.tree.search(point, radius, [&](int k) { visit(elements_[sector.members[k]]); });
  }
}

int ElementSearch::nearest_of(const std::vector<int>& elements, Vec2 point, Vec2 normal, double min_cosine) const {
  const bool any_normal = normal == Vec2{};
  int nearest = -1;
  double minimum = infinity;
  for (const int e : elements) {
    const Mesh::Element& element = mesh_.elements[e];
    if (!any_normal && dot(normal, element.normal) > -min_cosine) continue;
    const Vec2 from_start = point - mesh_.nodes[element.nodes[0]].place;
    const Vec2 offset =
        from_start - std::clamp(dot(from_start, element.tangent), 0.0, element.length) * element.tangent;
    // Break ties at a shared node independently of rounding: prefer a curved element, and then the shorter one.
    const double distance = dot(offset, offset);
    const double tie = tie_tolerance * (distance + tie_tolerance * element.length * element.length);
    const auto rank = [&](int f) { return std::pair(mesh_.elements[f].curvature == 0, mesh_.elements[f].length); };
    if (distance < minimum - tie || (distance < minimum + tie && rank(e) < rank(nearest))) {
      nearest = e;
      minimum = distance;
    }
  }
  return nearest;
}

std::vector<int> ElementSearch::between(const std::array<Vec2, 2>& points,
                                        const std::array<Vec2, 2>& directions) const {
  if (sectors_.empty()) return elements_;
  const auto reaches = [&](const Box& box, Vec2 point, Vec2 direction) {
    return dot(direction,
               Vec2{direction.x > 0 ? box.high.x : box.low.x, direction.y > 0 ? box.high.y : box.low.y} - point) >= 0;
  };
  const auto passes = [&](const Box& box) {
    return reaches(box, points[0], left(directions[0])) && reaches(box, points[1], -left(directions[1]));
  };
  std::vector<int> found;
  for (const Sector& sector : sectors_) sector.tree.select(passes, [&](int k) { found.push_back(sector.members[k]); });
  return sorted_elements(std::move(found));
}

}  // namespace sgbem
