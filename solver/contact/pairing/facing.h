#pragma once

#include <array>
#include <vector>

#include "solver/contact/pairing/normals.h"
#include "solver/geometry/outline/chains.h"
#include "solver/model/supports.h"

namespace sgbem {

// Thresholds that decide between two treatments have odd values, so that drawings do not hit them exactly and leave the
// choice to rounding.

/// Takes the place of `least_facing` beside a pointed tip, whose flanks close one node after the other however steep
/// they are.
constexpr double least_facing_at_tip = 0.021;

/// A sharp chamfer faces only what is parallel to it within this cosine, or 22 degrees. What it rises from can touch
/// nothing but its corner, which the face that lies flat already holds.
constexpr double chamfer_facing = 0.927;

/// How one edge, the non-mortar side, looks at another.
struct Facing {
  /// A node of the non-mortar side. A sharp corner has one for each of its faces.
  struct NonMortarNode {
    int node = 0;
    Vec2 normal;   ///< the common one
    int tip = -1;  ///< the pointed one that decides that normal, as an index into `tips`
  };

  /// A stretch of a non-mortar element that faces one element of the other edge. The local coordinate xi runs from 0 to
  /// 1 along each.
  struct Overlap {
    int opposite = 0;
    std::array<double, 2> xi{};           ///< rising
    std::array<double, 2> opposite_xi{};  ///< at the same two places
  };

  struct Element {
    int element = 0;
    std::array<int, 2> stations{};
    std::vector<Overlap> overlaps;  ///< in order along the element
  };

  std::vector<NonMortarNode> stations;
  std::vector<Element> elements;
  std::vector<Tip> tips;  ///< of both edges
};

Facing find_facing(const Mesh& mesh, const std::vector<int>& non_mortar, const std::vector<int>& other,
                   const std::vector<Restraint>& restraints, const NormalRule& rule);

/// Positive if the elements of `edge` are the smaller ones where it is closest to `other`: a mean logarithm of the
/// ratio.
double fineness(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other);

/// How far a ray with a unit direction travels to the curve of an element; negative if that lies behind.
double distance_along(const Mesh& mesh, Vec2 from, Vec2 direction, int element);

}  // namespace sgbem
