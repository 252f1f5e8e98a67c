// The critical angles are from M. L. Williams, Stress singularities resulting from various boundary conditions in
// angular corners of plates in extension, Journal of Applied Mechanics 19 (1952) 526-528. A roller support is a line of
// symmetry, which doubles the effective angle.
#include "solver/post/accuracy/singular_points.h"

#include <utility>

#include "solver/geometry/outline/chains.h"
#include "solver/post/checks/findings.h"
#include "solver/post/results/cusps.h"

namespace sgbem {
namespace {

/// The angle, in radians, by which a corner must exceed its critical angle for the singularity to be noticeable.
constexpr double angle_margin = 0.03;
/// A fixed-free corner counts as singular from this many radians below its critical angle. The stress there varies like
/// r^0.1, which no mesh can distinguish from a singularity.
constexpr double near_singular_margin = 0.15;
/// The traction at the end of an interface is singular if it exceeds the linear extrapolation from the next two nodes
/// by this fraction. A singularity of the order r^-0.005 just reaches that, and a smooth traction falls below it as the
/// mesh is refined.
constexpr double min_traction_rise = 2e-3;
/// The radius of an exempt zone, over the distance to the next corner, fillet or singular point. It is small enough to
/// leave their peaks covered, and hides the ever smaller zones of slip and separation at a singular corner.
constexpr double exempt_fraction = 0.05;

/// Whether the slip reverses between a node's neighbours, or between the node and the next, so that no element resolves
/// the stick zone. The shear then jumps, and the stress and the pressure grow like the logarithm of the distance. At
/// the end of a line of symmetry, the other neighbour is the mirror image.
bool reverses_slip(const Contacts& contacts, int node) {
  const auto slip = [&](int i) {
    return i < 0 || contacts.status[i] != Status::slip || contacts.shear(i) == 0 ? 0
                                                                                 : std::copysign(1, contacts.shear(i));
  };
  if (contacts.unbonded_force(node) <= 0) return false;
  const int before = contacts.zones.neighbour(node, 0);
  const int after = contacts.zones.neighbour(node, 1);
  if (slip(node) != 0) return slip(node) * slip(after) < 0;
  if (before >= 0 && after >= 0) return slip(before) * slip(after) < 0;
  return contacts.nodes()[node].corner < 0 && slip(std::max(before, after)) != 0;
}

/// Finds the singular points that are fixed in the material, with their causes.
class SingularPointFinder {
 public:
  explicit SingularPointFinder(const SampledSteps& samples)
      : samples_(samples), model_(samples.model), mesh_(model_.mesh), max_tractions_(mesh_.bodies.size()) {
    for (int e = 0; e < count(mesh_.elements); ++e) {
      double& maximum = max_tractions_[mesh_.elements[e].body];
      for (int k = 0; k < samples.size(); ++k) maximum = std::max(maximum, norm(load(e, k)));
    }
  }

  std::map<int, const char*> run() {
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      const Mesh::Node& n = mesh_.nodes[node];
      if (samples_.deformations[n.body] > 0 && (n.corner || is_tag_end(mesh_, n))) classify_node(node);
    }
    for (const FormulaErrors::Jump& jump : samples_.formulas.jumps) {
      const Mesh::Element& element = mesh_.elements[jump.element];
      if (samples_.deformations[element.body] > 0)
        found_.try_emplace(element.nodes[jump.xi < 0.5 ? 0 : 1], "a jump in the load");
    }
    for (int step = 0; step < samples_.solution.size(); ++step)
      classify_interface_ends(samples_.solution.near_contacts(step));
    return std::move(found_);
  }

 private:
  /// Returns the traction from loads and supports, without contact.
  Vec2 load(int e, int k) const { return vector_at(samples_.fields.traction, e, k); }

