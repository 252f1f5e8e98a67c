#pragma once

#include <functional>
#include <memory>

#include "solver/base/dense.h"
#include "solver/base/vec2.h"

namespace sgbem {

struct HssMatrix;

/// One body's term in the flexibility.
struct BodyFlexibility {
  std::vector<int> nodes;    ///< the contact nodes on it, in ascending order
  std::vector<int> motions;  ///< its free rigid motions
  Matrix matrix;             ///< has the normal and then the tangential component of each node; zero if it is rigid
};

/// The bodies' flexibility matrix C: the displacement jumps at the contact nodes per unit contact force.
class ContactFlexibility {
 public:
  ContactFlexibility() = default;
  ContactFlexibility(Matrix matrix);  // NOLINT(google-explicit-constructor)

  ContactFlexibility(std::vector<BodyFlexibility> bodies, int nodes);

  /// Builds a hierarchically compressed flexibility from `product`, which multiplies by the exact matrix and may be
  /// retained. `positions` holds the nodes' positions and `local_flex` their indentations per unit nodal force.
  ContactFlexibility(const std::function<Matrix(const Matrix&)>& product, const std::vector<Vec2>& positions,
                     const Vector& local_flex);

  Vector operator*(const Vector& force) const;
  /// Returns the dense matrix of a flexibility that is compressed or stored by bodies.
  Matrix assembled() const;
  const Vector& diagonal() const { return diagonal_; }

  /// The flexibility matrix is stored dense, compressed or by bodies. The other forms are empty or null.
  const Matrix& dense() const { return dense_; }
  const HssMatrix* nested() const { return nested_.get(); }
  const std::vector<BodyFlexibility>& bodies() const { return bodies_; }

 private:
  Matrix dense_;
  std::vector<BodyFlexibility> bodies_;
  std::shared_ptr<const HssMatrix> nested_;
  std::function<Matrix(const Matrix&)> exact_;  ///< the exact product, set only if the compressed one is too inaccurate
  Vector diagonal_;
};

}  // namespace sgbem
