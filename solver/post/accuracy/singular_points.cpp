// The critical angles are from M. L. Williams, Stress singularities resulting from various boundary conditions in
// angular corners of plates in extension, Journal of Applied Mechanics 19 (1952) 526-528. A roller support is a line of
// symmetry, which doubles the effective angle.
#include "solver/post/accuracy/singular_points.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// The angle, in radians, by which a corner must exceed its critical angle for the singularity to be noticeable.
constexpr double angle_margin = 0.03;
/// A fixed-free corner counts as singular from this many radians below its critical angle. The stress there varies like
/// r^0.1, which no mesh can distinguish from a singularity.
constexpr double near_singular_margin = 0.15;
/// The minimum significant traction jump, as a fraction of the body's maximum applied or reaction traction.
constexpr double min_traction_jump = 1e-2;
/// The change between adjacent elements of a tag that counts as a jump, as a fraction of the body's maximum traction.
constexpr double min_formula_jump = 0.23;
/// The minimum ratio of the traction at a singular corner to the traction at the adjacent node.
constexpr double min_traction_rise = 1.02;
/// The minimum ratio of the traction gradients on the last two elements at the singular end of a bond.
constexpr double min_steepening = 1.5;
/// A pressure peak counts as lying at the end of its contact zone if it is within this many nodes of the end.
constexpr int end_nodes = 3;
constexpr int max_searched_steps = 397;  ///< the maximum number of output steps searched for pressure peaks

class SingularPointFinder {
 public:
  explicit SingularPointFinder(const SampledSteps& samples)
      : samples_(samples), model_(samples.model), mesh_(model_.mesh), max_tractions_(mesh_.bodies.size()) {
    for (int e = 0; e < count(mesh_.elements); ++e) {
      double& maximum = max_tractions_[mesh_.elements[e].body];
      for (int k = 0; k < samples.size(); ++k) maximum = std::max(maximum, norm(load(e, k)));
    }
    for (int k = 0; k < samples.size(); ++k)
      largest_force_ = std::max(largest_force_, max_abs(samples.contacts(k).force));
  }

