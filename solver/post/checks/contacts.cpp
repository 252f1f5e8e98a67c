// A closed node has no gap by linear theory. This measures the gap that it has between the deformed curves. A contact
// that has slid or rolled on shows up here by its effect. A long slip counts too, unless the other side is a rigid
// plane.
#include <set>

#include "solver/contact/pairing/normals.h"
#include "solver/post/checks/snapshot.h"

namespace sgbem {
namespace {

/// The dent under a corner is so narrow that any slip takes the corner out of it, and yet the forces stay the same. So
/// there, the dent counts only after a slip of this fraction of the smaller body's size.
constexpr double corner_slip = 5e-3;

/// A corner's dent matters within this many slips of it.
constexpr double dent_slips = 5;

/// Sums over one pair's closed nodes, weighted by their normal forces.
struct Sums {
  double force = 0;
  double gap = 0;
  double lever = 0;  ///< the slip along a rigid flat that is free to turn, over a quarter of its size
  double worst = 0;
  int worst_node = -1;
};

/// A pair with at least this many zones is rough. Its gaps may cancel in the mean, while the zones trade their forces.
constexpr int many_zones = 5;

/// A zone's force falls by about this much of E* times its gap. Half of what one zone loses, another gains.
constexpr double force_per_gap = 1.0 / 6;

/// A zone that slips takes its load along the other side. That counts once it has left its place, but not below the
/// first fraction of the larger body's size, and from the second in any case.
constexpr double slight_travel = 5e-3;
constexpr double long_travel = 0.05;

/// Wear shows a slip of the first fraction of a zone's length. Between two rough sides, the pressure shows the second.
constexpr double wearing_travel = 0.25;
constexpr double rough_travel = 0.1;

/// A run of closed nodes.
struct Spot {
  double force = 0;
  double gap = 0;  ///< this and the next are times the force
  double slip = 0;
  double flexibility = 0;
  double length = 0;
  double size = 0;          ///< of the larger body
  double corner_slip = 0;   ///< if it has a corner
  bool is_on_plane = true;  ///< whether the other side is rigid and flat, so that it has no fields to move
  bool wears = false;
  bool is_rough = false;
  int node = 0;

  double allowed_slip() const {
    const double by_load = is_on_plane ? infinity : std::clamp(length, slight_travel * size, long_travel * size);
    const double fraction = is_rough ? rough_travel : (wears ? wearing_travel : infinity);
    return std::min(by_load, std::max(fraction * length, corner_slip));
  }
};

/// The force that goes from some zones to others.
double traded_force(const std::vector<Spot>& spots) {
  if (count(spots) < many_zones) return 0;
  double mean = 0;
  for (const Spot& spot : spots) mean += spot.gap / spot.force / count(spots);
  double sum = 0;
  for (const Spot& spot : spots)
    sum += std::min(spot.force, force_per_gap * std::abs(spot.gap / spot.force - mean) / spot.flexibility);
  return sum;
}

class ContactCheck {
 public:
  explicit ContactCheck(const LinearSnapshot& snapshot)
      : snapshot_(snapshot),
        model_(snapshot.model),
        mesh_(model_.mesh),
        corners_(model_.pairs.size()),
        roughness_(roughness_of(mesh_)) {
    for (const ContactNode& node : snapshot.nodes) {
      const auto [a, b] = mesh_.elements[node.opposite].nodes;
      for (const int end : {node.node, a, b}) {
        if (mesh_.nodes[end].corner) corners_[node.pair].insert(mesh_.nodes[end].place);
      }
    }
  }

