#include "solver/contact/solid/mortar.h"

#include "solver/base/heartbeat.h"

namespace sgbem::solid {
namespace {

/// An overlap below this fraction of a sub-triangle is round-off between edges that match.
constexpr double min_overlap = 1e-7;

/// A node whose hat function has a smaller mean on its covered part lies off the other side, and gives its multiplier
/// to its neighbours. The mean is 1/3 on whole sub-triangles.
constexpr double min_mean_hat = 0.25;

/// A point takes its results from a sub-triangle that it misses by less than this, in barycentric coordinates.
constexpr double max_sample_excess = 0.05;

/// The largest change of the reference coordinates by which a point is moved onto its normal line.
constexpr double max_projection_step = 0.25;

using Barycentric = std::array<double, 3>;

Barycentric barycentric(Vec2 at) { return {1 - at.x - at.y, at.x, at.y}; }

/// The overlap of two sub-triangles, in the reference coordinates of the non-mortar one.
struct Overlap {
  std::array<int, 2> elements, subs;
  std::array<Vec2, 3> opposite;  ///< the corners of the mortar sub-triangle
  std::vector<Vec2> polygon;
  double sign;  ///< turns the normal of an open surface toward the non-mortar side
};

/// Clips a triangle to the reference triangle, by the method of Sutherland and Hodgman.
std::vector<Vec2> clipped(const std::array<Vec2, 3>& corners) {
  for (int k = 0; k < 3; ++k) {
    if (std::ranges::all_of(corners, [&](Vec2 corner) { return barycentric(corner)[k] <= 0; })) return {};
  }
  std::vector<Vec2> polygon(corners.begin(), corners.end());
  for (int k = 0; k < 3; ++k) {
    std::vector<Vec2> kept;
    for (int i = 0; i < count(polygon); ++i) {
      const Vec2 next = polygon[(i + 1) % count(polygon)];
      const double here = barycentric(polygon[i])[k], there = barycentric(next)[k];
      if (here >= 0) kept.push_back(polygon[i]);
      if (here * there < 0) kept.push_back(lerp(polygon[i], next, here / (here - there)));
    }
    polygon = std::move(kept);
  }
  return polygon;
}

/// Calls `add(point, fraction of the sub-triangle's area)` for the points of a rule on a convex polygon.
template <typename Add>
void integrate_polygon(const std::vector<Vec2>& polygon, int degree, const Add& add) {
  for (int k = 2; k < count(polygon); ++k) {
    const std::array corners{polygon[0], polygon[k - 1], polygon[k]};
    const double area = std::abs(cross(corners[1] - corners[0], corners[2] - corners[0]));
    for (const auto& [at, weight] : triangle_rule(degree)) add(on_flat(corners, at), 2 * weight * area);
  }
}

/// Returns a tangent after the smallest rotation that takes one normal into another.
Vec3 transported(Vec3 tangent, Vec3 from, Vec3 to) {
  return tangent - dot(tangent, to) / (1 + dot(from, to)) * (from + to);
}

class Mortar {
 public:
  Mortar(const Mesh& mesh, const Patch& patch, Depths& depths, PairingEntries& entries)
      : mesh_(mesh), patch_(patch), depths_(depths), entries_(entries) {}

  void run() {
    for (int first = 0, end = 0; first < count(patch_.elements); first = end) {
      while (end < count(patch_.elements) && patch_.elements[end][0] == patch_.elements[first][0]) ++end;
      for (int sub = 0; sub < 4; ++sub) add_overlaps(std::span(patch_.elements).subspan(first, end - first), sub);
      poll_progress();
    }
    for (const Overlap& overlap : overlaps_) measure_coverage(overlap);
    for (const Overlap& overlap : overlaps_) keep_a_node_of(overlap);
    for (const Overlap& overlap : overlaps_) integrate(overlap);
    for (Sums& sums : sums_) finish(sums);
    for (const auto& [point, best] : samples_) entries_.samples.push_back(best.second);
  }

 private:
  struct Coverage {
    double hat = 0, area = 0;
    int index = -1;  ///< in `sums_`
    bool is_needed = false;

    bool is_kept() const { return is_needed || hat >= min_mean_hat * area; }
  };

  /// The integrals of one point's shape function against a node's hat function.
  struct Coupling {
    int point, side;
    double mean = 0;
    std::array<Vec3, 3> forces{};
  };

  struct Sums {
    ContactNode node;
    std::vector<Coupling> couplings;
    double largest_weight = 0;

