#pragma once

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

// The history variables of the interface laws. Small and large sliding differ only in the points that store them.
namespace sgbem {

/// The history variables. A new one is stored, transferred and recorded without any further code.
enum class Variable {
  sliding_distance,  ///< the accumulated magnitude of the slip while in contact
  slip,              ///< the accumulated signed slip in contact; kept only in large sliding
  friction_work,     ///< the integral of |shear traction times slip increment|
  wear_integral,     ///< the integral of the pressure over the sliding distance
  damage,            ///< of a bond, from 0 to 1
  cohesive_slip,     ///< the tangential separation of a bond's cohesive zone
  count
};

/// The value of each history variable at each boundary point that stores history. A variable that no law uses is empty.
struct LawState {
  std::array<Vector, static_cast<size_t>(Variable::count)> variables;

  Vector& operator[](Variable variable) { return variables[static_cast<size_t>(variable)]; }
  const Vector& operator[](Variable variable) const { return variables[static_cast<size_t>(variable)]; }
};

/// The points that carry the history variables. Bonded nodes come last, in the order of their pairing.
struct MaterialPoints {
  struct Point {
    int node = 0;          ///< the index of the mesh node
    int element = 0;       ///< an element that the point lies on
    int opposite = -1;     ///< the element that faces it, if the point stands for both sides of a pair
    int pair = -1;         ///< the contact pair, if the point stands for both of its sides
    double area = 0;       ///< the tributary area
    double thickness = 0;  ///< of a surface point's body in a plane model; otherwise 0
  };

  /// For a pairing that never changes: each contact node is one point, which stands for both sides.
  explicit MaterialPoints(const Pairing& fixed);
  /// For pairings that change: a *surface point* at each mesh node, or one per face at a corner or the end of a tag.
  MaterialPoints(const Mesh& mesh, const Pairing& bonds);

  int size() const { return count(points); }
  bool has_surface_points() const { return !point_of_end.empty(); }
  /// Returns the index of the history-storing point at end 0 or 1 of an element.
  int at(int element, int end) const { return point_of_end[2 * element + end]; }

  std::vector<Point> points;
  std::vector<int> point_of_end;  ///< per element end: the index of its history-storing point
  int first_bond = 0;             ///< the index in `points` at which the bonded nodes start
};

/// Transfers history variables between the boundary points that store them and the contact nodes of one pairing.
struct StateTransfer {
  /// The overlap of the tributary areas of a contact node (on either side) and of a point that stores history.
  struct Weight {
    int point = 0;
    int node = 0;
    double gather = 1;   ///< overlap / (the node's area on one side), so a node sums the values of its two sides
    double scatter = 1;  ///< gather * (the node's area) / (the point's area)
    double cover = 1;    ///< the overlap as a fraction of the storage point's tributary area
  };

  StateTransfer(const MaterialPoints& points, const Pairing& pairing);

  /// For contact nodes that store their own history.
  explicit StateTransfer(const std::vector<bool>& is_bonded) {
    for (int i = 0; i < count(is_bonded); ++i) {
      weights.push_back({i, i});
      bond_points.push_back(is_bonded[i] ? i : -1);
    }
  }

  /// Adds a density per unit area, given by contact node, so that its integral over each side is conserved.
  template <typename Increment>
  void add_density(Vector& variable, const Increment& increment) const {
    for (const Weight& weight : weights) variable[weight.point] += weight.scatter * increment(weight.node);
  }
  /// Adds the mean of a length, given per contact node, over each point's area. Nodes without pressure count as zero.
  void add_mean(Vector& variable, const Vector& force, const Vector& increment) const;

  std::vector<Weight> weights;
  std::vector<int> bond_points;  ///< by contact node: the index of its bond in the history arrays, or -1
};

}  // namespace sgbem
