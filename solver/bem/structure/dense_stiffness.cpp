#include "solver/bem/operators.h"
#include "solver/bem/structure/stiffness.h"

namespace sgbem {
namespace {

/// Stores the boundary stiffness as a dense matrix, with the Cholesky factor of its unconstrained block.
class DenseStiffness final : public Stiffness {
 public:
  DenseStiffness(const Input& input, const ProgressCallback& report) {
    const BlasThreads threads(Eigen::Index{2} * input.shape.size());
    order_dofs(input);
    Operators operators(input.shape, input.material, [&](double fraction) { report(0.1 * fraction); });
    stiffness_ =
        in_dofs(operators.reduce_to_stiffness([&](double fraction) { report(std::lerp(0.1, 0.85, fraction)); }));
    springs_ = gather(input.springs, 0, free_);
    add_gram(springs_.transpose(), stiffness_.topLeftCorner(free_, free_));
    require_nonsingular(cholesky(stiffness_.topLeftCorner(free_, free_)));
  }

  void solve(MatrixView displacement, MatrixView force) const override {
    const int n = count(dofs_);
    const int fixed = n - free_;
    const auto coupling = stiffness_.bottomLeftCorner(fixed, free_);
    Matrix unknown = gather(force, 0, free_);
    Matrix reaction = -gather(force, free_, n);
    const Matrix prescribed = gather(displacement, free_, n);
    if (!prescribed.isZero(0)) {
      unknown.noalias() -= coupling.transpose() * prescribed;
      reaction.noalias() += stiffness_.bottomRightCorner(fixed, fixed).selfadjointView<Eigen::Lower>() * prescribed;
    }
    const int first = unknown.topRows(first_in_contact_).isZero(0) ? first_in_contact_ : 0;
    solve_lower(stiffness_.block(first, first, free_ - first, free_ - first), unknown.bottomRows(free_ - first));
    solve_upper(stiffness_.topLeftCorner(free_, free_), unknown);
    reaction.noalias() += coupling * unknown;
    displacement.setZero();
    scatter(unknown, 0, displacement);
    scatter(prescribed, free_, displacement);
    force.setZero();
    scatter(reaction, free_, force);
  }

  /// The contact unknowns are the last free ones, so the factor's trailing block is the factor of their Schur
  /// complement.
  void apply_flexibility(const std::vector<int>& components, MatrixView values) const override {
    std::vector<int> positions(dofs_.size(), -1);
    for (int k = 0; k < count(components); ++k) positions[components[k]] = k;
    Entries entries;
    for (int i = 0; i < free_; ++i) {
      for (const int axis : {0, 1}) {
        const int position = positions[2 * dofs_[i].node + axis];
        if (position >= 0 && dofs_[i].direction[axis] != 0) entries.push_back({i, position, dofs_[i].direction[axis]});
      }
    }
    const int first = entries.empty() ? free_ : entries.front().row;
    Matrix unknown = Matrix::Zero(free_ - first, values.cols());
    for (Eigen::Index c = 0; c < values.cols(); ++c) {
      for (const auto& [dof, position, cosine] : entries) unknown(dof - first, c) += cosine * values(position, c);
    }
    const auto factor = stiffness_.block(first, first, free_ - first, free_ - first);
    solve_lower(factor, unknown);
    solve_upper(factor, unknown);
    values.setZero();
    for (Eigen::Index c = 0; c < values.cols(); ++c) {
      for (const auto& [dof, position, cosine] : entries) values(position, c) += cosine * unknown(dof - first, c);
    }
  }

