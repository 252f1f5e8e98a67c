#include "solver/input/cad/parts.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/geometry/outline/crossings.h"
#include "solver/input/cad/regions.h"

namespace sgbem {
namespace {

using Cover = Network::Cover;
using Run = Parts::Run;

/// A curve goes on smoothly if its tangent jumps by less than this many radians, half a degree. Arcs that stand for a
/// gear's flank seldom meet better.
constexpr double largest_kink = 0.0089;

/// A line that runs into a curve has this many segments, which is what it takes to know it for a line.
constexpr int line_segments = 3;

/// Heights that agree to this many times `Network::same_place` are level.
constexpr double level = 10;

/// A piece of one stroke in an outline.
struct Leg {
  Cover cover;
  int start = 0;  ///< a vertex
  std::vector<int> other_layers;
};

class PartMaker {
 public:
  PartMaker(const std::vector<Stroke>& strokes, double gap, const std::vector<Vec2>& fills)
      : strokes_(strokes),
        network_(join_strokes(strokes, gap)),
        cycles_(trace_cycles(strokes, network_)),
        regions_(find_regions(network_, cycles_, fills)) {}

  Parts run() const {
    Parts found{
        .idle_fills = regions_.idle_fills, .closed_gaps = network_.closed_gaps, .widest_gap = network_.widest_gap};
    std::map<int, std::vector<int>> borders;
    for (int c = 0; c < count(cycles_); ++c) {
      if (!regions_.is_part(regions_.of_cycle[c])) continue;
      std::vector<int>& own = borders[regions_.of_cycle[c]];
      own.insert(cycles_[c].area > 0 ? own.begin() : own.end(), c);
    }
    for (const int region : from_the_bottom(borders)) add_part(borders[region], found);
    for (int e = 0; e < count(network_.edges); ++e) {
      if (regions_.is_part(regions_.of_half[2 * e]) || regions_.is_part(regions_.of_half[2 * e + 1])) continue;
      const auto [s, from, to] = network_.edges[e].covers[0];
      Run& stray = found.strays.emplace_back(Run{s});
      for (const double t : strokes_[s].samples(from, to, fine_turn)) stray.points.push_back(strokes_[s].at(t));
    }
    for (const int vertex : network_.loose_ends()) found.loose_ends.push_back(network_.vertices[vertex]);
    return found;
  }

 private:
  Vec2 lowest_point(const Cycle& cycle) const {
    Vec2 lowest{infinity, infinity};
    for (const int half : cycle.halves) {
      const Cover cover = cover_of(network_, half);
      const Stroke& stroke = strokes_[cover.stroke];
      const auto height = [&](double t) { return stroke.at(t).y; };
      const std::vector<double> t = stroke.samples(cover.from, cover.to, fine_turn);
      const auto best = std::min_element(t.begin(), t.end(), [&](double a, double b) { return height(a) < height(b); });
      const double between =
          least_at(height, best == t.begin() ? *best : best[-1], best + 1 == t.end() ? *best : best[1]);
      for (const Vec2 point : {stroke.at(cover.from), stroke.at(between)}) {
        const bool tie = std::abs(point.y - lowest.y) <= level * network_.same_place;
        if (tie ? point.x < lowest.x : point.y < lowest.y) lowest = point;
      }
    }
    return lowest;
  }

  std::vector<int> from_the_bottom(const std::map<int, std::vector<int>>& borders) const {
    std::vector<std::tuple<double, double, int>> keys;
    for (const auto& [region, own] : borders) {
      const Vec2 lowest = lowest_point(cycles_[region]);
      keys.emplace_back(lowest.y, lowest.x, region);
    }
    std::sort(keys.begin(), keys.end());
    for (int k = 1; k < count(keys); ++k) {
      if (std::get<0>(keys[k]) - std::get<0>(keys[k - 1]) <= level * network_.same_place)
        std::get<0>(keys[k]) = std::get<0>(keys[k - 1]);
    }
    std::sort(keys.begin(), keys.end());
    std::vector<int> order;
    order.reserve(keys.size());
    for (const auto& [y, x, region] : keys) order.push_back(region);
    return order;
  }

  void add_part(const std::vector<int>& borders, Parts& found) const {
    const Votes votes = count_votes(borders);
    Parts::Part part;
    BodyOutline body;
    for (const int c : borders) {
      part.loops.push_back(runs_of(legs_of(cycles_[c], votes)));
      Loop& loop = body.loops.emplace_back();
      for (const Run& run : part.loops.back())
        loop.points.insert(loop.points.end(), run.points.begin(), run.points.end() - 1);
      loop.edges.resize(loop.points.size());
    }
    try {
      check_body(body, network_.same_place / 100);
      found.parts.push_back(std::move(part));
    } catch (const Error& error) {
      const std::string message = error.what();
      Parts::Tangle& tangle = found.tangles.emplace_back(Parts::Tangle{message.substr(0, message.find(". ") + 1)});
      for (const std::vector<Run>& runs : part.loops) tangle.runs.insert(tangle.runs.end(), runs.begin(), runs.end());
    }
  }

