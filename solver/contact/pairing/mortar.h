#pragma once

#include <map>
#include <vector>

#include "solver/contact/pairing/pairing.h"
#include "solver/contact/pairing/segmentation.h"

namespace sgbem {

/// Builds the contact nodes and their coupling matrices from mortar segments, by the dual mortar method.
///
/// The contact traction is interpolated on the non-mortar side, as the sum of nodal values p_i times dual functions
/// Psi_i. Its work on the relative displacement of the two sides is the sum of p_i area_i jump_i, with
///
///     area_i = integral of N_i,    jump_i = integral of Psi_i (u - u_opposite) / area_i.
///
/// The Psi_i are biorthogonal to the shape functions N_j: the integral of Psi_i N_j is area_i if i = j, and otherwise
/// 0. So jump_i is u_i minus a weighted mean over the mortar side, and the contact laws apply node by node. The Psi_i
/// sum to 1, so a uniform pressure is transmitted exactly (the patch test). On matching meshes the mean is the opposite
/// node's value. The integrals are taken over the mortar segments, on which two Gauss points are exact.
///
/// B. I. Wohlmuth, A mortar finite element method using dual spaces for the Lagrange multiplier, SIAM Journal on
/// Numerical Analysis 38 (2000) 989-1012.
class Mortar {
 public:
  Mortar(const Model& model, const Supports& supports) : model_(model), mesh_(model.mesh), supports_(supports) {}

  /// Adds the contact nodes of two edges. `bonded` edges get no corner constraints.
  void add(int pair, const Segmentation& layout, bool bonded);

  /// Returns the incomplete pairing built so far. `finish` assembles its matrices.
  Pairing& pairing() { return pairing_; }

  Pairing finish();

 private:
  /// A displacement jump as a weighted sum of nodal displacements: maps a mesh node to its weight.
  using Stencil = std::map<int, double>;

  /// The contact nodes at the two ends of a non-mortar element; -1 where there is none, as at an overhang.
  using Ends = std::array<int, 2>;

  bool is_crosspoint(const Segmentation& layout, int element, int which, bool bonded) const;
  void integrate(const Segmentation::Element& element, Ends ends);
  void add_footprint(int element, int end, int index, double area);
  void add_opposite(Stencil& stencil, int element, double xi, double weight) const;
  void sample_both_sides(const Segmentation::Element& element, Ends ends);
  bool is_truncated(const Segmentation::Element& element, int which) const;
  void mark_truncated_ends(const Segmentation& layout, const std::vector<Ends>& ends);
  void complete(int index);
  bool is_constrained(const Tip& tip, int first) const;
  void add_tip(int pair, const Tip& tip);
  Stencil tangential_stencil(int index) const;

  const Model& model_;
  const Mesh& mesh_;
  const Supports& supports_;
  const Pair* pair_ = nullptr;  ///< the pair currently being added
  Pairing pairing_;
  std::vector<Stencil> stencils_;
  Entries tributaries_;  ///< (element, contact node): the area loaded by the node's traction; negative if opposite
};

}  // namespace sgbem
