#include <gtest/gtest.h>

#include "solver/base/hierarchy/partial_inverse.h"
#include "solver/base/hierarchy/sampling.h"

namespace sgbem {
namespace {

constexpr int m = 400;

/// Like the flexibility of a half-space.
Matrix logarithmic() {
  return Matrix::NullaryExpr(2 * m, 2 * m, [](Eigen::Index i, Eigen::Index j) {
    const auto apart = static_cast<double>(i % m - j % m);
    return i / m == j / m ? std::log(2 * m / (std::abs(apart) + 0.2)) : 0.2 * std::tanh(i < j ? apart : -apart);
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

TEST(NestedMatrix, ComesFromFewProductsAndIsSolvedForAnyRows) {
  const Matrix a = logarithmic();
  NestedMatrix nested(along_a_line());
  Eigen::Index products = 0;
  fill_from_products([&](const Matrix& x) -> Matrix { return products += x.cols(), a * x; }, Vector::Ones(nested.size),
                     1e-10, nested);
  EXPECT_LT(products, m);
  const Vector x = Vector::Random(nested.size);
  EXPECT_LT(largest(nested.times(x) - a * x), 1e-6);

  PartialInverse inverse(nested);
  std::vector<PartialInverse::Row> rows(nested.size);
  for (int round = 1; round < 6; ++round) {  // each changes a part, so that the rest of the factor is used again
    for (int i = 60 * round; i < 60 * round + 90; ++i) {
      rows[i] = {i % 7 > 0, 0.01 * round, i % 3 * 0.1};
      rows[m + i] = {i % 5 == round, 0.02, 0, i % 2 * 0.3};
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
      EXPECT_NEAR(rows[i].unknown ? product + rows[i].slack * z[i] : product, rows[i].unknown ? x[i] : found[i], 1e-6);
    }
  }
}

}  // namespace
}  // namespace sgbem
