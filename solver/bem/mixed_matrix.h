#pragma once

#include "solver/base/dense.h"
#include "solver/bem/plane_kernels.h"

namespace sgbem {

/// Computes arbitrary entries of the symmetric matrix of both boundary integral equations of a plane body:
///
///     [ V    -B ] [ f ]   [  0 ]
///     [ -B'  -W ] [ u ] = [ -F ],    with the nodal forces F = S u.
///
/// The matrix is for a unit shear modulus, so f and F are forces divided by the actual modulus. An *item* is a node
/// together with the element that starts at it. Item i has rows 4 i and 4 i + 1 for the x and y components of f, and
/// the next two for u in the nodal axes: along `axes[i]`, and 90 degrees anticlockwise from it.
class MixedMatrix {
 public:
  static constexpr int width = 4;  ///< the rows per node: two for its element's force, two for its displacement
  static int force_row(int item) { return width * item; }
  static int displacement_row(int item) { return width * item + 2; }

  MixedMatrix(const Shape& shape, const Material& material, std::vector<Vec2> axes);

  /// Computes the submatrix (rows, columns). It is fastest if the four indices of each node are adjacent in both lists.
  void fill(const std::vector<int>& rows, const std::vector<int>& columns, MatrixView entries) const;

  /// Returns each column's multipole coefficients about `centre`, with `radius` as the unit length; see multipoles.h.
  Matrix far_fields(const std::vector<int>& columns, Vec2 centre, double radius, int terms) const;

  /// Returns a box around the two elements at each node. All lengths here are scaled as in the logarithmic kernel.
  std::vector<Box> boxes() const;
  /// Return the minimum and the maximum distance from `point` to the support of a row's shape function.
  double min_distance(int row, Vec2 point) const;
  double max_distance(int row, Vec2 point) const;

 private:
  struct IndexSet;

  static bool is_force(int row) { return row % width < 2; }
  Vec2 direction(int row) const;
  Vec2 point(int node) const;

  Material material_;
  PlaneKernels kernels_;
  std::vector<int> next_;
  std::vector<Vec2> axes_;
};

}  // namespace sgbem
