#include "solver/bem/particular.h"

#include "solver/base/entries.h"

namespace sgbem {
namespace {

/// An outline has a thinnest direction if its two principal second moments differ by this fraction of their sum.
constexpr double least_slenderness = 0.13;

Vec2 thinnest_direction(const Shape& shape) {
  const Vec2 centre = shape.centre();
  Vec2 deviator;
  double sum = 0;
  for (int e = 0; e < shape.size(); ++e) {
    for (const double xi : gauss_points) {
      const Vec2 arm = shape.points[e] + xi * shape.along(e) - centre;
      deviator += norm(shape.along(e)) * Vec2{arm.x * arm.x - arm.y * arm.y, 2 * arm.x * arm.y};
      sum += norm(shape.along(e)) * dot(arm, arm);
    }
  }
  if (norm(deviator) < least_slenderness * sum) return {0, 1};
  if (shape.axis) return axis_vector(deviator.x > 0 ? 1 : 0);
  const double angle = std::atan2(deviator.y, deviator.x) / 2;
  return {-std::sin(angle), std::cos(angle)};
}

}  // namespace

Stress hooke(const Material& material, PlaneModel plane, const Stress& strain) {
  const double mean = material.lame() * (strain.xx + strain.yy + strain.zz);
  Stress stress = 2 * material.shear_modulus * strain + Stress{mean, mean, mean, 0};
  if (plane == PlaneModel::stress) stress.zz = 0;
  return stress;
}

Particular::Particular(const Shape& shape, const Material& material, PlaneModel plane, Vec2 hub)
    : material_(material),
      plane_(plane),
      constrained_modulus_(material.lame() + 2 * material.shear_modulus),
      hub_(hub),
      centre_{shape.axis.value_or(shape.centre().x), shape.centre().y},
      across_(thinnest_direction(shape)) {}

Vec2 Particular::force(const BodyLoad& load, Vec2 point) const {
  const Vec2 arm = point - hub_;
  return load.force + load.spin * (plane_ == PlaneModel::axisymmetric ? Vec2{arm.x, 0} : arm);
}

/// The force at the centre is carried as in a slab, by u = curvature s^2 / 2 at the distance s across it. Around an
/// axis the slab may be a rod, which curves half as much.
Vec2 Particular::slab_curvature(const BodyLoad& load) const {
  const Vec2 uniform = force(load, centre_);
  const Vec2 normal = dot(uniform, across_) * across_;
  const double rod = plane_ == PlaneModel::axisymmetric ? 2 : 1;
  return -(normal / constrained_modulus_ + (uniform - normal) / (rod * material_.shear_modulus));
}

/// What spin adds away from the centre is carried as in a disc, by a radial displacement that goes with r^3.
Vec2 Particular::displacement(const BodyLoad& load, Vec2 point) const {
  const Vec2 arm = point - centre_;
  const Vec2 radial = plane_ == PlaneModel::axisymmetric ? Vec2{arm.x, 0} : arm;
  const double free_strain = (plane_ == PlaneModel::strain ? 1 + material_.poisson : 1) * load.expansion;
  return std::pow(dot(arm, across_), 2) / 2 * slab_curvature(load) + spin_factor(load) * dot(radial, radial) * radial +
         free_strain * arm;
}

/// A free expansion has no stress, but in plane strain, which keeps the body from growing longer.
Stress Particular::stress(const BodyLoad& load, Vec2 point) const {
  const bool revolved = plane_ == PlaneModel::axisymmetric;
  const Vec2 arm = point - centre_;
  const auto [x, y] = revolved ? Vec2{arm.x, 0} : arm;
  const Vec2 slope = dot(arm, across_) * slab_curvature(load);
  const Stress of_slab{slope.x * across_.x, slope.y * across_.y, 0, (slope.x * across_.y + slope.y * across_.x) / 2};
  const Stress of_disc =
      revolved ? Stress{3 * x * x, 0, x * x, 0} : Stress{3 * x * x + y * y, x * x + 3 * y * y, 0, 2 * x * y};
  Stress stress = hooke(material_, plane_, of_slab + spin_factor(load) * of_disc);
  if (plane_ == PlaneModel::strain) stress.zz -= material_.young() * load.expansion;
  return stress;
}

}  // namespace sgbem
