#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "solver/geometry/outline/mesh.h"
#include "solver/input/formulas/formula.h"
#include "solver/model/material.h"
#include "solver/model/setup.h"

namespace sgbem {

/// A row of BoundaryConditions or BodyLoads, or the implicit constraint ux = 0 on an axis of revolution.
struct Condition {
  enum class Kind {
    fixed,
    ux,
    uy,
    un,
    rotation,
    tx,
    ty,
    pressure,
    shear,
    fx,
    fy,
    moment,
    offset,
    grip,
    bx,
    by,
    spin,
    expansion,
    uz,
    tz,
    fz,
    bz,
    rx,
    ry,
    rz,
    mx,
    my,
    mz
  };

  std::string place;  ///< the table and row, for error messages
  int tag = 0;        ///< an index into `Mesh::tags`; -1 for a body load or the axis constraint
  Kind kind = Kind::fixed;
  Formula value;
  std::vector<int> bodies;  ///< the bodies that a body load acts on

  bool is_body_load() const;
  bool is_support() const;  ///< whether the condition constrains or prescribes a displacement or rotation
};

/// The cohesive law of a bond, from Bonds and BondStrengths. Index 0 of each array is mode I (opening), 1 is mode II.
struct Bond {
  std::array<double, 2> stiffness{infinity, infinity};  ///< infinite for a perfect bond
  std::array<double, 2> strength{infinity, infinity};
  std::array<double, 2> toughness{};  ///< the fracture energy per unit area

  bool can_break() const { return std::isfinite(strength[0]); }
  bool slides() const { return stiffness[1] == 0; }
  /// Returns the critical separation, at which the cohesive traction has fallen to zero.
  double reach(int mode) const { return 2 * toughness[mode] / strength[mode]; }
};

/// An interface: a row of Contacts or Bonds, a curve shared by two surfaces, or a contact that FindContacts detected.
struct Pair {
  using Sides = std::array<std::vector<int>, 2>;  ///< the sorted element indices of each side

  int row = 0;        ///< the row of Contacts, from 0; bonds without such a row continue the numbering
  std::string place;  ///< identifies the pair in error messages
  std::array<int, 2> tags{};
  double friction = 0;
  double stiffness = 0;              ///< the normal contact stiffness; 0 for hard contact
  std::array<std::string, 2> names;  ///< the names of the two sides in the history's column names
  bool found = false;                ///< whether FindContacts detected the pair; then `row` and `tags` are -1

  // The next two members refer to the mesh being solved, and are filled by `assign_pair_elements`.
  Sides sides;
  std::vector<Sides> pieces;  ///< `sides`, split into sub-pairs in which each side lies on a single body

  double exponent = 1;  ///< of the normal compliance law: pressure = stiffness * penetration^exponent
  std::optional<Bond> bond;

  /// The penetration at a given pressure, and the secant stiffness pressure / penetration. Both are 0 in hard contact.
  double penetration(double pressure) const {
    return stiffness > 0 && pressure > 0 ? std::pow(pressure / stiffness, 1 / exponent) : 0;
  }
  double stiffness_at(double pressure) const {
    return exponent > 1 && pressure > 0 ? pressure / penetration(pressure) : stiffness;
  }

  bool has(int side, int element) const { return std::binary_search(sides[side].begin(), sides[side].end(), element); }
};

/// A row of Preloads.
struct Preload {
  int condition = 0;  ///< the index of its offset in `Model::conditions`
  double force = 0;
  double time = 1;
  /// The offset over time. A run gets its own curve, and fills it in as it finds the offset of each step.
  std::shared_ptr<LoadCurve> offset;

  double force_at(double now) const { return force * std::min(1.0, now / time); }
};

/// A history column of the highest regular stress: on a watched tag, or throughout bodies that have a yield strength.
struct Watch {
  std::string column;
  int tag = -1;
  bool is_tension = false;  ///< whether the stress is the largest principal one, and not von Mises's
  std::vector<int> bodies;  ///< if there is no tag: the bodies of one number
  double strength = 0;
};

/// A validated model: the mesh, with the materials, conditions and interfaces from the input tables.
struct Model {
  Setup setup;
  Mesh mesh;
  std::vector<Material> materials;  ///< for each body
  std::vector<Condition> conditions;
  std::vector<Pair> pairs;
  std::vector<double> wear;    ///< for each tag, Archard's wear coefficient times WearScale
  std::vector<int> worn_tags;  ///< the tags that have a row in the table Wear
  std::map<int, Vec2> pivots;  ///< the points of the table Pivots by tag, in input coordinates
  std::vector<Preload> preloads;
  std::vector<Watch> watches;

  bool rigid(int body) const { return materials[body].rigid(); }

  bool has_body_loads() const { return std::ranges::any_of(conditions, &Condition::is_body_load); }
  bool is_large_sliding() const { return setup.sliding == Sliding::large; }
  /// An alias of `is_large_sliding`, kept for compatibility.
  bool slides_far() const { return is_large_sliding(); }
  bool has_sliding_bond(int pair) const { return pairs[pair].bond && pairs[pair].bond->slides(); }
  /// Whether a pair has friction, or one that is yet to be found would have.
  bool has_friction() const {
    return std::ranges::any_of(pairs, [](const Pair& pair) { return pair.friction > 0; }) ||
           (setup.find_contacts && setup.friction_coefficient > 0);
  }
  bool has_bonds() const {
    return std::ranges::any_of(pairs, [](const Pair& pair) { return pair.bond.has_value(); });
  }
  bool has_breaking_bonds() const {
    return std::ranges::any_of(pairs, [](const Pair& pair) { return pair.bond && pair.bond->can_break(); });
  }
  /// Returns whether there are no bonds or power laws, so that a step is one quadratic programme, as MPRGP requires.
  bool has_plain_contacts() const {
    return std::ranges::all_of(pairs, [](const Pair& pair) { return !pair.bond && pair.exponent == 1; });
  }
  /// Returns whether the tag has a boundary condition of the kind `grip`, which makes its edges move rigidly.
  bool is_grip(int tag) const;

  /// Returns an element's Archard wear coefficient: the sum over its tags.
  double wear_of(int element) const;

  /// Returns whether the contact solution depends on this element's size. A rigid side contributes only its shape,
  /// unless its nodes store its own wear, as they do in large sliding.
  bool needs_nodes(int element) const {
    return !rigid(mesh.elements[element].body) || (is_large_sliding() && wear_of(element) > 0);
  }
  /// Returns a description for messages, such as "Body 2 (with the tags 3, 4)".
  std::string body_name(int body) const;
};

/// Reads the table LoadCurves.
LoadCurves read_load_curves(const Table& table);

/// Builds and validates the model. Throws if the set-up is invalid or inconsistent with the outline.
Model make_model(Outline outline, const Setup& setup);

}  // namespace sgbem
