#include "solver/post/solid/section.h"

#include <map>

#include "solver/bem/interior/points.h"

namespace sgbem::solid {
namespace {

/// A node lies in the plane if it is within this fraction of the body's size from it.
constexpr double in_plane_fraction = 1e-6;

/// Points of the outline that are nearer to each other than this fraction of their element's width are merged.
constexpr double min_segment_fraction = 0.3;

/// A point stays if the outline turns there by more than this, in radians.
constexpr double max_merged_turning = 0.3;

using Crossing = std::pair<int, int>;  ///< the two nodes between which the plane passes, or twice one that lies in it

/// The part of the outline on one sub-triangle.
struct Segment {
  Location start;
  Crossing end;
};

class Cutter {
 public:
  Cutter(const Mesh& mesh, int body, Vec3 origin, Vec3 normal)
      : mesh_(mesh), body_(body), origin_(origin), normal_(normal) {
    const std::vector<int> nodes = index_range(mesh.bodies[body].nodes, mesh.bodies[body].first_node);
    is_plane_above_ = std::ranges::any_of(nodes, [&](int node) { return height(node) < 0; });
    for (const int e : mesh.elements_of(body)) {
      for (int sub = 0; sub < 4; ++sub) cut(e, sub);
    }
  }

  /// Returns the closed loops of the outline, with the material on their left as seen against the normal.
  std::vector<std::vector<Location>> loops() {
    std::vector<std::vector<Location>> all;
    while (!segments_.empty()) {
      std::vector<Location> loop;
      for (auto next = segments_.begin(); next != segments_.end();) {
        const auto [start, end] = next->second;
        loop.push_back(start);
        segments_.erase(next);
        next = segments_.find(end);
      }
      if (loop = thinned(loop); count(loop) >= 3) all.push_back(std::move(loop));
    }
    return all;
  }

 private:
  double height(int node) const {
    const double value = dot(mesh_.nodes[node] - origin_, normal_);
    return std::abs(value) < in_plane_fraction * mesh_.bodies[body_].size ? 0 : value;
  }

  bool is_above(int node) const { return height(node) == 0 ? is_plane_above_ : height(node) > 0; }

  void cut(int e, int sub) {
    const Mesh::Element& element = mesh_.elements[e];
    std::array<std::optional<std::pair<Crossing, Location>>, 2> ends;  // where an edge descends, and where one rises
    for (int k = 0; k < 3; ++k) {
      const int from = sub_triangles[sub][k], to = sub_triangles[sub][(k + 1) % 3];
      const int a = element.nodes[from], b = element.nodes[to];
      if (is_above(a) == is_above(b)) continue;
      const Crossing key = std::minmax(height(b) == 0 ? b : a, height(a) == 0 ? a : b);
      ends[is_above(a) ? 0 : 1] = {
          key, {e, lerp(reference_nodes[from], reference_nodes[to], height(a) / (height(a) - height(b)))}};
    }
    if (ends[0] && ends[1] && ends[0]->first != ends[1]->first)
      segments_.emplace(ends[0]->first, Segment{ends[0]->second, ends[1]->first});
  }

  std::vector<Location> thinned(const std::vector<Location>& loop) const {
    std::vector<Location> kept;
    for (int k = 0; k < count(loop); ++k) {
      const Mesh::Element& element = mesh_.elements[loop[k].element];
      const Vec3 back = mesh_.position(loop[k]) - mesh_.position(kept.empty() ? loop.back() : kept.back());
      const Vec3 ahead = mesh_.position(loop[(k + 1) % count(loop)]) - mesh_.position(loop[k]);
      if (norm(back) > min_segment_fraction * element.area / element.radius ||
          angle_between(back, ahead) > max_merged_turning)
        kept.push_back(loop[k]);
    }
    return kept;
  }

  const Mesh& mesh_;
  int body_;
  Vec3 origin_, normal_;
  bool is_plane_above_;  ///< whether nodes in the plane count as above it, which puts the plane inside the body
  std::multimap<Crossing, Segment> segments_;
};

}  // namespace

Section::Section(const Mesh& mesh, int body, const SurfaceSearch& search, Vec3 origin, Vec3 normal) {
  const std::array<Vec3, 2> axes = normal.tangents();
  origin += tangential(mesh.bodies[body].centroid - origin, normal);
  Shape shape;
  for (const std::vector<Location>& loop : Cutter(mesh, body, origin, normal).loops()) {
    for (const Location& place : loop) {
      const Vec3 offset = mesh.position(place) - origin;
      shape.points.push_back({dot(offset, axes[0]), dot(offset, axes[1])});
      shape.next.push_back(shape.size());
      feet.push_back({place, 0});
    }
    shape.next.back() -= count(loop);
  }
  if (shape.points.empty()) return;
  const std::vector<Vec2> inner = interior_points(shape);
  Triangulation mesh_of_cut = triangulate(shape, inner);
  triangles = std::move(mesh_of_cut.triangles);
  std::vector<Vec2> all = shape.points;
  all.insert(all.end(), inner.begin(), inner.end());
  for (const auto& [from, xi] : mesh_of_cut.steiner_points)
    all.push_back(lerp(shape.points[from], shape.points[shape.next[from]], xi));
  for (const Vec2 point : all) {
    points.push_back(origin + point.x * axes[0] + point.y * axes[1]);
    if (points.size() > feet.size()) feet.push_back(search.signed_closest(points.back()));
  }
}

}  // namespace sgbem::solid
