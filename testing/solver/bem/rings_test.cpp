#include <gtest/gtest.h>

#include "solver/bem/operators.h"
#include "solver/bem/ring_kernels.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

const Material ring_steel = Material::from_young(210000, 0.3, PlaneModel::axisymmetric);

Shape shape_from(const Drawing& drawing) {
  return shape_of(make_model(read_shapes(drawing, 1000, true), {.plane_model = PlaneModel::axisymmetric}).mesh, 0);
}

/// Returns a cylinder, a 5 degree cone, a thin disc, a ring with a channel, a thin tube far from the axis, a hollow
/// sphere, a ring that touches the axis at a point, a plate with a pinhole, and a hook with a strongly graded mesh.
std::vector<Shape> sections() {
  std::vector<Drawing> drawings(9);
  const std::array<std::string, 4> tags{"1", "1", "1", "1"};
  add_rectangle(drawings[0], {0, 0}, {1, 1}, tags, 0.25);
  Pen(drawings[1], {0, 0}).line({0.875, 10}, "1", 1).line({0, 10}, "1", 0.3);
  add_rectangle(drawings[2], {0, 0}, {100, 0.5}, tags, 11);
  add_rectangle(drawings[3], {1, -2}, {7, 2}, tags, 1);
  add_circle(drawings[3], {5, 0}, 1.5, "2", 13);
  add_rectangle(drawings[4], {1000, 0}, {1000.2, 30}, tags, 2.3);
  Pen(drawings[5], {0, -2}).arc({}, pi, "1", 0.4);
  Pen(drawings[5], {0, -1}).arc({0, 0.3}, pi, "2", 0.3);
  Pen(drawings[6], {0, 0}).line({2, -1}, "1", 0.5).line({2, 1}, "1", 0.5).close("1", 0.7);
  add_rectangle(drawings[7], {1e-3, 0}, {5, 1}, tags, 1);
  Pen(drawings[8], {0, 0})
      .line({5, 0}, "1", 1e-3, 2)
      .line({5, 5}, "1", 3)
      .line({0, 5}, "1", 2)
      .line({4, 4}, "1", 1)
      .line({4, 0.1}, "1", 1)
      .close("1", 1);
  std::vector<Shape> result(drawings.size());
  std::transform(drawings.begin(), drawings.end(), result.begin(), shape_from);
  return result;
}

Matrix ring_stiffness_of(const Shape& shape) {
  return Operators(shape, ring_steel).reduce_to_stiffness().selfadjointView<Eigen::Lower>();
}

TEST(RingKernels, AreKelvinsSolutionSummedAroundTheAxis) {
  for (const auto& [a, c, dz] : {std::tuple{1.0, 1.1, 0.05}, {2.0, 0.3, -1.0}, {1e-3, 2e-3, 5.0}, {0.0, 1.0, 1.0}}) {
    constexpr int parts = 2000;
    Eigen::Matrix2d sum = Eigen::Matrix2d::Zero();
    for (int k = 0; k < parts; ++k) {
      const double angle = 2 * pi * k / parts;
      const Eigen::Matrix<double, 3, 2> at_y{{std::cos(angle), 0}, {std::sin(angle), 0}, {0, 1}};
      const Eigen::Vector3d r(c * std::cos(angle) - a, c * std::sin(angle), dz);
      const Eigen::Matrix3d kelvin = (1.8 * Eigen::Matrix3d::Identity() + r * r.transpose() / r.squaredNorm()) /
                                     (16 * pi * ring_steel.shear_modulus * 0.7 * r.norm());
      sum += 2 * pi / parts * (kelvin * at_y)(std::array{0, 2}, Eigen::all);
    }
    constexpr Lanes zero{};
    const RingKernels kernels(zero + a, zero + c, zero + c - a, zero + dz, ring_steel);
    for (int k = 0; k < 4; ++k) EXPECT_NEAR(kernels.values[k][0], sum(k), 1e-12 * sum.norm()) << a;
  }
}

TEST(RingOperators, HaveOneRigidMode) {
  for (const Shape& shape : sections()) {
    const Matrix s = ring_stiffness_of(shape) / (ring_steel.shear_modulus * shape.circumference(shape.centre()));
    EXPECT_EQ(null_space(s, 1e-10).cols(), 1);
    const Vector translation = Eigen::Vector2d(0, 1).replicate(shape.size(), 1);
    EXPECT_LT((s * translation).norm(), 1e-12 * s.norm());
    Matrix regularised = s + translation * translation.transpose();
    EXPECT_TRUE(cholesky(regularised));
  }
}

TEST(RingOperators, ReproduceUniformStrain) {
  for (const Shape& shape : sections()) {
    const Vec2 strain{1e-3, -5e-4};
    const double mean = ring_steel.lame() * (2 * strain.x + strain.y);
    const Vec2 stress = Vec2{mean, mean} + 2 * ring_steel.shear_modulus * strain;
    Vector u(2 * shape.size());
    Vector expected = Vector::Zero(u.size());
    for (int e = 0; e < shape.size(); ++e) {
      const Vec2 point = shape.points[e];
      const Vec2 normal = -left(shape.along(e));
      u.segment<2>(Eigen::Index{2} * e) << strain.x * shape.circumference(point) / (2 * pi), strain.y * point.y;
      for (const int end : {0, 1}) {
        expected.segment<2>(Eigen::Index{2} * (end == 0 ? e : shape.next[e])) +=
            shape.circumference(point + (1 + end) / 3.0 * shape.along(e)) / 2 *
            Eigen::Vector2d(stress.x * normal.x, stress.y * normal.y);
      }
    }
    EXPECT_LT((ring_stiffness_of(shape) * u - expected).norm(), 1e-6 * expected.norm()) << shape.size();
  }
}

/// Each pair of elements is integrated once. Reversing the numbering exchanges the inner and outer quadrature rules.
TEST(RingOperators, AreSymmetric) {
  for (const Shape& shape : sections()) {
    const int n = shape.size();
    Shape backwards{.axis = shape.axis};
    for (int i = n - 1; i >= 0; --i) {
      backwards.points.push_back(shape.points[i]);
      backwards.next.push_back(n - 1 - shape.next[i]);
    }
    Eigen::VectorXi order(2 * n);
    for (int i = 0; i < 2 * n; ++i) order[i] = 2 * (n - 1 - i / 2) + i % 2;
    const Matrix s = ring_stiffness_of(shape);
    EXPECT_LT((ring_stiffness_of(backwards)(order, order).transpose() - s).norm(), 1e-7 * s.norm());
  }
}

/// The 1e-4 is discretisation error: the tractions have a small resultant, and the two kernels differ by a constant.
TEST(RingOperators, TendToPlaneStrainFarFromTheAxis) {
  for (const double radius : {1e2, 1e4, 1e6}) {
    Drawing drawing;
    add_rectangle(drawing, {radius, 0}, {radius + 1, 2}, {"1", "1", "1", "1"}, 0.3);
    Shape shape = shape_from(drawing);
    const Matrix ring = ring_stiffness_of(shape) / (2 * pi * radius);
    shape.axis.reset();
    EXPECT_LT((ring - ring_stiffness_of(shape)).norm(), (1 / radius + 1e-4) * ring.norm()) << radius;
  }
}

}  // namespace
}  // namespace sgbem::test
