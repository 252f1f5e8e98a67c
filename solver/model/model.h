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

/// A row of BoundaryConditions or of BodyLoads, or the rule that points on an axis of revolution stay there.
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
    expansion
  };

  std::string place;  ///< for messages
  int tag = 0;        ///< -1 if it is not of BoundaryConditions
  Kind kind = Kind::fixed;
  Formula value;
  std::vector<int> bodies;  ///< that a body load acts on

  bool is_body_load() const;
  bool is_support() const;
};

/// A row of Bonds, with its row of BondStrengths. Each array holds the value for opening, and then that for shear.
struct Bond {
  std::array<double, 2> stiffness{infinity, infinity};  ///< infinite if it is perfect
  std::array<double, 2> strength{infinity, infinity};
  std::array<double, 2> toughness{};

  bool can_break() const { return std::isfinite(strength[0]); }
  bool slides() const { return stiffness[1] == 0; }
  /// The separation at which it has lost all its strength.
  double reach(int mode) const { return 2 * toughness[mode] / strength[mode]; }
};

/// A row of Contacts or of Bonds, two surfaces that share a curve, or two bodies that FindContacts lets touch.
struct Pair {
  using Sides = std::array<std::vector<int>, 2>;  ///< elements, by number

  int row = 0;  ///< of Contacts. Other bonds are numbered on from its last.
  std::string place;
  std::array<int, 2> tags{};
  double friction = 0;
  double stiffness = 0;              ///< 0 for hard contact
  std::array<std::string, 2> names;  ///< of the sides, in the history's columns
  bool found = false;                ///< if so, it has neither a row nor tags

  // On the mesh that is solved; see `place_pairs`.
  Sides sides;
  std::vector<Sides> pieces;  ///< in each, a side lies on one body

  double exponent = 1;  ///< the pressure is stiffness * penetration^exponent
  std::optional<Bond> bond;

  /// Of a compliant contact under a pressure: its penetration, and the ratio of the two. Both are 0 for hard contact.
  double penetration(double pressure) const {
    return stiffness > 0 && pressure > 0 ? std::pow(pressure / stiffness, 1 / exponent) : 0;
  }
  double stiffness_at(double pressure) const {
    return exponent > 1 && pressure > 0 ? pressure / penetration(pressure) : stiffness;
  }

  bool has(int side, int element) const { return std::binary_search(sides[side].begin(), sides[side].end(), element); }
};

/// A checked model: the mesh, and what the tables say about it.
struct Model {
  Setup setup;
  Mesh mesh;
  std::vector<Material> materials;  ///< by body
  std::vector<Condition> conditions;
  std::vector<Pair> pairs;
  std::vector<double> wear;    ///< Archard's coefficient by tag, times WearScale
  std::vector<int> worn_tags;  ///< those that the Wear table names
  std::map<int, Vec2> pivots;  ///< by tag, as they were typed

  bool rigid(int body) const { return materials[body].rigid(); }

  bool has_body_loads() const {
    return std::any_of(conditions.begin(), conditions.end(), [](const Condition& c) { return c.is_body_load(); });
  }
  bool is_large_sliding() const { return setup.sliding == Sliding::large; }
  /// The released name of `is_large_sliding`.
  bool slides_far() const { return is_large_sliding(); }
  bool has_sliding_bond(int pair) const { return pairs[pair].bond && pairs[pair].bond->slides(); }
  bool has_bonds() const {
    return std::any_of(pairs.begin(), pairs.end(), [](const Pair& pair) { return pair.bond.has_value(); });
  }
  bool has_breaking_bonds() const {
    return std::any_of(pairs.begin(), pairs.end(),
                       [](const Pair& pair) { return pair.bond && pair.bond->can_break(); });
  }
  /// Whether a step is one quadratic programme in the contact's forces, as MPRGP needs.
  bool has_plain_contacts() const {
    return std::all_of(pairs.begin(), pairs.end(), [](const Pair& pair) { return !pair.bond && pair.exponent == 1; });
  }
  /// Whether a tag has a row of the kind `grip`.
  bool is_grip(int tag) const;

  /// Archard's coefficient of an element: the sum over its tags.
  double wear_of(int element) const;

  /// Whether a contact's result depends on the size of an element. A rigid side only gives its shape, unless it keeps
  /// its own wear.
  bool needs_nodes(int element) const {
    return !rigid(mesh.elements[element].body) || (is_large_sliding() && wear_of(element) > 0);
  }
  /// "Body 2 (with the tags 3, 4)".
  std::string body_name(int body) const;
};

/// Reads the table LoadCurves.
LoadCurves read_load_curves(const Table& table);

/// Throws if the set-up does not fit the outline.
Model make_model(Outline outline, const Setup& setup);

}  // namespace sgbem
