#include <map>
#include <set>

#include "solver/base/dense.h"
#include "solver/base/range.h"
#include "solver/geometry/solid/faces.h"
#include "solver/geometry/solid/triangle.h"

namespace sgbem::solid {
namespace {

/// Two faces whose normals enclose an angle with a smaller sine are tangent, so they do not fix their intersection.
constexpr double min_intersection_sine = 0.05;

constexpr int surface_projections = 4;  ///< the Newton iterations that move a node onto one or two primitives

/// An edge of a border is straight if it is this many times longer than both its neighbours.
constexpr double min_straight_length_ratio = 3;

/// The sine of the largest angle at which three points of a border are collinear.
constexpr double max_collinear_sine = 1e-5;

/// Singular values of the fit of a free-form surface count as zero below this fraction of the largest.
constexpr double height_fit_tolerance = 1e-3;

/// An element is distorted where its Jacobian is below this fraction of that of the linear triangle.
constexpr double min_jacobian_fraction = 0.4;

constexpr int max_untangling_passes = 30;  ///< each passes the curvature of a border on to one more layer of elements

/// Returns the offset of the middle of the arc from b to c from the middle of its chord, on the circle through a, b, c.
Vec3 arc_offset(Vec3 a, Vec3 b, Vec3 c) {
  return -norm(c - b) / 2 * std::tan(angle_between(b - a, c - a) / 2) * unit(tangential(a - b, unit(c - b)));
}

class MidSideNodes {
 public:
  MidSideNodes(const Shells& shells, const Shell& shell, const Faces& faces, double corner_angle)
      : shells_(shells), facets_(shell.facets), faces_(faces), corner_angle_(corner_angle) {
    for (int f = 0; f < count(facets_); ++f) {
      nodes_.push_back(given_nodes(shells, facets_[f]));
      for (int k = 0; k < 3; ++k) {
        const int face = faces.of_facet[f];
        if (!faces.surfaces[face]) around_[{face, start(f, k)}].push_back(f);
        if (faces.beyond(f, k) == face) continue;
        along_border_[{face, faces.beyond(f, k), start(f, k)}].push_back(start(f, k + 1));
        along_border_[{face, faces.beyond(f, k), start(f, k + 1)}].push_back(start(f, k));
      }
    }
  }

  std::vector<std::array<Vec3, 6>> run() {
    for (int f = 0; f < count(facets_); ++f) {
      for (int k = 0; k < 3; ++k) {
        // Of the two sides of an edge, one with a mid-side node decides, and otherwise the first.
        const auto rank = [&](int side) { return std::pair(middle(side / 3, side % 3) >= 0, -side); };
        if (faces_.twins[f][k] >= 0 && rank(faces_.twins[f][k]) > rank(3 * f + k)) continue;
        const Vec3 guess = nodes_[f][3 + k] + (middle(f, k) >= 0 ? Vec3() : offset(f, k));
        set(f, k, is_given(f, k) ? guess : projected(f, k, guess));
      }
    }
    for (int pass = 0; pass < max_untangling_passes && untangle(); ++pass) continue;
    return std::move(nodes_);
  }

 private:
  int start(int f, int k) const { return facets_[f].corners[k % 3]; }
  int middle(int f, int k) const { return facets_[f].middles[k]; }
  bool is_given(int f, int k) const { return middle(f, k) >= 0 && middle(f, k) < shells_.given_points; }
  Vec3 chord(int f, int k) const { return nodes_[f][(k + 1) % 3] - nodes_[f][k]; }
  Vec3 chord_middle(int f, int k) const { return lerp(nodes_[f][k], nodes_[f][(k + 1) % 3], 0.5); }

  void set(int f, int k, Vec3 position) {
    nodes_[f][3 + k] = position;
    if (const int twin = faces_.twins[f][k]; twin >= 0) nodes_[twin / 3][3 + twin % 3] = position;
  }

  Vec3 offset(int f, int k) {
    const int face = faces_.of_facet[f];
    if (faces_.beyond(f, k) != face) return border_offset(f, k);
    if (faces_.surfaces[face]) return {};
    const Vec3 first = fitted_normal(face, start(f, k));
    const Vec3 second = fitted_normal(face, start(f, k + 1));
    const double half_angle = std::asin(std::clamp(dot(unit(chord(f, k)), second - first) / 2, -1.0, 1.0));
    return norm(chord(f, k)) / 2 * std::tan(half_angle / 2) * unit(first + second);
  }

  /// Returns the mean offset of the circles through an edge and each of its smooth continuations.
  Vec3 border_offset(int f, int k) const {
    Vec3 sum;
    int circles = 0;
    int shorter = 0;
    for (const auto& [near, far] : {std::pair{start(f, k), start(f, k + 1)}, {start(f, k + 1), start(f, k)}}) {
      const std::vector<int>& next = along_border_.at({faces_.of_facet[f], faces_.beyond(f, k), near});
      if (next.size() != 2) continue;
      const auto [a, b, c] =
          std::array{shells_.points[next[next[0] == far ? 1 : 0]], shells_.points[near], shells_.points[far]};
      const double angle = angle_between(b - a, c - b);
      if (angle < max_collinear_sine + 4 * shells_.rounding / std::min(norm(b - a), norm(c - b))) return {};
      if (angle > corner_angle_) continue;
      sum += arc_offset(a, b, c);
      ++circles;
      shorter += norm(c - b) > min_straight_length_ratio * norm(b - a) ? 1 : 0;
    }
    return shorter == circles ? Vec3() : sum / circles;
  }

