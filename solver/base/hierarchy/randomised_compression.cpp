// Let Y = A X for a random X. In the rows of a cluster c, Y_c = D X_c + U Z, where Z comes from the other clusters. The
// residual of the least-squares fit Y_c ~ F X_c lies in the range of U, and so determines U. F equals D up to a term in
// that range. With the projector P = I - U U', symmetry gives the part of D that the parent cannot represent: D = P F +
// (P F U U')'. The parent's samples are then U' X_c and U' (Y_c - D X_c).
#include "solver/base/hierarchy/hss_matrix.h"

#include <atomic>
#include <random>

#include "solver/base/hierarchy/skeleton.h"
#include "solver/base/memory.h"
#include "solver/base/parallel.h"

namespace sgbem {
namespace {

using Eigen::indexing::all;

/// Oversampling: a cluster needs this many random vectors beyond the sum of its number of rows and its rank.
constexpr int oversampling = 12;
constexpr int initial_vectors = 192;  ///< the number of random vectors in the first attempt
/// The number of random vectors that one thread generates and multiplies at a time.
constexpr int batch_size = 32;
constexpr double product_precision = 2e-15;  ///< the error of A X, relative to its largest entry
constexpr double tolerance_growth = 1.7;     ///< the tolerance grows by this factor per level, as errors accumulate

/// One cluster's rows of the random matrix X and of Y = A X.
struct Samples {
  Matrix vectors;
  Matrix products;
};

/// Fits a cluster's diagonal block and low-rank basis to its rows of random vectors and of their products with the
/// matrix. Replaces these `samples` by the parent's. Returns false if there are too few.
bool compress(Samples& samples, double tolerance, bool is_root, HssMatrix::Part& part) {
  auto& [x, y] = samples;
  const Eigen::Index max_rank = x.cols() - x.rows() - oversampling;
  Matrix gram = Matrix::Zero(x.rows(), x.rows());
  add_gram(x.transpose(), gram);
  if (max_rank < 0 || !cholesky(gram)) return false;
  Matrix fit = Matrix::Zero(x.rows(), x.rows());  // the transpose of F in the least-squares fit y ~ F x
  Matrix residual = y;
  for (int pass = 0; pass < 2; ++pass) {  // the second pass is iterative refinement
    Matrix correction = x * residual.transpose();
    solve_lower(gram, correction);
    solve_upper(gram, correction);
    residual.noalias() -= correction.transpose() * x;
    fit += correction;
  }
  if (is_root) {
    part = {part.rows, (fit + fit.transpose()) / 2, Matrix(x.rows(), 0)};
    return true;
  }
  const Skeleton skeleton(residual, tolerance * std::sqrt(max_rank + oversampling));
  if (skeleton.rank > max_rank) return false;
  Matrix sorted(skeleton.rank, x.rows());
  sorted.leftCols(skeleton.rank).setIdentity();
  sorted.rightCols(skeleton.interpolation.cols()) = skeleton.interpolation;
  Matrix basis(skeleton.rank, x.rows());
  basis(all, skeleton.order) = sorted;
  for (int pass = 0; pass < 2; ++pass) {
    gram = basis * basis.transpose();
    if (!cholesky(gram)) return false;
    solve_lower(gram, basis);
  }
  part.basis = basis.transpose();
  const Matrix outside = fit.transpose() - part.basis * (basis * fit.transpose());
  const Matrix block = outside + part.basis * (basis * outside.transpose());
  part.block = (block + block.transpose()) / 2;
  y.noalias() -= part.block * x;
  samples = {basis * x, basis * y};
  return true;
}

bool compress_all(const Samples& whole, double tolerance, HssMatrix& matrix) {
  const ClusterTree& tree = matrix.tree;
  std::vector<Samples> samples(tree.size());
  std::vector<double> tolerances(tree.size(),
                                 std::max(tolerance, product_precision * whole.products.cwiseAbs().maxCoeff()));
  std::atomic<bool> enough = true;
  tree.upward([&](int c) {
    if (!enough) return;
    HssMatrix::Part& part = matrix.parts[c];
    if (const int child = tree[c].child; child >= 0) {
      for (const auto rows : {&Samples::vectors, &Samples::products}) {
        const Matrix first = std::move(samples[child].*rows);
        const Matrix second = std::move(samples[child + 1].*rows);
        Matrix& both = samples[c].*rows = Matrix(first.rows() + second.rows(), first.cols());
        both.topRows(first.rows()) = first;
        both.bottomRows(second.rows()) = second;
      }
      tolerances[c] = tolerance_growth * std::max(tolerances[child], tolerances[child + 1]);
    } else {
      samples[c] = {whole.vectors(part.rows, all), whole.products(part.rows, all)};
    }
    if (!compress(samples[c], tolerances[c], c == 0, part)) enough = false;
  });
  return enough;
}

/// After compression, each diagonal block lacks its component in the range of the cluster's basis, and is singular.
/// This moves that component from the parent's block to the child's, with capped eigenvalues. The parent keeps the
/// excess: a thin coating without its bond is so flexible overall that rounding would swamp the child's own entries.
void complete_blocks(HssMatrix& matrix) {
  constexpr double max_transfer_ratio = 10;  // cap on moved eigenvalues, relative to the child block's norm plus size
  matrix.tree.downward([&](int c) {
    const int child = matrix.tree[c].child;
    for (int k = 0; k < 2 && child >= 0; ++k) {
      HssMatrix::Part& below = matrix.parts[child + k];
      if (below.basis.cols() == 0) continue;
      auto own = matrix.parts[c].block.block(k * matrix.rank(child), k * matrix.rank(child), below.basis.cols(),
                                             below.basis.cols());
      Matrix modes = own;
      const Vector eigenvalues = diagonalise(modes);
      const double cap = max_transfer_ratio * (below.block.norm() + matrix.tree[child + k].size);
      const Matrix transferred = modes * eigenvalues.cwiseMin(cap).asDiagonal() * modes.transpose();
      own -= transferred;
      below.block.noalias() += below.basis * Matrix(transferred * below.basis.transpose());
    }
  });
}

}  // namespace

void compress_from_products(const std::function<Matrix(const Matrix&)>& times, const Vector& scales, double tolerance,
                            HssMatrix& matrix) {
  const Vector roots = scales.cwiseSqrt();
  Samples whole{Matrix(matrix.size, 0), Matrix(matrix.size, 0)};
  do {
    const int drawn = static_cast<int>(whole.vectors.cols());
    const int wanted = std::max(initial_vectors, 3 * drawn / 2 / batch_size * batch_size);
    require_memory(sizeof(double) * 6.0 * matrix.size * wanted, "Compressing the contact",
                   "Use fewer elements on the edges that touch.");
    for (Matrix* columns : {&whole.vectors, &whole.products}) columns->conservativeResize(Eigen::NoChange, wanted);
    parallel_for(drawn / batch_size, wanted / batch_size, [&](int k) {
      std::mt19937_64 engine(k);  // a fixed seed makes runs reproducible
      std::uniform_real_distribution uniform(-std::sqrt(3.0), std::sqrt(3.0));
      auto added = whole.vectors.middleCols(k * batch_size, batch_size);
      for (double& value : added.reshaped()) value = uniform(engine);
      whole.products.middleCols(k * batch_size, batch_size) =
          roots.cwiseInverse().asDiagonal() * times(roots.cwiseInverse().asDiagonal() * added);
    });
  } while (!compress_all(whole, tolerance, matrix));
  complete_blocks(matrix);
  for (HssMatrix::Part& part : matrix.parts) {
    if (part.rows.empty()) continue;
    const Vector own = roots(part.rows);
    part.block = own.asDiagonal() * part.block * own.asDiagonal();
    part.basis = own.asDiagonal() * part.basis;
  }
}

}  // namespace sgbem
