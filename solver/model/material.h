#pragma once

#include <vector>

#include "solver/geometry/outline/outline.h"
#include "solver/model/setup.h"

namespace sgbem {

/// An isotropic linear elastic material in plane strain constants. For plane stress, `poisson` holds nu / (1 + nu).
struct Material {
  double shear_modulus = 0;  ///< G; 0 for a rigid body
  double poisson = 0;        ///< nu

  static Material from_young(double young, double poisson, PlaneModel plane) {
    return {young / (2 * (1 + poisson)), plane == PlaneModel::stress ? poisson / (1 + poisson) : poisson};
  }

  bool rigid() const { return shear_modulus == 0; }

  /// Returns (1 - nu^2) / E, this body's contribution to the inverse contact modulus 1 / E*.
  double compliance() const { return rigid() ? 0 : (1 - poisson) / (2 * shear_modulus); }

  /// Returns the tangential normal stress at a surface from the tangential strain and the stress normal to the surface.
  double surface_stress(double strain, double normal_stress) const {
    return rigid() ? 0 : (2 * shear_modulus * strain + poisson * normal_stress) / (1 - poisson);
  }

  /// The axisymmetric form, in which `other_strain` is the strain in the surface's second tangential direction.
  double surface_stress(double strain, double normal_stress, double other_strain) const {
    return surface_stress(strain + poisson * other_strain, normal_stress);
  }

  /// Young's modulus and Lame's first constant of the equivalent plane strain material.
  double young() const { return 2 * shear_modulus * (1 + poisson); }
  double lame() const { return 2 * shear_modulus * poisson / (1 - 2 * poisson); }

  bool operator==(const Material&) const = default;
};

/// Returns the indices of the bodies that a table cell refers to: by an edge tag, as "body:2", or by a surface's name
/// or number. `tags` is `outline.tags()`. Throws if the cell matches no body or is ambiguous.
std::vector<int> named_bodies(const Outline& outline, const std::vector<std::string>& tags, const std::string& cell);

/// Reads the table Materials, and returns the material of each body of the outline.
std::vector<Material> read_materials(const Outline& outline, const Setup& setup);

}  // namespace sgbem
