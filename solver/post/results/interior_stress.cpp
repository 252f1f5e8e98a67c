// Somigliana's identity shows the kinks of the linear elements within about an element's length of the boundary. There
// the stress is interpolated instead, along a ray from the boundary through two points that are clear of all elements.
#include "solver/post/results/interior_stress.h"

#include "solver/bem/interior/points.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// The distance from an element, over its length, at which the disturbance by its kinks has decayed to exp(-5).
constexpr double clear_distance = 0.8;
constexpr double ray_growth = 1.25;      ///< the factor between the depths that are tried along a ray
constexpr double grid_coarsening = 2.5;  ///< relative to the points of SGBEMInterior
/// A neighbour that is shorter than this fraction of an element would amplify its own error in a parabola.
constexpr double min_parabola_ratio = 0.3;
/// A position counts as on the boundary if it is outside by less than this fraction of the element's length.
constexpr double boundary_slack = 1e-4;

}  // namespace

/// The stress at a position is `known` plus the weighted stresses at interior points.
struct InteriorStress::Stencil {
  Stress known;
  std::vector<std::pair<Vec2, double>> points;
};

void InteriorStress::prepare_curves() {
  if (curves_) return;
  std::vector<Vec2> places;
  places.reserve(mesh_.nodes.size());
  for (const Mesh::Node& node : mesh_.nodes) places.push_back(node.place);
  curves_.emplace(mesh_, std::move(places));
}

InteriorStress::Field InteriorStress::in(int body, const StepStress& step) {
  prepare_curves();
  const Mesh::Body& range = mesh_.bodies[body];
  auto entry = bodies_.find(body);
  if (entry == bodies_.end()) {
    Shape shape{.next = shape_of(mesh_, body).next};
    if (mesh_.revolved) shape.axis = 0;
    for (const int node : index_range(range.nodes, range.first_node))
      shape.points.push_back(mesh_.nodes[node].position);
    std::vector<Vec2> grid = interior_points(shape, grid_coarsening);
    const Interior interior(shape, model_.materials[body], model_.setup.plane_model, grid);
    entry = bodies_.try_emplace(body, std::move(grid), interior).first;
  }
  const auto& [grid, interior] = entry->second;
  const std::vector<Vec2> displacement =
      to_vectors(step.displacement.segment(Eigen::Index{2} * range.first_node, 2 * range.nodes));
  return {*this, body, step, grid, interior.stress_field(displacement, BodyLoads::of_body(step.intensities, body))};
}

DeformedCurves::Nearest InteriorStress::nearest(int body, Vec2 position) const {
  return curves_->nearest(position - mesh_.origin, body);
}

/// The curve of a generated mesh may deviate from the drawn one by a small part of its sagitta.
bool InteriorStress::is_inside(Vec2 position, const DeformedCurves::Nearest& foot) const {
  if (foot.element < 0 || (mesh_.revolved && position.x < 0)) return false;
  return foot.distance <= mesh_.tolerance + boundary_slack * mesh_.elements[foot.element].length +
                              curves_->span(foot.element).sag() / 10;
}

bool InteriorStress::contains(int body, Vec2 position) {
  prepare_curves();
  return !model_.rigid(body) && std::isfinite(norm(position)) && is_inside(position, nearest(body, position));
}

/// Returns the least distance from an element over that element's length.
double InteriorStress::clearance(int body, Vec2 position) const {
  const Mesh::Body& range = mesh_.bodies[body];
  double least = infinity;
  for (int e = range.first_element; e < range.first_element + range.elements; ++e) {
    if (mesh_.is_on_axis(e)) continue;
    least = std::min(least, distance_to_segment(position - mesh_.origin, mesh_.end(e, 0), mesh_.end(e, 1)) /
                                mesh_.elements[e].length);
  }
  return least;
}

