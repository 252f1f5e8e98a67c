// The angles are those of M. L. Williams, Stress singularities resulting from various boundary conditions in angular
// corners of plates in extension, Journal of Applied Mechanics 19 (1952) 526-528. A roller is a line of symmetry, which
// doubles the angle.
#include "solver/post/accuracy/singular_points.h"

#include <map>

#include "solver/geometry/outline/chains.h"
#include "solver/model/supports.h"

namespace sgbem {
namespace {

/// Within this many radians of its critical angle, a corner's singularity is too weak to show.
constexpr double angle_margin = 0.03;

/// This many radians below the critical angle of a fixed and a free edge, the stress falls toward the corner only like
/// the power 0.1 of the distance. No mesh can tell that from a singular point.
constexpr double nearly_singular = 0.15;

/// A traction, or a jump in one, counts above this fraction of the body's largest stress.
constexpr double noticeable = 1e-2;

/// Within a tag, a formula counts as jumping if it changes by this fraction from one element to the next.
constexpr double jump_in_formula = 0.23;

/// The pressure rises toward a singular corner by at least this factor over the last element.
constexpr double least_rise = 1.02;

/// Toward the singular end of a bond, the traction's slope also grows by this factor.
constexpr double least_steepening = 1.5;

/// A peak is at the end of its zone within this many nodes. That is looked for in at most so many steps.
constexpr int end_nodes = 3;
constexpr int most_looked_at = 397;

class PointFinder {
 public:
  explicit PointFinder(const Samples& samples)
      : samples_(samples), model_(samples.model), mesh_(model_.mesh), stresses_(mesh_.bodies.size()) {
    for (int e = 0; e < count(mesh_.elements); ++e) {
      double& max_abs = stresses_[mesh_.elements[e].body];
      for (int k = 0; k < samples.size(); ++k) max_abs = std::max(max_abs, norm(load(e, k)));
    }
    for (int k = 0; k < samples.size(); ++k)
      largest_force_ = std::max(largest_force_, max_abs(samples.contacts(k).force));
  }

  std::vector<SingularPoint> run() {
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      const Mesh::Node& n = mesh_.nodes[node];
      if (model_.rigid(n.body) || samples_.deformations[n.body] == 0) continue;
      if (n.corner || is_tag_end(mesh_, n)) {
        judge(node);
      } else if (held_[n.after] == 0) {
        judge_loads(node, jump_in_formula);
      }
    }
    for (int step = 0; step < samples_.solution.size(); ++step) judge_corners(samples_.solution.near_contacts(step));
    for (int k = 0; k < samples_.size() && model_.has_bonds(); ++k) judge_bonds(samples_.contacts(k));
    if (has_singular_ends(model_)) judge_moving_ends();
    std::vector<SingularPoint> points;
    points.reserve(found_.size());
    for (const auto& [node, singularity] : found_) points.push_back({node, singularity});
    return points;
  }

 private:
  /// The traction of the loads and supports.
  Vec2 load(int e, int k) const { return vector_at(samples_.fields.traction, e, k); }

  void judge(int node) {
    const Mesh::Node& n = mesh_.nodes[node];
    const double turn =
        angle_between(mesh_.arc_normal(n.before, 1), mesh_.arc_normal(n.after, 0));  // of the curves, not their chords
    const double angle = pi - (n.turn < -pi / 2 ? n.turn : turn) - angle_margin;     // through the material
    const auto [fewer, more] = std::minmax({held_[n.before], held_[n.after]});
    const double nu = std::max(model_.materials[n.body].poisson, 0.0);
    if (mesh_.circumference(node) == 0) {
      const bool is_pole = mesh_.is_on_axis(n.before) || mesh_.is_on_axis(n.after);
      if (is_pole && angle > pi / 2) found_[node] = "a notch";
    } else if (angle > pi) {
      found_[node] = "a notch";
    } else if (fewer != more && angle > (more - fewer == 2 ? std::asin(std::sqrt(1 - nu)) - nearly_singular : pi / 2)) {
      found_[node] = "the end of a support";
    } else if (fewer == 1 && more == 1 && n.corner && angle > pi / 2) {
      found_[node] = "a corner between supports";
    } else if (more == 0) {
      judge_loads(node, noticeable);
    }
  }