  /// Returns the normal of a paraboloid that is fitted to the two rings of corners around one of a free-form face.
  Vec3 fitted_normal(int face, int corner) {
    const auto [entry, is_new] = normals_.try_emplace({face, corner});
    if (!is_new) return entry->second;
    Vec3 normal;
    std::set<int> near;
    for (const int f : around_.at({face, corner})) {
      normal += unit(area_vector({nodes_[f][0], nodes_[f][1], nodes_[f][2]}));
      for (const int neighbour : facets_[f].corners) {
        for (const int g : around_.at({face, neighbour}))
          near.insert(facets_[g].corners.begin(), facets_[g].corners.end());
      }
    }
    near.erase(corner);
    normal = unit(normal);
    const auto [u, v] = normal.tangents();
    double size = 0;
    for (const int other : near) size = std::max(size, norm(shells_.points[other] - shells_.points[corner]));
    Matrix rows(count(near), 5);
    Vector heights(count(near));
    int row = 0;
    for (const int other : near) {
      const Vec3 d = (shells_.points[other] - shells_.points[corner]) / size;
      const auto [x, y] = std::pair(dot(d, u), dot(d, v));
      rows.row(row) << x, y, x * x, std::numbers::sqrt2 * x * y, y * y;
      rows.row(row) /= dot(d, d);
      heights[row++] = dot(d, normal) / dot(d, d);
    }
    const Vector fit = least_squares(rows, heights, height_fit_tolerance);
    return entry->second = unit(normal - fit[0] * u - fit[1] * v);
  }

  /// Moves a point onto the primitives on both sides of an edge.
  Vec3 projected(int f, int k, Vec3 point) const {
    const std::optional<Primitive>& own = faces_.surfaces[faces_.of_facet[f]];
    const std::optional<Primitive>& other = faces_.beyond(f, k) < 0 ? own : faces_.surfaces[faces_.beyond(f, k)];
    for (int iteration = 0; iteration < surface_projections; ++iteration) {
      if (own && other && norm(cross(own->normal(point), other->normal(point))) > min_intersection_sine) {
        const auto [first, second] = dual_basis({own->normal(point), other->normal(point)});
        point += -own->height(point) * first - other->height(point) * second;
        continue;
      }
      if (own) point += -own->height(point) * own->normal(point);
      if (other) point += -other->height(point) * other->normal(point);
    }
    return point;
  }

  /// A curved border may cross the straight edges of a thin element beside it. These then take its curvature.
  bool untangle() {
    bool has_changed = false;
    for (int f = 0; f < count(facets_); ++f) {
      const Triangle shape(nodes_[f]);
      const Vec3 flat = area_vector({nodes_[f][0], nodes_[f][1], nodes_[f][2]});
      const auto is_distorted = [&](Vec2 at) {
        return dot(shape.area_normal(at), flat) < min_jacobian_fraction * dot(flat, flat);
      };
      if (std::ranges::none_of(reference_nodes, is_distorted)) continue;
      const auto bulge = [&](int k) { return tangential(nodes_[f][3 + k] - chord_middle(f, k), unit(flat)); };
      const std::array edges{0, 1, 2};
      const int source =
          *std::ranges::max_element(edges, {}, [&](int k) { return dot(bulge(k), cross(flat, chord(f, k))); });
      for (const int k : edges) {
        if (k == source || is_given(f, k) || faces_.beyond(f, k) != faces_.of_facet[f]) continue;
        const double ratio = dot(chord(f, k), chord(f, source)) / dot(chord(f, source), chord(f, source));
        set(f, k, projected(f, k, nodes_[f][3 + k] + ratio * ratio * bulge(source) - bulge(k)));
        has_changed = true;
      }
    }
    return has_changed;
  }

  const Shells& shells_;
  const std::vector<Facet>& facets_;
  const Faces& faces_;
  double corner_angle_;
  std::vector<std::array<Vec3, 6>> nodes_;
  std::map<std::array<int, 2>, std::vector<int>> around_;        ///< the facets of a free-form face at a corner
  std::map<std::array<int, 3>, std::vector<int>> along_border_;  ///< a corner's neighbours on the border of two faces
  std::map<std::array<int, 2>, Vec3> normals_;
};

}  // namespace

std::vector<std::array<Vec3, 6>> curved_facets(const Shells& shells, const Shell& shell, const Faces& faces,
                                               double corner_angle) {
  return MidSideNodes(shells, shell, faces, corner_angle).run();
}

}  // namespace sgbem::solid
