#include "solver/base/text.h"
#include "solver/post/solid/checks.h"

namespace sgbem::solid {
namespace {

/// The fewest closed nodes that give the shape of a pressure: about five across a round zone.
constexpr int fewest_closed_nodes = 16;

constexpr double max_sinking = 0.1;    ///< of the surfaces into each other between the nodes, over the elastic approach
constexpr double max_overhang = 0.01;  ///< of a place beyond the opposite face, over the spacing of the nodes

constexpr double unlimited_slip = 0.005;  ///< a slip below this fraction of the smaller body's size is always small
constexpr double worn_slip = 0.25;        ///< the largest slip on a wear scar, as a fraction of the contact's width
constexpr double max_wear_depth = 0.05;   ///< as a fraction of the contact's width, or of the wall that wears

/// Unpaired surfaces overlap if one enters the other by this fraction of the largest elastic indentation.
constexpr double overlap_fraction = 0.25;

/// The closed nodes of a pair in one step.
struct Zone {
  Zone(const SolutionHistory& solution, const StoredStep& step, int pair) {
    double area = 0, compliance = 0;
    for (int i = 0; i < solution.pairing.size(); ++i) {
      const ContactNode& node = solution.pairing.nodes[i];
      if (node.pair != pair || node.is_bonded || step.force(i) <= 0) continue;
      nodes.push_back(i);
      force += step.force(i);
      area += node.area;
      compliance = solution.model.material_of(node.own.element).compliance() +
                   solution.model.material_of(node.opposite.element).compliance();
      if (strongest < 0 || step.force(i) / node.area > step.force(strongest) / solution.pairing.nodes[strongest].area)
        strongest = i;
    }
    width = 2 * std::sqrt(area / pi);
    if (area > 0) indentation = force * compliance / width;
  }

  std::vector<int> nodes;
  int strongest = -1;
  double force = 0;
  double width = 0;        ///< the diameter of a circle of the same area
  double indentation = 0;  ///< that of a flat punch of this width
};

class ContactCheck {
 public:
  ContactCheck(const SolutionHistory& solution, const Snapshot& snapshot, const Depths& depths, Findings& findings)
      : solution_(solution),
        model_(solution.model),
        mesh_(solution.mesh),
        snapshot_(snapshot),
        depths_(depths),
        findings_(findings) {}

  void run() {
    double indentation = 0;
    for (int pair = 0; pair < count(model_.pairs); ++pair) {
      const Zone zone(solution_, snapshot_.step, pair);
      indentation = std::max(indentation, zone.indentation);
      // A force that is only round-off has no shape.
      if (zone.indentation <= 1e-6 * max_abs(displacement_)) continue;
      check_slip(pair, zone);
      if (check_resolution(pair, zone)) check_gaps(pair, zone);
    }
    check_overlaps(
        std::max(overlap_fraction * indentation, allowed_model_error(model_.setup) * max_abs(displacement_)) +
        mesh_.tolerance);
  }

 private:
  Vec3 displacement_at(const Location& place) const {
    return on_element(displacement_, mesh_.elements[place.element].nodes).at(place.at);
  }

  std::string where(int point) const {
    return " at " + point_text(mesh_.position(point)) + " at t = " + to_text(snapshot_.step.time);
  }

  /// Returns the place on a node's opposite surface that is closest to a position.
  SurfaceSearch::Hit foot_of(const ContactNode& node, Vec3 position) const {
    const auto region = [&](int e) { return mesh_.faces[mesh_.elements[e].face].region; };
    return depths_.bodies[mesh_.elements[node.opposite.element].body].closest(
        position, infinity, [&](int e) { return region(e) == region(node.opposite.element); });
  }

  double approach_of(const Zone& zone) const {
    return std::max(zone.indentation, 2 * snapshot_.step.stored_energy / zone.force);
  }

  /// Returns by how much the gap of a node would change if it were measured in the deformed position.
  double gap_error(const ContactNode& node) const {
    const Vec3 position = mesh_.position(node.own);
    const Vec3 relative = displacement_at(node.own) - displacement_at(node.opposite);
    const double cosine = dot(mesh_.normal(node.opposite), node.local_normal);
    const SurfaceSearch::Hit foot = foot_of(node, position + relative);
    const double moved = mesh_.height(foot, position + displacement_at(node.own) - displacement_at(foot));
    return (moved - mesh_.height(node.opposite, position)) / cosine - dot(relative, node.local_normal);
  }

