#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace sgbem {

constexpr double pi = std::numbers::pi;                               ///< half a turn, in radians
constexpr double infinity = std::numeric_limits<double>::infinity();  ///< also stands for "no limit"
constexpr double tiny = std::numeric_limits<double>::min();           ///< keeps a denominator from being zero

/// A point or a vector in the plane.
struct Vec2 {
  double x = 0;
  double y = 0;

  double operator[](int axis) const { return axis == 0 ? x : y; }
  auto operator<=>(const Vec2&) const = default;
};

inline Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
inline Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
inline Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
inline Vec2 operator*(double s, Vec2 a) { return {s * a.x, s * a.y}; }
inline Vec2 operator/(Vec2 a, double s) { return {a.x / s, a.y / s}; }
inline Vec2& operator+=(Vec2& a, Vec2 b) { return a = a + b; }
inline double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
inline Vec2 unit(Vec2 a) { return a / norm(a); }
inline Vec2 lerp(Vec2 a, Vec2 b, double fraction) { return a + fraction * (b - a); }
inline Vec2 axis_vector(int axis) { return axis == 0 ? Vec2{1, 0} : Vec2{0, 1}; }

/// Returns the vector rotated by 90 degrees anticlockwise.
inline Vec2 left(Vec2 a) { return {-a.y, a.x}; }

/// Returns the anticlockwise angle from a to b, in [-pi, pi].
inline double angle_between(Vec2 a, Vec2 b) { return std::atan2(cross(a, b), dot(a, b)); }

inline double radians(double degrees) { return degrees * pi / 180; }

/// An axis-aligned bounding box, initially empty.
struct Box {
  Vec2 low{infinity, infinity};
  Vec2 high{-infinity, -infinity};

  void add(Vec2 p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  bool meets(const Box& other, double margin) const {
    return low.x <= other.high.x + margin && other.low.x <= high.x + margin && low.y <= other.high.y + margin &&
           other.low.y <= high.y + margin;
  }
  double distance(Vec2 p) const {
    return norm({std::max({low.x - p.x, 0.0, p.x - high.x}), std::max({low.y - p.y, 0.0, p.y - high.y})});
  }
  double diagonal() const { return norm(high - low); }
};

}  // namespace sgbem