  /// No symmetric stress has both tractions unless each has the same part along the other's normal. On a smooth edge
  /// that is a jump in the shear.
  void judge_loads(int node, double least_jump) {
    const Mesh::Node& n = mesh_.nodes[node];
    const Mesh::Element& a = mesh_.elements[n.before];
    const Mesh::Element& b = mesh_.elements[n.after];
    for (int k = 0; k < samples_.size(); ++k) {
      const Vec2 before = load(n.before, k);
      const Vec2 after = load(n.after, k);
      const double misfit = n.corner
                                ? dot(before, mesh_.arc_normal(n.after, 0)) - dot(after, mesh_.arc_normal(n.before, 1))
                                : dot(before, a.tangent) - dot(after, b.tangent);
      if (std::abs(misfit) > std::max(least_jump, 10 * noticeable) * stresses_[n.body])
        found_[node] = "a jump in the shear load";
      if (!n.corner && norm(before - after) > least_jump * stresses_[n.body]) found_.try_emplace(node);
    }
  }

  void judge_corners(const Contacts& contacts) {
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (node.corner < 0 || contacts.pressing(i) <= 1e-6 * largest_force_) continue;
      bool rises = true;
      for (const int j : {contacts.zones.neighbour(i, 0), contacts.zones.neighbour(i, 1)}) {
        if (j >= 0 && contacts.pressure(i) < least_rise * contacts.pressure(j)) rises = false;
      }
      std::string& singularity = found_[node.corner];
      if (rises || node.tip_slope > 0) singularity = "a corner in contact";
    }
  }

  /// The end of a bond is the tip of a crack, or a corner between two materials. An elastic layer or a cohesive zone
  /// keeps the traction finite there, but its peak is narrow.
  void judge_bonds(const Contacts& contacts) {
    const auto traction = [&](int i) { return norm(contacts.traction(i)); };
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      const std::optional<Bond>& bond = model_.pairs[node.pair].bond;
      for (int way = 0; way < 2 && bond && contacts.is_bonded(i); ++way) {
        const int inner = contacts.zones.neighbour(i, 1 - way);
        if (contacts.zones.neighbour(i, way) >= 0 || inner < 0 || traction(i) * node.area() <= 1e-6 * largest_force_)
          continue;
        const int next = contacts.zones.neighbour(inner, 1 - way);
        const bool rises =
            traction(i) >= least_rise * traction(inner) && next >= 0 &&
            std::abs(traction(i) - traction(inner)) / contacts.zones.spacing(i, 1 - way) >
                least_steepening * std::abs(traction(inner) - traction(next)) / contacts.zones.spacing(inner, 1 - way);
        if (!rises && node.corner < 0) continue;
        std::string& singularity = found_[node.corner >= 0 ? node.corner : node.node];
        if (rises && !bond->can_break() && std::isinf(std::max(bond->stiffness[0], bond->stiffness[1])))
          singularity = "the end of a bond";
      }
    }
  }

  /// A viscous body resists the advancing end of a zone as it would a punch's corner. Wear leaves such corners at the
  /// ends of its scar. Either is named once for each pair and direction, if it has the zone's highest pressure.
  void judge_moving_ends() {
    const std::vector<int> outputs = samples_.solution.output_steps();
    std::map<std::pair<int, int>, int> ends;
    for (int k = 0; k < count(outputs); k += 1 + count(outputs) / most_looked_at) {
      const Contacts contacts = samples_.solution.contacts(outputs[k]);
      const std::vector<ContactNode>& nodes = contacts.nodes();
      const std::vector<std::int8_t>& status = contacts.status;
      for (const Zones::Zone& zone : contacts.closed_zones()) {
        if (zone.nodes < 4 * end_nodes || zone.force <= 1e-6 * largest_force_) continue;
        for (const int way : {0, 1}) {
          for (int i = zone.highest, n = 0; i >= 0 && n <= end_nodes; i = contacts.zones.neighbour(i, way), ++n) {
            const bool is_end =
                model_.worn_tags.empty() ? status[i] == Status::open : status[i] != status[zone.highest];
            if (is_end) ends[{nodes[i].pair, way}] = nodes[zone.highest].node;
          }
        }
      }
    }
    for (const auto& [key, node] : ends)
      found_.try_emplace(
          node, model_.worn_tags.empty() ? "the advancing end of a viscous contact" : "the end of a wear scar");
  }

  const Samples& samples_;
  const Model& model_;
  const Mesh& mesh_;
  std::vector<int> held_ = constrained_directions(model_);
  std::vector<double> stresses_;  ///< by body
  double largest_force_ = 0;
  std::map<int, std::string> found_;
};

}  // namespace

std::vector<SingularPoint> find_singular_points(const Samples& samples) { return PointFinder(samples).run(); }

}  // namespace sgbem