    Coupling& with(int point, int side) {
      const auto found = std::ranges::find(couplings, point, &Coupling::point);
      return found != couplings.end() ? *found : couplings.emplace_back(Coupling{point, side});
    }
  };

  Vec3 common_normal(Vec3 own, Vec3 opposite) const { return unit(lerp(-opposite, own, patch_.own_share)); }

  double sign_of(int opposite, Vec3 normal, Vec3 own) const {
    return mesh_.bodies[mesh_.elements[opposite].body].closed || dot(normal, own) < 0 ? 1 : -1;
  }

  /// Returns the common normal at the centre of a sub-triangle.
  Vec3 direction_from(const Location& centre, std::span<const ElementPair> candidates) const {
    const Vec3 own = mesh_.normal(centre);
    const Vec3 position = mesh_.position(centre);
    Location nearest;
    double least = infinity;
    for (const auto& [e, f] : candidates) {
      const Mesh::Element& other = mesh_.elements[f];
      if (patch_.own_share == 1 || norm(other.centre() - position) - other.radius > least) continue;
      const std::array flat{mesh_.nodes[other.nodes[0]], mesh_.nodes[other.nodes[1]], mesh_.nodes[other.nodes[2]]};
      const Location place{f, closest_on_flat(flat, position)};
      if (const double distance = norm(mesh_.position(place) - position); distance < least)
        std::tie(nearest, least) = std::pair(place, distance);
    }
    if (nearest.element < 0) return own;
    const Vec3 opposite = mesh_.normal(nearest);
    return common_normal(own, sign_of(nearest.element, opposite, own) * opposite);
  }

  void add_overlaps(std::span<const ElementPair> candidates, int sub) {
    const int e = candidates[0][0];
    const Location centre{e, on_flat(on_sub_triangle(reference_nodes, sub), reference_centre)};
    const Vec3 own = mesh_.normal(centre);
    const Vec3 direction = direction_from(centre, candidates);
    if (dot(direction, own) < std::cos(max_normal_mismatch)) return;
    const std::array<Vec3, 3> corners = corners_of(mesh_, e, sub);
    const std::array<Vec3, 2> duals =
        dual_basis({tangential(corners[1] - corners[0], direction), tangential(corners[2] - corners[0], direction)});
    for (const auto& [same, f] : candidates) {
      for (int other_sub = 0; other_sub < 4; ++other_sub) {
        const std::array<Vec3, 3> others = corners_of(mesh_, f, other_sub);
        Overlap overlap{{e, f}, {sub, other_sub}};
        for (int k = 0; k < 3; ++k)
          overlap.opposite[k] = {dot(duals[0], others[k] - corners[0]), dot(duals[1], others[k] - corners[0])};
        overlap.polygon = clipped(overlap.opposite);
        double area = 0;
        Vec2 middle;
        integrate_polygon(overlap.polygon, 2, [&](Vec2 at, double weight) { area += weight, middle += weight * at; });
        if (area < min_overlap) continue;
        const auto [near, far] = places(overlap, middle / area);
        overlap.sign = sign_of(f, mesh_.normal(far), own);
        if (-overlap.sign * dot(mesh_.normal(far), mesh_.normal(near)) < std::cos(max_normal_mismatch)) continue;
        if (!depths_.is_false_overlap(near, far, dot(mesh_.position(far) - mesh_.position(near), direction)))
          overlaps_.push_back(std::move(overlap));
      }
    }
  }

  /// Returns the places on both elements for a point of an overlap, as if the sub-triangles were flat.
  static std::array<Location, 2> places(const Overlap& overlap, Vec2 at) {
    const auto& [a, b, c] = overlap.opposite;
    const Vec2 opposite = Vec2{cross(at - a, c - a), cross(b - a, at - a)} / cross(b - a, c - a);
    return {{{overlap.elements[0], on_flat(on_sub_triangle(reference_nodes, overlap.subs[0]), at)},
             {overlap.elements[1], on_flat(on_sub_triangle(reference_nodes, overlap.subs[1]), opposite)}}};
  }

  std::array<int, 3> own_points(const Overlap& overlap) const {
    return on_sub_triangle(mesh_.elements[overlap.elements[0]].points, overlap.subs[0]);
  }

  Coverage& coverage_of(int point) { return coverage_[mesh_.points[point].node]; }

  void measure_coverage(const Overlap& overlap) {
    Barycentric hats{};
    integrate_polygon(overlap.polygon, 2, [&](Vec2 at, double weight) {
      for (int k = 0; k < 3; ++k) hats[k] += weight * mesh_.elements[overlap.elements[0]].area * barycentric(at)[k];
    });
    for (int k = 0; k < 3; ++k) {
      Coverage& own = coverage_of(own_points(overlap)[k]);
      own.hat += hats[k];
      own.area += hats[0] + hats[1] + hats[2];
    }
  }