  void classify_node(int node) {
    const Mesh::Node& n = mesh_.nodes[node];
    const double turning =
        angle_between(mesh_.arc_normal(n.before, 1), mesh_.arc_normal(n.after, 0));  // of the curves, not their chords
    const double angle = pi - (n.turn < -pi / 2 ? n.turn : turning) - angle_margin;  // the interior angle
    const auto [fewer, more] = std::minmax({constrained_[n.before], constrained_[n.after]});
    if (mesh_.circumference(node) == 0) {
      const bool is_pole = mesh_.is_on_axis(n.before) || mesh_.is_on_axis(n.after);
      if (is_pole && angle > pi / 2) found_[node] = "a notch";
    } else if (angle > pi) {
      found_[node] = "a notch";
    } else if (ends_support(node, angle)) {
      found_[node] = "the end of a support";
    } else if (n.corner && ((fewer == 1 && more == 1 && angle > pi / 2) || (fewer == 2 && is_stretched(node)))) {
      found_[node] = "a corner between supports";
    } else if (more == 0 || (more == 1 && n.corner)) {
      classify_load_jump(node);
    }
  }

  /// Whether a change of the supports makes a node of the given interior angle singular.
  bool ends_support(int node, double angle) const {
    const Mesh::Node& n = mesh_.nodes[node];
    const auto [fewer, more] = std::minmax({constrained_[n.before], constrained_[n.after]});
    const double nu = std::max(model_.materials[n.body].poisson, 0.0);
    if (more - fewer == 2) return angle > std::asin(std::sqrt(1 - nu)) - near_singular_margin;
    if (angle > pi / 2) return fewer != more;
    return more == 1 && n.corner && !is_roller(node) && angle > pi / 2 - near_singular_margin;
  }

  /// Whether the edges at a node are strained. In a corner between fixed edges, the stress then tends to its limit like
  /// a small power of the distance, which no mesh can distinguish from a singularity.
  bool is_stretched(int node) const {
    for (const int e : {mesh_.nodes[node].before, mesh_.nodes[node].after}) {
      const auto [a, b] = mesh_.elements[e].nodes;
      for (int k = 0; k < samples_.size(); ++k) {
        const Matrix& u = samples_.mechanical_displacement;
        const double elongation = dot(vector_at(u, b, k) - vector_at(u, a, k), mesh_.elements[e].tangent);
        if (std::abs(elongation) > solution_round_off * samples_.deformations[mesh_.nodes[node].body]) return true;
      }
    }
    return false;
  }

  /// Whether the supports at a node prescribe the normal displacement of their edges. One that prescribes the strain
  /// along its edge contradicts, at a right angle, the traction on the other edge.
  bool is_roller(int node) const {
    return std::ranges::all_of(samples_.solution.structure.supports.constraints[node], [&](const Constraint& support) {
      return support.elements.empty() ||
             std::abs(cross(support.direction, mesh_.elements[support.elements[0]].normal)) < near_singular_margin;
    });
  }

  /// A symmetric stress tensor requires t1 . n2 = t2 . n1 for the tractions on a node's two faces. A violation is
  /// singular. On a smooth edge it is a jump in the shear traction. A jump in the pressure leaves the stress finite.
  void classify_load_jump(int node) {
    const Mesh::Node& n = mesh_.nodes[node];
    const Mesh::Element& a = mesh_.elements[n.before];
    const Mesh::Element& b = mesh_.elements[n.after];
    const double threshold = min_traction_jump * max_tractions_[n.body];
    for (int k = 0; k < samples_.size(); ++k) {
      const Vec2 before = load(n.before, k);
      const Vec2 after = load(n.after, k);
      const double misfit =
          n.corner ? dot(before, b.normal) - dot(after, a.normal) : dot(before, a.tangent) - dot(after, b.tangent);
      // The tractions are those of the elements' midpoints, and rotate with a curved edge.
      const double drift = n.corner ? norm(before) * std::abs(a.tilts[1]) + norm(after) * std::abs(b.tilts[0]) : 0;
      if (std::abs(misfit) > threshold + drift) found_[node] = "a jump in the shear load";
      if (!n.corner && std::abs(dot(before, a.normal) - dot(after, b.normal)) > threshold)
        found_.try_emplace(node, "a jump in the load");
    }
  }