  /// How much of a part's outline each layer and each entity covers.
  struct Votes {
    std::map<int, double> layers;
    std::map<int, double> entities;
  };

  Votes count_votes(const std::vector<int>& borders) const {
    Votes votes;
    for (const int c : borders) {
      for (const int half : cycles_[c].halves) {
        const auto [s, from, to] = cover_of(network_, half);
        const double length = norm(strokes_[s].at(std::midpoint(from, to)) - strokes_[s].at(from));
        for (const Cover& cover : network_.edges[half / 2].covers) {
          votes.layers[strokes_[cover.stroke].layer] += length;
          votes.entities[strokes_[cover.stroke].entity] += length;
        }
      }
    }
    return votes;
  }

  /// Of the strokes on an edge, the part takes the one that has most to do with the rest of its outline. If it shares
  /// the edge with another part, the other strokes are that one's.
  Leg leg_of(int half, const Votes& votes) const {
    const std::vector<Cover>& covers = network_.edges[half / 2].covers;
    const auto rank = [&](const Cover& cover) {
      return std::pair(votes.layers.at(strokes_[cover.stroke].layer), votes.entities.at(strokes_[cover.stroke].entity));
    };
    const auto best = std::max_element(covers.begin(), covers.end(),
                                       [&](const Cover& a, const Cover& b) { return rank(a) < rank(b); });
    std::set<int> layers;
    if (!regions_.is_part(regions_.of_half[twin_of(half)])) {
      for (const Cover& cover : covers) layers.insert(strokes_[cover.stroke].layer);
      layers.erase(strokes_[best->stroke].layer);
    }
    return {cover_of(network_, half, static_cast<int>(best - covers.begin())),
            start_of(network_, half),
            {layers.begin(), layers.end()}};
  }

  /// A stroke is in one piece again where only another part's corner cut it.
  std::vector<Leg> legs_of(const Cycle& cycle, const Votes& votes) const {
    const auto goes_on = [](const Leg& a, const Leg& b) {
      return a.cover.stroke == b.cover.stroke && a.cover.to == b.cover.from && a.other_layers == b.other_layers;
    };
    std::vector<Leg> legs;
    for (const int half : cycle.halves) {
      Leg leg = leg_of(half, votes);
      if (!legs.empty() && goes_on(legs.back(), leg)) {
        legs.back().cover.to = leg.cover.to;
      } else {
        legs.push_back(std::move(leg));
      }
    }
    if (legs.size() > 1 && goes_on(legs.back(), legs.front())) {
      legs.back().cover.to = legs.front().cover.to;
      legs.erase(legs.begin());
    }
    return legs;
  }

  bool is_line(const Leg& leg) const { return strokes_[leg.cover.stroke].kind == Stroke::Kind::line; }

  /// Short lines often stand for a curve, so between two lines it is left to CornerAngle.
  std::int8_t corner_between(const Leg& before, const Leg& after) const {
    if (is_line(before) && is_line(after)) return 0;
    const auto way_from = [&](int s, double t, double other_end) {
      return strokes_[s].at(std::lerp(t, other_end, 1e-5)) - strokes_[s].at(t);
    };
    const double kink = angle_between(-way_from(before.cover.stroke, before.cover.to, before.cover.from),
                                      way_from(after.cover.stroke, after.cover.from, after.cover.to));
    return std::abs(kink) < largest_kink ? -1 : 1;
  }

  /// What a stroke misses its vertices by is spread along it, so that closing a gap leaves no kink.
  std::vector<Run> runs_of(const std::vector<Leg>& legs) const {
    std::vector<Run> runs;
    for (int k = 0; k < count(legs); ++k) {
      const Leg& leg = legs[k];
      const Leg& next = legs[(k + 1) % count(legs)];
      const auto [s, from, to] = leg.cover;
      Run run{s, {}, corner_between(legs[(k + count(legs) - 1) % count(legs)], leg), leg.other_layers};
      std::vector<double> t = strokes_[s].samples(from, to, fine_turn);
      if (is_line(leg) && (run.corner < 0 || corner_between(leg, next) < 0)) {
        for (int i = 1; i < line_segments; ++i) t.insert(t.end() - 1, std::lerp(from, to, 1.0 * i / line_segments));
      }
      const std::array ends{network_.vertices[leg.start], network_.vertices[next.start]};
      const std::array misses{ends[0] - strokes_[s].at(from), ends[1] - strokes_[s].at(to)};
      for (int i = 0; i < count(t); ++i)
        run.points.push_back(strokes_[s].at(t[i]) + lerp(misses[0], misses[1], i / (count(t) - 1.0)));
      run.points.front() = ends[0];
      run.points.back() = ends[1];
      runs.push_back(std::move(run));
    }
    return runs;
  }

  const std::vector<Stroke>& strokes_;
  const Network network_;
  const std::vector<Cycle> cycles_;
  const Regions regions_;
};

}  // namespace

Parts find_parts(const std::vector<Stroke>& strokes, double gap, const std::vector<Vec2>& fills) {
  return PartMaker(strokes, gap, fills).run();
}

}  // namespace sgbem
