#pragma once

#include <array>

#include "solver/base/vec2.h"

namespace sgbem {

/// A point or a vector in space. Its functions are hidden friends, so that a braced list never selects them.
struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  static Vec3 axis(int index) { return {index == 0 ? 1.0 : 0.0, index == 1 ? 1.0 : 0.0, index == 2 ? 1.0 : 0.0}; }

  double operator[](int index) const { return index == 0 ? x : (index == 1 ? y : z); }
  auto operator<=>(const Vec3&) const = default;

  friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vec3 operator-(Vec3 a) { return {-a.x, -a.y, -a.z}; }
  friend Vec3 operator*(double s, Vec3 a) { return {s * a.x, s * a.y, s * a.z}; }
  friend Vec3 operator/(Vec3 a, double s) { return (1 / s) * a; }
  friend Vec3& operator+=(Vec3& a, Vec3 b) { return a = a + b; }
  friend double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend Vec3 cross(Vec3 a, Vec3 b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
  friend double norm(Vec3 a) { return std::sqrt(dot(a, a)); }
  friend Vec3 unit(Vec3 a) { return a / std::max(norm(a), tiny); }  ///< zero for the zero vector
  friend Vec3 lerp(Vec3 a, Vec3 b, double fraction) { return a + fraction * (b - a); }
  friend double angle_between(Vec3 a, Vec3 b) { return std::atan2(norm(cross(a, b)), dot(a, b)); }

  /// Returns the part of `a` that is perpendicular to a unit vector.
  friend Vec3 tangential(Vec3 a, Vec3 normal) { return a - dot(a, normal) * normal; }

  /// Returns two unit vectors that form a right-handed orthonormal basis with this unit vector.
  std::array<Vec3, 2> tangents() const {
    const Vec3 first = unit(tangential(axis(std::abs(x) < 0.7 ? 0 : 1), *this));
    return {first, cross(*this, first)};
  }
};

/// An axis-aligned bounding box in space, initially empty.
struct Box3 {
  Vec3 low{infinity, infinity, infinity};
  Vec3 high{-infinity, -infinity, -infinity};

  void add(Vec3 p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  double distance(Vec3 p) const {
    return norm(Vec3{std::max({low.x - p.x, 0.0, p.x - high.x}), std::max({low.y - p.y, 0.0, p.y - high.y}),
                     std::max({low.z - p.z, 0.0, p.z - high.z})});
  }
  double diagonal() const { return norm(high - low); }
};

}  // namespace sgbem
