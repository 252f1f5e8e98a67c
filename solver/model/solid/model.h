#pragma once

#include "solver/geometry/solid/mesh.h"
#include "solver/model/conditions.h"

namespace sgbem::solid {

using ElementPair = std::array<int, 2>;  ///< an element of each side of a contact pair

/// A validated solid model. Its members mean what those of the plane `sgbem::Model` do.
struct Model {
  Setup setup;
  Mesh mesh;
  std::vector<Material> materials;
  std::vector<Condition> conditions;
  std::vector<Pair> pairs;
  std::vector<std::vector<ElementPair>> facing;  ///< by pair: the elements that may touch each other
  std::vector<double> wear;
  std::vector<int> worn_tags;
  std::map<int, Vec3> pivots;
  std::vector<Preload> preloads;
  std::vector<Watch> watches;

  bool rigid(int body) const { return materials[body].rigid(); }
  const Material& material_of(int element) const { return materials[mesh.elements[element].body]; }
  bool has_friction() const {
    return std::ranges::any_of(pairs, [](const Pair& pair) { return pair.friction > 0; });
  }
  bool has_bonds() const {
    return std::ranges::any_of(pairs, [](const Pair& pair) { return pair.bond.has_value(); });
  }

  /// Whether a face has a boundary condition of this kind.
  bool has_condition(int face, Condition::Kind kind) const;

  /// Whether a face of an elastic body is fixed or gripped, so that contact cannot deform it.
  bool is_clamped(int face) const;

  /// Returns a face's Archard wear coefficient: the sum over its tags.
  double wear_of(int face) const;

  /// Returns a description for messages, such as "Body 2 (with the tags 3, 4)".
  std::string body_name(int body) const;
};

/// Builds and validates the model, all but the elements of its pairs. Throws if the set-up is invalid.
Model make_model(Shells shells, const Setup& setup);

/// Fills the pairs' `sides` and the model's `facing`, and appends the pairs that FindContacts detects.
void assign_pair_elements(Model& model);

/// Returns a message of the table readers, which plane models share, in the terms of solids.
std::string in_solid_terms(std::string message);

}  // namespace sgbem::solid
