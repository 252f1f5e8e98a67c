#include <array>
#include "solver/base/platform/vectorised.h"
#include "solver/base/range.h"
#include "solver/base/workspace.h"
#include "solver/contact/solvers/tableau_storage.h"

namespace sgbem {
namespace {

template <int rank>
[[gnu::always_inline]] inline void subtract_rank(const ConstMatrixView& a, const ConstMatrixView& b,
                                                 AlignedView& table) {
  const double* __restrict columns = a.data();
  const Eigen::Index rows = table.rows();
  const Eigen::Index stride = a.outerStride();
  for (Eigen::Index j = 0; j < table.cols(); ++j) {
    double* __restrict column = table.col(j).data();
    std::array<double, rank> factors{};
    for (int k = 0; k < rank; ++k) factors[k] = b(j, k);
    for (Eigen::Index i = 0; i < rows; ++i) {
      double value = column[i];
      for (int k = 0; k < rank; ++k) value -= columns[k * stride + i] * factors[k];
      column[i] = value;
    }
  }
}

/// Maximum rank of an update for which `subtract_outer` is faster than BLAS.
constexpr int max_unrolled_rank = 8;
/// Low-rank update: table -= a b'.
SGBEM_VECTORISED void subtract_outer(const ConstMatrixView& a, const ConstMatrixView& b, AlignedView& table) {
  Eigen::Index k = 0;
  for (; k + 4 <= a.cols(); k += 4) subtract_rank<4>(a.middleCols(k, 4), b.middleCols(k, 4), table);
  if (a.cols() - k == 3) subtract_rank<3>(a.rightCols(3), b.rightCols(3), table);
  if (a.cols() - k == 2) subtract_rank<2>(a.rightCols(2), b.rightCols(2), table);
  if (a.cols() - k == 1) subtract_rank<1>(a.rightCols(1), b.rightCols(1), table);
}

/// The tableau T maps each row's prescribed force or motion (its input x) to the other one (its unknown y). With every
/// node open, T is the flexibility. When the rows R change contact status, their new x and y are linear in the old x:
///
///     x'_R = X x,    y'_R = Y x,    and the other rows keep theirs.
///
/// Put Y in the rows R of T. Then split X into its columns R and the others O, and solve for the inputs that are no
/// longer prescribed, x_R = inv(X_R) (x'_R - X_O x_O). Substitution gives the new tableau:
///
///     T'_R = T_R inv(X_R),    T'_O = T_O - T'_R X_O    (columns).
///
/// The update costs 2 k (2m)^2 operations for k rows, against about (2m)^3 for a new factorisation. Without friction it
/// is the principal pivot transform; see M. J. Tsatsomeros, Linear Algebra and its Applications 307 (2000) 151-165.
class PivotedTableau final : public TableauStorage {
 public:
  explicit PivotedTableau(const Problem& problem)
      : problem_(problem),
        table_(aligned_view(buffer_, problem.scale.size(), problem.scale.size() + problem.springs.size())) {}
  PivotedTableau(const PivotedTableau&) = delete;

  void start(const Vector& compliance) override {
    const Matrix motions = problem_.contact.motions;
    const Eigen::Index n = compliance.size();
    table_.leftCols(n) = problem_.contact.flexibility.dense();
    table_.rightCols(motions.cols()) = motions;
    if (motions.size() > 0)
      table_.leftCols(n).noalias() += (motions * problem_.springs.cwiseInverse().asDiagonal()) * motions.transpose();
    table_.leftCols(n).diagonal() += compliance;
    table_.array().colwise() *= problem_.scale.array().inverse();
  }

