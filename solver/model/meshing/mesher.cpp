#include "solver/model/meshing/mesher.h"

#include <set>
#include <utility>

#include "solver/base/limits.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/model/meshing/size_function.h"

namespace sgbem {
namespace {

constexpr double max_element_fraction = 1.0 / 8;  ///< the maximum element length, as a fraction of the body's size
constexpr double max_tilt = 0.15;         ///< the target limit on half of an element's turning angle, in radians
constexpr double max_normal_error = 0.3;  ///< the limit on the angle between element and curve normals, in radians
/// An element may exceed its target length or turning angle by this factor before another meshing pass is made.
constexpr double remesh_factor = 1.3;
/// The maximum number of meshing passes: enough for the reduction by 0.4 per pass to reach the minimum element length.
constexpr int max_passes = 20;
/// A requested node is dropped if another lies within this fraction of the target element size.
constexpr double min_node_spacing = 0.35;
/// The minimum element length over the coordinates' rounding error, so that directions err by well under a degree.
constexpr double min_length_in_roundings = 200;
/// Edges that are about to touch are nearly parallel: -n1 . n2 exceeds this value.
constexpr double parallel_cosine = 0.97;

bool is_breakpoint(const Geometry::Contour& contour, double s) {
  return std::binary_search(contour.breakpoints.begin(), contour.breakpoints.end(), s);
}

class ContourDivider {
 public:
  ContourDivider(const Geometry& geometry, const MeshPlan& plan) : geometry_(geometry), plan_(plan) {
    for (const Geometry::Contour& contour : geometry.contours())
      nodes_.emplace_back(contour.breakpoints.begin(), contour.breakpoints.end());
    update_sizes();
    for (const CurvePoint node : plan.nodes) add_node(node);
  }

  std::vector<CurveInterval> run() {
    for (const MeshPlan::Match& match : plan_.matches) copy_to_leader(match);
    update_sizes();
    for (const MeshPlan::Match& match : plan_.matches) copy_to_follower(match);
    update_sizes();
    std::vector<CurveInterval> all;
    for (int contour = 0; contour < count(nodes_); ++contour)
      std::ranges::copy(elements_of(contour), std::back_inserter(all));
    return all;
  }

 private:
  void update_sizes() {
    sizes_.clear();
    for (int contour = 0; contour < count(nodes_); ++contour) {
      const double size = geometry_.body_size(geometry_.contours()[contour].body);
      const double min_size =
          std::max(min_element_fraction * size, min_length_in_roundings * geometry_.curves().rounding);
      sizes_.emplace_back(geometry_, contour, plan_, std::min(min_size, max_element_fraction * size),
                          max_element_fraction * size);
    }
  }

  /// Fixes a node at a point, unless another is too close. `size` replaces the target size there if it is smaller.
  void add_node(CurvePoint point, double size = infinity) {
    const Geometry::Contour& contour = geometry_.contours()[point.contour];
    std::set<double>& nodes = nodes_[point.contour];
    const double s = contour.wrapped(point.s);
    const double reach = min_node_spacing * std::min(size, sizes_[point.contour].at(s));
    for (const double period : {-1, 0, 1}) {
      const auto next = nodes.lower_bound(s + period * contour.length() - reach);
      if ((period == 0 || contour.closed) && next != nodes.end() && *next <= s + period * contour.length() + reach)
        return;
    }
    nodes.insert(s);
  }

  std::vector<CurveInterval> elements_of(int contour) const {
    const Geometry::Contour& own = geometry_.contours()[contour];
    std::vector<double> fixed(nodes_[contour].begin(), nodes_[contour].end());
    if (fixed.empty()) fixed.push_back(0);
    if (own.closed) fixed.push_back(fixed.front() + own.length());
    std::vector<CurveInterval> elements;
    for (int k = 1; k < count(fixed); ++k) {
      double from = fixed[k - 1];
      const bool on_axis =
          geometry_.curves().is_on_axis(geometry_.locate({contour, std::midpoint(from, fixed[k])}).piece);
      std::vector<double> cuts = on_axis ? std::vector<double>() : sizes_[contour].divide(from, fixed[k]);
      // An edge of one element could not be coarsened for a comparison.
      if (cuts.empty() && !on_axis && plan_.coarsening == 1 && is_breakpoint(own, from) &&
          is_breakpoint(own, k + 1 == count(fixed) && own.closed ? fixed[0] : fixed[k]))
        cuts.push_back(std::midpoint(from, fixed[k]));
      for (const double cut : cuts) elements.push_back({contour, std::exchange(from, cut), cut});
      elements.push_back({contour, from, fixed[k]});
    }
    return elements;
  }