  /// Slides the point that the node was paired with by the node's slip, and by what linear theory leaves out. That is
  /// where the node would be if its gap were zero by linear theory, whatever the mesh.
  void add(const ContactNode& node, double force, double approach, Sums& sums, Spot& spot) const {
    const Mesh::Element& opposite = mesh_.elements[node.opposite];
    const double xi =
        std::clamp(span_of(mesh_, node.opposite).foot(mesh_.nodes[node.node].place + node.gap * node.normal), 0.0, 1.0);
    const auto relative = [&](const std::vector<Vec2>& field) {
      return field[node.node] - lerp(field[opposite.nodes[0]], field[opposite.nodes[1]], xi);
    };
    const int own_body = mesh_.nodes[node.node].body;
    const auto [size, larger_size] = std::minmax(
        {snapshot_.curves.body_box(own_body).diagonal(), snapshot_.curves.body_box(opposite.body).diagonal()});
    const double slip = dot(relative(snapshot_.displacement), left(node.normal));
    const Vec2 left_out = relative(snapshot_.correction.displacement);
    const Vec2 place = snapshot_.curves.span(node.opposite).at(xi) + slip * left(node.normal) + left_out;
    const auto is_across = [&](int e) { return e == node.opposite || dot(mesh_.elements[e].normal, node.normal) < 0; };
    const DeformedCurves::Nearest nearest = snapshot_.curves.nearest(place, opposite.body, infinity, is_across);
    const bool falls_off =
        node.tip_slope > 0 && mesh_.nodes[node.node].corner && nearest.past_corner && nearest.distance > 0;
    const bool in_dent = std::abs(slip) <= corner_slip * size && is_near_corner(node, dent_slips * std::abs(slip));
    const double curvature = mesh_.elements[node.element].curvature + opposite.curvature;
    const double gap =
        in_dent && !falls_off ? curvature * slip * slip / 2 - dot(left_out, node.normal) : nearest.distance;
    sums.force += force;
    sums.gap += force * std::min(gap, approach);  // a node cannot lose more than its own force
    sums.lever += force * slip * (lever_on(node.element, node.pointwise) - lever_on(node.opposite, false));
    if (force * std::abs(gap) >= sums.worst)
      std::tie(sums.worst, sums.worst_node) = std::pair(force * std::abs(gap), node.node);

    spot.force += force;
    spot.gap += force * gap;
    spot.slip += force * slip;
    spot.flexibility = local_flexibility(model_, node);
    spot.length += node.length;
    spot.size = larger_size;
    if (node.tip_slope > 0 || node.corner >= 0) spot.corner_slip = corner_slip * size;
    spot.is_on_plane &= model_.rigid(opposite.body) && opposite.curvature == 0 &&
                        (node.corner < 0 || mesh_.nodes[node.corner].body != opposite.body);
    spot.wears |= model_.wear_of(node.opposite) + (model_.rigid(opposite.body) ? 0 : model_.wear_of(node.element)) > 0;
    spot.is_rough |= roughness_[node.element] > 0 && roughness_[node.opposite] > 0;
    spot.node = node.node;
  }

 private:
  bool is_near_corner(const ContactNode& node, double reach) const {
    const auto is_near = [&](Vec2 corner) {
      return norm(corner - mesh_.nodes[node.node].place) <= reach + node.length;
    };
    return node.tip_slope > 0 || std::ranges::any_of(corners_[node.pair], is_near);
  }

  /// A rigid flat has no dent to show that a load has moved along it, but its balance of moments depends on that.
  double lever_on(int element, bool at_corner) const {
    const int body = mesh_.elements[element].body;
    const bool counts = !at_corner && model_.rigid(body) && mesh_.elements[element].curvature == 0 &&
                        snapshot_.interface.structure.motions.spins[body];
    return counts ? 4 / snapshot_.curves.body_box(body).diagonal() : 0;
  }

  const LinearSnapshot& snapshot_;
  const Model& model_;
  const Mesh& mesh_;
  std::vector<std::set<Vec2>> corners_;  ///< by pair, of both sides
  std::vector<double> roughness_;
};

}  // namespace

void check_contacts(const LinearSnapshot& snapshot, const ReferenceScales& scales, std::vector<Finding>& findings) {
  const std::vector<ContactNode>& nodes = snapshot.nodes;
  const ContactCheck check(snapshot);
  std::vector<Sums> by_pair(scales.approach.size());
  std::vector<std::vector<Spot>> spots(by_pair.size());
  for (int i = 0; i < count(nodes); ++i) {
    const double force = std::abs(snapshot.force[i]);
    const int pair = nodes[i].pair;
    if (force == 0 || (snapshot.status[i] == Status::bonded && !snapshot.model.has_sliding_bond(pair))) continue;
    if (spots[pair].empty() || snapshot.force[i - 1] == 0) spots[pair].emplace_back();
    check.add(nodes[i], force, scales.approach[pair], by_pair[pair], spots[pair].back());
  }
  for (int pair = 0; pair < count(by_pair); ++pair) {
    const Sums& sums = by_pair[pair];
    if (sums.force == 0) continue;
    const double gap = sums.gap / sums.force;
    const double excess =
        std::max(std::abs(gap) / (warning_tolerance * scales.approach[pair] + scales.length),
                 std::max(std::abs(sums.lever), traded_force(spots[pair])) / (warning_tolerance * scales.force));
    findings.push_back(
        {Finding::Kind::outdated_pairing, {pair}, excess, snapshot.model.mesh.nodes[sums.worst_node].position, gap});
    double displaced = 0;
    for (const Spot& spot : spots[pair]) displaced += std::abs(spot.slip) / spot.allowed_slip();
    const Spot& worst =
        *std::ranges::max_element(spots[pair], {}, [](const Spot& spot) { return std::abs(spot.slip); });
    findings.push_back({Finding::Kind::large_slip,
                        {pair},
                        displaced / scales.force,
                        snapshot.model.mesh.nodes[worst.node].position,
                        worst.slip / worst.force});
  }
}

}  // namespace sgbem
