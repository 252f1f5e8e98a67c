#pragma once

#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// What each row's input is; see `Tableau`.
struct Inputs {
  Vector held;      ///< by row: 1 or 0
  Vector coupling;  ///< by node
  Vector bonds;     ///< by row: the spring in its input, times its scale

  bool is_held(Eigen::Index row) const { return held[row] != 0; }

  /// The contact forces, for values of the inputs and the unknowns.
  template <typename Given, typename Unknowns>
  void find_forces(const Given& given, const Unknowns& unknowns, Vector& force) const {
    force = (1 - held.array()) * given.array() + (held - bonds).array() * unknowns.array();
    tangential_part(force) -= coupling.cwiseProduct(normal_part(force));
  }
};

/// The numbers of a tableau: the unknowns y = T x by the inputs, and by the shifts of the anchors. Relative motions are
/// divided by their row's scale.
class SolvedForm {
 public:
  struct Problem {
    const ContactOperator& contact;
    Vector scale;
    Vector springs;  ///< on the rigid motions
  };

  SolvedForm() = default;
  SolvedForm(const SolvedForm&) = delete;
  SolvedForm& operator=(const SolvedForm&) = delete;
  virtual ~SolvedForm() = default;

  /// With every node open.
  virtual void start(const Vector& compliance) = 0;
  /// `rows` are those whose inputs differ. False if the equations are singular.
  [[nodiscard]] virtual bool change(const std::vector<int>& rows, const Inputs& before, const Inputs& after) = 0;

  virtual void multiply(const Vector& given, Vector& unknowns) const = 0;
  virtual ConstMatrixView by_anchors() const = 0;
};

/// T itself, for a dense flexibility.
std::unique_ptr<SolvedForm> pivoted_form(const SolvedForm::Problem& problem);
/// A factor that acts as T, for a compressed one.
std::unique_ptr<SolvedForm> factored_form(const SolvedForm::Problem& problem);

}  // namespace sgbem