  Matrix apply_stiffness(const ConstMatrixView& displacement) const override {
    const int fixed = count(dofs_) - free_;
    const auto factor = stiffness_.topLeftCorner(free_, free_).triangularView<Eigen::Lower>();
    const auto coupling = stiffness_.bottomLeftCorner(fixed, free_);
    const Matrix u_free = gather(displacement, 0, free_);
    const Matrix u_fixed = gather(displacement, free_, count(dofs_));
    Matrix f_free = coupling.transpose() * u_fixed;
    if (free_ > 0) f_free += factor * Matrix(factor.transpose() * u_free);
    f_free -= springs_ * (springs_.transpose() * u_free);
    Matrix force = Matrix::Zero(displacement.rows(), displacement.cols());
    scatter(f_free, 0, force);
    if (fixed > 0)
      scatter(coupling * u_free + stiffness_.bottomRightCorner(fixed, fixed).selfadjointView<Eigen::Lower>() * u_fixed,
              free_, force);
    return force;
  }

 private:
  /// A degree of freedom: one node's displacement in one direction.
  struct Dof {
    Eigen::Index node;
    Vec2 direction;
  };

  void order_dofs(const Input& input) {
    const auto add = [&](int node, bool prescribed) {
      const Restraint& restraint = input.restraints[node];
      if (restraint.rank == 1) {
        dofs_.push_back({node, prescribed ? restraint.direction : left(restraint.direction)});
      } else if ((restraint.rank == 2) == prescribed) {
        dofs_.insert(dofs_.end(), {{node, {1, 0}}, {node, {0, 1}}});
      }
    };
    for (const bool in_contact : {false, true}) {
      first_in_contact_ = count(dofs_);
      for (int node = 0; node < input.shape.size(); ++node) {
        if (input.in_contact[node] == in_contact) add(node, false);
      }
    }
    free_ = count(dofs_);
    for (int node = 0; node < input.shape.size(); ++node) add(node, true);
  }

  Matrix in_dofs(const ConstMatrixView& stiffness) const {
    const int n = count(dofs_);
    Matrix result = large_matrix(n, n);
#pragma omp parallel for schedule(dynamic, 16) if (BlasThreads::worth_threading(n))
    for (int j = 0; j < n; ++j) {
      for (int i = j; i < n; ++i) {
        const bool below = dofs_[i].node >= dofs_[j].node;
        const auto& [row, a] = dofs_[below ? i : j];
        const auto& [column, b] = dofs_[below ? j : i];
        const double yx = stiffness(2 * row + 1, 2 * column);
        const double xy = row == column ? yx : stiffness(2 * row, 2 * column + 1);
        result(i, j) = a.x * (stiffness(2 * row, 2 * column) * b.x + xy * b.y) +
                       a.y * (yx * b.x + stiffness(2 * row + 1, 2 * column + 1) * b.y);
      }
    }
    return result;
  }

  Matrix gather(const ConstMatrixView& nodal, int first, int end) const {
    Matrix values(end - first, nodal.cols());
    for (Eigen::Index c = 0; c < nodal.cols(); ++c) {
      for (int i = first; i < end; ++i) {
        const auto& [node, direction] = dofs_[i];
        values(i - first, c) = dot(direction, {nodal(2 * node, c), nodal(2 * node + 1, c)});
      }
    }
    return values;
  }

  void scatter(const Matrix& values, int first, MatrixView nodal) const {
    for (Eigen::Index c = 0; c < values.cols(); ++c) {
      for (int i = 0; i < values.rows(); ++i) {
        const auto& [node, direction] = dofs_[first + i];
        nodal(2 * node, c) += direction.x * values(i, c);
        nodal(2 * node + 1, c) += direction.y * values(i, c);
      }
    }
  }

  std::vector<Dof> dofs_;  ///< ordered: free and not in contact, free and in contact, prescribed
  int first_in_contact_ = 0;
  int free_ = 0;
  Matrix springs_;    ///< the springs against free rigid-body motions, restricted to the free degrees of freedom
  Matrix stiffness_;  ///< the boundary stiffness's lower triangle; the free block holds its Cholesky factor
};

}  // namespace

std::unique_ptr<Stiffness> dense_stiffness(const Stiffness::Input& input, const ProgressCallback& report) {
  return std::make_unique<DenseStiffness>(input, report);
}

}  // namespace sgbem
