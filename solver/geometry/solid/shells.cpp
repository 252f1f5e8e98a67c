#include "solver/geometry/solid/shells.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/solid/tree.h"
#include "solver/geometry/solid/triangle.h"

namespace sgbem::solid {
namespace {

constexpr double coincidence_fraction = 1e-9;  ///< points coincide within this fraction of the model's size
constexpr double max_solid_coordinate = 1e30;  ///< so that a product of several lengths cannot overflow
constexpr double equal_diagonals = 1e-3;       ///< the relative difference below which two diagonals are equally long
constexpr int containment_samples = 60;        ///< the number of a shell's points that must lie inside another shell

using EdgeSides = std::map<std::pair<int, int>, std::vector<int>>;  ///< 3 * facet + edge, by the edge's two corners

EdgeSides sides_of_edges(const std::vector<Facet>& facets) {
  EdgeSides sides;
  for (int f = 0; f < count(facets); ++f) {
    for (int k = 0; k < 3; ++k)
      sides[std::minmax(facets[f].corners[k], facets[f].corners[(k + 1) % 3])].push_back(3 * f + k);
  }
  return sides;
}

std::array<Vec3, 3> corners_of(const std::vector<Vec3>& points, const Facet& facet) {
  return {points[facet.corners[0]], points[facet.corners[1]], points[facet.corners[2]]};
}

/// Returns the winding number of a closed shell about a point, from the solid angles of its facets (Van Oosterom and
/// Strackee, IEEE Transactions on Biomedical Engineering 30 (1983) 125-126).
double winding_number(const std::vector<Vec3>& points, const Shell& shell, Vec3 point) {
  double sum = 0;
  for (const Facet& facet : shell.facets) {
    const auto [a, b, c] = std::array{unit(points[facet.corners[0]] - point), unit(points[facet.corners[1]] - point),
                                      unit(points[facet.corners[2]] - point)};
    sum += std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return sum / (2 * pi);
}

/// Reads the cells that have one body number, or none.
class ShellReader {
 public:
  ShellReader(const Drawing& drawing, Shells& shells) : drawing_(drawing), shells_(shells), points_(shells.points) {}

  std::vector<Shell> read(const std::vector<const Drawing::Cell*>& cells) {
    for (const Drawing::Cell* cell : cells) add(*cell);
    merge_duplicates();
    stitch_borders();
    for (const auto& [edge, sides] : sides_of_edges(facets_)) {
      if (sides.size() <= 2) continue;
      throw Error(std::to_string(sides.size()) + " faces meet at the edge through " + place_of(sides[0]) +
                  ", so the surface is not a manifold. Remove the inner face, give the bodies points of their own or "
                  "different numbers in a \"Body\" cell array, or mesh their volumes.");
    }
    std::vector<Shell> shells = orient();
    nest(shells);
    return shells;
  }

 private:
  /// A corner of a polygon, and the mid-side node of the edge that starts there.
  struct Vertex {
    int corner;
    int middle;
  };

  std::string place_of(int side) const {
    const auto corners = corners_of(points_, facets_[side / 3]);
    return point_text(lerp(corners[side % 3], corners[(side + 1) % 3], 0.5));
  }

  int add_point(Vec3 point) {
    points_.push_back(point);
    return count(points_) - 1;
  }

  /// Returns the middle of an edge of any order, by Lagrange interpolation.
  int middle_of(const std::vector<int>& edge) {
    if (count(edge) % 2 == 1) return edge[edge.size() / 2];
    if (count(edge) == 2) return -1;
    Vec3 middle;
    for (int i = 0; i < count(edge); ++i) {
      double weight = 1;
      for (int j = 0; j < count(edge); ++j) weight *= i == j ? 1 : ((count(edge) - 1) / 2.0 - j) / (i - j);
      middle += weight * points_[edge[i]];
    }
    return add_point(middle);
  }

  void add(const Drawing::Cell& cell) {
    const int size = count(cell.points);
    const auto is_corner = [&](int k) { return drawing_.corner_mark(cell.points[k % size]) >= 0; };
    std::vector<Vertex> polygon;
    for (int k = 0; k < size; ++k) {
      if (!is_corner(k)) continue;
      std::vector<int> edge{cell.points[k]};
      for (int j = k + 1; count(edge) == 1 || !is_corner(j - 1); ++j) edge.push_back(cell.points[j % size]);
      if (norm(points_[edge.back()] - points_[edge[0]]) > shells_.tolerance)
        polygon.push_back({edge[0], middle_of(edge)});
    }
    if (count(polygon) == 4 && is_convex(polygon)) return add_quadrilateral(cell, polygon);
    while (count(polygon) > 3) {
      const int ear = best_ear(polygon);
      Vertex& before = polygon[(ear + count(polygon) - 1) % count(polygon)];
      add_facet(cell, {before, polygon[ear], {polygon[(ear + 1) % count(polygon)].corner, -1}});
      before.middle = -1;
      polygon.erase(polygon.begin() + ear);
    }
    if (count(polygon) == 3) add_facet(cell, {polygon[0], polygon[1], polygon[2]});
  }

  std::array<Vec3, 3> ear_at(const std::vector<Vertex>& polygon, int k) const {
    const int size = count(polygon);
    return {points_[polygon[(k + size - 1) % size].corner], points_[polygon[k].corner],
            points_[polygon[(k + 1) % size].corner]};
  }

  bool is_convex(const std::vector<Vertex>& quadrilateral) const {
    const auto area = [&](int k) { return area_vector(ear_at(quadrilateral, k)); };
    const double least = equal_diagonals * dot(area(0) + area(2), area(0) + area(2));
    return dot(area(0), area(2)) > least && dot(area(1), area(3)) > least;
  }

  /// Returns the corner that cuts off the best-shaped triangle without any other corner in it.
  int best_ear(const std::vector<Vertex>& polygon) const {
    Vec3 normal;
    const Vec3 first = points_[polygon[0].corner];
    for (int k = 2; k < count(polygon); ++k)
      normal += area_vector({first, points_[polygon[k - 1].corner], points_[polygon[k].corner]});
    std::pair best{-infinity, 0};
    for (int k = 0; k < count(polygon); ++k) {
      const std::array<Vec3, 3> ear = ear_at(polygon, k);
      const double quality = dot(area_vector(ear), normal) /
                             std::pow(norm(ear[1] - ear[0]) + norm(ear[2] - ear[1]) + norm(ear[0] - ear[2]), 2);
      const auto is_inside = [&](const Vertex& vertex) {
        return !contains(ear, points_[vertex.corner]) && crossing(ear, points_[vertex.corner], normal) < infinity;
      };
      if (quality > best.first + equal_diagonals * equal_diagonals * norm(normal) &&
          std::ranges::none_of(polygon, is_inside))
        best = {quality, k};
    }
    return best.second;
  }

  /// Cuts along the shorter diagonal. Of equal ones it takes that through the first point, which no rotation changes.
  void add_quadrilateral(const Drawing::Cell& cell, std::vector<Vertex> corners) {
    std::rotate(corners.begin(), std::ranges::min_element(corners, {}, &Vertex::corner), corners.end());
    const auto diagonal = [&](int k) { return norm(points_[corners[k].corner] - points_[corners[k + 2].corner]); };
    if (diagonal(1) < (1 - equal_diagonals) * diagonal(0))
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    int centre = -1;
    if (std::ranges::all_of(corners, [](const Vertex& vertex) { return vertex.middle >= 0; })) {
      Vec3 serendipity;
      for (const auto& [corner, middle] : corners) serendipity += points_[middle] / 2 - points_[corner] / 4;
      centre = add_point(serendipity);
    }
    add_facet(cell, {corners[0], corners[1], {corners[2].corner, centre}});
    add_facet(cell, {corners[2], corners[3], {corners[0].corner, centre}});
  }

  void add_facet(const Drawing::Cell& cell, const std::array<Vertex, 3>& vertices) {
    Facet facet{.tags = cell.other_tags, .cad_face = cell.face, .shared = cell.shared};
    facet.tags.insert(facet.tags.begin(), cell.tag);
    for (int k = 0; k < 3; ++k)
      std::tie(facet.corners[k], facet.middles[k]) = std::pair(vertices[k].corner, vertices[k].middle);
    const std::array<Vec3, 3> corners = corners_of(points_, facet);
    const double longest =
        std::max({norm(corners[1] - corners[0]), norm(corners[2] - corners[1]), norm(corners[0] - corners[2])});
    if (norm(area_vector(corners)) <= shells_.tolerance * longest) {
      throw Error("The face at " + point_text(on_flat(corners, reference_centre)) +
                  " has no area, since its corners lie on one line. Mesh the surface again.");
    }
    facets_.push_back(std::move(facet));
    names_.push_back(&cell.body_names);
  }

  /// Some formats repeat a cell for each of its groups.
  void merge_duplicates() {
    std::map<std::array<int, 3>, int> firsts;
    int kept = 0;
    for (int f = 0; f < count(facets_); ++f) {
      std::array<int, 3> key = facets_[f].corners;
      std::ranges::sort(key);
      if (const auto [entry, is_new] = firsts.try_emplace(key, kept); !is_new) {
        std::vector<std::string>& tags = facets_[entry->second].tags;
        for (const std::string& tag : facets_[f].tags) {
          if (!contains(tags, tag)) tags.push_back(tag);
        }
        continue;
      }
      names_[kept] = names_[f];
      std::swap(facets_[kept++], facets_[f]);
    }
    facets_.resize(kept);
  }

  /// Merges coincident points, but only on open borders, so that bodies that touch stay separate.
  void stitch_borders() {
    std::set<int> on_border;
    for (const auto& [edge, sides] : sides_of_edges(facets_)) {
      if (sides.size() == 1) on_border.insert({edge.first, edge.second});
    }
    const std::vector<int> loose(on_border.begin(), on_border.end());
    std::vector<Box3> boxes(loose.size());
    for (int k = 0; k < count(loose); ++k) boxes[k].add(points_[loose[k]]);
    const Tree tree(boxes);
    Groups copies(count(points_));
    for (const int point : loose)
      tree.search(points_[point], shells_.tolerance, [&](int k) { copies.join(point, loose[k]); });
    for (Facet& facet : facets_) {
      for (int& corner : facet.corners) corner = copies.find(corner);
    }
  }

  /// Returns the connected shells, each with consistent normals. Those of a closed one point outward.
  std::vector<Shell> orient() {
    const std::vector<std::array<int, 3>> twins = twin_edges(facets_);
    std::vector<int> signs(facets_.size());
    std::vector<Shell> shells;
    for (int seed = 0; seed < count(facets_); ++seed) {
      if (signs[seed] != 0) continue;
      Shell& shell = shells.emplace_back(Shell{.names = *names_[seed]});
      std::vector<int> members{seed};
      signs[seed] = 1;
      double volume = 0;
      for (int next = 0; next < count(members); ++next) {
        const int f = members[next];
        const std::array<Vec3, 3> corners = corners_of(points_, facets_[f]);
        volume += signs[f] * dot(area_vector(corners), corners[0] - points_[facets_[seed].corners[0]]);
        for (int k = 0; k < 3; ++k) {
          const int twin = twins[f][k];
          if (twin < 0 && !shell.hole) shell.hole = lerp(corners[k], corners[(k + 1) % 3], 0.5);
          if (twin < 0) continue;
          const int sign = facets_[twin / 3].corners[twin % 3] == facets_[f].corners[k] ? -signs[f] : signs[f];
          if (signs[twin / 3] == -sign)
            throw Error("The surface at " + place_of(twin) +
                        " has only one side, so it bounds no body. Mesh it again.");
          if (std::exchange(signs[twin / 3], sign) == 0) members.push_back(twin / 3);
        }
      }
      std::ranges::sort(members);
      for (const int f : members) {
        shell.facets.push_back(facets_[f]);
        if (signs[f] * (shell.hole ? 1 : volume) < 0) shell.facets.back().reverse();
      }
    }
    return shells;
  }

  /// Makes each closed shell inside an odd number of others a cavity of the innermost of them.
  void nest(std::vector<Shell>& shells) const {
    std::vector<Box3> boxes(shells.size());
    for (int s = 0; s < count(shells); ++s) {
      for (const Facet& facet : shells[s].facets) {
        for (const int corner : facet.corners) boxes[s].add(points_[corner]);
      }
    }
    const auto is_inside = [&](int inner, int outer) {
      if (inner == outer || shells[inner].hole || shells[outer].hole) return false;
      if (boxes[outer].distance(boxes[inner].low) + boxes[outer].distance(boxes[inner].high) > 0) return false;
      const std::vector<Facet>& facets = shells[inner].facets;
      for (int f = 0; f < count(facets); f += 1 + count(facets) / containment_samples) {
        const std::array<Vec3, 3> corners = corners_of(points_, facets[f]);
        const Vec3 outside = on_flat(corners, reference_centre) + 4 * shells_.tolerance * unit(area_vector(corners));
        if (winding_number(points_, shells[outer], outside) < 0.5) return false;
      }
      return true;
    };
    std::vector<std::vector<int>> around(shells.size());
    for (int s = 0; s < count(shells); ++s)
      around[s] = indices_where(index_range(count(shells)), [&](int outer) { return is_inside(s, outer); });
    for (int s = 0; s < count(shells); ++s) {
      if (count(around[s]) % 2 == 0) continue;
      Shell& parent = shells[*std::ranges::max_element(around[s], {}, [&](int outer) { return count(around[outer]); })];
      for (Facet& facet : std::exchange(shells[s].facets, {})) parent.facets.emplace_back(std::move(facet)).reverse();
    }
    std::erase_if(shells, [](const Shell& shell) { return shell.facets.empty(); });
  }

  const Drawing& drawing_;
  const Shells& shells_;
  std::vector<Vec3>& points_;
  std::vector<Facet> facets_;
  std::vector<const std::vector<std::string>*> names_;  ///< by facet
};

/// Returns shells without bodies, with the points and the tolerances of a drawing.
Shells measure_points(const Drawing& drawing) {
  Shells shells{.given_points = count(drawing.points), .are_filled = drawing.from_surfaces};
  Box3 box;
  for (int point = 0; point < count(drawing.points); ++point) {
    const Vec3 position = shells.points.emplace_back(position_of(drawing, point));
    if (!(norm(position) < max_solid_coordinate)) {
      throw Error("A point of the input is at " + point_text(position) +
                  ", which is not finite or too far out. Give it ordinary coordinates.");
    }
    box.add(position);
    shells.rounding = std::max(shells.rounding, drawing.precision * norm(position));
  }
  if (!(box.diagonal() > 1 / max_solid_coordinate) || drawing.surfaces.empty())
    throw Error("The cells of the input enclose no volume. Mesh the bodies again.");
  shells.tolerance = coincidence_fraction * box.diagonal() + 2 * shells.rounding;
  return shells;
}

std::string lowest_tag(const Shell& shell) {
  const std::string* lowest = shell.facets[0].tags.data();
  for (const Facet& facet : shell.facets) {
    if (facet.tags[0] != *lowest && tag_less(facet.tags[0], *lowest)) lowest = facet.tags.data();
  }
  return *lowest;
}

}  // namespace

std::vector<std::array<int, 3>> twin_edges(const std::vector<Facet>& facets) {
  std::vector<std::array<int, 3>> twins(facets.size(), {-1, -1, -1});
  for (const auto& [edge, sides] : sides_of_edges(facets)) {
    for (int k = 0; k < 2 && count(sides) == 2; ++k) twins[sides[k] / 3][sides[k] % 3] = sides[1 - k];
  }
  return twins;
}

Shells read_shells(const Drawing& drawing) {
  const Drawing skin = skin_of(drawing);
  require_element_count(count(skin.surfaces));
  Shells shells = measure_points(skin);
  std::map<std::optional<int>, std::vector<const Drawing::Cell*>> by_number;
  for (const Drawing::Cell& cell : skin.surfaces) by_number[cell.body].push_back(&cell);
  int unused = 0;
  for (const auto& [number, cells] : by_number) {
    std::vector<Shell> own = ShellReader(skin, shells).read(cells);
    if (!number) std::ranges::stable_sort(own, tag_less, lowest_tag);
    for (Shell& shell : own) {
      while (!number && by_number.contains(++unused)) continue;
      shell.number = number.value_or(unused);
      shells.bodies.push_back(std::move(shell));
    }
  }
  if (shells.bodies.empty()) throw Error("The cells of the input have no area. Mesh the bodies again.");
  std::ranges::stable_sort(shells.bodies, {}, &Shell::number);
  return shells;
}

std::set<Vec3> corner_set(const Shells& shells, const Facet& facet) {
  const std::array<Vec3, 3> corners = corners_of(shells.points, facet);
  return {corners.begin(), corners.end()};
}

std::vector<int> weld(Shells& shells, const std::function<bool(std::array<int, 2>, std::array<Facet*, 2>)>& may_merge) {
  struct Interface {
    bool merges = true;
    std::vector<std::array<Facet*, 2>> facets;
  };
  std::map<std::set<Vec3>, std::pair<int, Facet*>> firsts;
  std::map<std::array<int, 2>, Interface> interfaces;
  for (int b = 0; b < count(shells.bodies); ++b) {
    for (Facet& facet : shells.bodies[b].facets) {
      if (!facet.shared) continue;
      const auto [entry, is_new] = firsts.try_emplace(corner_set(shells, facet), b, &facet);
      if (is_new) continue;
      Interface& between = interfaces[{entry->second.first, b}];
      between.merges &=
          may_merge({entry->second.first, b}, between.facets.emplace_back(std::array{entry->second.second, &facet}));
    }
  }
  Groups bodies(count(shells.bodies));
  Groups points(count(shells.points));
  for (const auto& [ends, between] : interfaces) {
    if (!between.merges) continue;
    bodies.join(ends[0], ends[1]);
    for (const auto& [first, second] : between.facets) {
      for (const int a : first->corners) {
        for (const int b : second->corners) points.join(a, shells.points[a] == shells.points[b] ? b : a);
      }
      first->tags.clear();
      second->tags.clear();
    }
  }
  std::vector<int> sources;
  std::vector<Shell> merged;
  for (int b = 0; b < count(shells.bodies); ++b) {
    std::vector<Facet> facets = std::move(shells.bodies[b].facets);
    if (bodies.find(b) == b) {
      sources.push_back(b);
      merged.push_back({shells.bodies[b].number, shells.bodies[b].names, {}, shells.bodies[b].hole});
    }
    Shell& whole = merged[std::ranges::find(sources, bodies.find(b)) - sources.begin()];
    for (Facet& facet : facets) {
      for (int& corner : facet.corners) corner = points.find(corner);
      if (!facet.tags.empty()) whole.facets.push_back(std::move(facet));
    }
  }
  shells.bodies = std::move(merged);
  return sources;
}

}  // namespace sgbem::solid
