#include "solver/bem/solid/elastic_body.h"

#include "solver/base/parallel.h"
#include "solver/base/workspace.h"
#include "solver/bem/solid/stiffness.h"
#include "solver/bem/solid/tiled.h"

namespace sgbem::solid {
namespace {

constexpr double stiffness_fraction = 0.7;  ///< of the progress, before the factorisation
constexpr int columns_per_solve = 512;      ///< of a flexibility, between two chances to stop

/// Returns all that the stiffness depends on.
std::vector<double> shape_key(const Structure& structure, int body) {
  const Mesh& mesh = structure.mesh;
  const Mesh::Element& first = mesh.elements[mesh.bodies[body].first_element];
  std::vector<double> key{structure.model.materials[body].shear_modulus, structure.model.materials[body].poisson};
  for (const int e : mesh.elements_of(body)) {
    key.push_back(mesh.elements[e].face - first.face);
    for (const int node : mesh.elements[e].nodes)
      key.insert(key.end(), {1.0 * node - first.nodes[0], mesh.nodes[node].x, mesh.nodes[node].y, mesh.nodes[node].z});
  }
  return key;
}

/// Returns the columns of a basis as rows, in the order of falling gaps.
Sparse ordered_reduction(const Sparse& basis, std::span<const double> gaps) {
  std::vector<double> least(basis.cols(), infinity);
  for (int column = 0; column < basis.cols(); ++column) {
    for (Sparse::InnerIterator entry(basis, column); entry; ++entry)
      least[column] = std::min(least[column], gaps[entry.row() / 3]);
  }
  std::vector<int> order = index_range(count(least));
  std::ranges::stable_sort(order, std::greater(), [&](int column) { return least[column]; });
  Entries entries;
  for (int row = 0; row < count(order); ++row) {
    for (Sparse::InnerIterator entry(basis, order[row]); entry; ++entry)
      entries.push_back({row, static_cast<int>(entry.row()), entry.value()});
  }
  return to_sparse(entries, basis.cols(), basis.rows());
}

Eigen::Index first_row(const Sparse& matrix) {
  Eigen::Index first = matrix.rows();
  for (int column = 0; column < matrix.cols(); ++column) {
    if (const Sparse::InnerIterator entry(matrix, column); entry) first = std::min(first, entry.row());
  }
  return first;
}

}  // namespace

ElasticBody::ElasticBody(const Structure& structure, int body, const std::vector<double>& gaps,
                         const ElasticBody* same_shape, const ProgressCallback& report)
    : shape_(shape_key(structure, body)), given_basis_(structure.bases[body]) {
  const Mesh& mesh = structure.mesh;
  stiffness_ =
      same_shape != nullptr
          ? same_shape->stiffness_
          : std::make_shared<Matrix>(steklov_poincare(mesh, body, structure.model.materials[body],
                                                      [&](double part) { report(stiffness_fraction * part); }));
  reduction_ = ordered_reduction(given_basis_, std::span(gaps).subspan(mesh.bodies[body].first_node));
  const Sparse basis = reduction_.transpose();
  factor_ = large_matrix(basis.cols(), basis.cols());
  parallel_for_batched(static_cast<int>(basis.cols()), 64, [&](int column) {
    Vector forces = Vector::Zero(basis.rows());
    for (Sparse::InnerIterator entry(basis, column); entry; ++entry)
      forces += entry.value() * stiffness_->col(entry.row());
    factor_.col(column).tail(basis.cols() - column).noalias() =
        basis.rightCols(basis.cols() - column).transpose() * forces;
  });
  // Springs on the mean of each free rigid motion make the matrix regular. Balanced forces do not stretch them.
  const std::vector<int> free = indices_where(structure.motion_bodies, [&](int own) { return own == body; });
  if (!free.empty()) {
    const Matrix motions = structure.motions.middleCols(free[0], count(free));
    const double spring = structure.model.materials[body].shear_modulus * mesh.bodies[body].size;
    const Matrix means = reduction_ * (area_fractions(mesh, body).asDiagonal() * structure.rows_of(body, motions));
    add_tiled_gram(means.transpose(), spring, factor_);
  }
  if (tiled_cholesky(factor_, [&](double part) { report(std::lerp(stiffness_fraction, 1.0, part)); })) return;
  throw Error("The stiffness of " + structure.model.body_name(body) +
              " is not positive definite. The body is too slender for the arithmetic, or has badly distorted elements. "
              "Mesh it again.");
}

bool ElasticBody::has_shape_of(const Structure& structure, int body) const {
  return shape_ == shape_key(structure, body);
}

bool ElasticBody::has_supports_of(const Structure& structure, int body) const {
  const Sparse& basis = structure.bases[body];
  return basis.cols() == given_basis_.cols() && Sparse(basis - given_basis_).coeffs().isZero(0);
}

Matrix ElasticBody::displacements(const Matrix& forces) const {
  Matrix reduced = reduction_ * forces;
  Eigen::Index size = reduced.rows();
  while (size > 0 && reduced.row(reduced.rows() - size).isZero(0)) --size;
  if (size == 0) return Matrix::Zero(forces.rows(), forces.cols());
  solve_lower(factor_.bottomRightCorner(size, size), reduced.bottomRows(size));
  solve_upper(factor_, reduced);
  return reduction_.transpose() * reduced;
}

/// The trailing block of the inverse of L L' is the inverse from the trailing block of L.
Matrix ElasticBody::flexibility(const Sparse& a, const Sparse& b) const {
  const Sparse left = reduction_ * a;
  const Sparse right = reduction_ * b;
  const Eigen::Index loaded = right.rows() - first_row(right);
  const Eigen::Index size = std::max(loaded, left.rows() - first_row(left));
  const Sparse rows = Sparse(left.transpose()).rightCols(size);
  Matrix result(a.cols(), b.cols());
  for (Eigen::Index first = 0; first < b.cols(); first += columns_per_solve) {
    const Eigen::Index width = std::min<Eigen::Index>(columns_per_solve, b.cols() - first);
    const auto solve = [&](Eigen::Index start, Eigen::Index own) {
      Matrix block = right.block(right.rows() - size, first + start, size, own);
      solve_lower(factor_.bottomRightCorner(loaded, loaded), block.bottomRows(loaded));
      solve_upper(factor_.bottomRightCorner(size, size), block);
      result.middleCols(first + start, own) = (Matrix(block.transpose()) * rows.transpose()).transpose();
    };
    for_each_panel(width, solve, columns_per_solve / 8);
    poll_progress();
  }
  return result;
}

std::array<double, 2> ElasticBody::bytes(const Structure& structure, int body) {
  const double displacements = 3.0 * structure.mesh.bodies[body].nodes;
  const double tractions = traction_unknowns(structure.mesh, body);
  const double factor = std::pow(structure.bases[body].cols(), 2);
  const double stiffness = displacements * displacements;
  return {sizeof(double) * (stiffness + factor),
          sizeof(double) * (stiffness + std::max(factor, tractions * (tractions + 2 * displacements)))};
}

}  // namespace sgbem::solid
