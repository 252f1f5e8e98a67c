#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

/// The gaps may be off by this fraction of the run's largest displacement, beside what the points leave open.
constexpr double coarse_tolerance = 0.05;

/// A corner that has slid out of its own dent is still in contact. The manual allows that up to this fraction of a
/// body's size, and the dent reaches a few slips far.
constexpr double corner_slip = 5e-3;
constexpr double dent_slips = 5;

/// The deformed outlines, as far as their points alone tell.
class GapAudit {
 public:
  GapAudit(const Outputs& outputs, int step)
      : outputs_(outputs), mesh_(outputs.model.mesh), frame_(outputs.frames[step]) {
    for (int i = 0; i < count(mesh_.nodes); ++i) {
      const Mesh::Node& node = mesh_.nodes[i];
      const Placement placement = outputs.placement(step, node.body);
      const PointResult& point = frame_.boundary[i];
      unstrained_.push_back(placement(node.place));
      deformed_.push_back(node.place + point.displacement - point.wear_depth * placement.rotate(node.normal));
    }
  }

  /// The mortar method closes the gaps in the mean, so the miss is averaged over the pressure.
  std::string check_side(const Pair& pair, int side) const {
    std::vector<int> own;
    std::vector<int> partners;
    for (const Polylines::Line& line : outputs_.contact.lines) {
      const Polylines::Point& point = outputs_.contact.points[line.points[0]];
      if (point.pair == pair.row) (point.side == side ? own : partners).push_back(line.element);
    }
    double force = 0;
    double miss = 0;
    for (const Polylines::Line& line : outputs_.contact.lines) {
      for (const int p : line.points) {
        const Polylines::Point& point = outputs_.contact.points[p];
        const PointResult& result = frame_.contact[p];
        if (point.pair != pair.row || point.side != side) {
          // A contact that crosses from one tag to the next is one, and the mean is over both of its pairs.
          const bool is_beside = contains(own, line.element) || contains(partners, line.element);
          if (point.pair != pair.row && is_beside && outputs_.model.is_large_sliding())
            force += std::abs(result.pressure) * mesh_.elements[line.element].length;
          continue;
        }
        Distance distance = distance_to(partners, point.node);
        if (std::abs(distance.value - result.gap) > distance.doubt) distance = allow_for_corners(distance, p, own);
        if (result.status == Status::bonded)
          distance.doubt += change_at_crosspoint(point, partners) + std::abs(result.slip) * largest_turn();
        const double excess = std::max(0.0, std::abs(distance.value - result.gap) - distance.doubt);
        if (distance.value < 0 && result.status == Status::open && result.gap > 0 &&
            -distance.value - distance.doubt > allowed()) {
          return pair.place + ": the open point " + to_text(mesh_.nodes[point.node].position) + " lies " +
                 to_text(-distance.value) + " inside the other side";
        }
        const double weight = (result.status == Status::bonded ? outputs_.pressure : result.pressure) *
                              mesh_.elements[line.element].length;
        force += weight;
        miss += weight * excess / allowed();
      }
    }
    if (miss <= force) return "";
    return pair.place + ": the deformed points are not where the gaps say, by " + to_text(miss / force) + " tolerances";
  }

 private:
  struct Distance {
    double value = infinity;  ///< negative inside
    double doubt = 0;
  };

  /// Across a corner of the other side, the gap is that of the corner from this side, or that from either of its faces.
  Distance allow_for_corners(Distance distance, int p, const std::vector<int>& own) const {
    const Polylines::Point& point = outputs_.contact.points[p];
    const PointResult& result = frame_.contact[p];
    const Mesh::Node& node = mesh_.nodes[point.node];
    const double length = mesh_.elements[std::max(node.before, node.after)].length;
    for (const Polylines::Point& other : outputs_.contact.points) {
      const Mesh::Node& corner = mesh_.nodes[other.node];
      if (other.pair != point.pair || other.side == point.side || !corner.corner ||
          norm(unstrained_[other.node] - unstrained_[point.node]) > length)
        continue;
      // Two corners that are about to part close their gap in the mean over what is left of an element.
      if (outputs_.model.is_large_sliding() && node.corner) distance.doubt += rise_beside(point.node, own);
      std::vector<Distance> rivals{distance_to(own, other.node)};
      for (const int face : {corner.before, corner.after}) {
        if (face >= 0) rivals.push_back(distance_to({face}, point.node));
      }
      for (const Distance& rival : rivals) {
        if (std::abs(rival.value - result.gap) - rival.doubt < std::abs(distance.value - result.gap) - distance.doubt)
          distance = rival;
      }
    }
    const double moved = std::abs(result.slip) + result.wear_depth;
    if (moved <= corner_slip * size_of(mesh_, node.body) && outputs_.to_corner(point) <= dent_slips * moved + length)
      distance.doubt += moved;
    return distance;
  }

  /// Of one frame against another. A bond opens along one side's normal, and its slip has that much along the other's.
  double largest_turn() const {
    double largest = 0;
    for (const Placement& a : frame_.placements) {
      for (const Placement& b : frame_.placements) largest = std::max(largest, a.angle() - b.angle());
    }
    return largest;
  }

