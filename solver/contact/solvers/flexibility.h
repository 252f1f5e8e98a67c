#pragma once

#include <functional>
#include <memory>

#include "solver/base/dense.h"
#include "solver/base/vec2.h"

namespace sgbem {

struct NestedMatrix;

/// The bodies' flexibility C at the contact nodes: their jumps under a unit force on each.
class ContactFlexibility {
 public:
  ContactFlexibility() = default;
  ContactFlexibility(Matrix matrix);  // NOLINT(google-explicit-constructor)

  /// Compressed, from its products `times`. `places` and `local` are by node; see `ContactOperator`. It may
  /// keep `times`.
  ContactFlexibility(const std::function<Matrix(const Matrix&)>& times, const std::vector<Vec2>& places,
                     const Vector& local);

  Vector operator*(const Vector& force) const;
  const Vector& diagonal() const { return diagonal_; }

  /// One of the two is empty.
  const Matrix& dense() const { return dense_; }
  const NestedMatrix* nested() const { return nested_.get(); }

 private:
  Matrix dense_;
  std::shared_ptr<const NestedMatrix> nested_;
  std::function<Matrix(const Matrix&)> exact_;  ///< the products, if the compressed matrix cannot be trusted with them
  Vector diagonal_;
};

}  // namespace sgbem
