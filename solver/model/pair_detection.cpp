#include "solver/model/pairs.h"

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/element_search.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/model/supports.h"

namespace sgbem {
namespace {

/// The minimum -n1 . n2 of two elements that may touch. It is small, so that a sharp wedge's faces can make contact.
constexpr double min_opposing_cosine = 0.021;
/// Elements face each other head-on if -n1 . n2 exceeds this. They are paired even if an oblique edge is closer.
constexpr double head_on_cosine = 0.51;
/// The search margin, as a fraction of the smaller body's size. An edge up to this much further away than the closest
/// may still touch first. Edges that overlap by more are not taken as an interference fit.
constexpr double margin_fraction = 0.021;
/// For self-contact under small strain, the maximum ratio of the distance between two points to the arc length between
/// them along the outline. This excludes round holes and open notches.
constexpr double max_slot_ratio = 0.11;

class PairFinder {
 public:
  explicit PairFinder(const Model& model) : model_(model), mesh_(model.mesh), unconstrained_(mesh_.bodies.size()) {
    const std::vector<int> constrained = constrained_directions(model);
    boxes_.resize(mesh_.bodies.size());
    for (int e = 0; e < count(mesh_.elements); ++e) {
      const int body = mesh_.elements[e].body;
      if ((model.rigid(body) || constrained[e] < 2) && !mesh_.is_on_axis(e)) unconstrained_[body].push_back(e);
      for (const int end : {0, 1}) boxes_[body].add(mesh_.end(e, end));
    }
    for (const std::vector<int>& elements : unconstrained_) searches_.emplace_back(mesh_, elements);
    find_loops();
    table_partners_.resize(mesh_.elements.size());
    for (const Pair& pair : model.pairs) {
      for (const Pair::Sides& piece : pair.pieces) {
        for (const int side : {0, 1}) {
          for (const int e : piece[side]) table_partners_[e].push_back(mesh_.elements[piece[1 - side][0]].body);
        }
      }
    }
  }

  /// Returns the candidate contact elements for each pair of body indices.
  std::map<std::array<int, 2>, Pair::Sides> run() {
    const SortedBoxTree bodies(boxes_);
    for (const std::vector<int>& elements : unconstrained_) {
      for (const int e : elements) model_.is_large_sliding() ? pair_with_all(e) : pair_with_closest(e, bodies);
    }
    for (const std::vector<int>& loop : loops_) {
      if (!model_.rigid(mesh_.elements[loop[0]].body)) pair_with_itself(loop);
    }
    std::map<std::array<int, 2>, Pair::Sides> found;
    for (const auto& [bodies, sides] : element_sides_) {
      for (const auto& [e, side] : sides) found[bodies][side].push_back(e);
    }
    std::erase_if(found, [](const auto& entry) { return entry.second[0].empty() || entry.second[1].empty(); });
    return found;
  }

 private:
  struct Partner {
    int element;
    double distance;  ///< the distance minus the search margin
    bool head_on;     ///< whether the two normals are within about 60 degrees of opposite
  };

  /// Finds the boundary loops, and the bounding box of each hole: a hole's edge can only touch bodies inside the hole.
  void find_loops() {
    loops_ = chains(mesh_, index_range(count(mesh_.elements)), false);
    hole_boxes_.assign(mesh_.elements.size(), {{-infinity, -infinity}, {infinity, infinity}});
    for (const std::vector<int>& loop : loops_) {
      const Mesh::Body& body = mesh_.bodies[mesh_.elements[loop[0]].body];
      if (!body.closed() || loop[0] == body.first_element) continue;
      Box hole;
      for (const int e : loop) hole.add(mesh_.end(e, 0));
      for (const int e : loop) hole_boxes_[e] = hole;
    }
  }

  bool can_reach(int element, int body) const {
    const Vec2 middle = lerp(boxes_[body].low, boxes_[body].high, 0.5);
    return hole_boxes_[element].meets({middle, middle}, 0);
  }

  /// Returns whether a row of Contacts or Bonds already pairs the element with `body`.
  bool is_table_pair(int element, int body) const { return contains(table_partners_[element], body); }

  /// Returns the larger signed distance of the two ends of `other` from `element`, along the normal of `element`.
  double height(int element, int other) const {
    const auto of = [&](int end) {
      return dot(mesh_.end(other, end) - mesh_.end(element, 0), mesh_.elements[element].normal);
    };
    return std::max(of(0), of(1));
  }

