#include "solver/bem/interior/interior.h"

#include <gtest/gtest.h>

#include "solver/bem/interior/points.h"
#include "testing/support/scoped_thresholds.h"
#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

Shape plate_with_hole() {
  Drawing drawing;
  add_rectangle(drawing, {0, 0}, {6, 4}, {"1", "1", "1", "1"}, 0.5);
  add_circle(drawing, {2, 2}, 1, "2", 20);
  return shape_of(make_mesh(read_outline(drawing), 25), 0);
}

TEST(Interior, PointsFillTheMaterialAndAvoidTheHole) {
  const std::vector<Vec2> points = interior_points(plate_with_hole());
  EXPECT_GT(points.size(), 50U);
  for (const Vec2 p : points)
    EXPECT_TRUE(p.x > 0.3 && p.x < 5.7 && p.y > 0.3 && p.y < 3.7 && norm(p - Vec2{2, 2}) > 1.2);
}

TEST(Interior, UniformStrainIsExactAndTheStressIsThatOfTheFictitiousDisplacement) {
  const Shape shape = plate_with_hole();
  const Material material{80, 0.25};  // Lame's constants are both 80
  const auto field = [](Vec2 p) { return Vec2{0.3 + 2 * p.x + p.y, 3 * p.x - p.y}; };
  const Stress exact{2 * 400, 2 * -80, 2 * 80, 2 * 320};
  Interior::Boundary boundary;
  for (int i = 0; i < shape.size(); ++i) {
    const Vec2 n = -left(unit(shape.along(i)));
    boundary.displacement.push_back(field(shape.points[i]));
    boundary.fictitious.push_back(2 * field(shape.points[i]));
    boundary.tractions.push_back({exact.xx * n.x + exact.xy * n.y, exact.xy * n.x + exact.yy * n.y});
  }
  const std::vector<Vec2> points = interior_points(shape);
  const Interior::Fields fields = Interior(shape, material, PlaneModel::strain, points).evaluate(boundary);
  for (int p = 0; p < count(points); ++p)
    EXPECT_LT(norm(fields.displacement[shape.size() + p] - field(points[p])), 1e-9);
  for (const Stress& stress : fields.stress) {
    for (const auto part : {&Stress::xx, &Stress::yy, &Stress::zz, &Stress::xy})
      EXPECT_NEAR(stress.*part, exact.*part, 1e-6);
  }
}

TEST(Interior, CompressedMatchesDenseUnderLargeRigidBodyMotion) {
  const Shape shape = plate_with_hole();
  Interior::Boundary boundary{.tractions = std::vector<Vec2>(shape.size())};
  for (const Vec2 p : shape.points) {
    boundary.displacement.push_back({std::sin(p.x * p.y), 100 + 20 * p.x + std::cos(p.y)});
    boundary.fictitious.push_back({1e4 + p.x * p.x, std::sin(p.x + p.y)});
  }
  const auto fields = [&](Thresholds values) {
    const ScopedThresholds guard(values);
    return Interior(shape, {80, 0.25}, PlaneModel::strain, interior_points(shape)).evaluate(boundary);
  };
  const Interior::Fields dense = fields(always_dense);
  const Interior::Fields compressed = fields(always_compressed);
  for (int p = 0; p < count(dense.stress); ++p) {
    EXPECT_LT(norm(compressed.displacement[p] - dense.displacement[p]), 1e-6);
    EXPECT_LT((compressed.stress[p] + -1.0 * dense.stress[p]).von_mises(), 1e-5 * 2000);
  }
}

}  // namespace
}  // namespace sgbem::test
