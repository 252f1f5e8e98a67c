// Let Y = A X for a random X, and take the rows of one cluster: Y_c = D X_c + U (the others' doing). What of Y_c no
// combination of the rows of X_c explains lies in the range of U alone, and so shows U. The combination F that does the
// explaining is D, but for a part in that range. With P = I - U U', symmetry then gives all of D that the parent cannot
// supply: D = P F + (P F U U')'. The parent goes on with U' X_c and U' (Y_c - D X_c).
#include "solver/base/hierarchy/sampling.h"

#include <Eigen/Eigenvalues>
#include <atomic>
#include <random>

#include "solver/base/hierarchy/skeleton.h"
#include "solver/base/memory.h"
#include "solver/base/parallel.h"

namespace sgbem {
namespace {

using Eigen::indexing::all;

/// A cluster needs as many vectors as it has rows, plus its rank, plus this many.
constexpr int spare_vectors = 12;
constexpr int first_vectors = 192;

/// A thread draws and multiplies this many vectors at a time.
constexpr int batch = 32;

/// The products are good to this fraction of the largest. Each level adds its error to those of the next.
constexpr double rounding = 2e-15;
constexpr double growth_by_level = 1.7;

/// The rows of X and Y that a cluster works on.
struct Samples {
  Matrix vectors;
  Matrix products;
};

/// Finds D and U, and leaves the samples for the parent. False if they are too few.
bool compress(Samples& samples, double tolerance, bool is_root, NestedMatrix::Part& part) {
  auto& [x, y] = samples;
  const Eigen::Index left = x.cols() - x.rows() - spare_vectors;
  Matrix gram = Matrix::Zero(x.rows(), x.rows());
  add_gram(x.transpose(), gram);
  if (left < 0 || !cholesky(gram)) return false;
  Matrix fit = Matrix::Zero(x.rows(), x.rows());  // F'
  Matrix rest = y;
  for (int pass = 0; pass < 2; ++pass) {  // the second takes out the rounding of the first
    Matrix more = x * rest.transpose();
    solve_lower(gram, more);
    solve_upper(gram, more);
    rest.noalias() -= more.transpose() * x;
    fit += more;
  }
  if (is_root) {
    part = {part.rows, (fit + fit.transpose()) / 2, Matrix(x.rows(), 0)};
    return true;
  }
  const Skeleton skeleton(rest, tolerance * std::sqrt(left + spare_vectors));
  if (skeleton.rank > left) return false;
  Matrix sorted(skeleton.rank, x.rows());
  sorted.leftCols(skeleton.rank).setIdentity();
  sorted.rightCols(skeleton.combinations.cols()) = skeleton.combinations;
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

bool compress_all(const Samples& whole, double tolerance, NestedMatrix& matrix) {
  const ClusterTree& tree = matrix.tree;
  std::vector<Samples> samples(tree.size());
  std::vector<double> tolerances(tree.size(), std::max(tolerance, rounding * whole.products.cwiseAbs().maxCoeff()));
  std::atomic<bool> enough = true;
  tree.upward([&](int c) {
    if (!enough) return;
    NestedMatrix::Part& part = matrix.parts[c];
    if (const int child = tree[c].child; child >= 0) {
      for (const auto rows : {&Samples::vectors, &Samples::products}) {
        const Matrix first = std::move(samples[child].*rows);
        const Matrix second = std::move(samples[child + 1].*rows);
        Matrix& both = samples[c].*rows = Matrix(first.rows() + second.rows(), first.cols());
        both.topRows(first.rows()) = first;
        both.bottomRows(second.rows()) = second;
      }
      tolerances[c] = growth_by_level * std::max(tolerances[child], tolerances[child + 1]);
    } else {
      samples[c] = {whole.vectors(part.rows, all), whole.products(part.rows, all)};
    }
    if (!compress(samples[c], tolerances[c], c == 0, part)) enough = false;
  });
  return enough;
}

/// So far a cluster's block lacks all that lies in the range of its basis, and is singular. Its parent hands that down.
/// But a thin coat without its bond is so flexible as a whole that this would drown the cluster's own digits. So each
/// direction gets no more than a few times the size of the block, and the rest stays with the parent.
void complete_blocks(NestedMatrix& matrix) {
  constexpr double most_handed = 10;
  matrix.tree.downward([&](int c) {
    const int child = matrix.tree[c].child;
    for (int k = 0; k < 2 && child >= 0; ++k) {
      NestedMatrix::Part& below = matrix.parts[child + k];
      if (below.basis.cols() == 0) continue;
      auto own = matrix.parts[c].block.block(k * matrix.rank(child), k * matrix.rank(child), below.basis.cols(),
                                             below.basis.cols());
      const Eigen::SelfAdjointEigenSolver<Matrix> modes(own);
      const double most = most_handed * (below.block.norm() + matrix.tree[child + k].size);
      const Matrix handed =
          modes.eigenvectors() * modes.eigenvalues().cwiseMin(most).asDiagonal() * modes.eigenvectors().transpose();
      own -= handed;
      below.block.noalias() += below.basis * Matrix(handed * below.basis.transpose());
    }
  });
}

}  // namespace

void fill_from_products(const std::function<Matrix(const Matrix&)>& times, const Vector& scales, double tolerance,
                        NestedMatrix& matrix) {
  const Vector roots = scales.cwiseSqrt();
  Samples whole{Matrix(matrix.size, 0), Matrix(matrix.size, 0)};
  do {
    const int drawn = static_cast<int>(whole.vectors.cols());
    const int wanted = std::max(first_vectors, 3 * drawn / 2 / batch * batch);
    require_memory(sizeof(double) * 6.0 * matrix.size * wanted, "Compressing the contact",
                   "Use fewer elements on the edges that touch.");
    for (Matrix* columns : {&whole.vectors, &whole.products}) columns->conservativeResize(Eigen::NoChange, wanted);
    in_parallel(drawn / batch, wanted / batch, [&](int k) {
      std::mt19937_64 engine(k);  // each run is to give the same answer
      std::uniform_real_distribution uniform(-std::sqrt(3.0), std::sqrt(3.0));
      auto added = whole.vectors.middleCols(k * batch, batch);
      for (double& value : added.reshaped()) value = uniform(engine);
      whole.products.middleCols(k * batch, batch) =
          roots.cwiseInverse().asDiagonal() * times(roots.cwiseInverse().asDiagonal() * added);
    });
  } while (!compress_all(whole, tolerance, matrix));
  complete_blocks(matrix);
  for (NestedMatrix::Part& part : matrix.parts) {
    if (part.rows.empty()) continue;
    const Vector own = roots(part.rows);
    part.block = own.asDiagonal() * part.block * own.asDiagonal();
    part.basis = own.asDiagonal() * part.basis;
  }
}

}  // namespace sgbem
