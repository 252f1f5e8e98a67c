#pragma once

#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// Specifies which quantity is prescribed in each row; see the table at `Tableau`.
struct RowInputs {
  Vector constrained;     ///< per row: 1 if the relative motion is prescribed, 0 if the force is
  Vector coupling;        ///< per node: c in the tangential input Q + c P
  Vector bond_stiffness;  ///< per row: the bond stiffness in the row's input, times the row's scale

  bool is_constrained(Eigen::Index row) const { return constrained[row] != 0; }

  /// Computes the contact forces from the values of the inputs, `given`, and of the unknowns.
  template <typename Given, typename Unknowns>
  void find_forces(const Given& given, const Unknowns& unknowns, Vector& force) const {
    force = (1 - constrained.array()) * given.array() + (constrained - bond_stiffness).array() * unknowns.array();
    tangential_part(force) -= coupling.cwiseProduct(normal_part(force));
  }
};

/// Storage of a tableau: the linear map T from the inputs x and the displacements of the spring anchors to the unknowns
/// y. Relative motions are divided by their row's scale, so that all quantities are forces.
class TableauStorage {
 public:
  struct Problem {
    const ContactOperator& contact;
    Vector scale;    ///< per row: the node's local flexibility
    Vector springs;  ///< per rigid motion: the stiffness of its regularising spring
  };

  virtual ~TableauStorage() = default;

  /// Initialises T for the state in which every node is open, so that all forces are inputs.
  virtual void start(const Vector& compliance) = 0;
  /// Updates T for new inputs. `rows` lists where `before` and `after` differ. Returns false if the system is singular.
  [[nodiscard]] virtual bool change(const std::vector<int>& rows, const RowInputs& before, const RowInputs& after) = 0;

  virtual void multiply(const Vector& given, Vector& unknowns) const = 0;  ///< unknowns = T given
  virtual ConstMatrixView anchor_response() const = 0;  ///< the unknowns per unit anchor displacement
};

/// Creates storage that holds T explicitly and updates it by pivoting. It requires a dense flexibility.
std::unique_ptr<TableauStorage> make_pivoted_tableau(const TableauStorage::Problem& problem);
/// Creates storage that applies T through a hierarchical factorisation. It requires a compressed flexibility.
std::unique_ptr<TableauStorage> make_factored_tableau(const TableauStorage::Problem& problem);

}  // namespace sgbem
