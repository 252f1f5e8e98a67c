// Looks for points of the deformed curves that lie inside a body.
#include <optional>

#include "solver/contact/pairing/segmentation.h"
#include "solver/post/checks/snapshot.h"

namespace sgbem {
namespace {

/// Beside closed nodes, a penetration only moves force from one node to the next, and its effect is of second order.
/// There it counts above this fraction of the approach.
constexpr double beside_contact = 0.25;

/// A point is beside a closed node within this many of their elements, plus their slip: the next node, and a margin for
/// graded meshes.
constexpr double beside_elements = 1.5;

using Nearest = DeformedCurves::Nearest;

/// A place on an element.
struct ElementPoint {
  int element;
  double xi;
};

/// Tests the outline of one body against another, or against itself.
class PenetrationTest {
 public:
  PenetrationTest(const Snapshot& snapshot, const ReferenceScales& scales, int body, int other,
                  std::vector<Finding>& findings)
      : snapshot_(snapshot),
        scales_(scales),
        model_(snapshot.model),
        mesh_(snapshot.reference),
        curves_(snapshot.curves),
        body_(body),
        other_(other),
        findings_(findings) {
    const std::vector<ContactNode>& nodes = snapshot.nodes;
    for (int i = 0; i < count(nodes); ++i) {
      if (std::minmax({mesh_.nodes[nodes[i].node].body, mesh_.elements[nodes[i].opposite].body}) !=
          std::minmax({body, other}))
        continue;
      shifts_[nodes[i].pair] = mesh_.nodes[nodes[i].node].body == body ? nodes[i].shift : -nodes[i].shift;
      penetration_ = std::max(penetration_, snapshot.allowed_overlap[i]);
      if (snapshot.status[i] == Status::bonded) {
        bonded_.push_back(&nodes[i]);
      } else if (normal_part(snapshot.force)[i] > 0) {
        closed_.push_back(&nodes[i]);
      }
    }
    const double compliance = model_.materials[body].compliance() + model_.materials[other].compliance();
    unpaired_approach_ = approach_per_force * scales.force * compliance;
  }

  void run() {
    const Mesh::Body& range = mesh_.bodies[body_];
    const double margin = has_inside() ? 0 : reach();
    Vec2 outside;  // the centre of a circle of the radius `clearance` that lies outside the other body
    double clearance = 0;
    for (int e = range.first_element; e < range.first_element + range.elements; ++e) {
      if (mesh_.is_on_axis(e) || !curves_.box(e).meets(curves_.body_box(other_), margin)) continue;
      const Box& own = curves_.box(e);
      if (norm(lerp(own.low, own.high, 0.5) - outside) + own.diagonal() / 2 < clearance) continue;
      const std::array ends{test({e, 0}), test({e, 1})};
      if (has_inside()) std::tie(outside, clearance) = std::pair(curves_.span(e).at(1), ends[1].distance);
      if (ends[0].element < 0 || ends[1].element < 0) continue;
      // Two curves may come closest between their nodes.
      const double first = dot(left(curves_.span(e).normal(0)), ends[0].normal);
      const double last = dot(left(curves_.span(e).normal(1)), ends[1].normal);
      if (first < 0 && last > 0) test({e, first / (first - last)});
      if (!range.closed()) {  // a long line may run right through
        const Box& box = curves_.body_box(other_);
        test({e, std::clamp(curves_.span(e).foot(lerp(box.low, box.high, 0.5)), 0.0, 1.0)});
      }
    }
  }

 private:
  /// An open line has no inside, and all of a body's own outline is on its boundary. There a point must have crossed.
  bool has_inside() const { return body_ != other_ && mesh_.bodies[other_].closed(); }

  /// How far a point can have gone past what it crossed.
  double reach() const {
    return body_ == other_ ? 2 * snapshot_.bodies[body_].deformation
                           : scales_.displacement[body_] + scales_.displacement[other_];
  }

  double drawn_height(ElementPoint location, int element, Vec2 shift = {}) const {
    const Span span = span_of(mesh_, element);
    const Vec2 place = mesh_.on_arc(location.element, location.xi) + shift;
    const double xi = std::clamp(span.foot(place), 0.0, 1.0);
    return dot(place - span.at(xi), span.normal(xi));
  }

  Nearest nearest_to(ElementPoint location) const {
    const Vec2 point = curves_.span(location.element).at(location.xi);
    if (has_inside()) return curves_.nearest(point, other_);
    const Mesh::Element& own = mesh_.elements[location.element];
    // The sign that makes an element's normal point to this side.
    const auto side = [&](int e) { return body_ != other_ && dot(own.normal, mesh_.elements[e].normal) > 0 ? -1 : 1; };
    const auto faces = [&](int e) {
      return side(e) * dot(own.normal, mesh_.elements[e].normal) < (body_ == other_ ? -min_facing_cosine : 0) &&
             side(e) * drawn_height(location, e) >= -mesh_.tolerance;
    };
    Nearest found = curves_.nearest(point, other_, reach(), faces, body_ == other_ ? own.normal : Vec2{});
    if (found.element < 0 || found.past_corner) return {};
    // On a wavy line the elements that count may all lie to one side.
    const Vec2 apart = point - curves_.span(found.element).at(found.xi);
    if (std::abs(cross(apart, found.normal)) > std::abs(dot(apart, found.normal))) return {};
    found.normal = side(found.element) * found.normal;
    found.distance *= side(found.element);
    return found;
  }

  Nearest test(ElementPoint location) {
    // An element starts where the last one ended.
    const int node =
        location.xi == 0 || location.xi == 1 ? mesh_.elements[location.element].nodes[location.xi == 0 ? 0 : 1] : -1;
    if (node >= 0 && node == last_node_ && has_inside()) return last_;
    last_node_ = node;
    last_ = nearest_to(location);
    if (const double depth = -last_.distance - penetration_; depth > scales_.length) judge(location, last_, depth);
    return last_;
  }

