#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"
#include "solver/model/setup.h"

namespace sgbem {

/// An isotropic material in the constants of plane strain. Plane stress has the same form, with nu / (1 + nu).
struct Material {
  double shear_modulus = 0;  ///< G; 0 for a rigid body
  double poisson = 0;        ///< nu

  static Material from_young(double young, double poisson, PlaneModel plane) {
    return {young / (2 * (1 + poisson)), plane == PlaneModel::stress ? poisson / (1 + poisson) : poisson};
  }

  bool rigid() const { return shear_modulus == 0; }

  /// (1 - nu^2) / E, the body's part of the inverse contact modulus.
  double compliance() const { return rigid() ? 0 : (1 - poisson) / (2 * shear_modulus); }

  /// The normal stress along a surface, from the strain along it and the normal stress across it.
  double surface_stress(double strain, double normal_stress) const {
    return rigid() ? 0 : (2 * shear_modulus * strain + poisson * normal_stress) / (1 - poisson);
  }

  /// The same in a body of revolution, with the strain along the other direction of the surface too.
  double surface_stress(double strain, double normal_stress, double other_strain) const {
    return surface_stress(strain + poisson * other_strain, normal_stress);
  }

  /// Young's modulus and Lame's first constant, as of plane strain.
  double young() const { return 2 * shear_modulus * (1 + poisson); }
  double lame() const { return 2 * shear_modulus * poisson / (1 - 2 * poisson); }

  bool operator==(const Material&) const = default;
};

/// The bodies that a cell names: by a tag, as "body:2", or as a surface. `tags` are the outline's. Throws if it names
/// none.
std::vector<int> named_bodies(const Outline& outline, const std::vector<std::string>& tags, const std::string& cell);

/// The material of each body of the outline.
std::vector<Material> read_materials(const Outline& outline, const Setup& setup);

}  // namespace sgbem
