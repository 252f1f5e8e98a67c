#include "solver/model/found_pairs.h"

#include <map>

#include "solver/geometry/outline/candidates.h"
#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/spans.h"
#include "solver/model/supports.h"

namespace sgbem {
namespace {

/// Cosines between one normal and the other's opposite. Above the first, the flank of a sharp tip can close. Above the
/// second an edge looks straight at another, so that a floor that it stands on does not hide that one.
constexpr double barely_facing = 0.021;
constexpr double squarely_facing = 0.51;

/// As a fraction of the smaller body's size: edges that are this much further than the nearest may still meet first,
/// and edges that lie further behind each other are no interference.
constexpr double margin_fraction = 0.021;

/// With small strains, two places of one body meet only if they are nearer than this fraction of the way between them
/// along its outline. That leaves out round holes and open notches.
constexpr double narrow_slot = 0.11;

class PairFinder {
 public:
  explicit PairFinder(const Model& model) : model_(model), mesh_(model.mesh), free_(mesh_.bodies.size()) {
    const std::vector<int> held = held_directions(model);
    boxes_.resize(mesh_.bodies.size());
    for (int e = 0; e < count(mesh_.elements); ++e) {
      const int body = mesh_.elements[e].body;
      if ((model.rigid(body) || held[e] < 2) && !mesh_.is_on_axis(e)) free_[body].push_back(e);
      for (const int end : {0, 1}) boxes_[body].add(mesh_.end(e, end));
    }
    for (const std::vector<int>& elements : free_) among_free_.emplace_back(mesh_, elements);
    find_loops();
    for (const Pair& pair : model.pairs) {
      for (const Pair::Sides& piece : pair.pieces) {
        for (const int side : {0, 1}) {
          for (const int e : piece[side]) named_[e].push_back(mesh_.elements[piece[1 - side][0]].body);
        }
      }
    }
  }

  /// The sides of each two bodies, by their indices.
  std::map<std::array<int, 2>, Pair::Sides> run() {
    for (int body = 0; body < count(free_); ++body) {
      for (const int e : free_[body]) model_.is_large_sliding() ? pair_with_all(e) : pair_with_others(e);
    }
    for (const std::vector<int>& loop : loops_) {
      if (!model_.rigid(mesh_.elements[loop[0]].body)) pair_with_itself(loop);
    }
    std::map<std::array<int, 2>, Pair::Sides> found;
    for (const auto& [bodies, sides] : chosen_) {
      for (int e = 0; e < count(sides); ++e) {
        if (sides[e] >= 0) found[bodies][sides[e]].push_back(e);
      }
    }
    std::erase_if(found, [](const auto& entry) { return entry.second[0].empty() || entry.second[1].empty(); });
    return found;
  }

 private:
  struct Partner {
    int element;
    double distance;  ///< less the margin
    bool square;
  };

  /// The edge of a hole can only meet what is within it.
  void find_loops() {
    std::vector<int> all(mesh_.elements.size());
    std::iota(all.begin(), all.end(), 0);
    loops_ = chains(mesh_, all, false);
    rooms_.assign(all.size(), {{-infinity, -infinity}, {infinity, infinity}});
    for (const std::vector<int>& loop : loops_) {
      const Mesh::Body& body = mesh_.bodies[mesh_.elements[loop[0]].body];
      if (!body.closed() || loop[0] == body.first_element) continue;
      Box hole;
      for (const int e : loop) hole.add(mesh_.end(e, 0));
      for (const int e : loop) rooms_[e] = hole;
    }
  }

  bool has_room_for(int element, int body) const {
    const Vec2 middle = lerp(boxes_[body].low, boxes_[body].high, 0.5);
    return rooms_[element].meets({middle, middle}, 0);
  }

  /// Whether a row of Contacts pairs the element with that body.
  bool is_named(int element, int body) const {
    const auto found = named_.find(element);
    return found != named_.end() && contains(found->second, body);
  }

  /// How far the foremost end of `other` lies in front of the element.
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

  double facing(int e, int f) const { return -dot(mesh_.elements[e].normal, mesh_.elements[f].normal); }

  /// By element: its side in the pair of two bodies, or -1.
  std::vector<std::int8_t>& sides_of(int a, int b) {
    return chosen_.try_emplace({std::min(a, b), std::max(a, b)}, mesh_.elements.size(), -1).first->second;
  }

  /// Bodies that travel may meet anywhere.
  void pair_with_all(int e) {
    const int own = mesh_.elements[e].body;
    for (int body = 0; body < count(free_); ++body) {
      if (body == own || !has_room_for(e, body) || (model_.rigid(own) && model_.rigid(body)) || is_named(e, body))
        continue;
      sides_of(own, body)[e] = own < body ? 0 : 1;
    }
  }

