#include "solver/model/meshing/first_plan.h"

#include <set>

#include "solver/base/limits.h"
#include "solver/model/meshing/mesher.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

// As fractions of a body's size, or of the smaller of two.
constexpr double break_size = 1.0 / 24;
constexpr double touching_size = 1.0 / 200;
constexpr double near_gap = 0.015;  ///< beyond the least gap, edges this close may come into contact
constexpr double level_gap = 1e-5;  ///< gaps that differ by less close together
constexpr double far_gap = 0.1;     ///< a found pair that starts further apart is refined only once it touches

/// A side of a pair starts with at least this many elements.
constexpr int fewest_elements = 6;

/// A third of the interval goes in each round, so these find a point to 1e-9 of an element.
constexpr int search_rounds = 52;

using Side = Geometry::Side;

/// The elements of one side of a pair on one body. They may show several tags.
struct Edge {
  Edge(const Meshing& meshing, const std::vector<int>& numbers) : body(meshing.mesh.elements[numbers[0]].body) {
    for (const int e : numbers) {
      elements.push_back(meshing.stretches[e]);
      sides.insert(Side::of(meshing.mesh.elements[e]));
      length += elements.back().length();
    }
  }

  int body;
  std::vector<Stretch> elements;
  std::set<Side> sides;
  double length = 0;
};

/// Looks from the elements of one edge at another.
class Approach {
 public:
  Approach(const Geometry& geometry, const Edge& own, const Edge& other)
      : geometry_(geometry),
        own_(own),
        other_(other),
        size_(std::min(geometry.body_size(own.body), geometry.body_size(other.body))) {
    for (const Stretch& element : own.elements) {
      gaps_.push_back(std::minmax({gap(element, 0), gap(element, 0.5), gap(element, 1)}));
      least_ = std::min(least_, gaps_.back().first);
    }
  }

  bool is_far() const { return least_ > far_gap * size_; }

  /// Plans a node where the gap has a minimum. If `leads`, the other edge is to match the elements that are near it.
  void plan_touches(bool leads, MeshPlan& plan) const {
    std::map<std::pair<Side, Side>, std::vector<Stretch>> near;
    for (int e = 0; e < count(gaps_); ++e) {
      const Stretch& element = own_.elements[e];
      const auto [low, high] = gaps_[e];
      if (!(low <= std::max(least_, 0.0) + near_gap * size_) || low == infinity) continue;
      if (const auto faced = nearest(element, 0.5); faced && leads)
        near[{geometry_.side(element.at(0.5)), faced->second}].push_back(element);
      if (high - low > level_gap * size_) plan_lowest(element, plan);
    }
    for (auto& [sides, stretches] : near) plan.matches.push_back({sides.first, sides.second, std::move(stretches)});
  }

 private:
  /// The gap, and the side that has it.
  std::optional<std::pair<double, Side>> nearest(const Stretch& element, double xi) const {
    std::optional<std::pair<double, Side>> best;
    for (const Side side : other_.sides) {
      const double reach = best ? std::abs(best->first) : infinity;
      const auto found =
          geometry_.nearest(geometry_.place(element.at(xi)), geometry_.normal(element.at(0.5)), side, reach);
      if (found) best = {found->gap, side};
    }
    return best;
  }

  double gap(const Stretch& element, double xi) const {
    const auto found = nearest(element, xi);
    return found ? found->first : infinity;
  }

  /// The search runs a little past both ends, where a minimum is the next element's.
  void plan_lowest(const Stretch& element, MeshPlan& plan) const {
    constexpr double past = 0.05;
    double from = -past;
    double to = 1 + past;
    for (int round = 0; round < search_rounds; ++round) {
      const double first = std::lerp(from, to, 1.0 / 3);
      const double second = std::lerp(from, to, 2.0 / 3);
      const bool falls = gap(element, second) < gap(element, first);
      (falls ? from : to) = falls ? first : second;
    }
    const double lowest = gap(element, from) + geometry_.curves().tolerance;
    if (from < -past / 2 || from > 1 + past / 2 || gap(element, from - past) <= lowest ||
        gap(element, from + past) <= lowest)
      return;
    plan.nodes.push_back(element.at(from));
    plan.limit_at(element.at(from), touching_size * size_);
  }

  const Geometry& geometry_;
  const Edge& own_;
  const Edge& other_;
  double size_;
  std::vector<std::pair<double, double>> gaps_;  ///< by element, the least and the largest
  double least_ = infinity;
};

void plan_contact(const Geometry& geometry, const Edge& first, const Edge& second, bool found, MeshPlan& plan) {
  const auto in_both = [&](const Side& side) { return second.sides.contains(side); };
  if (std::any_of(first.sides.begin(), first.sides.end(), in_both)) return;  // it would look at itself
  const Edge& leader = first.length <= second.length ? first : second;
  const Edge& follower = first.length <= second.length ? second : first;
  const Approach from_leader(geometry, leader, follower);
  const Approach from_follower(geometry, follower, leader);
  if (found && from_leader.is_far() && from_follower.is_far()) return;
  for (const Stretch& element : leader.elements) plan.limits.push_back({element, leader.length / fewest_elements});
  from_leader.plan_touches(true, plan);
  from_follower.plan_touches(false, plan);
}

}  // namespace

MeshPlan first_plan(const Geometry& geometry, Model model) {
  MeshPlan plan;
  for (int track = 0; track < count(geometry.tracks()); ++track) {
    const Geometry::Track& own = geometry.tracks()[track];
    for (int k = 0; k < count(own.breaks); ++k) {
      // A short edge between two breaks gets two elements, and its neighbours grow from those.
      const double next = k + 1 < count(own.breaks) ? own.breaks[k + 1] : own.breaks[0] + own.length();
      if (next > own.breaks[k]) plan.limits.push_back({{track, own.breaks[k], next}, (next - own.breaks[k]) / 2});
      plan.limit_at({track, own.breaks[k]}, break_size * geometry.body_size(own.body));
    }
  }
  const Meshing coarse = make_mesh(geometry, divide(geometry, plan));
  require_element_count(count(coarse.stretches));
  model.mesh = coarse.mesh;
  model.setup.sliding = Sliding::small;  // later rounds learn where the contacts go
  place_pairs(model);
  for (const Pair& pair : model.pairs) {
    for (const auto& [first, second] : pair.pieces)
      plan_contact(geometry, Edge(coarse, first), Edge(coarse, second), pair.found, plan);
  }
  return plan;
}

}  // namespace sgbem