  /// The pair of the two places. At a node, both of its elements count.
  std::optional<int> pair_of(ElementPoint location, const Nearest& nearest) const {
    const auto is_on = [&](ElementPoint at, const Pair& pair, int side) {
      const int next = at.xi == 0 || at.xi == 1 ? mesh_.neighbour(at.element, at.xi == 0 ? 0 : 1) : -1;
      return pair.has(side, at.element) || pair.has(side, next);
    };
    for (int p = 0; p < count(model_.pairs); ++p) {
      for (const int side : {0, 1}) {
        if (is_on(location, model_.pairs[p], side) && is_on({nearest.element, nearest.xi}, model_.pairs[p], 1 - side))
          return p;
      }
    }
    return std::nullopt;
  }

  /// The displacement of a place relative to another.
  Vec2 relative(ElementPoint a, ElementPoint b) const {
    const auto at = [&](ElementPoint location) {
      const auto [from, to] = mesh_.elements[location.element].nodes;
      return lerp(snapshot_.displacement[from], snapshot_.displacement[to], location.xi);
    };
    return at(a) - at(b);
  }

  const ContactNode* one_beside(const std::vector<const ContactNode*>& nodes, ElementPoint location,
                                const Nearest& nearest) const {
    const Vec2 point = curves_.span(location.element).at(location.xi);
    const auto length = [&](int e) { return model_.rigid(mesh_.elements[e].body) ? 0 : mesh_.elements[e].length; };
    const Vec2 moved = relative(location, {nearest.element, nearest.xi});
    for (const ContactNode* node : nodes) {
      const Vec2 shift = mesh_.nodes[node->node].body == body_ ? node->shift : -node->shift;
      const double slip = std::abs(cross(moved - shift, nearest.normal));
      const double elements =
          std::max({length(node->element), length(node->opposite), length(location.element), length(nearest.element)});
      if (norm(point - curves_.place(node->node)) <= beside_elements * elements + slip - nearest.distance) return node;
    }
    return nullptr;
  }

  /// Whether linear theory has most of the penetration too. Then only the contact nodes missed it.
  bool is_linear(ElementPoint location, const Nearest& nearest, int pair) const {
    const Vec2 shift = shifts_.contains(pair) ? shifts_.at(pair) : Vec2{};
    const Vec2 moved = relative(location, {nearest.element, nearest.xi}) - shift;
    const Vec2 normal = mesh_.arc_normal(nearest.element, nearest.xi);
    const bool slid = std::abs(cross(moved, normal)) >
                      std::min(mesh_.elements[location.element].length, mesh_.elements[nearest.element].length);
    const double height = drawn_height(location, nearest.element, shift) + dot(moved, normal);
    return !slid && (dot(normal, nearest.normal) > 0 ? height : -height) < nearest.distance / 2;
  }

  void judge(ElementPoint location, const Nearest& nearest, double depth) {
    std::optional<int> pair = pair_of(location, nearest);
    if (pair && snapshot_.is_unloaded) return;
    Finding finding{Finding::Kind::unpaired,
                    {std::min(body_, other_), std::max(body_, other_)},
                    0,
                    mesh_.origin + mesh_.on_arc(location.element, location.xi),
                    -depth,
                    location.element,
                    location.xi};
    // Curves that no pair names were never meant to fit each other exactly.
    const double sags = curves_.span(location.element).sag() + curves_.span(nearest.element).sag();
    double allowed = pair ? warning_tolerance * scales_.approach[*pair]
                          : warning_tolerance * unpaired_approach_ / mesh_.circumference(location.element, 0.5) + sags;
    if (depth <= allowed || one_beside(bonded_, location, nearest) != nullptr) return;
    if (const ContactNode* beside = one_beside(closed_, location, nearest)) {
      allowed = std::max(allowed, beside_contact * scales_.approach[beside->pair]);
      if (beside->tip_slope > 0 && pair) return;  // the dent of a corner, which `check_contacts` judges
    }
    if (pair) {
      finding.kind = is_linear(location, nearest, *pair) ? Finding::Kind::too_coarse : Finding::Kind::outdated_pairing;
      finding.subject = {*pair};
    }
    finding.error_ratio = depth / (allowed + scales_.length);
    findings_.push_back(finding);
  }

  const Snapshot& snapshot_;
  const ReferenceScales& scales_;
  const Model& model_;
  const Mesh& mesh_;
  const DeformedCurves& curves_;
  int body_;
  int other_;
  std::vector<Finding>& findings_;
  std::map<int, Vec2> shifts_;  ///< by pair: the translation of `body_` against `other_` at which it was paired
  std::vector<const ContactNode*> closed_, bonded_;  ///< between the two bodies
  double penetration_ = 0;                           ///< the most of those between them
  double unpaired_approach_ = 0;
  int last_node_ = -1;
  Nearest last_;
};

}  // namespace

void check_penetration(const Snapshot& snapshot, const ReferenceScales& scales, std::vector<Finding>& findings) {
  const Model& model = snapshot.model;
  for (int a = 0; a < count(model.mesh.bodies); ++a) {
    for (int b = 0; b < count(model.mesh.bodies); ++b) {
      if (model.rigid(a) && model.rigid(b)) continue;
      const double margin = model.mesh.bodies[b].closed() ? 0 : scales.displacement[a] + scales.displacement[b];
      if (snapshot.curves.body_box(a).meets(snapshot.curves.body_box(b), margin))
        PenetrationTest(snapshot, scales, a, b, findings).run();
    }
  }
}

}  // namespace sgbem