  /// The relative error in the force is about the mean error of the gaps over the elastic approach. An error that only
  /// tilts the gaps shifts the zone, which changes its pressure in the second order.
  void check_gaps(int pair, const Zone& zone) {
    double mean = 0, square = 0;
    for (const int i : zone.nodes) {
      const double error = gap_error(solution_.pairing.nodes[i]);
      mean += snapshot_.step.force(i) / zone.force * error;
      square += snapshot_.step.force(i) / zone.force * error * error;
    }
    const double error = std::abs(mean) / approach_of(zone) + (square - mean * mean) / std::pow(zone.indentation, 2);
    findings_.add("moved " + std::to_string(pair), error / allowed_model_error(model_.setup), [&] {
      return model_.pairs[pair].place + ": the contact" + where(solution_.pairing.nodes[zone.strongest].point) +
             " should have moved, which would change its results by about " + percent(std::min(error, 1.0)) +
             ". Solids are paired once, as drawn. Draw them in the position in which they touch, or lower the motion.";
    });
  }

  void check_slip(int pair, const Zone& zone) {
    for (const int i : zone.nodes) {
      const ContactNode& node = solution_.pairing.nodes[i];
      const std::array faces{mesh_.elements[node.own.element].face, mesh_.elements[node.opposite.element].face};
      const auto is_featureless = [&](int face) {
        return model_.rigid(mesh_.faces[face].body) && mesh_.faces[face].is_plane() && model_.wear_of(face) == 0;
      };
      if (is_featureless(faces[1])) continue;
      const double size =
          std::min(mesh_.bodies[mesh_.faces[faces[0]].body].size, mesh_.bodies[mesh_.faces[faces[1]].body].size);
      const double limit = model_.wear_of(faces[0]) + model_.wear_of(faces[1]) > 0
                               ? worn_slip * zone.width
                               : std::max(zone.width, unlimited_slip * size);
      const double slip = norm(node.tangential(snapshot_.step.jump, i));
      findings_.add("moved " + std::to_string(pair), slip / limit, [&] {
        return model_.pairs[pair].place + ": the contact" + where(node.point) +
               " should have moved: it has slipped by " + two_digits(slip) + ", and is " + two_digits(zone.width) +
               " wide. Solids are paired once, as drawn. Lower the motion, or solve each position.";
      });
    }
  }

  /// A node closes the mean gap around it. Returns how much deeper the surfaces meet between the nodes, in the mean
  /// over the force. Compliance, wear and an uneven offset make the depth vary anyway, and give 0.
  double sinking(int pair, const Zone& zone) const {
    const auto is_uneven = [](const Condition& own) {
      return own.kind == Condition::Kind::offset && own.value.varies_in_space();
    };
    if (model_.pairs[pair].stiffness > 0 || !model_.worn_tags.empty() ||
        std::ranges::any_of(model_.conditions, is_uneven))
      return 0;
    double sum = 0;
    for (const int i : zone.nodes) {
      const ContactNode& node = solution_.pairing.nodes[i];
      double deepest = 0;
      for (int k = 0; k < 10 && !node.is_tip; ++k) {
        const Location place{
            node.own.element,
            k < 6 ? reference_nodes[k] : on_flat(on_sub_triangle(reference_nodes, k - 6), reference_centre)};
        const Vec3 position = mesh_.position(place);
        const SurfaceSearch::Hit foot = foot_of(node, position);
        const Vec3 normal = mesh_.normal(foot);
        if (norm(tangential(position - mesh_.position(foot), normal)) > max_overhang * std::sqrt(node.area)) continue;
        const double gap = mesh_.height(foot, position) + dot(displacement_at(place) - displacement_at(foot), normal);
        deepest = std::max(deepest, node.gap + snapshot_.step.jump[i] - (dot(normal, node.axes[0]) > 0 ? gap : -gap));
      }
      sum += snapshot_.step.force(i) / zone.force * deepest;
    }
    return sum;
  }

  /// Only at its peak load must a zone be resolved. Under a tip the pressure is singular on any mesh. Returns whether
  /// the zone passes.
  bool check_resolution(int pair, const Zone& zone) {
    const auto is_tip = [&](int i) { return solution_.pairing.nodes[i].is_tip; };
    const auto is_stronger = [&](const StoredStep& step) {
      return solution_.normal_force(step, pair) > solution_.normal_force(snapshot_.step, pair);
    };
    if (std::ranges::any_of(solution_.steps, is_stronger)) return true;
    const auto all = std::ranges::count(solution_.pairing.nodes, pair, &ContactNode::pair);
    const double depth = sinking(pair, zone);
    const bool is_sunk = depth > max_sinking * approach_of(zone);
    if (!is_sunk &&
        (count(zone.nodes) >= std::min<int>(fewest_closed_nodes, all) || std::ranges::any_of(zone.nodes, is_tip)))
      return true;
    findings_.add("resolution " + std::to_string(pair), 2, [&] {
      return model_.pairs[pair].place + ": at its peak load, the contact" +
             where(solution_.pairing.nodes[zone.strongest].point) + " has only " + std::to_string(zone.nodes.size()) +
             (zone.nodes.size() == 1 ? " node" : " nodes") + ", too few to give its pressure." +
             (is_sunk ? " Between them the bodies overlap by about " + two_digits(depth) +
                            ", which the displacements include."
                      : "") +
             " Use smaller elements on both faces there.";
    });
    return false;
  }

