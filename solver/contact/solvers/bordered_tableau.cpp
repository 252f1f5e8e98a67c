#include "solver/base/range.h"
#include "solver/contact/solvers/tableau_storage.h"

namespace sgbem {
namespace {

/// The equations are factorised again once more than this fraction of their rows differs from the factorised ones. The
/// responses to so many rows cost about as much as a factorisation.
constexpr double max_border_fraction = 1.0 / 8;
/// More products with the flexibility than this are faster as one of matrices, unless most forces are zero.
constexpr int max_single_products = 3;

/// Applies the tableau through the LU factors of the k closed, sticking and bonded rows, which take 2 k^3 / 3
/// operations against at least 4 k^3 for the explicit tableau. That suits a matrix that serves only a few solves.
///
/// A change of status in the rows R borders the factors. The solution is then one of the factorised equations, whose
/// inputs z in the rows R are chosen so that the new equations of those rows hold (the Woodbury identity).
class BorderedTableau final : public TableauStorage {
 public:
  explicit BorderedTableau(const Problem& problem) : problem_(problem), motions_(problem.contact.motions) {}

  void start(const Vector& compliance) override {
    compliance_ = compliance;
    factored_ = {};
  }

  bool change(const std::vector<int>& rows, const RowInputs& /*before*/, const RowInputs& after) override {
    inputs_ = after;
    std::vector<int> added = rows;
    std::erase_if(added, [&](int row) { return contains(border_, row); });
    if (factored_.constrained.size() == 0 ||
        count(border_) + count(added) > max_border_fraction * count(unknown_rows_)) {
      if (!factor()) return false;
    } else if (!extend_border(added)) {
      return false;
    }
    anchor_response_ = unknowns_of(factored_anchor_response_, Matrix::Zero(motions_.rows(), motions_.cols()));
    return true;
  }

  void multiply(const Vector& given, Vector& unknowns) const override {
    unknowns = unknowns_of(solve_factored(given, Matrix::Zero(given.size(), 1)), given);
  }

  ConstMatrixView anchor_response() const override { return anchor_response_; }

 private:
  /// Solutions, one in each column.
  struct Solutions {
    Matrix force;
    Matrix relative;  ///< divided by the rows' scales
  };

  /// Returns the factor of a row's scaled relative motion in its input.
  static double motion_factor(const RowInputs& inputs, int row) {
    return inputs.is_constrained(row) ? 1 : inputs.bond_stiffness[row];
  }

  /// Returns the scaled relative motions under `force`, with the bases of the springs at rest.
  Matrix relative_under(const Matrix& force) const {
    const Matrix& flexibility = problem_.contact.flexibility.dense();
    const bool is_full = force.cols() > max_single_products && 2 * count(unknown_rows_) > force.rows();
    Matrix sum = is_full ? Matrix(flexibility * force) : Matrix(force.rows(), force.cols());
    for (int j = 0; j < force.cols() && !is_full; ++j) sum.col(j) = sparse_product(flexibility, force.col(j));
    sum += compliance_.asDiagonal() * force;
    if (motions_.size() > 0)
      sum += motions_ * (problem_.springs.cwiseInverse().asDiagonal() * (motions_.transpose() * force));
    return problem_.scale.cwiseInverse().asDiagonal() * sum;
  }

  /// A slipping node's shear is its row's force variable, minus the coupling times its normal force.
  Matrix forces_of(Matrix variables) const {
    const Eigen::Index m = factored_.coupling.size();
    variables.bottomRows(m) -= factored_.coupling.asDiagonal() * variables.topRows(m);
    return variables;
  }

  bool factor() {
    factored_ = inputs_;
    border_.clear();
    const int m = problem_.contact.nodes();
    unknown_rows_.clear();
    for (int row = 0; row < 2 * m; ++row) {
      if (motion_factor(factored_, row) > 0) unknown_rows_.push_back(row);
    }
    const int k = count(unknown_rows_);
    const Matrix& flexibility = problem_.contact.flexibility.dense();
    Vector weights(k);
    for (int i = 0; i < k; ++i)
      weights[i] = motion_factor(factored_, unknown_rows_[i]) / problem_.scale[unknown_rows_[i]];
    Matrix equations(k, k);
    Matrix resultants(k, motions_.cols());
    Vector column;
    for (int j = 0; j < k; ++j) {
      const int row = unknown_rows_[j];
      column = flexibility.col(row);
      column[row] += compliance_[row];
      resultants.row(j) = motions_.row(row);
      if (const double coupling = row < m ? factored_.coupling[row] : 0; coupling != 0) {
        column -= coupling * flexibility.col(m + row);
        column[m + row] -= coupling * compliance_[m + row];
        resultants.row(j) -= coupling * motions_.row(m + row);
      }
      for (int i = 0; i < k; ++i) equations(i, j) = weights[i] * column[unknown_rows_[i]];
      if (!factored_.is_constrained(row)) equations(j, j) += 1;
    }
    if (resultants.size() > 0) {
      const Matrix jumps = weights.asDiagonal() * motions_(unknown_rows_, Eigen::indexing::all);
      equations.noalias() += Matrix(jumps * problem_.springs.cwiseInverse().asDiagonal()) * resultants.transpose();
    }
    if (!factors_.factor(std::move(equations))) return false;
    border_response_ = {Matrix(2 * m, 0), Matrix(2 * m, 0)};
    factored_anchor_response_ = solve_factored(Matrix::Zero(motions_.rows(), motions_.cols()),
                                               problem_.scale.cwiseInverse().asDiagonal() * motions_);
    return true;
  }

