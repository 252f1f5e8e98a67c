#include "solver/contact/solvers/flexibility.h"

#include "solver/base/contact_components.h"
#include "solver/base/hierarchy/hss_matrix.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// Compression tolerance, relative to a node's local flexibility. It must be well below the compliance of hard contact,
/// 1e-5 on that scale, which alone may determine how two nodes share a force.
constexpr double compression_tolerance = 1e-9;
/// Ratio of a diagonal flexibility entry to the local indentation above which a body is slender, like an unbonded
/// coating. Rounding then leaves the compressed matrix accurate enough to factorise, but not to give displacements.
constexpr double slender_flexibility_ratio = 1e5;

}  // namespace

ContactFlexibility::ContactFlexibility(Matrix matrix) : dense_(std::move(matrix)), diagonal_(dense_.diagonal()) {}

ContactFlexibility::ContactFlexibility(std::vector<BodyFlexibility> bodies, int nodes)
    : bodies_(std::move(bodies)), diagonal_(Vector::Zero(Eigen::Index{2} * nodes)) {
  for (const BodyFlexibility& body : bodies_) {
    for (int k = 0; k < body.matrix.rows(); ++k) diagonal_[body.nodes[k / 2] + k % 2 * nodes] += body.matrix(k, k);
  }
}

ContactFlexibility::ContactFlexibility(const std::function<Matrix(const Matrix&)>& product,
                                       const std::vector<Vec2>& positions, const Vector& local_flex) {
  std::vector<Box> boxes(positions.size());
  for (int i = 0; i < count(positions); ++i) boxes[i].add(positions[i]);
  HssMatrix matrix(ClusterTree(boxes, thresholds().leaf * 3 / 4));
  compress_from_products(product, local_flex.replicate(2, 1), compression_tolerance, matrix);
  diagonal_ = matrix.diagonal();
  if (normal_part(diagonal_).cwiseQuotient(local_flex).maxCoeff() > slender_flexibility_ratio) exact_ = product;
  nested_ = std::make_shared<const HssMatrix>(std::move(matrix));
}

Matrix ContactFlexibility::assembled() const {
  if (nested_) {
    const Matrix identity = Matrix::Identity(diagonal_.size(), diagonal_.size());
    return exact_ ? exact_(identity) : nested_->times(identity);
  }
  Matrix sum = Matrix::Zero(diagonal_.size(), diagonal_.size());
  for (const BodyFlexibility& body : bodies_) {
    std::vector<Eigen::Index> rows;
    for (const int node : body.nodes) rows.insert(rows.end(), {node, node + diagonal_.size() / 2});
    sum(rows, rows) += body.matrix;
  }
  return sum;
}

Vector ContactFlexibility::operator*(const Vector& force) const {
  if (exact_) return exact_(force);
  if (bodies_.empty()) return nested_ ? Vector(nested_->times(force)) : sparse_product(dense_, force);
  Vector sum = Vector::Zero(force.size());
  for (const BodyFlexibility& body : bodies_) {
    const auto row = [&](Eigen::Index k) { return body.nodes[k / 2] + k % 2 * (force.size() / 2); };
    const Vector own = sparse_product(
        body.matrix, Vector::NullaryExpr(body.matrix.rows(), [&](Eigen::Index k) { return force[row(k)]; }));
    for (Eigen::Index k = 0; k < own.size(); ++k) sum[row(k)] += own[k];
  }
  return sum;
}

}  // namespace sgbem
