#include "solver/geometry/solid/skin.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/topology.h"

namespace sgbem::solid {
namespace {

/// Surface cells are plane if z varies by less than this fraction of their size, beyond the rounding error.
constexpr double max_plane_thickness = 1e-6;

/// Surface cells count as parallel if the sines of the angles between them are below this.
constexpr double max_parallel_sine = 0.05;

/// A kind of volume cell, with VTK's order of corners and edges.
struct Polyhedron {
  int corners;
  std::vector<std::array<int, 2>> edges;
  std::vector<std::vector<int>> faces;
};

const Polyhedron& polyhedron_of(const Drawing::Cell& cell) {
  static const std::array<Polyhedron, 4> kinds{
      {{4, {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
       {5,
        {{0, 1}, {1, 2}, {2, 3}, {0, 3}, {0, 4}, {1, 4}, {2, 4}, {3, 4}},
        {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
       {6,
        {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}, {0, 3}, {1, 4}, {2, 5}},
        {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
       {8,
        {{0, 1}, {1, 2}, {2, 3}, {0, 3}, {4, 5}, {5, 6}, {6, 7}, {4, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
        {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}}};
  for (const Polyhedron& kind : kinds) {
    if (count(cell.points) == kind.corners || count(cell.points) == kind.corners + count(kind.edges)) return kind;
  }
  throw Error("A volume cell has " + std::to_string(cell.points.size()) +
              " points. Use linear or quadratic tetrahedra, pyramids, prisms and bricks.");
}

using FaceKey = std::array<int, 4>;  ///< the distinct corners of a face in descending order, and then -1

FaceKey key_of(std::vector<int> corners) {
  std::ranges::sort(corners, std::greater());
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  FaceKey key{-1, -1, -1, -1};
  if (count(corners) <= 4) std::ranges::copy(corners, key.begin());
  return key;
}

std::vector<std::string> all_tags(const Drawing::Cell& cell) {
  std::vector<std::string> tags = cell.other_tags;
  if (cell.tag != no_tag) tags.insert(tags.begin(), cell.tag);
  return tags;
}

class Skinner {
 public:
  explicit Skinner(const Drawing& drawing) : drawing_(drawing), regions_(count(drawing.volumes)) {
    std::vector<int> corners;
    for (int cell = 0; cell < count(drawing.volumes); ++cell) {
      const Polyhedron& kind = polyhedron_of(drawing.volumes[cell]);
      for (int face = 0; face < count(kind.faces); ++face) {
        corners.clear();
        for (const int k : kind.faces[face]) corners.push_back(drawing.volumes[cell].points[k]);
        if (const FaceKey key = key_of(corners); key[2] >= 0) sides_.push_back({key, cell, face});
      }
    }
    std::ranges::stable_sort(sides_, {}, &Side::key);
  }

  Drawing run() {
    const std::vector<const Drawing::Cell*> loose = attach_surfaces();
    join_regions();
    std::map<int, std::vector<Drawing::Cell>> by_region;
    for (int s = 0; s < count(sides_); ++s) {
      const int region = regions_.find(sides_[s].cell);
      if (twin(s) < 0 || regions_.find(sides_[twin(s)].cell) != region) by_region[region].push_back(surface_of(s));
    }
    std::set<int> taken;
    for (const auto& [region, cells] : by_region) taken.insert(surface_number(drawing_.volumes[region]).value_or(0));
    int unused = 1;
    for (auto& [region, cells] : by_region) {
      while (taken.contains(unused)) ++unused;
      const std::optional<int> number = surface_number(drawing_.volumes[region]);
      for (Drawing::Cell& cell : cells) cell.body = number.value_or(unused);
      unused += number ? 0 : 1;
      append(std::move(cells));
    }
    std::vector<Drawing::Cell> others;
    others.reserve(loose.size());
    for (const Drawing::Cell* cell : loose) others.push_back(*cell);
    append(std::move(others));
    return std::move(skin_);
  }

 private:
  struct Side {
    FaceKey key;
    int cell;
    int face;
  };

  int twin(int side) const {
    for (const int other : {side - 1, side + 1}) {
      if (other >= 0 && other < count(sides_) && sides_[other].key == sides_[side].key) return other;
    }
    return -1;
  }

  /// Returns the surface cells that lie on no volume cell.
  std::vector<const Drawing::Cell*> attach_surfaces() {
    std::vector<const Drawing::Cell*> loose;
    for (const Drawing::Cell& cell : drawing_.surfaces) {
      std::vector<int> corners = cell.points;
      std::erase_if(corners, [&](int point) { return drawing_.corner_mark(point) < 0; });
      const FaceKey key = key_of(corners);
      const auto found = std::ranges::lower_bound(sides_, key, {}, &Side::key);
      (found != sides_.end() && found->key == key ? tagged_[key] : loose).push_back(&cell);
    }
    reject_copies(loose);
    return loose;
  }

  /// Throws if all loose surface cells lie on points of volumes: they were meant as tags, but have duplicate points.
  void reject_copies(const std::vector<const Drawing::Cell*>& loose) const {
    if (loose.empty() || sides_.empty() || !tagged_.empty()) return;
    std::set<Vec3> corners;
    for (const Drawing::Cell& cell : drawing_.volumes) {
      for (const int point : cell.points) corners.insert(position_of(drawing_, point));
    }
    const auto is_copy = [&](const Drawing::Cell* cell) {
      return !cell->body && std::ranges::all_of(cell->points, [&](int point) {
        return corners.contains(position_of(drawing_, point));
      });
    };
    if (!std::ranges::all_of(loose, is_copy)) return;
    throw Error("The surface cell at " + point_text(position_of(drawing_, loose[0]->points[0])) +
                " lies on a volume, but has points of its own, so it tags nothing. Merge the points with Clean to "
                "Grid. If the surface is a body of its own, add a \"Body\" cell array.");
  }

  void join_regions() {
    for (int s = 1; s < count(sides_); ++s) {
      if (sides_[s].key != sides_[s - 1].key) continue;
      if (s > 1 && sides_[s].key == sides_[s - 2].key) {
        throw Error("Volume cells overlap at " + point_text(position_of(drawing_, sides_[s].key[0])) +
                    ". Put each volume in one physical group only, and remove repeated cells.");
      }
      const Drawing::Cell& a = drawing_.volumes[sides_[s - 1].cell];
      const Drawing::Cell& b = drawing_.volumes[sides_[s].cell];
      const bool is_alike = a.body == b.body && (a.body || (a.tag == b.tag && a.other_tags == b.other_tags));
      if (is_alike && !tagged_.contains(sides_[s].key)) regions_.join(sides_[s - 1].cell, sides_[s].cell);
    }
  }

  Drawing::Cell surface_of(int side) {
    const Drawing::Cell& volume = drawing_.volumes[sides_[side].cell];
    const Polyhedron& kind = polyhedron_of(volume);
    const std::vector<int>& corners = kind.faces[sides_[side].face];
    Drawing::Cell cell{.shared = twin(side) >= 0, .body_names = all_tags(volume)};
    for (int k = 0; k < count(corners); ++k) {
      const int next = corners[(k + 1) % count(corners)];
      if (volume.points[corners[k]] == volume.points[next]) continue;  // a collapsed edge
      cell.points.push_back(volume.points[corners[k]]);
      if (count(volume.points) == kind.corners) continue;
      const auto edge =
          std::ranges::find(kind.edges, std::array{std::min(corners[k], next), std::max(corners[k], next)});
      cell.points.push_back(volume.points[kind.corners + (edge - kind.edges.begin())]);
      mid_side_nodes_.insert(cell.points.back());
    }
    const auto tagging = tagged_.find(sides_[side].key);
    for (int k = 0; tagging != tagged_.end() && k < count(tagging->second); ++k) {
      cell.face = tagging->second[k]->face;
      for (const std::string& tag : all_tags(*tagging->second[k])) {
        if (cell.tag == no_tag) cell.tag = tag;
        if (tag != cell.tag && !contains(cell.other_tags, tag)) cell.other_tags.push_back(tag);
      }
    }
    return cell;
  }

  /// The copies of the points keep their order, so that both sides of a shared face are divided alike.
  void append(std::vector<Drawing::Cell> cells) {
    std::map<int, int> copies;
    for (const Drawing::Cell& cell : cells) {
      for (const int point : cell.points) copies[point];
    }
    for (auto& [point, copy] : copies) {
      copy = count(skin_.points);
      skin_.points.push_back(drawing_.points[point]);
      skin_.heights.push_back(position_of(drawing_, point).z);
      skin_.corners.push_back(mid_side_nodes_.contains(point) ? std::int8_t{-1} : drawing_.corner_mark(point));
    }
    for (Drawing::Cell& cell : cells) {
      for (int& point : cell.points) point = copies[point];
      skin_.surfaces.push_back(std::move(cell));
    }
  }

  const Drawing& drawing_;
  Drawing skin_{.precision = drawing_.precision,
                .from_surfaces = drawing_.from_surfaces || !drawing_.volumes.empty(),
                .signed_tags = drawing_.signed_tags};
  Groups regions_;
  std::vector<Side> sides_;  ///< the faces of all volume cells, sorted by their keys
  std::map<FaceKey, std::vector<const Drawing::Cell*>> tagged_;
  std::set<int> mid_side_nodes_;
};

}  // namespace

bool is_solid(const Drawing& drawing) {
  if (!drawing.volumes.empty()) return true;
  Box3 box;
  Vec3 largest;
  std::vector<Vec3> areas;
  for (const Drawing::Cell& cell : drawing.surfaces) {
    Vec3& area = areas.emplace_back();
    const Vec3 first = position_of(drawing, cell.points[0]);
    for (int k = 0; k < count(cell.points); ++k) {
      box.add(position_of(drawing, cell.points[k]));
      if (k > 1)
        area += cross(position_of(drawing, cell.points[k - 1]) - first, position_of(drawing, cell.points[k]) - first);
    }
    if (norm(area) > norm(largest)) largest = area;
  }
  const double noise = max_plane_thickness * box.diagonal() + 2 * drawing.precision * std::abs(box.high.z);
  return box.high.z - box.low.z > 2 * noise && std::ranges::any_of(areas, [&](Vec3 area) {
           return norm(cross(area, unit(largest))) > max_parallel_sine * norm(area);
         });
}

Drawing skin_of(const Drawing& drawing) { return Skinner(drawing).run(); }

}  // namespace sgbem::solid
