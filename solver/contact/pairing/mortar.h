#pragma once

#include <map>
#include <vector>

#include "solver/contact/pairing/facing.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// Turns facing edges into contact nodes, by the dual mortar method.
///
/// The contact traction lives on the non-mortar side, as the sum of its nodal values p_i times functions Psi_i. Its
/// work on the difference of the two sides' displacements is the sum of p_i area_i jump_i, with
///
///     area_i = integral of N_i,    jump_i = integral of Psi_i (u - u_opposite) / area_i.
///
/// The Psi_i are chosen biorthogonal to the shape functions N_j: the integral of Psi_i N_j is area_i if i = j, and
/// else 0. So jump_i is u_i less a weighted mean of the opposite side, and the contact laws can be applied node by
/// node. The Psi_i add up to 1, so an even pressure passes exactly (the patch test), and on like meshes the mean is the
/// opposite node's value. The integrals run over the overlaps of the two meshes, where two Gauss points are exact.
///
/// B. I. Wohlmuth, A mortar finite element method using dual spaces for the Lagrange multiplier, SIAM Journal on
/// Numerical Analysis 38 (2000) 989-1012.
class Mortar {
 public:
  Mortar(const Model& model, const Supports& supports);

  /// Returns whether any node faces the other side. Edges that are `bonded` need no constraints for their corners.
  bool add(int pair, const Facing& facing, bool bonded);

  /// What has been added so far.
  Pairing& pairing() { return pairing_; }

  Pairing finish();

 private:
  /// A jump as a weighted sum of the displacements of mesh nodes.
  using Stencil = std::map<int, double>;

  /// The contact nodes at the two ends of a non-mortar element, or -1 where an end overhangs the other side.
  using Ends = std::array<int, 2>;

  bool is_crosspoint(const Facing& facing, int element, int which, bool bonded) const;
  void integrate(const Facing::Element& element, Ends ends);
  void add_footprint(int element, int end, int index, double area);
  void add_opposite(Stencil& stencil, int element, double xi, double weight) const;
  void sample_both_sides(const Facing::Element& element, Ends ends);
  bool is_cut_off(const Facing::Element& element, int which) const;
  void mark_ends(const Facing& facing, const std::vector<Ends>& ends);
  void complete(int index);
  bool is_served(const Tip& tip, int first) const;
  void add_tip(int pair, const Tip& tip);
  Stencil tangential_stencil(int index) const;

  const Model& model_;
  const Mesh& mesh_;
  const Supports& supports_;
  const Pair* pair_ = nullptr;  ///< the one that is being added
  Pairing pairing_;
  std::vector<Stencil> stencils_;
  Entries tributaries_;  ///< elements by contact nodes: the area over which each node's traction acts, signed by side
};

}  // namespace sgbem
