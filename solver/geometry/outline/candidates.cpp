#include "solver/geometry/outline/candidates.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// Squared distances that agree to this fraction are a tie.
constexpr double same_distance = 1e-9;

/// Fewer elements are tried one by one.
constexpr int many = 300;
constexpr int sectors = 32;

}  // namespace

Candidates::Candidates(const Mesh& mesh, const std::vector<int>& elements) : mesh_(mesh), elements_(elements) {
  if (count(elements) < many) return;
  std::array<std::vector<int>, sectors> members;
  for (int k = 0; k < count(elements); ++k) {
    const Vec2 normal = mesh.elements[elements[k]].normal;
    members[(std::lround(std::atan2(normal.y, normal.x) * sectors / (2 * pi)) + sectors) % sectors].push_back(k);
  }
  for (int s = 0; s < sectors; ++s) {
    std::vector<Box> boxes(members[s].size());
    for (int k = 0; k < count(boxes); ++k) {
      for (const int end : {0, 1}) boxes[k].add(mesh.end(elements[members[s][k]], end));
    }
    const double angle = 2 * pi * s / sectors;
    if (!boxes.empty()) sectors_.push_back({{std::cos(angle), std::sin(angle)}, std::move(members[s]), BoxTree(boxes)});
  }
}

std::vector<int> Candidates::in_order(std::vector<int> members) const {
  std::sort(members.begin(), members.end());
  for (int& member : members) member = elements_[member];
  return members;
}

int Candidates::nearest(Vec2 place, Vec2 normal, double least_cosine) const {
  if (sectors_.empty()) return nearest_of(elements_, place, normal, least_cosine);
  const bool any_way = normal == Vec2{};
  std::vector<int> found;
  double reach = infinity;
  for (const Sector& sector : sectors_) {
    if (!any_way && dot(normal, sector.direction) > pi / sectors - least_cosine) continue;
    sector.tree.search(place, reach, [&](int k) {
      const int e = elements_[sector.members[k]];
      if (!any_way && dot(normal, mesh_.elements[e].normal) > -least_cosine) return;
      const double distance = distance_to_segment(place, mesh_.end(e, 0), mesh_.end(e, 1));
      if (distance <= reach) found.push_back(sector.members[k]);
      reach = std::min(reach, distance + 4 * same_distance * (distance + mesh_.elements[e].length));
    });
  }
  return nearest_of(in_order(std::move(found)), place, normal, least_cosine);
}

void Candidates::search(Vec2 place, Vec2 normal, double least_cosine, const double& reach,
                        const std::function<void(int element)>& visit) const {
  if (sectors_.empty()) std::for_each(elements_.begin(), elements_.end(), visit);
  for (const Sector& sector : sectors_) {
    if (dot(normal, sector.direction) <= pi / sectors - least_cosine)
      sector.tree.search(place, reach, [&](int k) { visit(elements_[sector.members[k]]); });
  }
}

int Candidates::nearest_of(const std::vector<int>& elements, Vec2 place, Vec2 normal, double least_cosine) const {
  const bool any_way = normal == Vec2{};
  int nearest = -1;
  double least = infinity;
  for (const int e : elements) {
    const Mesh::Element& element = mesh_.elements[e];
    if (!any_way && dot(normal, element.normal) > -least_cosine) continue;
    const Vec2 from_start = place - mesh_.nodes[element.nodes[0]].place;
    const Vec2 away = from_start - std::clamp(dot(from_start, element.tangent), 0.0, element.length) * element.tangent;
    // Of two elements that meet at the nearest node, the more curved and then the shorter one wins, not rounding.
    const double distance = dot(away, away);
    const double tie = same_distance * (distance + same_distance * element.length * element.length);
    const auto rank = [&](int f) { return std::pair(mesh_.elements[f].curvature == 0, mesh_.elements[f].length); };
    if (distance < least - tie || (distance < least + tie && rank(e) < rank(nearest))) {
      nearest = e;
      least = distance;
    }
  }
  return nearest;
}

std::vector<int> Candidates::between(const std::array<Vec2, 2>& places, const std::array<Vec2, 2>& directions) const {
  if (sectors_.empty()) return elements_;
  const auto reaches = [&](const Box& box, Vec2 place, Vec2 way) {
    return dot(way, Vec2{way.x > 0 ? box.high.x : box.low.x, way.y > 0 ? box.high.y : box.low.y} - place) >= 0;
  };
  const auto passes = [&](const Box& box) {
    return reaches(box, places[0], left(directions[0])) && reaches(box, places[1], -left(directions[1]));
  };
  std::vector<int> found;
  for (const Sector& sector : sectors_) sector.tree.select(passes, [&](int k) { found.push_back(sector.members[k]); });
  return in_order(std::move(found));
}

}  // namespace sgbem