  /// Where three bodies meet, a bond has one gap for its whole last element. This is how much the true one changes
  /// there.
  double change_at_crosspoint(const Polylines::Point& point, const std::vector<int>& partners) const {
    for (const int e : {mesh_.nodes[point.node].before, mesh_.nodes[point.node].after}) {
      if (e < 0) continue;  // the end of an open line
      for (const int end : {0, 1}) {
        const auto goes_on = [&](const Pair& pair) {
          const int beyond = mesh_.neighbour(e, end);
          return pair.bond && pair.row != point.pair && (pair.has(0, beyond) || pair.has(1, beyond));
        };
        const auto [a, b] = mesh_.elements[e].nodes;
        if (mesh_.nodes[mesh_.elements[e].nodes[end]].corner && std::ranges::any_of(outputs_.model.pairs, goes_on))
          return std::abs(distance_to(partners, a).value - distance_to(partners, b).value);
      }
    }
    return 0;
  }

  /// How much the strained displacement changes over the element of a side that ends at a node.
  double rise_beside(int node, const std::vector<int>& side) const {
    const Mesh::Node& n = mesh_.nodes[node];
    const auto [a, b] = mesh_.elements[contains(side, n.before) ? n.before : n.after].nodes;
    return norm(strained(a) - strained(b));
  }

  double allowed() const { return coarse_tolerance * outputs_.displacement + mesh_.tolerance; }

  Vec2 deformed(int node) const { return deformed_[node]; }
  Vec2 strained(int node) const {
    return mesh_.nodes[node].place + frame_.boundary[node].displacement - unstrained_[node];
  }

  /// Of the circle through a deformed node and its neighbours. At a corner there is none.
  std::optional<double> curvature(int node) const {
    const Mesh::Node& n = mesh_.nodes[node];
    if (n.corner) return std::nullopt;
    const Vec2 a = deformed(mesh_.elements[n.before].nodes[0]);
    const Vec2 b = deformed(node);
    const Vec2 c = deformed(mesh_.elements[n.after].nodes[1]);
    return 2 * cross(b - a, c - b) / (norm(b - a) * norm(c - b) * norm(c - a));
  }

  /// How far a node's displacement stands out from its neighbours'. A mean over an element can differ from a point's
  /// value by a part of that.
  double kink(int node) const {
    const Mesh::Node& n = mesh_.nodes[node];
    if (n.corner) return 0;
    const Mesh::Element& before = mesh_.elements[n.before];
    const Mesh::Element& after = mesh_.elements[n.after];
    const Vec2 between =
        lerp(strained(before.nodes[0]), strained(after.nodes[1]), before.length / (before.length + after.length));
    return norm(strained(node) - between);
  }

  /// To the nearest element, bulged by the circles through its two ends. Their difference leaves some doubt.
  Distance distance_to(const std::vector<int>& elements, int node) const {
    const Vec2 p = deformed(node);
    int nearest = -1;
    double least = infinity;
    for (const int e : elements) {
      const Vec2 a = deformed(mesh_.elements[e].nodes[0]);
      const Vec2 along = deformed(mesh_.elements[e].nodes[1]) - a;
      const double distance = norm(p - a - std::clamp(dot(p - a, along) / dot(along, along), 0.0, 1.0) * along);
      if (distance < least) std::tie(nearest, least) = std::pair(e, distance);
    }
    const auto [first, second] = mesh_.elements[nearest].nodes;
    const Vec2 along = deformed(second) - deformed(first);
    const double length = norm(along);
    const double x = dot(p - deformed(first), along) / length;
    const double height = cross(p - deformed(first), along) / length;
    if (x < -std::abs(height) || x > length + std::abs(height)) return {least, least};  // past the end of the edge
    const double a = curvature(first).value_or(curvature(second).value_or(0));
    const double b = curvature(second).value_or(a);
    if (std::max(std::abs(a), std::abs(b)) * std::abs(height) > 0.5) return {height, std::abs(height)};  // too far off
    const auto to_arc = [&](double k) {
      const double bulge = k * (x * (length - x) - height * height) / 2;
      const double power = height * std::sqrt(1 - std::min(1.0, std::pow(k * length / 2, 2))) - bulge;
      return 2 * power / (1 + std::sqrt(std::max(0.0, 1 + 2 * k * power)));  // the d for which that is d + k d^2 / 2
    };
    return {to_arc((a + b) / 2), std::abs(a - b) * length * length / 8 + (kink(first) + kink(second)) / 4};
  }

  const Outputs& outputs_;
  const Mesh& mesh_;
  const Frame& frame_;
  std::vector<Vec2> unstrained_, deformed_;
};

}  // namespace

std::string audit_gaps(const Outputs& outputs, int step) {
  const std::vector<Condition>& conditions = outputs.model.conditions;
  // With viscosity, large sliding brings an interference on by the first output time. Until then the points overlap.
  if (outputs.is_fitting(step)) return "";
  const GapAudit gaps(outputs, step);
  for (const Pair& pair : outputs.model.pairs) {
    const bool has_offset = std::any_of(conditions.begin(), conditions.end(), [&](const Condition& c) {
      return c.kind == Condition::Kind::offset && (c.tag == pair.tags[0] || c.tag == pair.tags[1]);
    });
    if (has_offset) continue;  // it is not in the points
    std::string fault = fault_on_both_sides(outputs, pair, [&](int side) { return gaps.check_side(pair, side); });
    if (!fault.empty()) return fault;
  }
  return "";
}

}  // namespace sgbem::test