  /// Whether the traction grows faster than linearly toward contact node i.
  static bool rises_toward(const Contacts& contacts, int i) {
    const auto traction = [&](int j) { return norm(contacts.traction(j)); };
    for (const int way : {0, 1}) {
      const int second = contacts.zones.neighbour(i, way);
      const int third = second < 0 ? -1 : contacts.zones.neighbour(second, way);
      if (third < 0) continue;
      const double slope = std::max(0.0, traction(second) - traction(third)) / contacts.zones.spacing(second, way);
      if (traction(i) <= (1 + min_traction_rise) * (traction(second) + slope * contacts.zones.spacing(i, way)))
        return false;
    }
    return true;
  }

  /// Where a loaded interface ends at a corner and an elastic surface continues, that surface has a jump in its
  /// traction or worse. At flush corners and on a rigid surface, the materials and the friction decide (Dundurs), so
  /// the computed traction is examined: a shear that the free edge cannot match is singular, and so is a rise. The same
  /// holds where a bond ends between smooth edges.
  void classify_interface_ends(const Contacts& contacts) {
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      const bool is_end = contacts.zones.neighbour(i, 0) < 0 || contacts.zones.neighbour(i, 1) < 0;
      // A corner on a support is no tip, since it may lie on a line of symmetry. But there it could not slip.
      const bool is_dragged =
          mesh_.nodes[node.node].corner && contacts.status[i] == Status::slip && contacts.shear(i) != 0;
      if ((node.corner < 0 && !(is_end && (contacts.is_bonded(i) || is_dragged))) || found_.contains(node.corner) ||
          norm(contacts.traction(i)) * node.area() <= samples_.force_noise)
        continue;
      const int opposite = mesh_nodes_of(model_, node)[1];
      const auto continues = [&](int side) {
        return !mesh_.nodes[side].corner && !model_.rigid(mesh_.nodes[side].body);
      };
      const bool at_corner = node.corner == node.node || node.corner == opposite || is_dragged;
      const bool has_shear = std::abs(contacts.shear(i)) > min_traction_jump * std::abs(contacts.pressure(i));
      if (node.tip_slope > 0 || (at_corner && (continues(node.node) || continues(opposite) || has_shear)) ||
          rises_toward(contacts, i))
        found_.try_emplace(node.corner >= 0 ? node.corner : node.node,
                           contacts.is_bonded(i) ? "the end of a bond" : "a corner in contact");
    }
  }

  const SampledSteps& samples_;
  const Model& model_;
  const Mesh& mesh_;
  std::vector<int> constrained_ = constrained_directions(model_);
  std::vector<double> max_tractions_;  ///< by body
  std::map<int, const char*> found_;
};

}  // namespace

Singularities::Singularities(const SampledSteps& samples)
    : paths(samples.solution),
      samples_(samples),
      mesh_(samples.model.mesh),
      fixed_{std::vector<Regularity>(mesh_.nodes.size())} {
  for (const auto& [node, cause] : SingularPointFinder(samples).run()) points[node].cause = cause;
  for (auto& [node, point] : points) {
    point.radius = radius_at(node);
    mark(node, point.radius, Regularity::singular, fixed_);
  }
  find_moving_points();
}

/// In a viscous body, the advancing end of a contact zone is singular like a punch's corner. Wear creates such corners
/// at the ends of its scar. The cusps of a travelling contact or crack are finite, but lie between two nodes in almost
/// every step.
void Singularities::find_moving_points() {
  const SolutionHistory& solution = samples_.solution;
  const Model& model = samples_.model;
  std::map<int, std::pair<int, const char*>> by_pair;
  std::map<int, std::pair<int, std::vector<int>>> reversals;  // by pair: the last step with any, and its nodes
  for (const int step : samples_.with_outputs()) {
    const Contacts contacts = solution.near_contacts(step);
    const Vector damage = model.has_breaking_bonds() ? solution.damage(step) : Vector();
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (contacts.force[i] > samples_.force_noise && fixed_.of_node[node.node] != Regularity::singular &&
          reverses_slip(contacts, i)) {
        auto& [last, nodes] = reversals[node.pair];
        if (std::exchange(last, step) != step) nodes.clear();
        nodes.push_back(node.node);
      }
      if (has_singular_ends(model) && contacts.unbonded_force(i) > samples_.force_noise &&
          contacts.is_beside_zone_end(i)) {
        by_pair[node.pair] = {
            node.node, model.worn_tags.empty() ? "the advancing end of a viscous contact" : "the end of a wear scar"};
      } else if (paths.travels[node.pair] && contacts.force[i] != 0) {
        by_pair.try_emplace(node.pair, node.node, "a travelling contact");
      }
    }
    for (int i = 0; i < damage.size(); ++i) {
      const ContactNode& node = solution.bonds().nodes[i];
      if (damage[i] > 0 && damage[i] < 1) by_pair[node.pair] = {node.node, "the tip of a growing crack"};
    }
  }
  for (const auto& [pair, point] : by_pair) moving_points.insert(point);
  for (const auto& [pair, last] : reversals) {
    for (const int node : last.second) moving_points.emplace(node, "a reversal of the slip");
  }
}

