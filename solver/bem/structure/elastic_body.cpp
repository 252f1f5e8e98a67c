#include "solver/bem/structure/elastic_body.h"

namespace sgbem {

ElasticBody::ElasticBody(Input input, const ProgressCallback& report) : input_(std::move(input)) {
  const Material plate{input_.material.shear_modulus * input_.shape.thickness, input_.material.poisson};
  Stiffness::Input constrained{input_.shape, plate, input_.restraints, input_.in_contact, motions(), springs()};
  if (!input_.grip_motions.empty()) constrained.motions = constrained.springs = Matrix(constrained.motions.rows(), 0);
  stiffness_ = (input_.compressed ? compressed_stiffness : dense_stiffness)(constrained, report);
  if (!input_.grip_motions.empty()) condense_grip_motions();
}

Matrix ElasticBody::motions() const {
  Matrix fields(2 * input_.shape.size(), count(input_.motions));
  for (int k = 0; k < fields.cols(); ++k) {
    for (int i = 0; i < fields.rows(); ++i) fields(i, k) = input_.motions[k].at(input_.shape.points[i / 2])[i % 2];
  }
  return fields;
}

/// Returns a column a for each free rigid-body motion, such that a a' is a spring on the body's mean of that motion. It
/// makes the stiffness nonsingular, and changes no result because self-equilibrated forces do not extend the spring.
Matrix ElasticBody::springs() const {
  Matrix means = motions();
  for (int i = 0; i < means.rows(); ++i) means.row(i) *= input_.weights[i / 2];
  return std::sqrt(input_.material.shear_modulus * input_.shape.circumference(input_.shape.centre())) * means;
}

void ElasticBody::condense_grip_motions() {
  grip_shapes_ = grip_reactions_ = Matrix::Zero(Eigen::Index{2} * input_.shape.size(), count(input_.grip_motions));
  for (int k = 0; k < grip_shapes_.cols(); ++k) {
    const auto& [nodes, motion] = input_.grip_motions[k];
    for (const int node : nodes) {
      for (const int axis : {0, 1}) grip_shapes_(2 * node + axis, k) = motion.at(input_.shape.points[node])[axis];
    }
  }
  grip_displacements_ = grip_shapes_;
  solve_with_fixed_grips(grip_displacements_, grip_reactions_);
  Matrix stiffness = grip_shapes_.transpose() * grip_reactions_;
  add_gram(springs().transpose() * grip_displacements_, stiffness);
  require_nonsingular(cholesky(stiffness));
  for (Matrix* columns : {&grip_shapes_, &grip_displacements_, &grip_reactions_}) {
    Matrix rows = columns->transpose();
    solve_lower(stiffness, rows);
    *columns = rows.transpose();
  }
}

void ElasticBody::solve(MatrixView displacement, MatrixView force) const {
  solve_with_fixed_grips(displacement, force);
  if (input_.grip_motions.empty()) return;
  const Matrix motions = -grip_shapes_.transpose() * force;
  displacement.noalias() += grip_displacements_ * motions;
  force.noalias() += grip_reactions_ * motions;
}

void ElasticBody::apply_flexibility(const std::vector<int>& components, MatrixView values, bool grips_fixed) const {
  if (grips_fixed || input_.grip_motions.empty()) return stiffness_->apply_flexibility(components, values);
  const Matrix grip_modes = grip_displacements_(components, Eigen::indexing::all);
  const Matrix motions = grip_modes.transpose() * values;
  stiffness_->apply_flexibility(components, values);
  values.noalias() += grip_modes * motions;
}

}  // namespace sgbem
