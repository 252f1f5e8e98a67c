#pragma once

#include <vector>

#include "solver/geometry/outline/candidates.h"
#include "solver/geometry/outline/tips.h"
#include "solver/model/model.h"

namespace sgbem {

/// What decides the normal between smooth edges, by body.
struct NormalRule {
  std::vector<bool> spins;  ///< whether it is free to turn
  /// If there are any, each side's normal counts by the other's compliance and not by its curvature. That is the normal
  /// of the dented surfaces, and so keeps the force on a rigid wheel in line with its axle.
  std::vector<double> compliances;
};

NormalRule rule_for_travel(const Model& model, const std::vector<bool>& spins);

/// By such a rule, how much an element's normal counts beside that of the one that it faces.
double own_weight(const Mesh& mesh, const NormalRule& rule, int element, int opposite);

/// By element of a rough edge, the mean size of its curvature. It is 0 on any other.
std::vector<double> roughness_of(const Mesh& mesh);

/// The direction in which the contact force acts at each node of the non-mortar side.
///
/// Between smooth edges it is Hertz's common normal, in which each side's normal counts by the other's curvature. A
/// corner is the limit of that: around a pointed tip, as far as the gap keeps widening, the normal is that of the edge
/// that the tip points at. So a corner slides along that edge freely. The same holds along a shallow chamfer.
class CommonNormals {
 public:
  struct Normal {
    Vec2 direction;
    int tip = -1;  ///< the one that decides it
  };

  CommonNormals(const Mesh& mesh, const std::vector<int>& non_mortar, const Candidates& other,
                const std::vector<Tip>& tips, const std::vector<Chamfer>& chamfers, const NormalRule& rule);

  /// Whether the non-mortar side goes on smoothly past an end of one of its elements.
  bool goes_on(int element, int which) const;

  Normal at(int element, int which) const;

 private:
  void spread(int tip, int element, int which);
  bool has_corner(const Tip& tip) const;
  Vec2 between_smooth(int element, Vec2 own, int opposite, Vec2 theirs) const;

  const Mesh& mesh_;
  const Candidates& other_;
  const std::vector<Tip>& tips_;
  const std::vector<Chamfer>& chamfers_;
  const NormalRule& rule_;
  std::vector<double> roughness_;    ///< by element
  std::vector<bool> on_non_mortar_;  ///< by element
  std::vector<int> tip_of_;          ///< by element
};

}  // namespace sgbem