/// A fillet counts as a feature at its own radius beyond its start. So does the far side of a wall, except at a corner,
/// where the wall's thickness tends to zero.
double Singularities::radius_at(int node) const {
  const Mesh::Node& own = mesh_.nodes[node];
  double nearest = own.corner ? infinity : samples_.solution.far_sides[own.after].thickness;
  for (const int way : {0, 1}) {
    double passed = 0;
    for (int e = way == 0 ? own.before : own.after; e >= 0 && passed < nearest; e = mesh_.neighbour(e, way)) {
      const Mesh::Element& element = mesh_.elements[e];
      nearest = std::min(nearest, passed + 1 / std::abs(element.curvature));
      passed += element.length;
      // Singular points on adjacent nodes are one point that the mesh has not resolved.
      const bool is_other = points.contains(element.nodes[way]) && element.nodes[1 - way] != node;
      if (mesh_.nodes[element.nodes[way]].corner || is_other) nearest = std::min(nearest, passed);
    }
  }
  // The next corner beyond the end of an open line is its other end.
  if (own.before < 0 || own.after < 0) {
    const Mesh::Body& body = mesh_.bodies[own.body];
    nearest = std::min(nearest,
                       norm(mesh_.end(body.first_element, 0) - mesh_.end(body.first_element + body.elements - 1, 1)));
  }
  return exempt_fraction * nearest;
}

/// The meshes do not match in large sliding, so the stress ripples beside a kink over some elements of the coarser
/// side.
double Singularities::ripple_length(const ContactNode& node) const {
  if (!samples_.model.is_large_sliding() || !samples_.model.needs_nodes(node.opposite)) return 0;
  return polluted_nodes * std::max(mesh_.elements[node.element].length, mesh_.elements[node.opposite].length);
}

void Singularities::mark(int node, double radius, Regularity regularity, Marks& marks) const {
  const int min_nodes = regularity == Regularity::cusp ? 1 : polluted_nodes;
  marks.of_node[node] = std::max(marks.of_node[node], regularity);
  if (regularity == Regularity::singular) marks.centres[node] = std::max(marks.centres[node], radius);
  for (const int way : {0, 1}) {
    double passed = 0;
    int e = way == 0 ? mesh_.nodes[node].before : mesh_.nodes[node].after;
    for (int n = 0; e >= 0 && !mesh_.is_on_axis(e); e = mesh_.neighbour(e, way), ++n) {
      passed += mesh_.elements[e].length;
      if (n >= min_nodes && passed > radius) break;
      Regularity& own = marks.of_node[mesh_.elements[e].nodes[way]];
      own = std::max(own, regularity);
    }
  }
}

void Singularities::mark_zone_ends(const Contacts& contacts, Marks& marks) const {
  const auto mark_if_end = [&](int i, Regularity regularity) {
    const ContactNode& node = contacts.nodes()[i];
    if (contacts.unbonded_force(i) <= 0 ||
        !(contacts.is_beside_zone_end(i) || (node.corner >= 0 && regularity == Regularity::cusp)))
      return;
    for (const int side : mesh_nodes_of(samples_.model, node)) mark(side, ripple_length(node), regularity, marks);
  };
  if (!has_singular_ends(samples_.model)) {
    for (int i = 0; i < contacts.pairing.size(); ++i) mark_if_end(i, Regularity::cusp);
    return;
  }
  for (const Zones::Zone& zone : contacts.closed_zones()) {
    // In a zone of few nodes, the exempt nodes would include the regular peak of the pressure.
    for (const int i : zone.members)
      mark_if_end(i, zone.nodes >= 4 * polluted_nodes ? Regularity::singular : Regularity::singular_stress);
  }
}