/// Interpolates in the axes of the surface, in which the stress on a curved edge varies least. The parabolas through
/// the next node on each side are averaged, as far as the edge is smooth.
Stress InteriorStress::on_boundary(const StepStress& step, const DeformedCurves::Nearest& foot) const {
  const Mesh::Element& element = mesh_.elements[foot.element];
  const double xi = std::clamp(foot.xi, 0.0, 1.0);
  const auto from = [&](int e, int end) {
    const double angle = angle_between(mesh_.arc_normal(e, end), mesh_.arc_normal(foot.element, xi));
    return step.boundary[mesh_.elements[e].nodes[end]].rotated({{}, {}, angle});
  };
  const std::array ends{from(foot.element, 0), from(foot.element, 1)};
  Stress bulge;
  int parabolas = 0;
  for (const int way : {0, 1}) {
    const int next = mesh_.neighbour(foot.element, way);
    const double ratio = mesh_.elements[next].length / element.length;
    if (mesh_.nodes[element.nodes[way]].corner || ratio < min_parabola_ratio) continue;
    bulge =
        bulge + 1 / (ratio * (1 + ratio)) * (lerp_stress(ends[1 - way], ends[way], 1 + ratio) + -1 * from(next, way));
    ++parabolas;
  }
  return lerp_stress(ends[0], ends[1], xi) + xi * (1 - xi) / std::max(parabolas, 1) * bulge;
}

/// The ray follows the normal, or a diagonal if that leads out of a corner sooner. In a wall that is thinner than its
/// elements are long, no point is clear, and the clearest one serves.
std::optional<InteriorStress::Stencil> InteriorStress::stencil_at(int body, const StepStress& step,
                                                                  Vec2 position) const {
  const DeformedCurves::Nearest foot = nearest(body, position);
  if (!is_inside(position, foot)) return std::nullopt;
  if (foot.distance >= 0) return Stencil{on_boundary(step, foot)};
  const auto quality_at = [&](Vec2 point) {
    return is_inside(point, nearest(body, point)) ? std::min(clearance(body, point), clear_distance) : 0;
  };
  struct Ray {
    Vec2 start, direction;
    double own_depth = 0, depth = 0, quality = 0;
  } best{.quality = quality_at(position)};
  for (const double slope : {0, 1, -1}) {
    if (best.quality == clear_distance) break;
    Ray ray{.direction = -unit(foot.normal + slope * left(foot.normal)),
            .own_depth = -foot.distance * std::hypot(1, slope)};
    ray.start = position - ray.own_depth * ray.direction;
    for (double depth = std::max(ray.own_depth, mesh_.elements[foot.element].length / 16);
         ray.quality < clear_distance;) {
      const double quality = quality_at(ray.start + (depth *= ray_growth) * ray.direction);
      if (quality <= ray.quality) break;
      std::tie(ray.depth, ray.quality) = std::pair(depth, quality);
    }
    if (ray.quality > best.quality) best = ray;
  }
  if (best.depth == 0) return best.quality > 0 ? Stencil{{}, {{position, 1}}} : Stencil{on_boundary(step, foot)};
  const Stress surface = on_boundary(step, nearest(body, best.start));
  const Vec2 first = best.start + best.depth * best.direction;
  const Vec2 second = best.start + 2 * best.depth * best.direction;
  const double s = best.own_depth / best.depth;
  if (quality_at(second) < best.quality) return Stencil{(1 - s) * surface, {{first, s}}};
  return Stencil{(1 - s) * (2 - s) / 2 * surface, {{first, s * (2 - s)}, {second, s * (s - 1) / 2}}};
}

std::vector<std::optional<Stress>> InteriorStress::Field::at(const std::vector<Vec2>& positions) const {
  std::vector<std::optional<Stress>> stresses(positions.size());
  std::vector<Vec2> points;
  std::vector<std::pair<Stress*, double>> uses;  // of each point: the sum that it adds to, and its weight
  for (int k = 0; k < count(positions); ++k) {
    const std::optional<Stencil> stencil = owner_.stencil_at(body_, step_, positions[k]);
    if (!stencil) continue;
    Stress& sum = stresses[k].emplace(stencil->known);
    for (const auto& [point, weight] : stencil->points) {
      points.push_back(point);
      uses.emplace_back(&sum, weight);
    }
  }
  const std::vector<Stress> inner = points.empty() ? std::vector<Stress>() : inner_(&points);
  for (int p = 0; p < count(points); ++p) *uses[p].first = *uses[p].first + uses[p].second * inner[p];
  return stresses;
}

}  // namespace sgbem
