#pragma once

#include <functional>
#include <memory>

#include "solver/base/dense.h"
#include "solver/base/vec2.h"

namespace sgbem {

struct HssMatrix;

/// The bodies' flexibility matrix C: the displacement jumps at the contact nodes per unit contact force.
class ContactFlexibility {
 public:
  ContactFlexibility() = default;
  ContactFlexibility(Matrix matrix);  // NOLINT(google-explicit-constructor)

  /// Builds a hierarchically compressed flexibility from `product`, which multiplies by the exact matrix and may be
  /// retained. `positions` holds the nodes' positions and `local_flex` their indentations per unit nodal force.
  ContactFlexibility(const std::function<Matrix(const Matrix&)>& product, const std::vector<Vec2>& positions,
                     const Vector& local_flex);

  Vector operator*(const Vector& force) const;
  const Vector& diagonal() const { return diagonal_; }

  /// The flexibility matrix is stored either dense or compressed. The other form is empty or null.
  const Matrix& dense() const { return dense_; }
  const HssMatrix* nested() const { return nested_.get(); }

 private:
  Matrix dense_;
  std::shared_ptr<const HssMatrix> nested_;
  std::function<Matrix(const Matrix&)> exact_;  ///< the exact product, set only if the compressed one is too inaccurate
  Vector diagonal_;
};

}  // namespace sgbem