Singularities::Marks Singularities::marks_at(int step, const Contacts& contacts) const {
  Marks marks = fixed_;
  mark_zone_ends(contacts, marks);
  const Vector damage = samples_.model.has_breaking_bonds() ? samples_.solution.damage(step) : Vector();
  for (int i = 0; i < contacts.pairing.size(); ++i) {
    if (contacts.force[i] == 0 && !contacts.is_bonded(i)) continue;
    const ContactNode& node = contacts.nodes()[i];
    const std::array sides = mesh_nodes_of(samples_.model, node);
    const bool is_reversal = reverses_slip(contacts, i);
    // Where a contact travels from one pair to the next, the nodes of both constrain the same elements.
    const bool is_junction = paths.travels[node.pair] && node.corner < 0 &&
                             std::min(contacts.zones.neighbour(i, 0), contacts.zones.neighbour(i, 1)) < 0;
    for (const int side : {0, 1}) {
      if (is_reversal || is_junction) mark(sides[side], ripple_length(node), Regularity::singular, marks);
      // A singular point makes the surface that it touches singular too.
      if (const auto point = points.find(sides[side]);
          point != points.end() || points.contains(node.corner) || (node.tip_slope > 0 && paths.travels[node.pair]))
        mark(sides[1 - side], point == points.end() ? 0 : point->second.radius, Regularity::singular, marks);
      // The meshes of a travelling contact do not match, and refining at a ripple of its stress would only raise it.
      if (paths.travels[node.pair]) {
        mark(sides[side], 0, contacts.is_bonded(i) ? Regularity::singular : Regularity::singular_stress, marks);
        if (points.contains(sides[side])) mark(sides[side], ripple_length(node), Regularity::singular, marks);
      }
      if (damage.size() > 0 && contacts.is_bonded(i) && damage[node.bond] > 0)
        mark(sides[side], 0, Regularity::singular, marks);
    }
  }
  return marks;
}

/// The zone of a point that moves with the contact is a fraction of that contact's length, or of the wall's thickness.
std::pair<std::vector<Regularity>, std::vector<ExemptZone>> Singularities::with_zones(int step) const {
  const Contacts contacts = samples_.solution.near_contacts(step);
  Marks marks = marks_at(step, contacts);
  std::map<int, double> contact_lengths;
  for (const Zones::Zone& zone :
       marks.centres.size() > points.size() ? contacts.closed_zones() : std::vector<Zones::Zone>()) {
    for (const int i : zone.members) {
      for (const int node : mesh_nodes_of(samples_.model, contacts.nodes()[i])) contact_lengths[node] = zone.length;
    }
  }
  std::vector<ExemptZone> zones;
  for (auto [node, radius] : marks.centres) {
    const Mesh::Node& own = mesh_.nodes[node];
    if (samples_.model.rigid(own.body)) continue;
    if (radius == 0) {
      const double length = contact_lengths.try_emplace(node, infinity).first->second;
      radius = std::min(exempt_fraction * length, radius_at(node));
    }
    const auto distance = [&](int other) { return norm(mesh_.nodes[other].place - own.place); };
    for (const int way : {0, 1}) {
      for (int e = way == 0 ? own.before : own.after; e >= 0; e = mesh_.neighbour(e, way)) {
        const int next = mesh_.elements[e].nodes[way];
        if (next == node || distance(next) > radius) break;
        marks.of_node[next] = Regularity::singular;
      }
    }
    // Another part of the outline, such as a hole, has its own stress.
    for (const int other : index_range(mesh_.bodies[own.body].nodes, mesh_.bodies[own.body].first_node)) {
      if (marks.of_node[other] != Regularity::singular) radius = std::min(radius, distance(other));
    }
    zones.push_back({own.body, own.position, radius});
  }
  return {std::move(marks.of_node), std::move(zones)};
}

}  // namespace sgbem
