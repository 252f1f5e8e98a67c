#pragma once

#include "solver/base/dense.h"
#include "solver/bem/plane_kernels.h"

namespace sgbem {

/// Any entries of both boundary integral equations of a plane body, as one symmetric matrix:
///
///     [ V    -B ] [ f ]   [  0 ]
///     [ -B'  -W ] [ u ] = [ -F ],    with the nodal forces F = S u.
///
/// It is that of a shear modulus of 1, so forces are divided by the true one. An *item* is a node with the element that
/// starts there. Item i has the rows 4 i and 4 i + 1 for f, and the next two for u. Those are along the node's axis and
/// to the left of it.
class MixedMatrix {
 public:
  static constexpr int width = 4;
  static int force_row(int item) { return width * item; }
  static int displacement_row(int item) { return width * item + 2; }

  MixedMatrix(const Shape& shape, const Material& material, std::vector<Vec2> axes);

  /// Rows of one item should follow each other.
  void fill(const std::vector<int>& rows, const std::vector<int>& columns, MatrixView entries) const;

  /// The coefficients of the columns' far fields about a centre, in lengths of `radius`; see multipoles.h.
  Matrix far_fields(const std::vector<int>& columns, Vec2 centre, double radius, int terms) const;

  /// By item: around its element and the one before. These and the next two are in the scaled lengths.
  std::vector<Box> boxes() const;
  /// The least and the largest distance of the elements that a row integrates over.
  double nearest(int row, Vec2 point) const;
  double furthest(int row, Vec2 point) const;

 private:
  struct Side;

  static bool is_force(int row) { return row % width < 2; }
  Vec2 direction(int row) const;
  Vec2 point(int node) const;

  Material material_;
  PlaneKernels kernels_;
  std::vector<int> next_;
  std::vector<Vec2> axes_;
};

}  // namespace sgbem
