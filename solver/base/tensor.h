#pragma once

#include "solver/base/vec3.h"

namespace sgbem {

/// A symmetric tensor in space: a stress or a strain.
struct Tensor {
  std::array<double, 6> components{};  ///< xx, yy, zz, xy, yz, xz, as in VTK

  static Tensor identity() { return {{1, 1, 1, 0, 0, 0}}; }

  /// Returns the symmetric part of the dyad a b'.
  static Tensor dyad(Vec3 a, Vec3 b) {
    return {{a.x * b.x, a.y * b.y, a.z * b.z, (a.x * b.y + a.y * b.x) / 2, (a.y * b.z + a.z * b.y) / 2,
             (a.x * b.z + a.z * b.x) / 2}};
  }

  friend Tensor operator+(Tensor a, const Tensor& b) {
    for (int k = 0; k < 6; ++k) a.components[k] += b.components[k];
    return a;
  }
  friend Tensor operator*(double s, Tensor a) {
    for (double& component : a.components) component *= s;
    return a;
  }
  friend Tensor operator-(const Tensor& a, const Tensor& b) { return a + -1 * b; }
  friend Tensor& operator+=(Tensor& a, const Tensor& b) { return a = a + b; }
  friend Vec3 operator*(const Tensor& a, Vec3 v) {
    const auto [xx, yy, zz, xy, yz, xz] = a.components;
    return {xx * v.x + xy * v.y + xz * v.z, xy * v.x + yy * v.y + yz * v.z, xz * v.x + yz * v.y + zz * v.z};
  }

  double trace() const { return components[0] + components[1] + components[2]; }

  /// Returns the sum of the squares of all nine components.
  double squared_norm() const {
    const auto [xx, yy, zz, xy, yz, xz] = components;
    return xx * xx + yy * yy + zz * zz + 2 * (xy * xy + yz * yz + xz * xz);
  }

  Tensor deviator() const { return *this - trace() / 3 * identity(); }

  /// Returns the part that lies in the plane with this unit normal.
  Tensor in_plane(Vec3 normal) const {
    const Vec3 traction = *this * normal;
    return *this - 2 * dyad(traction, normal) + dot(traction, normal) * dyad(normal, normal);
  }

  /// Returns the principal values, the largest first, from Lode's angle.
  std::array<double, 3> principal() const {
    const double radius = std::sqrt(deviator().squared_norm() / 6);
    const Tensor s = 1 / std::max(radius, tiny) * deviator();
    const double determinant = dot(s * Vec3::axis(0), cross(s * Vec3::axis(1), s * Vec3::axis(2)));
    const double angle = std::acos(std::clamp(determinant / 2, -1.0, 1.0)) / 3;
    const auto value = [&](int k) { return trace() / 3 + 2 * radius * std::cos(angle - 2 * pi * k / 3); };
    return {value(0), value(1), value(2)};
  }

  double von_mises() const { return std::sqrt(1.5 * deviator().squared_norm()); }
  double tension() const { return std::max(principal()[0], 0.0); }  ///< 0 under compression
  double max_shear() const { return (principal()[0] - principal()[2]) / 2; }
};

/// A scalar of the stress, such as `&Tensor::von_mises`.
using TensorMeasure = double (Tensor::*)() const;

}  // namespace sgbem