  /// The node keeps its multiplier on all its sub-triangles, since one on a sliver alone would have a huge pressure.
  void keep_a_node_of(const Overlap& overlap) {
    const std::array<int, 3> points = own_points(overlap);
    if (std::ranges::none_of(points, [&](int point) { return coverage_of(point).is_kept(); }))
      coverage_of(std::ranges::max(points, {}, [&](int point) { return coverage_of(point).hat; })).is_needed = true;
  }

  /// Returns the index in `sums_` of each corner of the sub-triangle, or -1 for one that has given its multiplier away.
  std::array<int, 3> nodes_of(const Overlap& overlap) {
    const std::array<int, 3> points = own_points(overlap);
    std::array indices{-1, -1, -1};
    for (int k = 0; k < 3; ++k) {
      if (!coverage_of(points[k]).is_kept()) continue;
      int& index = coverage_of(points[k]).index;
      if (index < 0) {
        index = count(sums_);
        const Vec3 normal = mesh_.points[points[k]].normal;
        sums_.push_back({{.pair = patch_.pair,
                          .side = patch_.side,
                          .point = points[k],
                          .axes = {-normal, normal.tangents()[0], normal.tangents()[1]}}});
      }
      indices[k] = index;
    }
    return indices;
  }

  /// Returns the hat functions at a point, after those of the missing nodes have been divided among the others.
  static Barycentric hats_at(Vec2 at, const std::array<int, 3>& nodes) {
    Barycentric hats = barycentric(at);
    double given = 0;
    for (int k = 0; k < 3; ++k) given += nodes[k] < 0 ? std::exchange(hats[k], 0) : 0;
    for (int k = 0; k < 3; ++k)
      hats[k] =
          nodes[k] < 0 ? 0 : std::max(hats[k] + given / static_cast<double>(3 - std::ranges::count(nodes, -1)), 0.0);
    return hats;
  }

  /// Moves a place on the mortar side onto the line from `position` along the common normal, which it returns.
  Vec3 project(Vec3 position, Vec3 own, double sign, Location& far) const {
    const Triangle& shape = mesh_.elements[far.element].shape;
    const Vec3 normal = common_normal(own, sign * mesh_.normal(far));
    const auto [by_s, by_t] = shape.tangents(far.at);
    const std::array<Vec3, 2> duals = dual_basis({tangential(by_s, normal), tangential(by_t, normal)});
    Vec2 step;
    for (int iteration = 0; iteration < 2; ++iteration) {
      const Vec3 offset = position - shape.at(far.at + step);
      step += Vec2{dot(duals[0], offset), dot(duals[1], offset)};
    }
    far.at += step / std::max(1.0, norm(step) / max_projection_step);
    return common_normal(own, sign * mesh_.normal(far));
  }

  void integrate(const Overlap& overlap) {
    const std::array<int, 3> nodes = nodes_of(overlap);
    const std::array elements{&mesh_.elements[overlap.elements[0]], &mesh_.elements[overlap.elements[1]]};
    std::array<std::array<Coupling, 12>, 3> couplings{};
    integrate_polygon(overlap.polygon, 4, [&](Vec2 at, double fraction) {
      auto [near, far] = places(overlap, at);
      const Vec3 own = mesh_.normal(near);
      const Vec3 position = mesh_.position(near);
      const Vec3 normal = project(position, own, overlap.sign, far);
      const Vec3 smooth = position - mesh_.height(near, position) * own;
      const double gap = mesh_.height(far, smooth) / -dot(normal, mesh_.normal(far));
      const double area = fraction / 8 * norm(elements[0]->shape.area_normal(near.at));
      const std::array shapes{shape_functions(near.at), shape_functions(far.at)};
      const std::array<Vec3, 6> levers =
          patch_.bridges_gap ? lever_arms(far, dot(mesh_.position(far) - position, normal)) : std::array<Vec3, 6>();
      const Barycentric hats = hats_at(at, nodes);
      for (int j = 0; j < 3; ++j) {
        if (nodes[j] < 0) continue;
        const double weight = area * hats[j];
        Sums& sums = sums_[nodes[j]];
        ContactNode& node = sums.node;
        node.area += weight;
        node.gap += weight * gap;
        if (weight * hats[j] > sums.largest_weight)
          std::tie(sums.largest_weight, node.own, node.opposite, node.local_normal) =
              std::tuple(weight * hats[j], near, far, -normal);
        for (int i = 0; i < 3; ++i) {
          const Vec3 force = weight * (i == 0 ? -normal : transported(node.axes[i], -node.axes[0], normal));
          node.resultants[i] += force;
          for (int a = 0; a < 6; ++a) {
            couplings[j][a].forces[i] += shapes[0][a] * force;
            couplings[j][6 + a].forces[i] += -shapes[1][a] * force - dot(levers[a], force) * normal;
          }
        }
        for (int a = 0; a < 12; ++a) couplings[j][a].mean += weight * shapes[a / 6][a % 6];
      }
    });
    for (int k = 0; k < 36; ++k) {
      if (nodes[k / 12] < 0) continue;
      Coupling& total = sums_[nodes[k / 12]].with(elements[k % 12 / 6]->points[k % 6], k % 12 / 6);
      total.mean += couplings[k / 12][k % 12].mean;
      for (int i = 0; i < 3; ++i) total.forces[i] += couplings[k / 12][k % 12].forces[i];
    }
    add_samples(overlap, nodes);
  }

