#include "solver/model/meshing/mesher.h"

#include <set>

#include "solver/base/limits.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

constexpr double breakpoint_size = 1.0 / 24;      ///< element size at corners and tag ends, over the body's size
constexpr double first_contact_size = 1.0 / 200;  ///< element size at a gap minimum, over the smaller body's size
constexpr double far_gap = 0.1;  ///< detected pairs with a larger gap / body size are not refined initially
/// The minimum number of elements on the shorter side of a pair.
constexpr int min_side_elements = 6;
/// The iterations of the ternary search for a gap minimum, which locate it to (2/3)^52 = 1e-9 of an element.
constexpr int search_iterations = 52;

using Side = Geometry::Side;

/// The elements of one side of a pair that lie on one body. They may have several different primary tags.
struct PairEdge {
  PairEdge(const GeneratedMesh& meshing, const std::vector<int>& numbers)
      : body(meshing.mesh.elements[numbers[0]].body) {
    for (const int e : numbers) {
      elements.push_back(meshing.intervals[e]);
      sides.insert(Side::of(meshing.mesh.elements[e]));
      length += elements.back().length();
    }
  }

  int body;
  std::vector<CurveInterval> elements;
  std::set<Side> sides;
  double length = 0;
};

/// The initial gap from each element of the edge `own` to the edge `other`.
class GapProfile {
 public:
  GapProfile(const Geometry& geometry, const PairEdge& own, const PairEdge& other)
      : geometry_(geometry),
        own_(own),
        other_(other),
        size_(std::min(geometry.body_size(own.body), geometry.body_size(other.body))) {
    for (const CurveInterval& element : own.elements) {
      gaps_.push_back(std::minmax({gap(element, 0), gap(element, 0.5), gap(element, 1)}));
      min_gap_ = std::min(min_gap_, gaps_.back().first);
    }
  }

  bool is_far() const { return min_gap_ > far_gap * size_; }

  /// Plans a node at each gap minimum. If `leads`, the other edge must match this edge's nodes near the contact.
  void plan_first_contacts(bool leads, MeshPlan& plan) const {
    std::map<std::pair<Side, Side>, std::vector<CurveInterval>> near;
    for (int e = 0; e < count(gaps_); ++e) {
      const CurveInterval& element = own_.elements[e];
      const auto [low, high] = gaps_[e];
      if (!(low <= std::max(min_gap_, 0.0) + near_gap * size_) || low == infinity) continue;
      if (const auto faced = nearest(element, 0.5); faced && leads)
        near[{geometry_.side(element.at(0.5)), faced->second}].push_back(element);
      if (high - low > uniform_gap_tolerance * size_) plan_gap_minimum(element, plan);
    }
    for (auto& [sides, intervals] : near) plan.matches.push_back({sides.first, sides.second, std::move(intervals)});
  }

 private:
  /// Returns the signed gap from a point of `element` to the other edge, and the side on which the closest point lies.
  std::optional<std::pair<double, Side>> nearest(const CurveInterval& element, double xi) const {
    std::optional<std::pair<double, Side>> best;
    for (const Side side : other_.sides) {
      const double reach = best ? std::abs(best->first) : infinity;
      const auto found =
          geometry_.nearest(geometry_.place(element.at(xi)), geometry_.normal(element.at(0.5)), side, reach);
      if (found) best = {found->gap, side};
    }
    return best;
  }

  double gap(const CurveInterval& element, double xi) const {
    const auto found = nearest(element, xi);
    return found ? found->first : infinity;
  }

  /// Plans a node at the gap minimum within an element, if any. The ternary search extends slightly beyond both ends,
  /// to recognise a minimum that belongs to a neighbour.
  void plan_gap_minimum(const CurveInterval& element, MeshPlan& plan) const {
    constexpr double overshoot = 0.05;  // how far the search extends beyond each end, in element lengths
    double from = -overshoot;
    double to = 1 + overshoot;
    for (int iteration = 0; iteration < search_iterations; ++iteration) {
      const double first = std::lerp(from, to, 1.0 / 3);
      const double second = std::lerp(from, to, 2.0 / 3);
      const bool decreases = gap(element, second) < gap(element, first);
      (decreases ? from : to) = decreases ? first : second;
    }
    const double min_gap = gap(element, from) + geometry_.curves().tolerance;
    if (from < -overshoot / 2 || from > 1 + overshoot / 2 || gap(element, from - overshoot) <= min_gap ||
        gap(element, from + overshoot) <= min_gap)
      return;
    plan.nodes.push_back(element.at(from));
    plan.limit_at(element.at(from), first_contact_size * size_);
  }

  const Geometry& geometry_;
  const PairEdge& own_;
  const PairEdge& other_;
  double size_;
  std::vector<std::pair<double, double>> gaps_;  ///< the minimum and maximum gap of each element
  double min_gap_ = infinity;
};

void plan_contact(const Geometry& geometry, const PairEdge& first, const PairEdge& second, bool found, MeshPlan& plan) {
  const auto in_both = [&](const Side& side) { return second.sides.contains(side); };
  if (std::any_of(first.sides.begin(), first.sides.end(), in_both)) return;  // self-contact: gaps would be 0
  const PairEdge& leader = first.length <= second.length ? first : second;
  const PairEdge& follower = first.length <= second.length ? second : first;
  const GapProfile from_leader(geometry, leader, follower);
  const GapProfile from_follower(geometry, follower, leader);
  if (found && from_leader.is_far() && from_follower.is_far()) return;
  for (const CurveInterval& element : leader.elements)
    plan.limits.push_back({element, leader.length / min_side_elements});
  from_leader.plan_first_contacts(true, plan);
  from_follower.plan_first_contacts(false, plan);
}

}  // namespace

MeshPlan initial_plan(const Geometry& geometry, Model model) {
  MeshPlan plan;
  for (int contour = 0; contour < count(geometry.contours()); ++contour) {
    const Geometry::Contour& own = geometry.contours()[contour];
    for (int k = 0; k < count(own.breakpoints); ++k) {
      // An edge between two mandatory nodes, such as corners, gets at least two elements, and grades its neighbours.
      const double next = k + 1 < count(own.breakpoints) ? own.breakpoints[k + 1] : own.breakpoints[0] + own.length();
      if (next > own.breakpoints[k])
        plan.limits.push_back({{contour, own.breakpoints[k], next}, (next - own.breakpoints[k]) / 2});
      plan.limit_at({contour, own.breakpoints[k]}, breakpoint_size * geometry.body_size(own.body));
    }
  }
  const GeneratedMesh coarse = make_mesh(geometry, divide(geometry, plan));
  require_element_count(count(coarse.intervals));
  model.mesh = coarse.mesh;
  model.setup.sliding = Sliding::small;  // later adaptive cycles find where the contacts travel
  assign_pair_elements(model);
  for (const Pair& pair : model.pairs) {
    for (const auto& [first, second] : pair.pieces)
      plan_contact(geometry, PairEdge(coarse, first), PairEdge(coarse, second), pair.found, plan);
  }
  return plan;
}

}  // namespace sgbem