  double distance(int e, int f) const {
    const auto from = [&](int a, int end, int b) {
      return distance_to_segment(mesh_.end(a, end), mesh_.end(b, 0), mesh_.end(b, 1));
    };
    if (segments_cross(mesh_.end(e, 0), mesh_.end(e, 1), mesh_.end(f, 0), mesh_.end(f, 1), 0)) return 0;
    return std::min({from(e, 0, f), from(e, 1, f), from(f, 0, e), from(f, 1, e)});
  }

  double facing_cosine(int e, int f) const { return -dot(mesh_.elements[e].normal, mesh_.elements[f].normal); }

  /// Returns the side, 0 or 1, of each element in the pair of bodies a and b.
  std::map<int, int>& sides_of(int a, int b) { return element_sides_[{std::min(a, b), std::max(a, b)}]; }

  /// For large sliding, where bodies may come into contact anywhere: pairs element e with every body it could reach.
  void pair_with_all(int e) {
    const int own = mesh_.elements[e].body;
    for (int body = 0; body < count(unconstrained_); ++body) {
      if (body == own || !can_reach(e, body) || (model_.rigid(own) && model_.rigid(body)) || is_table_pair(e, body))
        continue;
      sides_of(own, body)[e] = own < body ? 0 : 1;
    }
  }

  void pair_with_closest(int e, const SortedBoxTree& bodies) {
    const int own = mesh_.elements[e].body;
    std::array<double, 2> nearest{infinity, infinity};  // to the closest facing element, and the closest head-on one
    partners_.clear();
    double body_reach = infinity;  // the nearest bodies come first, and rule out the rest
    bodies.search(mesh_.on_chord(e, 0.5), body_reach, [&](int body) {
      if (body == own || !can_reach(e, body) || (model_.rigid(own) && model_.rigid(body))) return;
      const double margin = margin_fraction * std::min(boxes_[own].diagonal(), boxes_[body].diagonal());
      if (!boxes_[body].meets(span_of(mesh_, e).bounds(), nearest[1] + margin)) return;
      const double padding = margin + mesh_.elements[e].length;
      double reach = nearest[1] + padding;
      searches_[body].search(mesh_.on_chord(e, 0.5), mesh_.elements[e].normal, min_opposing_cosine, reach, [&](int f) {
        if (facing_cosine(e, f) < min_opposing_cosine || !can_reach(f, own)) return;
        const double ahead = std::min(height(e, f), height(f, e));
        if (ahead < -margin) return;
        const double separation = distance(e, f);
        const bool head_on = facing_cosine(e, f) > head_on_cosine;
        partners_.push_back({f, separation - margin, head_on});
        if (ahead < -mesh_.tolerance) return;
        nearest = {std::min(nearest[0], separation), head_on ? std::min(nearest[1], separation) : nearest[1]};
        reach = nearest[1] + padding;
      });
      body_reach = nearest[1] + margin_fraction * boxes_[own].diagonal() + mesh_.elements[e].length;
    });
    for (const auto& [f, separation, head_on] : partners_) {
      const int other = mesh_.elements[f].body;
      if (separation > nearest[head_on ? 1 : 0] || is_table_pair(e, other) || is_table_pair(f, own)) continue;
      std::map<int, int>& sides = sides_of(own, other);
      sides[e] = own < other ? 0 : 1;
      sides[f] = own < other ? 1 : 0;
    }
  }

  /// Finds self-contact across narrow slots. The wall that comes first along the loop becomes side 0.
  void pair_with_itself(const std::vector<int>& loop) {
    const int body = mesh_.elements[loop[0]].body;
    std::vector<double> starts{0};
    for (const int e : loop) starts.push_back(starts.back() + mesh_.elements[e].length);
    const ElementSearch candidates(mesh_, loop);
    for (int i = 0; i < count(loop); ++i) loop_indices_[loop[i]] = i;
    for (int i = 0; i < count(loop); ++i) {
      const int k = wall_opposite(loop, candidates, starts, i);
      if (k < 0 || !may_touch_itself(loop[i]) || !may_touch_itself(loop[k])) continue;
      std::map<int, int>& sides = sides_of(body, body);
      sides[loop[i]] = i < k ? 0 : 1;
      sides.try_emplace(loop[k], i < k ? 1 : 0);
    }
  }