  /// At the distance d in front of the mortar side, the tangential displacement is greater by d grad(u . n), as in a
  /// Kirchhoff shell. Returns d times the gradient of each shape function.
  std::array<Vec3, 6> lever_arms(const Location& far, double distance) const {
    const std::array<Vec3, 2> duals = dual_basis(mesh_.elements[far.element].shape.tangents(far.at));
    const auto [by_s, by_t] = shape_derivatives(far.at);
    std::array<Vec3, 6> levers;
    for (int a = 0; a < 6; ++a) levers[a] = distance * (by_s[a] * duals[0] + by_t[a] * duals[1]);
    return levers;
  }

  void add_samples(const Overlap& overlap, const std::array<int, 3>& nodes) {
    for (int k = 0; k < 6; ++k) {
      const int side = k / 3;
      const Vec2 at = side == 0 ? reference_nodes[k] : overlap.opposite[k - 3];
      const double margin = std::ranges::min(barycentric(at));
      if (margin < -max_sample_excess || (side == 0 && nodes[k] < 0)) continue;
      const int point = on_sub_triangle(mesh_.elements[overlap.elements[side]].points, overlap.subs[side])[k % 3];
      auto& [best, sample] = samples_.try_emplace(point, -infinity, Sample()).first->second;
      if (margin <= best) continue;
      best = margin;
      const Barycentric hats = hats_at(closest_on_flat({Vec3(), Vec3::axis(0), Vec3::axis(1)}, {at.x, at.y}), nodes);
      std::array order{0, 1, 2};
      std::ranges::stable_sort(order, std::greater(), [&](int j) { return hats[j]; });
      sample = {patch_.pair, side == 0 ? patch_.side : 1 - patch_.side, point};
      for (int j = 0; j < 3; ++j) {
        sample.nodes[j] = count(entries_.nodes) + nodes[nodes[order[j]] < 0 ? order[0] : order[j]];
        sample.weights[j] = hats[order[j]];
      }
    }
  }

  void finish(Sums& sums) {
    ContactNode& node = sums.node;
    const int index = count(entries_.nodes);
    node.gap /= node.area;
    const Vec3 normal = -unit(node.resultants[0]);
    for (int i = 0; i < 3; ++i) node.resultants[i] = node.resultants[i] / node.area;
    node.axes = {-normal, transported(node.axes[1], -node.axes[0], normal),
                 transported(node.axes[2], -node.axes[0], normal)};
    for (const Coupling& coupling : sums.couplings) {
      entries_.means[coupling.side].push_back({index, coupling.point, coupling.mean / node.area});
      for (int i = 0; i < 3; ++i)
        add_entries(entries_.point_forces, coupling.point, 3 * index + i, coupling.forces[i] / node.area);
    }
    entries_.nodes.push_back(node);
  }

  const Mesh& mesh_;
  const Patch& patch_;
  Depths& depths_;
  PairingEntries& entries_;
  std::vector<Overlap> overlaps_;
  std::map<int, Coverage> coverage_;  ///< by node of the mesh
  std::vector<Sums> sums_;
  std::map<int, std::pair<double, Sample>> samples_;  ///< by point, with its margin inside the sub-triangle
};

}  // namespace

void add_mortar_nodes(const Mesh& mesh, const Patch& patch, Depths& depths, PairingEntries& entries) {
  Mortar(mesh, patch, depths, entries).run();
}

}  // namespace sgbem::solid
