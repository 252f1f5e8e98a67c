#include "solver/base/hierarchy/hss_solver.h"
#include "solver/contact/solvers/tableau_storage.h"

namespace sgbem {
namespace {

/// Factorises the equations of the closed, sticking and bonded components hierarchically, in time linear in their
/// number. A change of contact status refactorises only the clusters that contain the node.
///
/// The rigid motions a would couple all nodes, so they are kept out of the factorisation. With the base displacements s
/// of their regularising springs and the contact resultants G' f, a = s + G' f / springs, where f is linear in a.
class FactoredTableau final : public TableauStorage {
 public:
  explicit FactoredTableau(const Problem& problem)
      : problem_(problem), inverse_(*problem.contact.flexibility.nested()) {}

  void start(const Vector& compliance) override { compliance_ = compliance; }

  bool change(const std::vector<int>& /*rows*/, const RowInputs& /*before*/, const RowInputs& after) override {
    inputs_ = after;
    const int m = problem_.contact.nodes();
    rows_.clear();
    for (int row = 0; row < 2 * m; ++row) {
      const double bond = after.bond_stiffness[row];
      rows_.push_back({after.is_constrained(row) || bond > 0, compliance_[row],
                       bond > 0 ? problem_.scale[row] / bond : 0, row < m ? 0 : -after.coupling[row - m]});
    }
    if (!inverse_.factor(rows_)) return false;
    const Matrix motions = problem_.contact.motions;
    anchor_response_ = unknowns_for(Matrix::Zero(motions.rows(), motions.cols()), motions);
    Matrix feedback = Matrix::Identity(motions.cols(), motions.cols());
    for (int k = 0; k < motions.cols(); ++k)
      feedback.col(k) -= spring_extensions(Vector::Zero(motions.rows()), anchor_response_.col(k));
    if (!invert(feedback)) return false;
    anchor_response_ *= feedback;
    return true;
  }

  void multiply(const Vector& given, Vector& unknowns) const override {
    unknowns = unknowns_for(given, Vector::Zero(given.size()));
    unknowns += anchor_response_ * spring_extensions(given, unknowns);
  }

  ConstMatrixView anchor_response() const override { return anchor_response_; }

 private:
  /// Returns the extension of each rigid motion's regularising spring: the contact resultant over the stiffness.
  Vector spring_extensions(const Vector& given, const Vector& unknowns) const {
    Vector force;
    inputs_.find_forces(given, unknowns, force);
    return (problem_.contact.motions.transpose() * force).cwiseQuotient(problem_.springs);
  }

  /// Solves for the forces and motions not prescribed. `rigid_jumps` are the gaps and slips due to rigid-body motion.
  Matrix unknowns_for(const Matrix& given, const Matrix& rigid_jumps) const {
    Matrix values = given;
    for (int row = 0; row < count(rows_); ++row) {
      if (rows_[row].unknown)
        values.row(row) = (inputs_.is_constrained(row) ? problem_.scale[row] : rows_[row].z_shift) * given.row(row) -
                          rigid_jumps.row(row);
    }
    inverse_.solve(values);
    for (int row = 0; row < count(rows_); ++row) {
      if (!rows_[row].unknown) values.row(row) = (values.row(row) + rigid_jumps.row(row)) / problem_.scale[row];
      if (inputs_.bond_stiffness[row] > 0)
        values.row(row) = (given.row(row) - values.row(row)) / inputs_.bond_stiffness[row];
    }
    return values;
  }

  const Problem& problem_;
  HssSolver inverse_;
  Vector compliance_;
  RowInputs inputs_;
  std::vector<HssSolver::Row> rows_;
  Matrix anchor_response_;
};

}  // namespace

std::unique_ptr<TableauStorage> make_factored_tableau(const TableauStorage::Problem& problem) {
  return std::make_unique<FactoredTableau>(problem);
}

}  // namespace sgbem
