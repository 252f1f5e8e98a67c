#pragma once

#include <vector>

#include "solver/geometry/outline/element_search.h"
#include "solver/geometry/outline/tips.h"
#include "solver/model/model.h"

namespace sgbem {

/// The data that determine how the normals of two smooth edges are averaged.
struct NormalRule {
  std::vector<bool> spins;  ///< whether the body is free to rotate
  /// If not empty, each side's normal is weighted by the other body's compliance instead of its curvature. That gives
  /// the normal of the deformed surfaces, and so keeps the force on a rigid wheel in line with its axle.
  std::vector<double> compliances;
  /// Without compliances: `roughness_of` the mesh, which replaces a rough edge's curvature.
  std::vector<double> roughness;
};

/// Returns the rule for large sliding, which weights the normals by compliance.
NormalRule large_sliding_normal_rule(const Model& model, const std::vector<bool>& spins);

/// Returns the weight (0 to 1) of the normal of `element` against that of `opposite`. `rule` must have compliances.
double normal_weight(const Mesh& mesh, const NormalRule& rule, int element, int opposite);

/// Returns, per element, the mean absolute curvature of its edge if that edge is rough (wavy), and otherwise 0.
std::vector<double> roughness_of(const Mesh& mesh);

/// Computes the common normal, the direction of the normal contact force, at each node of the non-mortar side.
///
/// Between smooth edges it is Hertz's common normal, in which each side's normal is weighted by the other's curvature.
/// A corner is the limit of infinite curvature: around a pointed tip, as far as the gap keeps widening, the normal is
/// that of the opposite edge, so that the corner slides freely along it. The same applies along a shallow chamfer.
class CommonNormals {
 public:
  struct Normal {
    Vec2 direction;
    int tip = -1;  ///< index of the indenting corner (`Tip`) that sets the direction, or -1
  };

  CommonNormals(const Mesh& mesh, const std::vector<int>& non_mortar, const ElementSearch& other,
                const std::vector<Tip>& tips, const std::vector<Chamfer>& chamfers, const NormalRule& rule);

  /// Whether the non-mortar side continues, without a sharp corner, past end `which` (0 or 1) of `element`.
  bool continues(int element, int which) const;

  Normal at(int element, int which) const;

 private:
  void clear_tip(int element);
  void assign_tip(int tip, int element, int which);
  /// Whether the indenting corner `tip` belongs to the non-mortar side.
  bool is_non_mortar_tip(const Tip& tip) const { return !on_non_mortar_[tip.face]; }
  Vec2 smooth_normal(int element, Vec2 own, int opposite, Vec2 other) const;

  const Mesh& mesh_;
  const ElementSearch& other_;
  const std::vector<Tip>& tips_;
  const std::vector<Chamfer>& chamfers_;
  const NormalRule& rule_;
  std::vector<bool> on_non_mortar_;  ///< per element
  std::vector<int> tip_of_;          ///< per element: the indenting corner (`Tip`) that sets its normals, or -1
};

}  // namespace sgbem
