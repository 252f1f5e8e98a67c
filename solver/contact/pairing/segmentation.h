#pragma once

#include <array>
#include <vector>

#include "solver/contact/pairing/normals.h"
#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/model/supports.h"

namespace sgbem {

// Thresholds that choose between two treatments have irregular values, so that typical drawings do not hit them exactly
// and leave the choice to rounding.

/// Minimum cosine between opposing normals for pairing beside an indenting corner, such as a wedge's apex, whose faces
/// can come into contact however steep they are. It replaces `min_facing_cosine` there.
constexpr double min_tip_facing_cosine = 0.021;
/// Minimum cosine (22 degrees) between a sharp chamfer and an element that it is paired with. The edge from which the
/// chamfer rises can touch only its corner, which the adjacent flat face already constrains.
constexpr double min_chamfer_cosine = 0.927;

/// The mortar segmentation of two edges: which part of each non-mortar element projects onto which mortar element.
struct Segmentation {
  /// A node of the non-mortar side. A sharp corner appears once for each of its faces.
  struct NonMortarNode {
    int node = 0;  ///< index of the mesh node
    Vec2 normal;   ///< the common normal of the two sides
    int tip = -1;  ///< index into `tips` of the indenting corner that determines the normal, or -1
  };

  /// A mortar segment: the part of a non-mortar element that projects onto one mortar element. The local coordinate xi
  /// runs from 0 to 1 along each element.
  struct Segment {
    int opposite = 0;                     ///< the mortar element
    std::array<double, 2> xi{};           ///< the segment's ends on the non-mortar element, in ascending order
    std::array<double, 2> opposite_xi{};  ///< the projections of those ends on the mortar element
  };

  struct Element {
    int element = 0;
    std::array<int, 2> side_nodes{};  ///< the two ends, as indices into `Segmentation::side_nodes`
    std::vector<Segment> segments;    ///< in order along the element
  };

  std::vector<NonMortarNode> side_nodes;
  std::vector<Element> elements;
  std::vector<Tip> tips;  ///< the corners of either edge that may touch the other edge
};

Segmentation find_segments(const Mesh& mesh, const std::vector<int>& non_mortar, const std::vector<int>& other,
                           const std::vector<Restraint>& restraints, const NormalRule& rule, ThicknessCache& depths);

/// Returns a weighted mean of log(element length of `other` / element length of `edge`), dominated by the region where
/// the edges are closest. It is positive if `edge` has the finer mesh there.
double relative_fineness(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other);

}  // namespace sgbem
