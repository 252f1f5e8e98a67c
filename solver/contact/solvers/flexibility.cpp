#include "solver/contact/solvers/flexibility.h"

#include "solver/base/hierarchy/sampling.h"
#include "solver/base/parts.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// Of a node's own flexibility. Hard contact gives way by 1e-5 of that, and may be all that divides a force between two
/// nodes.
constexpr double tolerance = 1e-9;

/// A body bends this many times as easily as it is dented if it is slender, as a coat is without its bond. The random
/// products then carry the rounding of huge deflections. They still give a good factor, but not the coat's true place.
constexpr double slender = 1e5;

}  // namespace

ContactFlexibility::ContactFlexibility(Matrix matrix) : dense_(std::move(matrix)), diagonal_(dense_.diagonal()) {}

ContactFlexibility::ContactFlexibility(const std::function<Matrix(const Matrix&)>& times,
                                       const std::vector<Vec2>& places, const Vector& local) {
  std::vector<Box> boxes(places.size());
  for (int i = 0; i < count(places); ++i) boxes[i].add(places[i]);
  NestedMatrix matrix(ClusterTree(boxes, thresholds().leaf * 3 / 4));
  fill_from_products(times, local.replicate(2, 1), tolerance, matrix);
  diagonal_ = matrix.diagonal();
  if (normal_part(diagonal_).cwiseQuotient(local).maxCoeff() > slender) exact_ = times;
  nested_ = std::make_shared<const NestedMatrix>(std::move(matrix));
}

Vector ContactFlexibility::operator*(const Vector& force) const {
  if (exact_) return exact_(force);
  return nested_ ? Vector(nested_->times(force)) : sparse_product(dense_, force);
}

}  // namespace sgbem
