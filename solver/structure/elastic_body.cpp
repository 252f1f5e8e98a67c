#include "solver/structure/elastic_body.h"

#include "solver/bem/operators.h"
#include "solver/core/error.h"

namespace sgbem {
namespace {

void factor(const MatrixView& stiffness) {
  if (cholesky(stiffness)) return;
  throw Error(
      "its stiffness is singular. Check that its supports are not all but parallel, and that no part of it "
      "hangs on a single point or is thinner than a millionth of its length.");
}

}  // namespace

ElasticBody::ElasticBody(Input input, const Reporter& report) : input_(std::move(input)) {
  const BlasThreads threads(Eigen::Index{2} * input_.shape.size());
  order_dofs();
  stiffness_ = in_dofs(Operators(input_.shape, input_.material, [&](double fraction) {
                         report(0.1 * fraction);
                       }).reduce_to_stiffness([&](double fraction) { report(std::lerp(0.1, 0.85, fraction)); }));
  if (input_.grip_motions.empty())
    add_gram(gather(anchors(), 0, free_).transpose(), stiffness_.topLeftCorner(free_, free_));
  factor(stiffness_.topLeftCorner(free_, free_));
  if (!input_.grip_motions.empty()) free_grips();
  reduce_to_contact();
}

void ElasticBody::order_dofs() {
  const auto add = [&](int node, bool prescribed) {
    const Restraint& restraint = input_.restraints[node];
    if (restraint.rank == 1) {
      dofs_.push_back({node, prescribed ? restraint.direction : left(restraint.direction)});
    } else if ((restraint.rank == 2) == prescribed) {
      dofs_.insert(dofs_.end(), {{node, {1, 0}}, {node, {0, 1}}});
    }
  };
  for (const bool in_contact : {false, true}) {
    first_in_contact_ = count(dofs_);
    for (int node = 0; node < input_.shape.size(); ++node) {
      if (input_.in_contact[node] == in_contact) add(node, false);
    }
  }
  free_ = count(dofs_);
  for (int node = 0; node < input_.shape.size(); ++node) add(node, true);
}

Matrix ElasticBody::in_dofs(const ConstMatrixView& stiffness) const {
  const int n = count(dofs_);
  Matrix result = large_matrix(n, n);
#pragma omp parallel for schedule(dynamic, 16) if (BlasThreads::pays(n))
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

/// A column a for each free motion, so that a a' is a spring on its mean. Balanced forces do not stretch that spring,
/// so it changes no result.
Matrix ElasticBody::anchors() const {
  Matrix means(2 * input_.shape.size(), count(input_.motions));
  for (int k = 0; k < means.cols(); ++k) {
    for (int i = 0; i < means.rows(); ++i)
      means(i, k) = input_.weights[i / 2] * input_.motions[k].at(input_.shape.points[i / 2])[i % 2];
  }
  return std::sqrt(input_.material.shear_modulus * input_.shape.girth(input_.shape.centre())) * means;
}

void ElasticBody::free_grips() {
  grip_shapes_ = grip_reactions_ = Matrix::Zero(Eigen::Index{2} * input_.shape.size(), count(input_.grip_motions));
  for (int k = 0; k < grip_shapes_.cols(); ++k) {
    const auto& [nodes, motion] = input_.grip_motions[k];
    for (const int node : nodes) {
      for (const int axis : {0, 1}) grip_shapes_(2 * node + axis, k) = motion.at(input_.shape.points[node])[axis];
    }
  }
  grip_displacements_ = grip_shapes_;
  solve_held(grip_displacements_, grip_reactions_);
  Matrix stiffness = grip_shapes_.transpose() * grip_reactions_;
  add_gram(anchors().transpose() * grip_displacements_, stiffness);
  factor(stiffness);
  for (Matrix* columns : {&grip_shapes_, &grip_displacements_, &grip_reactions_}) {
    Matrix rows = columns->transpose();
    solve_lower(stiffness, rows);
    *columns = rows.transpose();
  }
}

/// The contact degrees of freedom come last, so the end of the factor is the factor of their Schur complement.
void ElasticBody::reduce_to_contact() {
  const int n = free_ - first_in_contact_;
  const Matrix inverse = inverse_from_cholesky(stiffness_.block(first_in_contact_, first_in_contact_, n, n));
  std::vector<int> source;
  std::vector<double> cosine;
  for (int i = 0; i < n; ++i) {
    const auto& [node, direction] = dofs_[first_in_contact_ + i];
    for (const int axis : {0, 1}) {
      if (direction[axis] == 0) continue;
      contact_components_.push_back(static_cast<int>(2 * node + axis));
      source.push_back(i);
      cosine.push_back(direction[axis]);
    }
  }
  for (int i = 0; i < grip_shapes_.rows(); ++i) {
    if (input_.in_contact[i / 2] && !grip_shapes_.row(i).isZero(0)) contact_components_.push_back(i);
  }
  contact_flexibility_ = large_matrix(count(contact_components_), count(contact_components_));
  if (count(contact_components_) > count(source)) contact_flexibility_.setZero();
  for (int j = 0; j < count(source); ++j) {
    for (int i = 0; i < count(source); ++i)
      contact_flexibility_(i, j) = cosine[i] * inverse(source[i], source[j]) * cosine[j];
  }
  if (input_.grip_motions.empty()) return;
  const Matrix moved = grip_displacements_(contact_components_, Eigen::all);
  contact_flexibility_.noalias() += moved * moved.transpose();
}

Matrix ElasticBody::gather(const ConstMatrixView& nodal, int first, int end) const {
  Matrix values(end - first, nodal.cols());
  for (Eigen::Index c = 0; c < nodal.cols(); ++c) {
    for (int i = first; i < end; ++i) {
      const auto& [node, direction] = dofs_[i];
      values(i - first, c) = dot(direction, {nodal(2 * node, c), nodal(2 * node + 1, c)});
    }
  }
  return values;
}

void ElasticBody::scatter(const Matrix& values, int first, MatrixView nodal) const {
  for (Eigen::Index c = 0; c < values.cols(); ++c) {
    for (int i = 0; i < values.rows(); ++i) {
      const auto& [node, direction] = dofs_[first + i];
      nodal(2 * node, c) += direction.x * values(i, c);
      nodal(2 * node + 1, c) += direction.y * values(i, c);
    }
  }
}

Matrix ElasticBody::forces_for(const ConstMatrixView& displacement) const {
  const int held = count(dofs_) - free_;
  const auto factor = stiffness_.topLeftCorner(free_, free_).triangularView<Eigen::Lower>();
  const auto coupling = stiffness_.bottomLeftCorner(held, free_);
  const Matrix of_free = gather(displacement, 0, free_);
  const Matrix of_held = gather(displacement, free_, count(dofs_));
  Matrix on_free = coupling.transpose() * of_held;
  if (free_ > 0) on_free += factor * Matrix(factor.transpose() * of_free);
  if (input_.grip_motions.empty()) {
    const Matrix springs = gather(anchors(), 0, free_);
    on_free -= springs * (springs.transpose() * of_free);
  }
  Matrix force = Matrix::Zero(displacement.rows(), displacement.cols());
  scatter(on_free, 0, force);
  if (held > 0)
    scatter(coupling * of_free + stiffness_.bottomRightCorner(held, held).selfadjointView<Eigen::Lower>() * of_held,
            free_, force);
  return force;
}

void ElasticBody::solve(MatrixView displacement, MatrixView force) const {
  solve_held(displacement, force);
  if (input_.grip_motions.empty()) return;
  const Matrix motions = -grip_shapes_.transpose() * force;
  displacement.noalias() += grip_displacements_ * motions;
  force.noalias() += grip_reactions_ * motions;
}

void ElasticBody::solve_held(MatrixView displacement, MatrixView force) const {
  const int n = count(dofs_);
  const int held = n - free_;
  const auto coupling = stiffness_.bottomLeftCorner(held, free_);
  Matrix unknown = gather(force, 0, free_);
  Matrix reaction = -gather(force, free_, n);
  const Matrix prescribed = gather(displacement, free_, n);
  if (!prescribed.isZero(0)) {
    unknown.noalias() -= coupling.transpose() * prescribed;
    reaction.noalias() += stiffness_.bottomRightCorner(held, held).selfadjointView<Eigen::Lower>() * prescribed;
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

}  // namespace sgbem