  /// Returns how far a node has entered a body. An open surface is entered from the side on which the node began.
  double depth_in(int body, int node, double reach) const {
    const SurfaceSearch& search = depths_.bodies[body];
    const SurfaceSearch::Hit before = search.signed_closest(mesh_.nodes[node], reach);
    if (before.element < 0) return 0;
    const Vec3 relative = vector_at(displacement_, node) - displacement_at(before);
    if (before.distance > norm(relative) && mesh_.bodies[body].closed) return 0;
    const SurfaceSearch::Hit foot = search.closest(mesh_.nodes[node] + relative);
    const Vec3 moved = mesh_.nodes[node] + vector_at(displacement_, node) - displacement_at(foot);
    const SurfaceSearch::Hit after = search.signed_closest(moved);
    const double depth = std::min(std::abs(after.distance), std::abs(mesh_.height(after, moved)));
    if (mesh_.bodies[body].closed) return after.distance < 0 && mesh_.height(after, moved) < 0 ? depth : 0;
    return before.distance * after.distance < 0 && 2 * depth > std::abs(after.distance) &&
                   std::abs(before.distance) > mesh_.tolerance
               ? depth
               : 0;
  }

  void check_overlaps(double allowed) {
    std::set<std::pair<int, int>> paired;  // a node, and a body
    for (const Sample& sample : solution_.pairing.samples) {
      const ContactNode& node = solution_.pairing.nodes[sample.nodes[0]];
      paired.emplace(mesh_.points[sample.point].node,
                     mesh_.elements[(node.side == sample.side ? node.opposite : node.own).element].body);
    }
    const double reach = 4 * max_abs(displacement_);
    for (int point = 0; point < count(mesh_.points); ++point) {
      const int own = mesh_.body_of_point(point);
      const int node = mesh_.points[point].node;
      for (int body = 0; body < count(mesh_.bodies); ++body) {
        if (body == own || (model_.rigid(body) && model_.rigid(own)) || paired.contains({node, body})) continue;
        const double depth =
            depth_in(body, node, depths_.bodies[body].bounds().distance(mesh_.nodes[node]) > 0 ? reach : infinity);
        findings_.add("overlap", depth / allowed, [&] {
          return model_.body_name(own) + " and " + model_.body_name(body) + " overlap by " + two_digits(depth) +
                 where(point) +
                 ", where no pair is defined. Pair these faces in Contacts, extend their tags, or set FindContacts.";
        });
      }
    }
  }

  const SolutionHistory& solution_;
  const Model& model_;
  const Mesh& mesh_;
  const Snapshot& snapshot_;
  const Vector& displacement_ = snapshot_.actual().displacement;
  const Depths& depths_;
  Findings& findings_;
};

}  // namespace

void check_contacts(const SolutionHistory& solution, const Snapshot& snapshot, const Depths& depths,
                    Findings& findings) {
  ContactCheck(solution, snapshot, depths, findings).run();
}

void check_wear_and_bonds(const SolutionHistory& solution, Depths& depths, Findings& findings) {
  const Model& model = solution.model;
  const Vector& worn = solution.steps.back().laws[Variable::wear_integral];
  std::vector<double> scars(model.pairs.size());
  for (int i = 0; i < worn.size(); ++i)
    scars[solution.pairing.nodes[i].pair] += worn[i] > 0 ? solution.pairing.nodes[i].area : 0;
  for (int i = 0; i < solution.pairing.size(); ++i) {
    const ContactNode& node = solution.pairing.nodes[i];
    const Pair& pair = model.pairs[node.pair];
    const auto place = [&] { return point_text(solution.mesh.position(node.point)); };
    findings.add("unglued " + pair.place, pair.bond && !node.is_bonded ? 2 : 0, [&] {
      return pair.place + ": the faces of the bond are " + two_digits(node.gap) + " apart at " + place() +
             ", much further than elsewhere. So they are not glued there, and can only touch. End the bond's tags "
             "where the faces part.";
    });
    for (const int element : {node.own.element, node.opposite.element}) {
      const double depth = worn.size() > 0 ? model.wear_of(solution.mesh.elements[element].face) * worn[i] : 0;
      if (depth == 0) continue;
      const double scale = std::min(2 * std::sqrt(scars[node.pair] / pi), depths.under(element));
      findings.add("wear " + pair.place, depth / (max_wear_depth * scale), [&] {
        return pair.place + ": the wear at " + place() + " is " + two_digits(depth) + " deep, which is " +
               percent(depth / scale) +
               " of the contact's width or of the wall. The bodies keep the stiffness of their unworn shape. Lower "
               "WearScale, or draw the worn shape.";
      });
    }
  }
}

}  // namespace sgbem::solid