  void pair_with_others(int e) {
    const int own = mesh_.elements[e].body;
    std::array<double, 2> nearest{infinity,
                                  infinity};  // in front of it: of all that face it, and of those that do so squarely
    partners_.clear();
    for (int body = 0; body < count(free_); ++body) {
      if (body == own || !has_room_for(e, body) || (model_.rigid(own) && model_.rigid(body))) continue;
      const double margin = margin_fraction * std::min(boxes_[own].diagonal(), boxes_[body].diagonal());
      if (!boxes_[body].meets(span_of(mesh_, e).bounds(), nearest[1] + margin)) continue;
      const double beyond = margin + mesh_.elements[e].length;
      double reach = nearest[1] + beyond;
      among_free_[body].search(mesh_.on_chord(e, 0.5), mesh_.elements[e].normal, barely_facing, reach, [&](int f) {
        if (facing(e, f) < barely_facing || !has_room_for(f, own)) return;
        const double ahead = std::min(height(e, f), height(f, e));
        if (ahead < -margin) return;
        const double apart = distance(e, f);
        const bool square = facing(e, f) > squarely_facing;
        partners_.push_back({f, apart - margin, square});
        if (ahead < -mesh_.tolerance) return;
        nearest = {std::min(nearest[0], apart), square ? std::min(nearest[1], apart) : nearest[1]};
        reach = nearest[1] + beyond;
      });
    }
    for (const auto& [f, apart, square] : partners_) {
      const int other = mesh_.elements[f].body;
      if (apart > nearest[square ? 1 : 0] || is_named(e, other) || is_named(f, own)) continue;
      std::vector<std::int8_t>& sides = sides_of(own, other);
      sides[e] = own < other ? 0 : 1;
      sides[f] = own < other ? 1 : 0;
    }
  }

  /// Of the two walls of a slot, the one that comes first along the loop is side 0.
  void pair_with_itself(const std::vector<int>& loop) {
    const int body = mesh_.elements[loop[0]].body;
    std::vector<double> starts{0};
    for (const int e : loop) starts.push_back(starts.back() + mesh_.elements[e].length);
    const Candidates candidates(mesh_, loop);
    for (int i = 0; i < count(loop); ++i) places_[loop[i]] = i;
    for (int i = 0; i < count(loop); ++i) {
      const int k = wall_opposite(loop, candidates, starts, i);
      if (k < 0 || !may_touch_itself(loop[i]) || !may_touch_itself(loop[k])) continue;
      std::vector<std::int8_t>& sides = sides_of(body, body);
      sides[loop[i]] = i < k ? 0 : 1;
      if (sides[loop[k]] < 0) sides[loop[k]] = i < k ? 1 : 0;
    }
  }

  bool may_touch_itself(int e) const {
    const int body = mesh_.elements[e].body;
    return std::binary_search(free_[body].begin(), free_[body].end(), e) && !is_named(e, body);
  }

  /// The position in the loop of the nearest element across a narrow slot, or -1.
  int wall_opposite(const std::vector<int>& loop, const Candidates& candidates, const std::vector<double>& starts,
                    int i) const {
    const Vec2 middle = mesh_.on_arc(loop[i], 0.5);
    std::pair<double, int> nearest{infinity, -1};
    double reach = 0.6 * narrow_slot * starts.back();  // half the way round, and room for curves
    candidates.search(middle, mesh_.elements[loop[i]].normal, barely_facing, reach, [&](int e) {
      const int k = places_[e];
      if (facing(loop[i], e) < barely_facing) return;
      const double xi = nearest_xi(middle, mesh_.end(loop[k], 0), mesh_.end(loop[k], 1));
      const double way = std::abs(std::lerp(starts[k], starts[k + 1], xi) - std::midpoint(starts[i], starts[i + 1]));
      const Vec2 apart = mesh_.on_arc(loop[k], xi) - middle;
      const double slack = mesh_.tolerance + span_of(mesh_, loop[k]).sag();
      if (norm(apart) > narrow_slot * std::min(way, starts.back() - way) ||
          dot(apart, mesh_.elements[loop[i]].normal) < -slack)
        return;
      nearest = std::min(nearest, {norm(apart), k});
      reach = std::min(reach, 2 * nearest.first + slack + mesh_.elements[e].length);
    });
    return nearest.second;
  }

  const Model& model_;
  const Mesh& mesh_;
  std::vector<std::vector<int>> free_;  ///< by body: the elements whose motion is not all prescribed
  std::vector<Box> boxes_;
  std::vector<std::vector<int>> loops_;
  std::vector<Box> rooms_;                                             ///< by element
  std::vector<int> places_ = std::vector<int>(mesh_.elements.size());  ///< in their loops
  std::map<int, std::vector<int>> named_;
  std::vector<Candidates> among_free_;
  std::vector<Partner> partners_;
  std::map<std::array<int, 2>, std::vector<std::int8_t>> chosen_;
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

std::vector<Pair> find_pairs(const Model& model) {
  std::map<std::array<int, 2>, Pair> by_numbers;  // several bodies may have one number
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