  /// Solves the factorised equations. `rigid_jumps` are the scaled relative motions from the springs' bases.
  Solutions solve_factored(const Matrix& given, const Matrix& rigid_jumps) const {
    Matrix variables = given;
    variables(unknown_rows_, Eigen::indexing::all).setZero();
    Matrix relative = rigid_jumps;
    if (!variables.isZero(0)) relative += relative_under(forces_of(variables));
    Matrix own(count(unknown_rows_), given.cols());
    for (int i = 0; i < own.rows(); ++i) {
      const int row = unknown_rows_[i];
      own.row(i) = given.row(row) - motion_factor(factored_, row) * relative.row(row);
    }
    factors_.solve(own);
    variables(unknown_rows_, Eigen::indexing::all) = own;
    Matrix force = forces_of(std::move(variables));
    relative = rigid_jumps + relative_under(force);
    return {std::move(force), std::move(relative)};
  }

  /// Returns the force variable of a row, with the present coupling, in each solution.
  Eigen::RowVectorXd force_variable(const Solutions& solutions, int row) const {
    const int node = row - problem_.contact.nodes();
    if (node < 0) return solutions.force.row(row);
    return solutions.force.row(row) + inputs_.coupling[node] * solutions.force.row(node);
  }

  /// Returns the values that the solutions give to the present inputs of the border's rows.
  Matrix border_inputs(const Solutions& solutions) const {
    Matrix values(count(border_), solutions.force.cols());
    for (int i = 0; i < values.rows(); ++i) {
      values.row(i) = motion_factor(inputs_, border_[i]) * solutions.relative.row(border_[i]);
      if (!inputs_.is_constrained(border_[i])) values.row(i) += force_variable(solutions, border_[i]);
    }
    return values;
  }

  bool extend_border(const std::vector<int>& added) {
    const Matrix zero = Matrix::Zero(motions_.rows(), count(added));
    Matrix units = zero;
    for (int j = 0; j < count(added); ++j) units(added[j], j) = 1;
    const Solutions responses = solve_factored(units, zero);
    border_.insert(border_.end(), added.begin(), added.end());
    for (Matrix Solutions::*const part : {&Solutions::force, &Solutions::relative}) {
      (border_response_.*part).conservativeResize(Eigen::NoChange, count(border_));
      (border_response_.*part).rightCols(count(added)) = responses.*part;
    }
    return border_factors_.factor(border_inputs(border_response_));
  }

  /// Corrects solutions of the factorised equations for the border, and returns their unknowns.
  Matrix unknowns_of(Solutions solutions, const Matrix& given) const {
    if (!border_.empty() && given.size() > 0) {
      Matrix corrections = given(border_, Eigen::indexing::all) - border_inputs(solutions);
      border_factors_.solve(corrections);
      solutions.force.noalias() += border_response_.force * corrections;
      solutions.relative.noalias() += border_response_.relative * corrections;
    }
    const Eigen::Index m = inputs_.coupling.size();
    solutions.force.bottomRows(m) += inputs_.coupling.asDiagonal() * solutions.force.topRows(m);
    return inputs_.constrained.asDiagonal() * solutions.force +
           (1 - inputs_.constrained.array()).matrix().asDiagonal() * solutions.relative;
  }

  const Problem& problem_;
  const Matrix motions_;
  Vector compliance_;
  RowInputs inputs_;               ///< the present ones
  RowInputs factored_;             ///< those of the factorised equations; empty before the first factorisation
  std::vector<int> unknown_rows_;  ///< the rows whose force is not prescribed in those equations
  LuFactorisation factors_;
  Solutions factored_anchor_response_;
  std::vector<int> border_;    ///< the rows that have changed since the factorisation
  Solutions border_response_;  ///< of the factorised equations to a unit input in each of those rows
  LuFactorisation border_factors_;
  Matrix anchor_response_;
};

}  // namespace

std::unique_ptr<TableauStorage> make_bordered_tableau(const TableauStorage::Problem& problem) {
  return std::make_unique<BorderedTableau>(problem);
}

}  // namespace sgbem