  SingularPoints run() {
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      const Mesh::Node& n = mesh_.nodes[node];
      if (model_.rigid(n.body) || samples_.deformations[n.body] == 0) continue;
      if (n.corner || is_tag_end(mesh_, n)) {
        classify_node(node);
      } else if (constrained_[n.after] == 0) {
        classify_load_jump(node, min_formula_jump);
      }
    }
    for (int step = 0; step < samples_.solution.size(); ++step)
      classify_contact_corners(samples_.solution.near_contacts(step));
    for (int k = 0; k < samples_.size() && model_.has_bonds(); ++k) classify_bond_ends(samples_.contacts(k));
    if (has_singular_ends(model_)) classify_moving_ends();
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
    const double nu = std::max(model_.materials[n.body].poisson, 0.0);
    if (mesh_.circumference(node) == 0) {
      const bool is_pole = mesh_.is_on_axis(n.before) || mesh_.is_on_axis(n.after);
      if (is_pole && angle > pi / 2) found_[node] = "a notch";
    } else if (angle > pi) {
      found_[node] = "a notch";
    } else if (fewer != more &&
               angle > (more - fewer == 2 ? std::asin(std::sqrt(1 - nu)) - near_singular_margin : pi / 2)) {
      found_[node] = "the end of a support";
    } else if (fewer == 1 && more == 1 && n.corner && angle > pi / 2) {
      found_[node] = "a corner between supports";
    } else if (more == 0) {
      classify_load_jump(node, min_traction_jump);
    }
  }

  /// A symmetric stress tensor requires t1 . n2 = t2 . n1 for the tractions on a node's two faces. A violation is
  /// singular. On a smooth edge it is a jump in the shear traction.
  void classify_load_jump(int node, double min_jump) {
    const Mesh::Node& n = mesh_.nodes[node];
    const Mesh::Element& a = mesh_.elements[n.before];
    const Mesh::Element& b = mesh_.elements[n.after];
    for (int k = 0; k < samples_.size(); ++k) {
      const Vec2 before = load(n.before, k);
      const Vec2 after = load(n.after, k);
      const double misfit = n.corner
                                ? dot(before, mesh_.arc_normal(n.after, 0)) - dot(after, mesh_.arc_normal(n.before, 1))
                                : dot(before, a.tangent) - dot(after, b.tangent);
      if (std::abs(misfit) > std::max(min_jump, 10 * min_traction_jump) * max_tractions_[n.body])
        found_[node] = "a jump in the shear load";
      if (!n.corner && norm(before - after) > min_jump * max_tractions_[n.body]) found_.try_emplace(node);
    }
  }

  void classify_contact_corners(const Contacts& contacts) {
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (node.corner < 0 || contacts.unbonded_force(i) <= 1e-6 * largest_force_) continue;
      bool rises = true;
      for (const int j : {contacts.zones.neighbour(i, 0), contacts.zones.neighbour(i, 1)}) {
        if (j >= 0 && contacts.pressure(i) < min_traction_rise * contacts.pressure(j)) rises = false;
      }
      std::string& singularity = found_[node.corner];
      if (rises || node.tip_slope > 0) singularity = "a corner in contact";
    }
  }

  /// The end of a bond is the tip of a crack, or a corner between two materials. An elastic layer or a cohesive zone
  /// keeps the traction finite there, but its peak is narrow.
  void classify_bond_ends(const Contacts& contacts) {
    const auto traction = [&](int i) { return norm(contacts.traction(i)); };
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      const std::optional<Bond>& bond = model_.pairs[node.pair].bond;
      for (int side = 0; side < 2 && bond && contacts.is_bonded(i); ++side) {
        const int inner = contacts.zones.neighbour(i, 1 - side);
        if (contacts.zones.neighbour(i, side) >= 0 || inner < 0 || traction(i) * node.area() <= 1e-6 * largest_force_)
          continue;
        const int next = contacts.zones.neighbour(inner, 1 - side);
        const bool rises =
            traction(i) >= min_traction_rise * traction(inner) && next >= 0 &&
            std::abs(traction(i) - traction(inner)) / contacts.zones.spacing(i, 1 - side) >
                min_steepening * std::abs(traction(inner) - traction(next)) / contacts.zones.spacing(inner, 1 - side);
        if (!rises && node.corner < 0) continue;
        std::string& singularity = found_[node.corner >= 0 ? node.corner : node.node];
        if (rises && !bond->can_break() && std::isinf(std::max(bond->stiffness[0], bond->stiffness[1])))
          singularity = "the end of a bond";
      }
    }
  }

  /// In a viscous body, the advancing end of a contact zone is singular like a punch's corner. Wear creates such
  /// corners at the ends of its scar. Each is reported once per pair and direction, if it has the zone's peak pressure.
  void classify_moving_ends() {
    const std::vector<int> outputs = samples_.solution.output_steps();
    std::map<std::pair<int, int>, int> ends;
    for (int k = 0; k < count(outputs); k += 1 + count(outputs) / max_searched_steps) {
      const Contacts contacts = samples_.solution.contacts(outputs[k]);
      const std::vector<ContactNode>& nodes = contacts.nodes();
      const std::vector<std::int8_t>& status = contacts.status;
      for (const Zones::Zone& zone : contacts.closed_zones()) {
        if (zone.nodes < 4 * end_nodes || zone.force <= 1e-6 * largest_force_) continue;
        for (const int side : {0, 1}) {
          for (int i = zone.highest, n = 0; i >= 0 && n <= end_nodes; i = contacts.zones.neighbour(i, side), ++n) {
            const bool is_end =
                model_.worn_tags.empty() ? status[i] == Status::open : status[i] != status[zone.highest];
            if (is_end) ends[{nodes[i].pair, side}] = nodes[zone.highest].node;
          }
        }
      }
    }
    for (const auto& [key, node] : ends)
      found_.try_emplace(
          node, model_.worn_tags.empty() ? "the advancing end of a viscous contact" : "the end of a wear scar");
  }

  const SampledSteps& samples_;
  const Model& model_;
  const Mesh& mesh_;
  std::vector<int> constrained_ = constrained_directions(model_);
  std::vector<double> max_tractions_;  ///< by body
  double largest_force_ = 0;
  SingularPoints found_;
};

}  // namespace

SingularPoints find_singular_points(const SampledSteps& samples) { return SingularPointFinder(samples).run(); }

}  // namespace sgbem
