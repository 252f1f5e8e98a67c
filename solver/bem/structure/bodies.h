#pragma once

#include <memory>
#include <vector>

#include "solver/bem/structure/body_loads.h"
#include "solver/bem/structure/elastic_body.h"
#include "solver/bem/structure/structure.h"

namespace sgbem {

/// Returns the 2D vector of one node or element from a field that interleaves x and y.
template <typename Dense>
Vec2 vector_at(const Dense& field, Eigen::Index item, int column = 0) {
  return {field(2 * item, column), field(2 * item + 1, column)};
}

inline void add_at(Vector& field, Eigen::Index item, Vec2 value) {
  field[2 * item] += value.x;
  field[2 * item + 1] += value.y;
}

/// Converts a column that interleaves x and y to one 2D vector for each node or element.
inline std::vector<Vec2> to_vectors(const Matrix& column) {
  std::vector<Vec2> vectors(column.rows() / 2);
  for (Eigen::Index i = 0; i < count(vectors); ++i) vectors[i] = vector_at(column, i);
  return vectors;
}

/// The factored bodies, kept for reuse from one solve to the next.
struct BodyCache {
  std::vector<std::shared_ptr<const ElasticBody>> bodies;
  int factorisations = 0;  ///< the total number of bodies factored so far
};

/// Returns each body factored, or null for a rigid body. Reuses matching factorisations from `cache`, and then replaces
/// the cache's contents with the result. `progress` receives the completed fraction.
std::vector<std::shared_ptr<const ElasticBody>> factor_bodies(const Structure& structure, BodyCache& cache,
                                                              const ProgressCallback& progress);

/// All bodies of a structure, factored, with their responses to the load patterns (fixed spatial load distributions).
///
/// Every field is linear in the nodal contact forces, the free rigid-body motions, and the amplitudes of the load
/// patterns. A body's factorisation depends on which of its edges have contact tags, but not on the contact pairing.
class Bodies {
 public:
  /// The boundary solution. Each matrix has one column for each load case.
  struct Fields {
    Matrix displacement;
    Matrix reaction;     ///< the nodal support reactions
    Matrix traction;     ///< the mean traction on each element, from loads and supports but not from contact
    Matrix intensities;  ///< four values per body: body force x and y, centrifugal load, thermal strain
  };

  /// Linear functionals of the solution, one in each column. Their values are the sum of each matrix, transposed, times
  /// the nodal contact forces, the free rigid-body motions or the load amplitudes.
  struct Functionals {
    Matrix by_nodal_forces;
    Matrix by_motions;
    Matrix by_amplitudes;
  };

  Bodies(const Structure& structure, BodyCache& cache, const ProgressCallback& progress);

  const ElasticBody* elastic(int body) const { return factored[body].get(); }

  Fields recover(Matrix nodal_forces, const ConstMatrixView& motions, const ConstMatrixView& amplitudes) const;

  const Structure& structure;
  const std::vector<std::shared_ptr<const ElasticBody>> factored;  ///< one for each body; null for a rigid body
  const BodyLoads body_loads;
  Matrix load_displacement;  ///< column p: the nodal displacements due to spatial load pattern p at load factor 1

  /// The work conjugate of each load factor: a displacement for a force, a reaction for a prescribed displacement.
  Functionals conjugates;
  Functionals probes;  ///< the history outputs: displacements, rotations, forces and moments of tagged edges

  // The next three matrices have a row for each free rigid-body motion, and a column for each spatial load pattern.
  Matrix generalised_loads;  ///< the generalised force: the work of a unit load on a unit rigid-body motion
  Matrix load_sizes;         ///< the sum of the absolute nodal loads on the body that has the motion
  Matrix load_slacks;        ///< the sum of |nodal load| times the polygon's relative error (turning angle)^2 / 8

 private:
  void solve_patterns();
  void compute_generalised_loads();

  /// Applies `ElasticBody::solve` to every elastic body. On a rigid body, the reactions are minus the applied forces.
  void solve(Matrix& displacement, Matrix& force) const;

  Sparse reaction_tractions_;
  Matrix load_reaction_;
};

}  // namespace sgbem
