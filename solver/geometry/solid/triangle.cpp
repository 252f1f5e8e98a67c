#include "solver/geometry/solid/triangle.h"

#include <vector>

namespace sgbem::solid {
namespace {

constexpr int max_projection_iterations = 12;  ///< of the search for the closest point; a near one needs about three
constexpr double projection_tolerance = 1e-9;  ///< on the change of the reference coordinates in that search

/// The points whose barycentric coordinates are the permutations of (a, b, 1 - a - b).
struct Orbit {
  double a, b, weight;
};

std::vector<QuadraturePoint> symmetric_rule(double centre_weight, std::initializer_list<Orbit> orbits) {
  std::vector<QuadraturePoint> rule;
  if (centre_weight > 0) rule.push_back({reference_centre, centre_weight / 2});
  for (const auto& [a, b, weight] : orbits) {
    std::array coordinates{a, b, 1 - a - b};
    std::ranges::sort(coordinates);
    do rule.push_back({{coordinates[0], coordinates[1]}, weight / 2});
    while (std::next_permutation(coordinates.begin(), coordinates.end()));
  }
  return rule;
}

}  // namespace

Vec2 closest_on_flat(const std::array<Vec3, 3>& corners, Vec3 point) {
  const auto [by_s, by_t] = dual_basis({corners[1] - corners[0], corners[2] - corners[0]});
  Vec2 best{dot(by_s, point - corners[0]), dot(by_t, point - corners[0])};
  if (best.x >= 0 && best.y >= 0 && best.x + best.y <= 1) return best;
  double least = infinity;
  for (int k = 0; k < 3; ++k) {
    const Vec3 along = corners[(k + 1) % 3] - corners[k];
    const double fraction = std::clamp(dot(point - corners[k], along) / std::max(dot(along, along), tiny), 0.0, 1.0);
    const Vec3 offset = corners[k] + fraction * along - point;
    if (dot(offset, offset) >= least) continue;
    least = dot(offset, offset);
    best = lerp(reference_nodes[k], reference_nodes[(k + 1) % 3], fraction);
  }
  return best;
}

double crossing(const std::array<Vec3, 3>& corners, Vec3 origin, Vec3 direction) {
  const Vec3 area = area_vector(corners);
  const double multiple = dot(corners[0] - origin, area) / dot(direction, area);
  const auto [by_s, by_t] = dual_basis({corners[1] - corners[0], corners[2] - corners[0]});
  const Vec3 offset = origin + multiple * direction - corners[0];
  const double margin = std::min({dot(by_s, offset), dot(by_t, offset), 1 - dot(by_s + by_t, offset)});
  return std::isfinite(multiple) && margin >= -projection_tolerance ? multiple : infinity;
}

Triangle::Triangle(const std::array<Vec3, 6>& nodes) {
  const auto& [a, b, d, ab, bd, da] = nodes;
  c = {a,
       4 * (ab - a) - (b - a),
       4 * (da - a) - (d - a),
       2 * ((a - ab) + (b - ab)),
       4 * ((a - ab) + (bd - da)),
       2 * ((a - da) + (d - da))};
}

/// The triangle lies in the convex hull of its Bezier control points.
Box3 Triangle::box() const {
  Box3 hull;
  for (int k = 0; k < 3; ++k) {
    const Vec3 corner = at(reference_nodes[k]);
    hull.add(corner);
    hull.add(2 * at(reference_nodes[3 + k]) - lerp(corner, at(reference_nodes[(k + 1) % 3]), 0.5));
  }
  return hull;
}

/// The Gauss-Newton method, whose step is halved if it overshoots, as it does far from a convex surface.
Vec2 Triangle::closest(Vec3 point) const {
  Vec2 best = closest_on_flat({c[0], at({1, 0}), at({0, 1})}, point);
  double least = norm(at(best) - point);
  double damping = 1;
  for (int iteration = 0; iteration < max_projection_iterations; ++iteration) {
    const auto [by_s, by_t] = tangents(best);
    const Vec3 first = at(best) - best.x * by_s - best.y * by_t;
    const Vec2 step = damping * (closest_on_flat({first, first + by_s, first + by_t}, point) - best);
    if (!(norm(step) > projection_tolerance)) break;
    if (const double distance = norm(at(best + step) - point); distance <= least) {
      best += step;
      least = distance;
    } else {
      damping /= 2;
    }
  }
  return best;
}

std::span<const QuadraturePoint> triangle_rule(int degree) {
  static const std::array<std::vector<QuadraturePoint>, 5> rules{
      symmetric_rule(0, {{1.0 / 6, 1.0 / 6, 1.0 / 3}}),
      symmetric_rule(0, {{0.445948490915965, 0.445948490915965, 0.223381589678011},
                         {0.091576213509771, 0.091576213509771, 0.109951743655322}}),
      symmetric_rule(0.225, {{0.470142064105115, 0.470142064105115, 0.132394152788506},
                             {0.101286507323456, 0.101286507323456, 0.125939180544827}}),
      symmetric_rule(0, {{0.249286745170910, 0.249286745170910, 0.116786275726379},
                         {0.063089014491502, 0.063089014491502, 0.050844906370207},
                         {0.053145049844817, 0.310352451033784, 0.082851075618374}}),
      symmetric_rule(0.144315607677787, {{0.459292588292723, 0.459292588292723, 0.095091634267285},
                                         {0.170569307751760, 0.170569307751760, 0.103217370534718},
                                         {0.050547228317031, 0.050547228317031, 0.032458497623198},
                                         {0.008394777409958, 0.263112829634638, 0.027230314174435}})};
  return rules[degree <= 2 ? 0 : std::clamp(degree - 3, 1, 4)];
}

}  // namespace sgbem::solid
