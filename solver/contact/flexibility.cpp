#include "solver/contact/flexibility.h"

#include "solver/core/thresholds.h"
#include "solver/hierarchy/sampling.h"

namespace sgbem {
namespace {

/// Of a node's own flexibility. Hard contact gives way by 1e-5 of that, and may be all that divides a force between two
/// nodes.
constexpr double tolerance = 1e-9;

}  // namespace

ContactFlexibility::ContactFlexibility(Matrix matrix) : dense_(std::move(matrix)), diagonal_(dense_.diagonal()) {}

ContactFlexibility::ContactFlexibility(const std::function<Matrix(const Matrix&)>& times,
                                       const std::vector<Vec2>& places, const Vector& local)
    : diagonal_(2 * local.size()) {
  std::vector<Box> boxes(places.size());
  for (int i = 0; i < count(places); ++i) boxes[i].add(places[i]);
  NestedMatrix matrix(ClusterTree(boxes, thresholds().leaf * 3 / 4));
  fill_from_products(times, local.replicate(2, 1), tolerance, matrix);
  for (const NestedMatrix::Part& part : matrix.parts) {
    if (!part.rows.empty()) diagonal_(part.rows) = part.block.diagonal();
  }
  nested_ = std::make_shared<const NestedMatrix>(std::move(matrix));
}

Vector ContactFlexibility::operator*(const Vector& force) const {
  return nested_ ? Vector(nested_->times(force)) : sparse_product(dense_, force);
}

}  // namespace sgbem
