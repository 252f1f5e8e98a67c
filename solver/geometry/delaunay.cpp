#include "solver/geometry/delaunay.h"

#include <random>

#include "solver/base/range.h"

namespace sgbem {
namespace {

constexpr int enclosing_points = 4;  ///< the corners of the enclosing quadrilateral
constexpr int coordinate_bits = 50;  ///< the binary digits after the point; differences then stay exact in a double
constexpr double incircle_error = 2e-15;  ///< a bound on the relative rounding error of the in-circle determinant

std::array<std::int64_t, 2> on_grid(Vec2 point) {
  return {std::llround(std::ldexp(point.x, coordinate_bits)), std::llround(std::ldexp(point.y, coordinate_bits))};
}
int next_edge(int edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
int previous_edge(int edge) { return next_edge(next_edge(edge)); }

/// A biased randomised insertion order: random batches that double in size, each sorted along a k-d tree. Randomness
/// keeps the flips few, and the sorting keeps each point location short.
std::vector<int> insertion_order(const std::vector<Vec2>& points) {
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::minstd_rand(count(points)));
  const auto sort = [&](const auto& self, auto first, auto end, int axis) -> void {
    if (end - first < 2) return;
    const auto middle = first + (end - first) / 2;
    std::nth_element(first, middle, end, [&](int a, int b) { return points[a][axis] < points[b][axis]; });
    self(self, first, middle, 1 - axis);
    self(self, middle, end, 1 - axis);
  };
  for (int end = count(order); end > 1; end /= 2) sort(sort, order.begin() + end / 2, order.begin() + end, 0);
  return order;
}

}  // namespace

Delaunay::Delaunay()
    : points_{on_grid({-3, -3.1}), on_grid({3.2, -3}), on_grid({3, 3.3}), on_grid({-3.4, 3})},
      origins_{0, 1, 2, 0, 2, 3},
      twins_{-1, -1, 3, 2, -1, -1} {}

int Delaunay::orientation(int a, int b, int c) const {
  const auto difference = [&](int point, int axis) -> __int128 { return points_[point][axis] - points_[a][axis]; };
  const __int128 area = difference(b, 0) * difference(c, 1) - difference(b, 1) * difference(c, 0);
  return area > 0 ? 1 : (area < 0 ? -1 : 0);
}

/// An edge is flipped if its own triangle is degenerate, or if the opposite point is certainly inside its circumcircle.
bool Delaunay::must_flip(int edge) const {
  if (twins_[edge] < 0) return false;
  const std::array corners{origins_[edge], origins_[next_edge(edge)], origins_[previous_edge(edge)]};
  if (orientation(corners[0], corners[1], corners[2]) == 0) return true;
  const auto& opposite = points_[origins_[previous_edge(twins_[edge])]];
  const auto relative = [&](int k) {
    return Vec2{static_cast<double>(points_[corners[k % 3]][0] - opposite[0]),
                static_cast<double>(points_[corners[k % 3]][1] - opposite[1])};
  };
  double determinant = 0;
  double magnitude = 0;
  for (int k = 0; k < 3; ++k) {
    const auto [a, b, c] = std::array{relative(k), relative(k + 1), relative(k + 2)};
    determinant += dot(a, a) * cross(b, c);
    magnitude += dot(a, a) * (std::abs(b.x * c.y) + std::abs(b.y * c.x));
  }
  return determinant > incircle_error * magnitude;
}

void Delaunay::set_triangle(int triangle, std::array<int, 3> corners, std::array<int, 3> twins) {
  for (int k = 0; k < 3; ++k) {
    origins_[3 * triangle + k] = corners[k];
    twins_[3 * triangle + k] = twins[k];
    if (twins[k] >= 0) twins_[twins[k]] = 3 * triangle + k;
  }
}

void Delaunay::insert_point(int point) {
  // A walk toward the point finds its triangle. Testing the edges in random order keeps the walk from cycling.
  std::minstd_rand random(point);
  for (int tested = 0, edge = 3 * last_; tested < 3; ++tested, edge = next_edge(edge)) {
    if (orientation(origins_[edge], origins_[next_edge(edge)], point) >= 0) continue;
    last_ = twins_[edge] / 3;
    edge = 3 * last_ + static_cast<int>(random() % 3);
    tested = -1;
  }
  const std::array corners{origins_[3 * last_], origins_[3 * last_ + 1], origins_[3 * last_ + 2]};
  if (std::ranges::any_of(corners, [&](int corner) { return points_[corner] == points_[point]; })) return;
  const std::array outer{twins_[3 * last_], twins_[3 * last_ + 1], twins_[3 * last_ + 2]};
  const std::array parts{last_, count(origins_) / 3, count(origins_) / 3 + 1};
  origins_.resize(origins_.size() + 6);
  twins_.resize(origins_.size());
  for (int k = 0; k < 3; ++k)
    set_triangle(parts[k], {corners[k], corners[(k + 1) % 3], point},
                 {outer[k], 3 * parts[(k + 1) % 3] + 2, 3 * parts[(k + 2) % 3] + 1});
  // Each pending triangle has the new point as its last corner, so its first half-edge lies opposite that point.
  for (std::vector<int> pending(parts.begin(), parts.end()); !pending.empty();) {
    const int own = pending.back();
    pending.pop_back();
    if (!must_flip(3 * own)) continue;
    const int twin = twins_[3 * own];
    const auto [a, b, far] = std::array{origins_[3 * own], origins_[3 * own + 1], origins_[previous_edge(twin)]};
    const std::array around{twins_[next_edge(twin)], twins_[previous_edge(twin)], twins_[3 * own + 1],
                            twins_[3 * own + 2]};
    set_triangle(own, {a, far, point}, {around[0], twin / 3 * 3 + 2, around[3]});
    set_triangle(twin / 3, {far, b, point}, {around[1], around[2], 3 * own + 1});
    pending.insert(pending.end(), {own, twin / 3});
  }
}

void Delaunay::insert(const std::vector<Vec2>& points) {
  const int first = count(points_);
  for (const Vec2 point : points) points_.push_back(on_grid(point));
  for (const int k : insertion_order(points)) insert_point(first + k);
}

std::vector<std::array<int, 3>> Delaunay::triangles() const {
  std::vector<std::array<int, 3>> found;
  for (int edge = 0; edge < count(origins_); edge += 3) {
    const std::array corners{origins_[edge] - enclosing_points, origins_[edge + 1] - enclosing_points,
                             origins_[edge + 2] - enclosing_points};
    if (std::ranges::min(corners) >= 0) found.push_back(corners);
  }
  return found;
}

}  // namespace sgbem
