#include "solver/input/cad/cycles.h"

#include "solver/base/limits.h"
#include "solver/base/range.h"

namespace sgbem {
namespace {

/// Where a half-edge leaves a circle around its start, which it must not leave twice before the parameter `beyond`.
Vec2 way_out(const Stroke& stroke, double from, double beyond, double radius) {
  const auto miss = [&](double t) { return std::abs(norm(stroke.at(t) - stroke.at(from)) - radius); };
  return stroke.at(stroke.kind == Stroke::Kind::line ? beyond : least_at(miss, from, beyond)) - stroke.at(from);
}

/// Sorts the half-edges that leave a vertex anticlockwise. Curves may leave along one tangent, so they are compared a
/// little way out.
void sort_around(const std::vector<Stroke>& strokes, const Network& network, std::vector<int>& halves) {
  std::vector<double> seconds;
  double radius = infinity;
  for (const int half : halves) {
    const auto [s, from, to] = cover_of(network, half);
    seconds.push_back(strokes[s].samples(from, to, fine_turn)[1]);
    radius = std::min(radius, norm(strokes[s].at(seconds.back()) - strokes[s].at(from)));
  }
  std::vector<std::pair<double, int>> angles;
  for (int k = 0; k < count(halves); ++k) {
    const Network::Cover cover = cover_of(network, halves[k]);
    angles.emplace_back(angle_between({1, 0}, way_out(strokes[cover.stroke], cover.from, seconds[k], radius)),
                        halves[k]);
  }
  std::sort(angles.begin(), angles.end());
  for (int k = 0; k < count(halves); ++k) halves[k] = angles[k].second;
}

/// By half-edge: the next one around the region on its left, which is the sharpest turn to the left.
std::vector<int> successors(const std::vector<Stroke>& strokes, const Network& network) {
  std::vector<int> next(2 * network.edges.size());
  std::vector<std::vector<int>> leaving(network.vertices.size());
  for (int half = 0; half < count(next); ++half) leaving[start_of(network, half)].push_back(half);
  for (std::vector<int>& halves : leaving) {
    if (halves.size() > 2) sort_around(strokes, network, halves);
    for (int k = 0; k < count(halves); ++k) next[twin_of(halves[(k + 1) % count(halves)])] = halves[k];
  }
  return next;
}

/// The area counts a parabola over each segment, so that a pin is smaller than its hole however little it clears.
Cycle measured(const std::vector<Stroke>& strokes, const Network& network, std::vector<int> halves) {
  Cycle cycle{std::move(halves)};
  const Vec2 origin = network.vertices[start_of(network, cycle.halves[0])];
  for (const int half : cycle.halves) {
    const auto [s, from, to] = cover_of(network, half);
    const std::vector<double> t = strokes[s].samples(from, to, fine_turn);
    for (int k = 1; k < count(t); ++k) {
      const Vec2 a = strokes[s].at(t[k - 1]);
      const Vec2 b = strokes[s].at(t[k]);
      cycle.polygon.push_back(a);
      cycle.area +=
          cross(a - origin, b - origin) / 2 + 2 * cross(strokes[s].at(std::midpoint(t[k - 1], t[k])) - a, b - a) / 3;
    }
  }
  return cycle;
}

}  // namespace

std::vector<Cycle> trace_cycles(const std::vector<Stroke>& strokes, const Network& network) {
  const std::vector<int> next = successors(strokes, network);
  std::vector<Cycle> cycles;
  std::vector<bool> used(next.size());
  std::vector<int> way;
  std::vector<int> left_at(network.vertices.size(), -1);  // by vertex: where on the way it was left
  double points = 0;
  for (int first = 0; first < count(next); ++first) {
    for (int half = first; !used[half]; half = next[half]) {
      used[half] = true;
      left_at[start_of(network, half)] = count(way);
      way.push_back(half);
      const int back = left_at[start_of(network, twin_of(half))];
      if (back < 0) continue;
      std::vector<int> halves(way.begin() + back, way.end());
      way.resize(back);
      for (const int passed : halves) left_at[start_of(network, passed)] = -1;
      if (halves.front() == twin_of(halves.back())) continue;
      cycles.push_back(measured(strokes, network, std::move(halves)));
      points += count(cycles.back().polygon) / 2.0;
      require_element_count(points, most_points);
    }
  }
  return cycles;
}

}  // namespace sgbem