  /// Pivots on `rows`. Column j of x (of y) gives pivot row j's new prescribed (unknown) force or motion as a linear
  /// form in the previously prescribed values.
  bool change(const std::vector<int>& rows, const RowInputs& before, const RowInputs& after) override {
    if (rows.empty()) return true;
    const Vector& coupling = after.coupling;
    using Eigen::indexing::all;
    const Eigen::Index k = count(rows);
    AlignedView workspace = aligned_view(workspace_, table_.cols(), 3 * k);
    auto x = workspace.middleCols(0, k).setZero();
    auto y = workspace.middleCols(k, k).setZero();
    for (int j = 0; j < k; ++j) {
      const int row = rows[j];
      const auto force = (after.is_constrained(row) ? y : x).col(j);
      add_force(before, row, 1, force);
      add_relative(before, row, (after.is_constrained(row) ? x : y).col(j));
      // A tangential row's force variable is shear force + coupling * normal force, so it changes with the coupling.
      if (const int node = row - problem_.contact.nodes(); node >= 0 && coupling[node] != before.coupling[node])
        add_force(before, node, coupling[node] - before.coupling[node], force);
      if (after.bond_stiffness[row] > 0) x.col(j) += after.bond_stiffness[row] * y.col(j);
    }
    Matrix inverse = x(rows, all).transpose();
    if (!invert(inverse)) return false;

    table_(rows, all) = y.transpose();
    auto old_columns = y.topRows(table_.rows());  // y has been copied into the table, so its storage can be reused
    auto new_columns = workspace.block(0, 2 * k, table_.rows(), k);
    old_columns = table_(all, rows);
    new_columns.noalias() = old_columns * inverse;
    subtract_from_other_columns(rows, new_columns, x);
    table_(all, rows) = new_columns;
    return true;
  }

  void multiply(const Vector& given, Vector& unknowns) const override {
    sparse_product(table_.leftCols(table_.rows()), given, unknowns);
  }
  ConstMatrixView anchor_response() const override { return table_.rightCols(problem_.springs.size()); }

 private:
  /// Adds `factor` times a row's force, as coefficients of the tableau's prescribed forces and motions, to `sum`.
  void add_force(const RowInputs& inputs, int row, double factor, Eigen::Ref<Vector> sum) const {
    if (inputs.is_constrained(row)) {
      sum += factor * table_.row(row).transpose();
    } else {
      sum[row] += factor;
      if (inputs.bond_stiffness[row] > 0) sum -= factor * inputs.bond_stiffness[row] * table_.row(row).transpose();
    }
  }

  /// Adds to `sum` the coefficients of a row's gap or slip in the tableau's independent (prescribed) variables.
  void add_relative(const RowInputs& inputs, int row, Eigen::Ref<Vector> sum) const {
    if (inputs.is_constrained(row)) {
      sum[row] += 1;
    } else {
      sum += table_.row(row).transpose();
    }
  }

  /// Subtracts a pivot's low-rank update from the non-pivot columns. The pivot columns are overwritten afterwards, so
  /// only long runs of them are skipped, since one large product is faster than many small ones.
  void subtract_from_other_columns(const std::vector<int>& rows, const ConstMatrixView& new_columns,
                                   const ConstMatrixView& inputs) {
    if (count(rows) <= max_unrolled_rank) return subtract_outer(new_columns, inputs, table_);
    constexpr int min_skipped_run = 16;  // minimum number of consecutive columns worth skipping
    const auto subtract = [&](Eigen::Index first, Eigen::Index end) {
      if (end == first) return;
      table_.middleCols(first, end - first).noalias() -=
          new_columns * inputs.middleRows(first, end - first).transpose();
    };
    Eigen::Index done = 0;
    for (int start = 0; start < count(rows);) {
      int length = 1;
      while (start + length < count(rows) && rows[start + length] == rows[start] + length) ++length;
      if (length >= min_skipped_run) {
        subtract(done, rows[start]);
        done = rows[start] + length;
      }
      start += length;
    }
    subtract(done, table_.cols());
  }

  const Problem& problem_;
  Matrix buffer_;
  AlignedView table_;  ///< the tableau: a column per prescribed value, then per rigid-motion spring's base
  Matrix workspace_;   ///< workspace for pivoting, kept to avoid allocations
};

}  // namespace

std::unique_ptr<TableauStorage> make_pivoted_tableau(const TableauStorage::Problem& problem) {
  return std::make_unique<PivotedTableau>(problem);
}

}  // namespace sgbem
