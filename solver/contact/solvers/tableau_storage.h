#pragma once

#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// Specifies for each node's normal and tangential equation (row) whether the force or the motion is prescribed.
struct RowInputs {
  Vector constrained;     ///< per row: 1 if the relative motion is prescribed, 0 if the force is
  Vector coupling;        ///< per node: c, where slip prescribes shear force + c * normal force
  Vector bond_stiffness;  ///< per row: an open or slipping bond's stiffness times the local flexibility

  bool is_constrained(Eigen::Index row) const { return constrained[row] != 0; }

  /// Computes the contact forces from each row's prescribed value, `given`, and its solved value, `unknowns`.
  template <typename Given, typename Unknowns>
  void find_forces(const Given& given, const Unknowns& unknowns, Vector& force) const {
    force = (1 - constrained.array()) * given.array() + (constrained - bond_stiffness).array() * unknowns.array();
    tangential_part(force) -= coupling.cwiseProduct(normal_part(force));
  }
};

/// Storage of a tableau: the linear map T from each row's prescribed force or motion, and the base displacements of the
/// rigid motions' springs, to the unknowns. Motions are divided by their row's scale, so that all values are forces.
class TableauStorage {
 public:
  struct Problem {
    const ContactOperator& contact;
    Vector scale;    ///< per row: the node's local flexibility
    Vector springs;  ///< per rigid motion: the stiffness of its regularising spring
  };

  virtual ~TableauStorage() = default;

  /// Initialises the tableau for the state in which every node is open, so that all forces are prescribed.
  virtual void start(const Vector& compliance) = 0;
  /// Updates the tableau in the `rows` whose prescribed quantity differs in `after`. Returns false if it is singular.
  [[nodiscard]] virtual bool change(const std::vector<int>& rows, const RowInputs& before, const RowInputs& after) = 0;

  virtual void multiply(const Vector& given, Vector& unknowns) const = 0;  ///< unknowns = tableau * given
  virtual ConstMatrixView anchor_response() const = 0;  ///< unknowns per unit shift of each spring's base
};

/// Creates storage that holds the tableau explicitly and updates it by pivoting. It requires a dense flexibility.
std::unique_ptr<TableauStorage> make_pivoted_tableau(const TableauStorage::Problem& problem);
/// Creates storage that applies the tableau through LU factors. It is faster to build than the explicit tableau, but
/// slower to use, and requires a dense flexibility too.
std::unique_ptr<TableauStorage> make_bordered_tableau(const TableauStorage::Problem& problem);
/// Creates storage that applies the tableau through a hierarchical factorisation. It requires a compressed flexibility.
std::unique_ptr<TableauStorage> make_factored_tableau(const TableauStorage::Problem& problem);

}  // namespace sgbem