  bool may_touch_itself(int e) const {
    const int body = mesh_.elements[e].body;
    return std::binary_search(unconstrained_[body].begin(), unconstrained_[body].end(), e) && !is_table_pair(e, body);
  }

  /// Returns the index in `loop` of the closest element across a narrow slot from loop[i], or -1 if there is none.
  int wall_opposite(const std::vector<int>& loop, const ElementSearch& candidates, const std::vector<double>& starts,
                    int i) const {
    const Vec2 middle = mesh_.on_arc(loop[i], 0.5);
    std::pair<double, int> nearest{infinity, -1};
    double reach = 0.6 * max_slot_ratio * starts.back();  // no arc distance exceeds 0.5 perimeters; 0.1 is a margin
    candidates.search(middle, mesh_.elements[loop[i]].normal, min_opposing_cosine, reach, [&](int e) {
      const int k = loop_indices_[e];
      if (facing_cosine(loop[i], e) < min_opposing_cosine) return;
      const double xi = closest_xi(middle, mesh_.end(loop[k], 0), mesh_.end(loop[k], 1));
      const double arc_distance =
          std::abs(std::lerp(starts[k], starts[k + 1], xi) - std::midpoint(starts[i], starts[i + 1]));
      const Vec2 separation = mesh_.on_arc(loop[k], xi) - middle;
      const double tolerance = mesh_.tolerance + span_of(mesh_, loop[k]).sag();
      if (norm(separation) > max_slot_ratio * std::min(arc_distance, starts.back() - arc_distance) ||
          dot(separation, mesh_.elements[loop[i]].normal) < -tolerance)
        return;
      nearest = std::min(nearest, {norm(separation), k});
      reach = std::min(reach, 2 * nearest.first + tolerance + mesh_.elements[e].length);
    });
    return nearest.second;
  }

  const Model& model_;
  const Mesh& mesh_;
  std::vector<std::vector<int>> unconstrained_;  ///< for each body, the elements not fully held by supports
  std::vector<Box> boxes_;                       ///< the bounding box of each body
  std::vector<std::vector<int>> loops_;
  std::vector<Box> hole_boxes_;  ///< for each element, the bounding box of its hole; unbounded on an outer boundary
  std::vector<int> loop_indices_ = std::vector<int>(mesh_.elements.size());  ///< each element's index in its loop
  std::vector<std::vector<int>> table_partners_;  ///< for each element, the bodies that the tables pair it with
  std::vector<ElementSearch> searches_;
  std::vector<Partner> partners_;
  std::map<std::array<int, 2>, std::map<int, int>> element_sides_;
};

Pair pair_of(const Setup& setup, int first, int second) {
  const std::array numbers{std::to_string(first), std::to_string(second)};
  return {.row = -1,
          .place = first == second ? "The contact of body " + numbers[0] + " with itself"
                                   : "The contact of bodies " + numbers[0] + " and " + numbers[1],
          .tags = {-1, -1},
          .friction = setup.friction_coefficient,
          .stiffness = setup.normal_stiffness,
          .names = {"body" + numbers[0], "body" + numbers[1]},
          .found = true};
}

}  // namespace

std::vector<Pair> detect_pairs(const Model& model) {
  std::map<std::array<int, 2>, Pair> by_numbers;  // several bodies may share a number
  for (const auto& [bodies, sides] : PairFinder(model).run()) {
    const std::array numbers{model.mesh.bodies[bodies[0]].number, model.mesh.bodies[bodies[1]].number};
    Pair& pair = by_numbers.try_emplace(numbers, pair_of(model.setup, numbers[0], numbers[1])).first->second;
    pair.pieces.push_back(sides);
    for (const int side : {0, 1}) {
      pair.sides[side].insert(pair.sides[side].end(), sides[side].begin(), sides[side].end());
      std::sort(pair.sides[side].begin(), pair.sides[side].end());
    }
  }
  std::vector<Pair> pairs;
  pairs.reserve(by_numbers.size());
  for (auto& [numbers, pair] : by_numbers) pairs.push_back(std::move(pair));
  return pairs;
}

}  // namespace sgbem
