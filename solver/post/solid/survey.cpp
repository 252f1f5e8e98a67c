// Inside a body, the stress has its maxima under concentrated tractions, or where a volume load puts them. So the
// search descends from the highest tractions and the highest surface stress, and then climbs by a compass search.
#include "solver/post/solid/survey.h"

namespace sgbem::solid {
namespace {

constexpr int traction_seeds = 3;           ///< the separate peaks of the traction under which a body is searched
constexpr double seed_separation = 8;       ///< the least distance between them, in sizes of their elements
constexpr double descent_ratio = 1.6;       ///< between two depths under a seed
constexpr double climb_threshold = 0.8;     ///< a climb starts from a stress above this fraction of the highest so far
constexpr double climb_resolution = 0.005;  ///< it ends at a step of this fraction of the depth
constexpr int max_climb_steps = 40;         ///< or after so many

/// A peak lies inside only if it exceeds that of the surface by this fraction. A uniform stress has that much noise.
constexpr double min_interior_excess = 1e-3;

class InteriorSearch {
 public:
  InteriorSearch(const Model& model, const Depths& depths, const Snapshot& snapshot, const std::vector<bool>& is_exempt,
                 int body, TensorMeasure measure)
      : mesh_(model.mesh),
        search_(depths.bodies[body]),
        interior_(snapshot.interior(model, body, search_)),
        is_exempt_(is_exempt),
        measure_(measure) {}

  /// Returns the local maximum under a point, if it may exceed `least`.
  Highest under(int point, double least) const {
    const Mesh::Point& seed = mesh_.points[point];
    const Mesh::Element& element = mesh_.elements[seed.location.element];
    const Vec3 start = lerp(mesh_.nodes[seed.node], element.centre(), climb_resolution);
    const double thickness = search_.depth({seed.location.element, reference_centre});
    Highest best;
    double step = 0;
    double depth = std::min(element.size(), thickness) / 2;
    for (int k = 0; k < max_climb_steps && depth < std::min(thickness, mesh_.size); ++k, depth *= descent_ratio) {
      const Highest own = at(start - depth * seed.normal);
      if (own.value > best.value) std::tie(best, step) = std::pair(own, depth / 4);
      if (own.value < best.value / 2) break;
    }
    const double last_step = 4 * climb_resolution * step;
    const std::array axes{seed.normal, seed.normal.tangents()[0], seed.normal.tangents()[1]};
    for (int k = 0; k < max_climb_steps && step > last_step && best.value > climb_threshold * least; ++k) {
      const Vec3 centre = best.position;
      for (int move = 0; move < 6; ++move) {
        if (const Highest own = at(centre + (move < 3 ? step : -step) * axes[move % 3]); own.value > best.value)
          best = own;
      }
      step /= best.position == centre ? 2 : 1;
    }
    return best;
  }

 private:
  /// Has no value outside the body, in an exempt zone, or so near the surface that the surface's own nodes decide.
  Highest at(Vec3 position) const {
    const SurfaceSearch::Hit foot = search_.signed_closest(position);
    const Mesh::Element& element = mesh_.elements[foot.element];
    const bool is_exempt = std::ranges::any_of(element.nodes, [&](int node) { return is_exempt_[node]; });
    if (-foot.distance < (is_exempt ? element.size() : element.area / element.radius / 4)) return {};
    return {(interior_.at(position, foot).stress.*measure_)(), element.points[0], position, 0, true,
            is_exempt && -foot.distance < 1.5 * element.size()};
  }

  const Mesh& mesh_;
  const SurfaceSearch& search_;
  Interior interior_;
  const std::vector<bool>& is_exempt_;
  TensorMeasure measure_;
};

std::vector<int> traction_peaks(const Mesh& mesh, const Snapshot& snapshot, const std::vector<bool>& is_exempt,
                                int body) {
  std::vector<int> seeds;
  const auto traction = [&](int point) {
    const auto is_near = [&](int seed) {
      return norm(mesh.position(point) - mesh.position(seed)) <
             seed_separation * mesh.elements[mesh.points[seed].location.element].size();
    };
    return std::ranges::any_of(seeds, is_near) ? 0 : norm(vector_at(snapshot.fictitious.tractions, point));
  };
  for (int k = 0; k < traction_seeds; ++k) {
    const Highest top = highest_on_surface(mesh, {-1, {body}}, is_exempt, traction);
    if (top.value > 0) seeds.push_back(top.point);
  }
  return seeds;
}

}  // namespace

Highest highest_on_surface(const Mesh& mesh, const Region& region, const std::vector<bool>& is_exempt,
                           const std::function<double(int)>& value) {
  Highest best;
  for (int point = 0; point < count(mesh.points); ++point) {
    if (is_exempt[mesh.points[point].node] || !region.has(mesh, point)) continue;
    if (const double own = value(point); best.point < 0 || own > best.value) best = {own, point, mesh.position(point)};
  }
  for (const int e : best.point < 0 ? std::vector<int>() : mesh.faces[mesh.points[best.point].face].elements) {
    const std::array<int, 6>& points = mesh.elements[e].points;
    if (contains(points, best.point))
      best.is_on_flank |= std::ranges::any_of(points, [&](int point) { return value(point) > best.value; });
  }
  return best;
}

Highest highest_stress(const Model& model, const Depths& depths, const Snapshot& snapshot,
                       const std::vector<bool>& is_exempt, Region region, TensorMeasure measure) {
  const Mesh& mesh = model.mesh;
  if (region.bodies.empty()) region.bodies = index_range(count(mesh.bodies));
  std::erase_if(region.bodies, [&](int body) { return model.rigid(body); });
  const auto stress = [&](int point) { return (snapshot.fictitious.stress[point].*measure)(); };
  Highest best = region.bodies.empty() ? Highest() : highest_on_surface(mesh, region, is_exempt, stress);
  for (const int body : region.tag < 0 ? region.bodies : std::vector<int>()) {
    const InteriorSearch search(model, depths, snapshot, is_exempt, body, measure);
    std::vector<int> seeds = traction_peaks(mesh, snapshot, is_exempt, body);
    if (const Highest top = highest_on_surface(mesh, {-1, {body}}, is_exempt, stress); top.value > 0)
      seeds.push_back(top.point);
    for (const int seed : seeds) {
      if (const Highest own = search.under(seed, best.value); own.value > (1 + min_interior_excess) * best.value)
        best = own;
    }
  }
  best.time = snapshot.step.time;
  return best;
}

}  // namespace sgbem::solid
