#include "solver/bem/operators.h"

#include <gtest/gtest.h>

#include "solver/bem/interior/interior.h"
#include "solver/bem/interior/points.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

const Material steel = Material::from_young(210000, 0.3, PlaneModel::strain);

/// Returns a square, a 5 degree wedge, a thin layer, a plate with a hole, and a hook with a strongly graded mesh.
std::vector<Shape> shapes() {
  std::vector<Drawing> drawings(5);
  add_rectangle(drawings[0], {0, 0}, {1, 1}, {"1", "1", "1", "1"}, 0.25);
  Pen(drawings[1], {0, 0}).line({10, 0}, "1", 1).line({10, 0.875}, "1", 1).close("1", 0.7);
  add_rectangle(drawings[2], {0, 0}, {100, 0.5}, {"1", "1", "1", "1"}, 11);
  add_rectangle(drawings[3], {-3, -2}, {3, 2}, {"1", "1", "1", "1"}, 1);
  add_circle(drawings[3], {1, 0}, 1.5, "2", 13);
  Pen(drawings[4], {0, 0})
      .line({5, 0}, "1", 1e-3, 2)
      .line({5, 5}, "1", 3)
      .line({0, 5}, "1", 2)
      .line({4, 4}, "1", 1)
      .line({4, 0.1}, "1", 1)
      .close("1", 1);
  std::vector<Shape> result;
  result.reserve(drawings.size());
  for (const Drawing& drawing : drawings) result.push_back(shape_of(make_mesh(read_outline(drawing), 25), 0));
  return result;
}

Matrix stiffness_of(const Shape& shape) {
  return Operators(shape, steel).reduce_to_stiffness().selfadjointView<Eigen::Lower>();
}

Vec2 uniform_displacement(Vec2 p) { return {1e-3 * p.x + 7e-4 * p.y + 0.01, -2e-4 * p.x - 5e-4 * p.y}; }

Stress uniform_stress() {
  const double g = steel.shear_modulus;
  const double lame = 2 * g * 0.3 / (1 - 2 * 0.3) * (1e-3 - 5e-4);
  return {lame + 2 * g * 1e-3, lame - 2 * g * 5e-4, lame, g * (7e-4 - 2e-4)};
}

Vec2 uniform_force(const Shape& shape, int element) {
  const Stress s = uniform_stress();
  const Vec2 n = -left(shape.along(element));
  return {s.xx * n.x + s.xy * n.y, s.xy * n.x + s.yy * n.y};
}

TEST(Operators, HaveExactlyThreeRigidModes) {
  for (const Shape& shape : shapes()) {
    const Matrix s = stiffness_of(shape) / steel.shear_modulus;
    EXPECT_EQ(null_space(s, 1e-9).cols(), 3);
    Matrix rigid(s.rows(), 3);
    for (Eigen::Index i = 0; i < shape.size(); ++i)
      rigid.middleRows<2>(2 * i) << 1, 0, -shape.points[i].y, 0, 1, shape.points[i].x;
    EXPECT_LT((s * rigid).norm(), 1e-9 * rigid.norm());
    Matrix regularised = s + rigid * rigid.transpose();
    EXPECT_TRUE(cholesky(regularised));
  }
}

TEST(Operators, ReproduceUniformStrain) {
  for (const Shape& shape : shapes()) {
    Vector u(2 * shape.size());
    Vector expected = Vector::Zero(u.size());
    for (Eigen::Index i = 0; i < shape.size(); ++i) {
      const Vec2 force = uniform_force(shape, static_cast<int>(i));
      u.segment<2>(2 * i) << uniform_displacement(shape.points[i]).x, uniform_displacement(shape.points[i]).y;
      for (const Eigen::Index node : {i, Eigen::Index{shape.next[i]}})
        expected.segment<2>(2 * node) += Eigen::Vector2d(force.x, force.y) / 2;
    }
    EXPECT_LT((stiffness_of(shape) * u - expected).norm(), 1e-8 * expected.norm());
  }
}

/// Only the lower triangle is assembled. Reversing the node numbering computes the upper triangle independently.
TEST(Operators, AreSymmetric) {
  for (const Shape& shape : shapes()) {
    const int n = shape.size();
    Shape backwards;
    for (int i = n - 1; i >= 0; --i) {
      backwards.points.push_back(shape.points[i]);
      backwards.next.push_back(n - 1 - shape.next[i]);
    }
    const Matrix lower = stiffness_of(shape);
    const Matrix upper = stiffness_of(backwards);
    for (Eigen::Index i = 0; i < n; ++i) {
      for (Eigen::Index j = 0; j < i; ++j) {
        ASSERT_LT(
            (lower.block<2, 2>(2 * i, 2 * j).transpose() - upper.block<2, 2>(2 * (n - 1 - j), 2 * (n - 1 - i))).norm(),
            1e-9 * lower.norm());
      }
    }
  }
}

TEST(Interior, ReproducesUniformStrain) {
  for (const Shape& shape : shapes()) {
    std::vector<Vec2> points = interior_points(shape);
    points.push_back(shape.points[0] + 0.4 * shape.along(0) + 1e-3 * left(shape.along(0)));
    Interior::Boundary boundary;
    for (int i = 0; i < shape.size(); ++i) {
      boundary.displacement.push_back(uniform_displacement(shape.points[i]));
      boundary.tractions.push_back(uniform_force(shape, i) / norm(shape.along(i)));
    }
    boundary.fictitious = boundary.displacement;
    const Interior::Fields fields = Interior(shape, steel, PlaneModel::strain, points).evaluate(boundary);
    points.insert(points.begin(), shape.points.begin(), shape.points.end());
    const Stress exact = uniform_stress();
    for (int p = 0; p < count(points); ++p) {
      const Stress& s = fields.stress[p];
      ASSERT_LT(norm(fields.displacement[p] - uniform_displacement(points[p])), 1e-9);
      ASSERT_LT(
          std::abs(s.xx - exact.xx) + std::abs(s.yy - exact.yy) + std::abs(s.zz - exact.zz) + std::abs(s.xy - exact.xy),
          1e-6 * exact.xx);
    }
  }
}

}  // namespace
}  // namespace sgbem::test
