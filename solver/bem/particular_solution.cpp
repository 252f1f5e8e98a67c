#include "solver/bem/particular_solution.h"

#include "solver/base/entries.h"

namespace sgbem {
namespace {

/// The minimum (I1 - I2) / (I1 + I2) of the boundary's principal second moments for a thinnest direction to be defined.
constexpr double min_slenderness = 0.13;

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
  if (norm(deviator) < min_slenderness * sum) return {0, 1};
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

ParticularSolution::ParticularSolution(const Shape& shape, const Material& material, PlaneModel plane, Vec2 spin_centre)
    : material_(material),
      plane_(plane),
      constrained_modulus_(material.lame() + 2 * material.shear_modulus),
      spin_centre_(spin_centre),
      centre_{shape.axis.value_or(shape.centre().x), shape.centre().y},
      thickness_direction_(thinnest_direction(shape)) {}

Vec2 ParticularSolution::force(const BodyLoad& load, Vec2 point) const {
  return load.force + load.spin * radial_part(point - spin_centre_);
}

/// Returns the vector u'' of the slab solution u = u'' s^2 / 2 for the body force at the centre, where s is the
/// thickness coordinate. In an axisymmetric body the slab may be a rod in axial shear, whose u'' is half as large.
Vec2 ParticularSolution::slab_curvature(const BodyLoad& load) const {
  const Vec2 uniform = force(load, centre_);
  const Vec2 normal = dot(uniform, thickness_direction_) * thickness_direction_;
  const double rod = plane_ == PlaneModel::axisymmetric ? 2 : 1;
  return -(normal / constrained_modulus_ + (uniform - normal) / (rod * material_.shear_modulus));
}

/// The variation of the centrifugal force about the centre adds a radial displacement of order r^3, as in a disc.
Vec2 ParticularSolution::displacement(const BodyLoad& load, Vec2 point) const {
  const Vec2 arm = point - centre_;
  const Vec2 radial = radial_part(arm);
  const double free_strain = (plane_ == PlaneModel::strain ? 1 + material_.poisson : 1) * load.expansion;
  return std::pow(dot(arm, thickness_direction_), 2) / 2 * slab_curvature(load) +
         spin_factor(load) * dot(radial, radial) * radial + free_strain * arm;
}

/// Free expansion causes no stress, except for zz in plane strain, where the out-of-plane strain is constrained.
Stress ParticularSolution::stress(const BodyLoad& load, Vec2 point) const {
  const bool revolved = plane_ == PlaneModel::axisymmetric;
  const Vec2 arm = point - centre_;
  const auto [x, y] = radial_part(arm);
  const Vec2 slope = dot(arm, thickness_direction_) * slab_curvature(load);
  const Stress slab{slope.x * thickness_direction_.x, slope.y * thickness_direction_.y, 0,
                    (slope.x * thickness_direction_.y + slope.y * thickness_direction_.x) / 2};
  const Stress disc =
      revolved ? Stress{3 * x * x, 0, x * x, 0} : Stress{3 * x * x + y * y, x * x + 3 * y * y, 0, 2 * x * y};
  Stress stress = hooke(material_, plane_, slab + spin_factor(load) * disc);
  if (plane_ == PlaneModel::strain) stress.zz -= material_.young() * load.expansion;
  return stress;
}

}  // namespace sgbem
