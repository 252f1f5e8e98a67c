#include "solver/base/text.h"
#include "testing/support/audit.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

/// The allowed error of a gap beyond its geometric uncertainty, as a fraction of the run's largest displacement.
constexpr double gap_tolerance = 0.05;
/// The slip, as a fraction of the body's size, up to which the manual lets a corner stay in contact outside its dent.
constexpr double max_corner_slip = 5e-3;
/// The distance from such a corner within which the gaps are affected, as a multiple of the slip.
constexpr double dent_extent = 5;

/// Compares the reported gaps with distances between deformed outlines that are reconstructed from their nodes.
class GapAudit {
 public:
  GapAudit(const Outputs& outputs, int step)
      : outputs_(outputs), mesh_(outputs.model.mesh), frame_(outputs.frames[step]) {
    for (int i = 0; i < count(mesh_.nodes); ++i) {
      const Mesh::Node& node = mesh_.nodes[i];
      const Placement placement = outputs.placement(step, node.body);
      const PointResult& point = frame_.boundary[i];
      rigidly_moved_.push_back(placement(node.place));
      deformed_.push_back(node.place + point.displacement - point.wear_depth * placement.rotate(node.normal));
    }
  }

  /// The mortar method enforces the gaps in a weak sense, so the check is on the pressure-weighted mean of the error.
  std::string check_side(const Pair& pair, int side) const {
    std::vector<int> own;
    std::vector<int> partners;
    for (const Polylines::Line& line : outputs_.contact.lines) {
      const Polylines::Point& point = outputs_.contact.points[line.points[0]];
      if (point.pair == pair.row) (point.side == side ? own : partners).push_back(line.element);
    }
    double force = 0;
    double error = 0;
    for (const Polylines::Line& line : outputs_.contact.lines) {
      for (const int p : line.points) {
        const Polylines::Point& point = outputs_.contact.points[p];
        const PointResult& result = frame_.contact[p];
        if (point.pair != pair.row || point.side != side) {
          // A contact zone that extends from one tag to the next is averaged over both of its pairs.
          const bool is_beside = contains(own, line.element) || contains(partners, line.element);
          if (point.pair != pair.row && is_beside && outputs_.model.is_large_sliding())
            force += std::abs(result.pressure) * mesh_.elements[line.element].length;
          continue;
        }
        Distance distance = distance_to(partners, point.node);
        if (std::abs(distance.value - result.gap) > distance.uncertainty)
          distance = allow_for_corners(distance, p, own);
        if (result.status == Status::bonded)
          distance.uncertainty +=
              change_at_crosspoint(point, partners) + std::abs(result.slip) * max_relative_rotation();
        const double excess = std::max(0.0, std::abs(distance.value - result.gap) - distance.uncertainty);
        if (distance.value < 0 && result.status == Status::open && result.gap > 0 &&
            -distance.value - distance.uncertainty > allowed()) {
          return pair.place + ": the open point " + to_text(mesh_.nodes[point.node].position) + " lies " +
                 to_text(-distance.value) + " inside the other side";
        }
        const double weight = (result.status == Status::bonded ? outputs_.pressure : result.pressure) *
                              mesh_.elements[line.element].length;
        force += weight;
        error += weight * excess / allowed();
      }
    }
    if (error <= force) return "";
    return pair.place + ": the deformed points are not where the gaps say, by " + to_text(error / force) +
           " tolerances";
  }

 private:
  struct Distance {
    double value = infinity;  ///< negative for penetration
    double uncertainty = 0;
  };

  /// Near an opposing corner, the gap may be the corner's distance from this side, or the point's distance from either
  /// face of the corner. Returns the candidate that fits the reported gap best.
  Distance allow_for_corners(Distance distance, int p, const std::vector<int>& own) const {
    const Polylines::Point& point = outputs_.contact.points[p];
    const PointResult& result = frame_.contact[p];
    const Mesh::Node& node = mesh_.nodes[point.node];
    const double length = mesh_.elements[std::max(node.before, node.after)].length;
    for (const Polylines::Point& other : outputs_.contact.points) {
      const Mesh::Node& corner = mesh_.nodes[other.node];
      if (other.pair != point.pair || other.side == point.side || !corner.corner ||
          norm(rigidly_moved_[other.node] - rigidly_moved_[point.node]) > length)
        continue;
      // Two corners that are about to separate close their gap in the mean over the remaining overlap.
      if (outputs_.model.is_large_sliding() && node.corner)
        distance.uncertainty += displacement_change_at(point.node, own);
      std::vector<Distance> candidates{distance_to(own, other.node)};
      for (const int face : {corner.before, corner.after}) {
        if (face >= 0) candidates.push_back(distance_to({face}, point.node));
      }
      for (const Distance& candidate : candidates) {
        if (std::abs(candidate.value - result.gap) - candidate.uncertainty <
            std::abs(distance.value - result.gap) - distance.uncertainty)
          distance = candidate;
      }
    }
    const double moved = std::abs(result.slip) + result.wear_depth;
    if (moved <= max_corner_slip * body_diagonal(mesh_, node.body) &&
        outputs_.distance_to_corner(point) <= dent_extent * moved + length)
      distance.uncertainty += moved;
    return distance;
  }

  /// Returns the largest relative rotation of two bodies. A bond's gap is measured along the normal of one side, so
  /// slip times this angle appears along the normal of the other.
  double max_relative_rotation() const {
    double largest = 0;
    for (const Placement& a : frame_.placements) {
      for (const Placement& b : frame_.placements) largest = std::max(largest, a.angle() - b.angle());
    }
    return largest;
  }

