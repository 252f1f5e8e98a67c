#include <gtest/gtest.h>

#include "solver/base/hierarchy/hss_matrix.h"
#include "solver/base/hierarchy/hss_solver.h"

namespace sgbem {
namespace {

constexpr int m = 400;

/// Returns a matrix with a logarithmic kernel, resembling the flexibility of an elastic half-plane.
Matrix logarithmic() {
  return Matrix::NullaryExpr(2 * m, 2 * m, [](Eigen::Index i, Eigen::Index j) {
    const auto offset = static_cast<double>(i % m - j % m);
    return i / m == j / m ? std::log(2 * m / (std::abs(offset) + 0.2)) : 0.2 * std::tanh(i < j ? offset : -offset);
  });
}

ClusterTree along_a_line(double other_face = 0) {
  std::vector<Box> boxes(m);
  for (int i = 0; i < m; ++i) boxes[i].add({1.0 * i, i % 2 * other_face});
  return {boxes, 30};
}

TEST(Clusters, KeepTheFacesOfALayerTogether) {
  const ClusterTree tree = along_a_line(8);
  for (int c = 0; c < tree.size(); ++c) {
    const Vec2 extent = tree[c].box.high - tree[c].box.low;
    EXPECT_TRUE(extent.y == 8 || extent.x < 8 * 8) << "a long piece has only one face";
  }
  EXPECT_GT(tree.size(), 2 * m / 30);
}

TEST(HssMatrix, CompressesFromFewProductsAndSolvesMixedSystems) {
  const Matrix a = logarithmic();
  HssMatrix nested(along_a_line());
  Eigen::Index products = 0;
  compress_from_products([&](const Matrix& x) -> Matrix { return products += x.cols(), a * x; },
                         Vector::Ones(nested.size), 1e-10, nested);
  EXPECT_LT(products, m);
  const Vector x = Vector::Random(nested.size);
  EXPECT_LT(max_abs(nested.times(x) - a * x), 1e-6);

  HssSolver inverse(nested);
  std::vector<HssSolver::Row> rows(nested.size);
  for (int update = 1; update < 6; ++update) {  // each update changes only some rows, to test reuse of the factor
    for (int i = 60 * update; i < 60 * update + 90; ++i) {
      rows[i] = {i % 7 > 0, 0.01 * update, i % 3 * 0.1};
      rows[m + i] = {i % 5 == update, 0.02, 0, i % 2 * 0.3};
    }
    ASSERT_TRUE(inverse.factor(rows));
    Vector found = x;
    inverse.solve(found);
    Vector z = x;
    for (int i = 0; i < nested.size; ++i) z[i] = rows[i].unknown ? found[i] : x[i];
    Vector values = z;
    for (int i = m; i < nested.size; ++i) values[i] += rows[i].link * z[i - m];
    const Vector b = a * values;
    for (int i = 0; i < nested.size; ++i) {
      const double product = b[i] + rows[i].shift * values[i];
      EXPECT_NEAR(rows[i].unknown ? product + rows[i].z_shift * z[i] : product, rows[i].unknown ? x[i] : found[i],
                  1e-6);
    }
  }
}

}  // namespace
}  // namespace sgbem
