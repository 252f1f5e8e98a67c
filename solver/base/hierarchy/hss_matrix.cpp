#include "solver/base/hierarchy/hss_matrix.h"

namespace sgbem {

using Eigen::indexing::all;

HssMatrix::HssMatrix(ClusterTree clusters) : tree(std::move(clusters)), parts(tree.size()), size(2 * tree[0].size) {
  for (int c = 0; c < tree.size(); ++c) {
    if (!tree[c].is_leaf()) continue;
    for (const int item : tree.items(c)) parts[c].rows.insert(parts[c].rows.end(), {item, tree[0].size + item});
  }
}

Matrix HssMatrix::stacked(int parent, const std::vector<Matrix>& values, Eigen::Index columns) const {
  const int child = tree[parent].child;
  Matrix both = Matrix::Zero(rank(child) + rank(child + 1), columns);
  if (values[child].size() > 0) both.topRows(rank(child)) = values[child];
  if (values[child + 1].size() > 0) both.bottomRows(rank(child + 1)) = values[child + 1];
  return both;
}

void HssMatrix::propagate_down(int parent, const Matrix& outgoing, std::vector<Matrix>& incoming) const {
  const int child = tree[parent].child;
  const Part& part = parts[parent];
  Matrix both = part.block * outgoing;
  if (incoming[parent].size() > 0) both.noalias() += part.basis * incoming[parent];
  incoming[child] = both.topRows(rank(child));
  incoming[child + 1] = both.bottomRows(rank(child + 1));
}

Vector HssMatrix::diagonal() const {
  Vector entries(size);
  std::vector<Matrix> above(tree.size());  // the ancestors' share of each diagonal block, in the cluster's basis
  tree.downward([&](int c) {
    const Matrix whole = parts[c].block + parts[c].basis * Matrix(above[c] * parts[c].basis.transpose());
    if (const int child = tree[c].child; child >= 0) {
      above[child] = whole.topLeftCorner(rank(child), rank(child));
      above[child + 1] = whole.bottomRightCorner(rank(child + 1), rank(child + 1));
    } else {
      entries(parts[c].rows) = whole.diagonal();
    }
  });
  return entries;
}

Matrix HssMatrix::times(const ConstMatrixView& x) const {
  std::vector<Matrix> local(tree.size());
  std::vector<Matrix> coeffs(tree.size());  // each cluster's low-rank coefficients: outgoing, later incoming
  tree.upward([&](int c) {
    local[c] = tree[c].is_leaf() ? Matrix(x(parts[c].rows, all)) : stacked(c, coeffs, x.cols());
    if (!local[c].isZero(0)) coeffs[c].noalias() = parts[c].basis.transpose() * local[c];
  });
  Matrix product(size, x.cols());
  tree.downward([&](int c) {
    if (!tree[c].is_leaf()) return propagate_down(c, local[c], coeffs);
    Matrix sum = Matrix::Zero(local[c].rows(), x.cols());
    if (coeffs[c].size() > 0) sum.noalias() += parts[c].basis * coeffs[c];
    if (!local[c].isZero(0)) sum.noalias() += parts[c].block * local[c];
    product(parts[c].rows, all) = sum;
  });
  return product;
}

}  // namespace sgbem