  std::vector<CurveInterval> elements_of(Geometry::Side side) const {
    std::vector<CurveInterval> found;
    for (int contour = 0; contour < count(nodes_); ++contour) {
      if (geometry_.contours()[contour].body != side.body) continue;
      for (const CurveInterval& element : elements_of(contour)) {
        if (geometry_.side(element.at(0.5)) == side) found.push_back(element);
      }
    }
    return found;
  }

  bool covers(const MeshPlan::Match& match, CurvePoint point) const {
    const Geometry::Contour& contour = geometry_.contours()[point.contour];
    return std::any_of(match.intervals.begin(), match.intervals.end(), [&](const CurveInterval& interval) {
      const double offset = contour.closed ? contour.wrapped(point.s - interval.from) : point.s - interval.from;
      return interval.contour == point.contour && offset >= 0 && offset <= interval.length();
    });
  }

  /// Projects an end of `element`, translated by `shift`, onto `side`; returns nothing if the end overhangs the side.
  /// The projection follows the common normal of the contact pairing, in which each side's normal is weighted by the
  /// other's curvature.
  std::optional<CurvePoint> opposite(const CurveInterval& element, double end, Geometry::Side side, Vec2 shift) const {
    const Vec2 place = geometry_.place(element.at(end)) + shift;
    const auto found =
        geometry_.nearest(place, geometry_.normal(element.at(0.5)), side, geometry_.body_size(side.body));
    if (!found) return std::nullopt;
    const Vec2 offset = place - geometry_.place(found->point);
    const Vec2 other_normal = geometry_.normal(found->point);
    if (std::abs(cross(other_normal, offset)) > min_node_spacing * element.length()) return std::nullopt;
    const double own_curvature = std::abs(geometry_.curvature(element.at(0.5)));
    const double other_curvature = std::abs(geometry_.curvature(found->point));
    const Vec2 own = -geometry_.normal(element.at(end));
    if (other_curvature == 0 || dot(own, other_normal) < parallel_cosine) return found->point;
    const Vec2 common = lerp(other_normal, own, other_curvature / (own_curvature + other_curvature));
    return CurvePoint{found->point.contour,
                      found->point.s - found->gap * cross(other_normal, common) / dot(other_normal, common)};
  }

  /// For matching contact meshes: copies element sizes and fixed nodes from the following to the leading edge.
  void copy_to_leader(const MeshPlan::Match& match) {
    for (const CurveInterval& element : elements_of(match.follower)) {
      for (const double end : {0, 1}) {
        const std::optional<CurvePoint> projected = opposite(element, end, match.leader, -match.shift);
        if (!projected || !covers(match, *projected)) continue;
        const CurvePoint here = element.at(end);
        const double size = sizes_[here.contour].at(here.s);
        plan_.limit_at(*projected, size / plan_.coarsening);
        if (nodes_[here.contour].contains(geometry_.contours()[here.contour].wrapped(here.s)))
          add_node(*projected, size);
      }
    }
  }

  /// For matching contact meshes: fixes the leading edge's nodes in the matched intervals, and a node opposite each.
  void copy_to_follower(const MeshPlan::Match& match) {
    for (const CurveInterval& element : elements_of(match.leader)) {
      if (!covers(match, element.at(0.5))) continue;
      for (const double end : {0, 1}) {
        add_node(element.at(end), element.length());
        const std::optional<CurvePoint> projected = opposite(element, end, match.follower, match.shift);
        if (!projected) continue;
        add_node(*projected, element.length());
        plan_.limit_at(*projected, 1.2 * element.length() / plan_.coarsening);
      }
    }
  }

