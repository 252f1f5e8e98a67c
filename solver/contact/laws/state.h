#pragma once

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

// The history variables of the interface laws. Small and large sliding differ only in their material points.
namespace sgbem {

/// The history variables. A new one is stored, transferred and recorded without any further code.
enum class Variable {
  sliding_distance,  ///< the integral of |ds| while in contact
  slip,              ///< the integral of ds while in contact; kept only on surface points
  friction_work,     ///< the integral of |q ds|
  wear_integral,     ///< the integral of p |ds|
  damage,            ///< of a bond, from 0 to 1
  cohesive_slip,     ///< the tangential separation of a bond's cohesive zone
  count
};

/// The value of each history variable at each material point. A variable that no law uses is empty.
struct LawState {
  std::array<Vector, static_cast<size_t>(Variable::count)> variables;

  Vector& operator[](Variable variable) { return variables[static_cast<size_t>(variable)]; }
  const Vector& operator[](Variable variable) const { return variables[static_cast<size_t>(variable)]; }
};

/// The points that carry the history variables. Bonded nodes come last, in the order of their pairing.
struct MaterialPoints {
  struct Point {
    int node = 0;       ///< the index of the mesh node
    int element = 0;    ///< an element that the point lies on
    int opposite = -1;  ///< the element that faces it, if the point stands for both sides of a pair
    int pair = -1;      ///< the contact pair, if the point stands for both of its sides
    double area = 0;    ///< the tributary area
  };

  /// For a pairing that never changes: each contact node is one point, which stands for both sides.
  explicit MaterialPoints(const Pairing& fixed);
  /// For pairings that change: a *surface point* at each mesh node, or one per face at a corner or the end of a tag.
  MaterialPoints(const Mesh& mesh, const Pairing& bonds);

  int size() const { return count(points); }
  bool has_surface_points() const { return !point_of_end.empty(); }
  /// The surface point at end 0 or 1 of an element.
  int at(int element, int end) const { return point_of_end[2 * element + end]; }

  std::vector<Point> points;
  std::vector<int> point_of_end;  ///< the surface point at each element end
  int first_bond = 0;             ///< the point of the first node of the bonds' pairing
};

/// Transfers history variables between the material points and the contact nodes of one pairing.
struct StateTransfer {
  /// The overlap, of area a, of a contact node's footprint with a material point's tributary area.
  struct Weight {
    int point = 0;
    int node = 0;
    double gather = 1;   ///< a / (area of one side of the footprint), so a node sums the values of its two sides
    double scatter = 1;  ///< gather * (the node's area) / (the point's area)
    double cover = 1;    ///< a / (the point's area)
  };

  StateTransfer(const MaterialPoints& points, const Pairing& pairing);

  /// Adds a density per unit area, given by contact node, so that its integral over each side is conserved.
  template <typename Increment>
  void add_density(Vector& variable, const Increment& increment) const {
    for (const Weight& weight : weights) variable[weight.point] += weight.scatter * increment(weight.node);
  }
  /// Adds the mean of a length, given per contact node, over each point's area. Nodes without pressure count as zero.
  void add_mean(Vector& variable, const Vector& force, const Vector& increment) const;

  std::vector<Weight> weights;
  std::vector<int> bond_points;  ///< by contact node: the material point of its bond, or -1
};

}  // namespace sgbem
