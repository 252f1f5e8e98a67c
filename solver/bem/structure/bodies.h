#pragma once

#include <memory>
#include <vector>

#include "solver/bem/structure/body_loads.h"
#include "solver/bem/structure/elastic_body.h"
#include "solver/bem/structure/structure.h"

namespace sgbem {

/// The vector of one node or element, in a field that has two rows for each of them.
template <typename Dense>
Vec2 vector_at(const Dense& field, Eigen::Index item, int column = 0) {
  return {field(2 * item, column), field(2 * item + 1, column)};
}

inline void add_at(Vector& field, Eigen::Index item, Vec2 value) {
  field[2 * item] += value.x;
  field[2 * item + 1] += value.y;
}

/// The same for all nodes or elements.
inline std::vector<Vec2> to_vectors(const Matrix& column) {
  std::vector<Vec2> vectors(column.rows() / 2);
  for (Eigen::Index i = 0; i < count(vectors); ++i) vectors[i] = vector_at(column, i);
  return vectors;
}

/// Factored bodies, kept from one solve to the next.
struct BodyCache {
  std::vector<std::shared_ptr<const ElasticBody>> bodies;
  int factorisations = 0;  ///< so far
};

/// By body; null for a rigid one. Takes the factors that it can from `cache`, and leaves its own there. `progress` gets
/// the fraction that is done.
std::vector<std::shared_ptr<const ElasticBody>> factor_bodies(const Structure& structure, BodyCache& cache,
                                                              const Reporter& progress);

/// All bodies of a structure, factored, with their answers to its load patterns.
///
/// Every field is linear in three things: the contact's forces on the nodes, the free rigid motions, and the amplitudes
/// of the load patterns. A body's factor depends on which of its edges have contact tags, but not on any pairing.
class Bodies {
 public:
  /// Each has a column for each case.
  struct Fields {
    Matrix displacement;
    Matrix reaction;  ///< of the supports, on the nodes
    Matrix traction;  ///< the elements' means, from loads and supports but not from contact
    Matrix levels;    ///< of the body loads
  };

  /// Numbers that are linear in the fields. Each matrix has a column for each number.
  struct Measures {
    Matrix by_nodal_forces;
    Matrix by_motions;
    Matrix by_amplitudes;
  };

  Bodies(const Structure& structure, BodyCache& cache, const Reporter& progress);

  const ElasticBody* elastic(int body) const { return factored[body].get(); }

  Fields recover(Matrix nodal_forces, const ConstMatrixView& motions, const ConstMatrixView& amplitudes) const;

  const Structure& structure;
  const std::vector<std::shared_ptr<const ElasticBody>> factored;  ///< by body; null for a rigid one
  const BodyLoads body_loads;
  Matrix load_displacement;  ///< nodal displacements by amplitudes

  /// What each amplitude does work on: a displacement for a force, and a reaction for a prescribed displacement.
  Measures conjugates;
  Measures probes;

  // Each has a row for each free motion, and a column for each amplitude.
  Matrix load_balance;  ///< the loads' work on the motion
  Matrix load_sizes;    ///< the sum of the sizes of the nodal loads on the motion's body
  Matrix load_slacks;   ///< the same, with each load times the fraction by which a curve and its polygon differ

 private:
  void solve_patterns();
  void measure_loads();

  /// As `ElasticBody::solve`, for all bodies.
  void solve(Matrix& displacement, Matrix& force) const;

  Sparse reaction_tractions_;
  Matrix load_reaction_;
};

}  // namespace sgbem