  const Geometry& geometry_;
  MeshPlan plan_;
  std::vector<std::set<double>> nodes_;  ///< for each loop or open line, the arc lengths of the nodes fixed so far
  std::vector<SizeFunction> sizes_;
};

Mesh::Node node_at(const Geometry& geometry, CurvePoint point) {
  const Mesh& curves = geometry.curves();
  const auto [piece, xi] = geometry.locate(point);
  constexpr double at_end = 1e-9;  // a local coordinate this close to 0 or 1 snaps to the input point there
  if (xi < at_end || xi > 1 - at_end) {
    Mesh::Node given = curves.nodes[curves.elements[piece].nodes[xi < 0.5 ? 0 : 1]];
    given.before = given.after = -1;
    return given;
  }
  const Vec2 place = curves.on_arc(piece, xi);
  return {.place = place, .position = curves.origin + place, .body = curves.elements[piece].body, .corner = false};
}

/// Adds size limits to `plan` for the elements that bend too much or fit their curve badly.
void limit_fit_errors(const GeneratedMesh& meshing, MeshPlan& plan) {
  for (int e = 0; e < count(meshing.fits); ++e) {
    const Geometry::Fit& fit = meshing.fits[e];
    const CurveInterval& element = meshing.intervals[e];
    const double tilt = std::max(std::abs(fit.tilts[0]), std::abs(fit.tilts[1]));
    const bool fits_badly = fit.normal_error > plan.coarsening * max_normal_error;
    if (fits_badly || tilt > plan.coarsening * remesh_factor * max_tilt)
      plan.limits.push_back(
          {element, element.length() * std::min(max_tilt / tilt, (fits_badly ? 0.4 : 1) / plan.coarsening)});
  }
}

/// Limits the element size across the wall from each small feature. A feature perturbs the stress there over about one
/// wall thickness. The error estimate sees that only if the coarser mesh of the comparison resolves it too.
void grade_across_bodies(const GeneratedMesh& meshing, MeshPlan& plan) {
  const Mesh& mesh = meshing.mesh;
  const std::vector<FarSide> sides = far_sides(mesh);
  for (int e = 0; e < count(sides); ++e) {
    const auto [far, thickness] = sides[e];
    const double size = mesh.elements[e].length + thickness / 3;
    if (far < 0 || mesh.is_on_axis(far) || mesh.elements[far].length <= remesh_factor * size) continue;
    const Vec2 place = mesh.on_chord(e, 0.5) - thickness * mesh.elements[e].normal;
    plan.limit_at(meshing.intervals[far].at(closest_xi(place, mesh.end(far, 0), mesh.end(far, 1))), size);
  }
}

}  // namespace

std::vector<CurveInterval> divide(const Geometry& geometry, MeshPlan plan) {
  for (int pass = 1;; ++pass) {
    std::vector<CurveInterval> elements = ContourDivider(geometry, plan).run();
    if (pass == max_passes || count(elements) > max_model_elements) return elements;
    const GeneratedMesh meshing = make_mesh(geometry, elements);
    const int limits = count(plan.limits);
    limit_fit_errors(meshing, plan);
    if (count(plan.limits) == limits && plan.coarsening == 1) grade_across_bodies(meshing, plan);
    if (count(plan.limits) == limits) return elements;
  }
}

GeneratedMesh make_mesh(const Geometry& geometry, std::vector<CurveInterval> elements) {
  const Mesh& curves = geometry.curves();
  GeneratedMesh meshing{{curves.origin, curves.height, curves.rounding, curves.tolerance, curves.tags},
                        std::move(elements)};
  Mesh& mesh = meshing.mesh;
  mesh.other_tags = curves.other_tags;
  mesh.revolved = curves.revolved;
  int first = 0;  // the first node of the current contour
  for (int e = 0; e < count(meshing.intervals); ++e) {
    const CurveInterval& interval = meshing.intervals[e];
    const Geometry::Contour& contour = geometry.contours()[interval.contour];
    if (contour.body == count(mesh.bodies))
      mesh.bodies.push_back(
          {curves.bodies[contour.body].number, count(mesh.nodes), 0, e, 0, curves.bodies[contour.body].thickness});
    if (e == 0 || meshing.intervals[e - 1].contour != interval.contour) {
      first = count(mesh.nodes);
      mesh.nodes.push_back(node_at(geometry, interval.at(0)));
    }
    const int from = count(mesh.nodes) - 1;
    const bool closes =
        contour.closed && (e + 1 == count(meshing.intervals) || meshing.intervals[e + 1].contour != interval.contour);
    if (!closes) mesh.nodes.push_back(node_at(geometry, interval.at(1)));
    const Geometry::Fit fit = geometry.fit(interval.contour, interval.from, interval.to);
    add_element(mesh, {from, closes ? first : from + 1}, curves.elements[geometry.locate(interval.at(0.5)).piece],
                fit.tilts);
    meshing.fits.push_back(fit);
    mesh.bodies.back().nodes = count(mesh.nodes) - mesh.bodies.back().first_node;
    ++mesh.bodies.back().elements;
  }
  for (Mesh::Node& node : mesh.nodes) {
    node.normal = node_normal(mesh, node);
    if (node.corner) continue;
    const Mesh::Element& before = mesh.elements[node.before];
    const Mesh::Element& after = mesh.elements[node.after];
    node.turn = before.curvature == 0 && after.curvature == 0 ? 0 : angle_between(before.tangent, after.tangent);
  }
  return meshing;
}

}  // namespace sgbem
