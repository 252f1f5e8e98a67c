#pragma once

#include "solver/base/heartbeat.h"
#include "solver/bem/solid/structure.h"

namespace sgbem::solid {

/// The stiffness of an elastic body, and its factors under its supports.
class ElasticBody {
 public:
  /// `gaps` has each node's distance from contact. `same_shape` is a body whose stiffness can be taken over, or null.
  ElasticBody(const Structure& structure, int body, const std::vector<double>& gaps, const ElasticBody* same_shape,
              const ProgressCallback& report);

  /// Whether a body has this one's elements and material, and whether it also has its supports.
  bool has_shape_of(const Structure& structure, int body) const;
  bool has_supports_of(const Structure& structure, int body) const;

  /// Returns the nodal forces that hold displacements.
  Matrix forces(const Sparse& displacements) const { return *stiffness_ * displacements; }
  Matrix forces(const Matrix& displacements) const { return *stiffness_ * displacements; }

  /// Returns the displacements under nodal forces. Under balanced forces, they have no part of a free rigid motion.
  Matrix displacements(const Matrix& forces) const;

  /// Returns A' F B for the flexibility F. It is fast if both have forces only near contact.
  Matrix flexibility(const Sparse& a, const Sparse& b) const;

  /// Returns the bytes that a body keeps, and those that it needs at most while it is made.
  static std::array<double, 2> bytes(const Structure& structure, int body);

 private:
  std::vector<double> shape_;
  std::shared_ptr<const Matrix> stiffness_;
  Sparse given_basis_;
  Sparse reduction_;  ///< the transposed basis, with the unknowns nearest to contact last
  Matrix factor_;
};

/// The bodies of the last solve.
struct BodyCache {
  std::vector<std::shared_ptr<const ElasticBody>> bodies;
  int factorisations = 0;
};

}  // namespace sgbem::solid