  /// At a crosspoint of three bodies, a bond has a single gap for its whole last element. Returns the variation of the
  /// true gap over that element, or 0 away from a crosspoint.
  double change_at_crosspoint(const Polylines::Point& point, const std::vector<int>& partners) const {
    for (const int e : {mesh_.nodes[point.node].before, mesh_.nodes[point.node].after}) {
      if (e < 0) continue;  // the end of an open line
      for (const int end : {0, 1}) {
        const auto continues = [&](const Pair& pair) {
          const int beyond = mesh_.neighbour(e, end);
          return pair.bond && pair.row != point.pair && (pair.has(0, beyond) || pair.has(1, beyond));
        };
        const auto [a, b] = mesh_.elements[e].nodes;
        if (mesh_.nodes[mesh_.elements[e].nodes[end]].corner && std::ranges::any_of(outputs_.model.pairs, continues))
          return std::abs(distance_to(partners, a).value - distance_to(partners, b).value);
      }
    }
    return 0;
  }

  /// Returns the change of the elastic displacement over the element of `side` that is adjacent to the node.
  double displacement_change_at(int node, const std::vector<int>& side) const {
    const Mesh::Node& n = mesh_.nodes[node];
    const auto [a, b] = mesh_.elements[contains(side, n.before) ? n.before : n.after].nodes;
    return norm(elastic_part(a) - elastic_part(b));
  }

  double allowed() const { return gap_tolerance * outputs_.displacement + mesh_.tolerance; }

  Vec2 deformed(int node) const { return deformed_[node]; }
  Vec2 elastic_part(int node) const {
    return mesh_.nodes[node].place + frame_.boundary[node].displacement - rigidly_moved_[node];
  }

  /// Returns the curvature of the circle through a deformed node and its two neighbours, or nothing at a corner.
  std::optional<double> curvature(int node) const {
    const Mesh::Node& n = mesh_.nodes[node];
    if (n.corner) return std::nullopt;
    const Vec2 a = deformed(mesh_.elements[n.before].nodes[0]);
    const Vec2 b = deformed(node);
    const Vec2 c = deformed(mesh_.elements[n.after].nodes[1]);
    return 2 * cross(b - a, c - b) / (norm(b - a) * norm(c - b) * norm(c - a));
  }

  /// Returns the deviation of a node's elastic displacement from the linear interpolation between its neighbours. The
  /// mean over an element can differ from a nodal value by a fraction of this.
  double displacement_kink(int node) const {
    const Mesh::Node& n = mesh_.nodes[node];
    if (n.corner) return 0;
    const Mesh::Element& before = mesh_.elements[n.before];
    const Mesh::Element& after = mesh_.elements[n.after];
    const Vec2 between = lerp(elastic_part(before.nodes[0]), elastic_part(after.nodes[1]),
                              before.length / (before.length + after.length));
    return norm(elastic_part(node) - between);
  }

  /// Returns the signed distance from a node to the nearest of the elements, taken as an arc with the mean curvature of
  /// its two ends. The difference of those curvatures contributes to the uncertainty.
  Distance distance_to(const std::vector<int>& elements, int node) const {
    const Vec2 p = deformed(node);
    int nearest = -1;
    double min_distance = infinity;
    for (const int e : elements) {
      const Vec2 a = deformed(mesh_.elements[e].nodes[0]);
      const Vec2 along = deformed(mesh_.elements[e].nodes[1]) - a;
      const double distance = norm(p - a - std::clamp(dot(p - a, along) / dot(along, along), 0.0, 1.0) * along);
      if (distance < min_distance) std::tie(nearest, min_distance) = std::pair(e, distance);
    }
    const auto [first, second] = mesh_.elements[nearest].nodes;
    const Vec2 along = deformed(second) - deformed(first);
    const double length = norm(along);
    const double x = dot(p - deformed(first), along) / length;
    const double height = cross(p - deformed(first), along) / length;
    if (x < -std::abs(height) || x > length + std::abs(height))
      return {min_distance, min_distance};  // past the end of the edge
    const double a = curvature(first).value_or(curvature(second).value_or(0));
    const double b = curvature(second).value_or(a);
    if (std::max(std::abs(a), std::abs(b)) * std::abs(height) > 0.5) return {height, std::abs(height)};  // too distant
    const auto to_arc = [&](double k) {
      const double bulge = k * (x * (length - x) - height * height) / 2;
      const double power = height * std::sqrt(1 - std::min(1.0, std::pow(k * length / 2, 2))) - bulge;
      return 2 * power / (1 + std::sqrt(std::max(0.0, 1 + 2 * k * power)));  // solves d + k d^2 / 2 = `power`
    };
    return {to_arc((a + b) / 2),
            std::abs(a - b) * length * length / 8 + (displacement_kink(first) + displacement_kink(second)) / 4};
  }

  const Outputs& outputs_;
  const Mesh& mesh_;
  const Frame& frame_;
  std::vector<Vec2> rigidly_moved_, deformed_;
};

}  // namespace

std::string audit_gaps(const Outputs& outputs, int step) {
  const std::vector<Condition>& conditions = outputs.model.conditions;
  // The outlines overlap while an initial interference is being ramped.
  if (outputs.is_ramping_interference(step)) return "";
  const GapAudit gaps(outputs, step);
  for (const Pair& pair : outputs.model.pairs) {
    const bool has_offset = std::ranges::any_of(conditions, [&](const Condition& c) {
      return c.kind == Condition::Kind::offset && (c.tag == pair.tags[0] || c.tag == pair.tags[1]);
    });
    if (has_offset) continue;  // the nodal positions do not include an offset
    std::string fault = check_either_side(outputs, pair, [&](int side) { return gaps.check_side(pair, side); });
    if (!fault.empty()) return fault;
  }
  return "";
}

}  // namespace sgbem::test
