#include "solver/base/hierarchy/partial_inverse.h"
#include "solver/contact/solvers/solved_form.h"

namespace sgbem {
namespace {

/// Factors the rows that are held or glued, in time that grows only like their number. A change of branch factors again
/// only the clusters around its node.
///
/// The factor lacks the rigid motions a, which would join all nodes. They follow from the anchors' shifts s and the
/// forces by a = s + G' f / springs, and the forces are linear in them.
class FactoredForm final : public SolvedForm {
 public:
  explicit FactoredForm(const Problem& problem) : problem_(problem), inverse_(*problem.contact.flexibility.nested()) {}

  void start(const Vector& compliance) override { compliance_ = compliance; }

  bool change(const std::vector<int>& /*rows*/, const Inputs& /*before*/, const Inputs& after) override {
    inputs_ = after;
    const int m = problem_.contact.nodes();
    rows_.clear();
    for (int row = 0; row < 2 * m; ++row) {
      const double bond = after.bonds[row];
      rows_.push_back({after.is_held(row) || bond > 0, compliance_[row], bond > 0 ? problem_.scale[row] / bond : 0,
                       row < m ? 0 : -after.coupling[row - m]});
    }
    if (!inverse_.factor(rows_)) return false;
    const Matrix& motions = problem_.contact.motions;
    by_anchors_ = unknowns_for(Matrix::Zero(motions.rows(), motions.cols()), motions);
    Matrix feedback = Matrix::Identity(motions.cols(), motions.cols());
    for (int k = 0; k < motions.cols(); ++k)
      feedback.col(k) -= stretch(Vector::Zero(motions.rows()), by_anchors_.col(k));
    if (!invert(feedback)) return false;
    by_anchors_ *= feedback;
    return true;
  }

  void multiply(const Vector& given, Vector& unknowns) const override {
    unknowns = unknowns_for(given, Vector::Zero(given.size()));
    unknowns += by_anchors_ * stretch(given, unknowns);
  }

  ConstMatrixView by_anchors() const override { return by_anchors_; }

 private:
  Vector stretch(const Vector& given, const Vector& unknowns) const {
    Vector force;
    inputs_.find_forces(given, unknowns, force);
    return (problem_.contact.motions.transpose() * force).cwiseQuotient(problem_.springs);
  }

  /// `moved` is added to the relative motion.
  Matrix unknowns_for(const Matrix& given, const Matrix& moved) const {
    Matrix values = given;
    for (int row = 0; row < count(rows_); ++row) {
      if (rows_[row].unknown)
        values.row(row) =
            (inputs_.is_held(row) ? problem_.scale[row] : rows_[row].slack) * given.row(row) - moved.row(row);
    }
    inverse_.solve(values);
    for (int row = 0; row < count(rows_); ++row) {
      if (!rows_[row].unknown) values.row(row) = (values.row(row) + moved.row(row)) / problem_.scale[row];
      if (inputs_.bonds[row] > 0) values.row(row) = (given.row(row) - values.row(row)) / inputs_.bonds[row];
    }
    return values;
  }

  const Problem& problem_;
  PartialInverse inverse_;
  Vector compliance_;
  Inputs inputs_;
  std::vector<PartialInverse::Row> rows_;
  Matrix by_anchors_;
};

}  // namespace

std::unique_ptr<SolvedForm> factored_form(const SolvedForm::Problem& problem) {
  return std::make_unique<FactoredForm>(problem);
}

}  // namespace sgbem
