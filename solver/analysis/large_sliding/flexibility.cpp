#include "solver/analysis/large_sliding/flexibility.h"

#include "solver/base/column_sums.h"
#include "solver/base/platform/vectorised.h"
#include "solver/bem/structure/memory_estimates.h"

namespace sgbem {
namespace {

/// The number of unit forces that are solved for together, which costs little more than a single one.
constexpr Eigen::Index block_size = 64;

SGBEM_VECTORISED void add_all(const std::vector<ScaledColumn>& columns, Eigen::Index rows, double* __restrict sum) {
  auto column = columns.begin();
  add_columns<8>([&] { return column == columns.end() ? ScaledColumn{} : *column++; }, rows, sum);
}

}  // namespace

Flexibility::Flexibility(const Structure& structure, const CorotationalFrames& body_frames,
                         std::vector<std::shared_ptr<const ElasticBody>> bodies)
    : mesh_(structure.model.mesh) {
  for (int b = 0; b < count(bodies); ++b) {
    if (!bodies[b]) continue;
    const Mesh::Body& range = structure.model.mesh.bodies[b];
    Body body{std::move(bodies[b]), b, body_frames.piece(b) != nullptr, Eigen::Index{2} * range.first_node,
              Eigen::Index{2} * range.nodes};
    for (Eigen::Index i = 0; i < body.size; ++i) {
      if (structure.supports.restraints[range.first_node + i / 2].rank > 0) body.supported.push_back(i);
    }
    if (caches_flexibility(structure.model.mesh, b)) body.blocks.resize(body.size / block_size + 1);
    body.forces = body.prescribed = Vector::Zero(body.size);
    body.response = {body.forces, body.forces};
    bodies_.push_back(std::move(body));
  }
}

void Flexibility::Body::solve(const MatrixView& displacement, const MatrixView& force) const {
  const BlasThreads threads(size / 2);
  if (clamped) return elastic->solve_with_fixed_grips(displacement, force);
  elastic->solve(displacement, force);
}

Matrix Flexibility::Body::apply_flexibility(const std::vector<int>& components, Matrix forces) const {
  elastic->apply_flexibility(components, forces, clamped);
  return forces;
}

const Flexibility::Block& Flexibility::Body::block_of(Eigen::Index component) const {
  Block& block = blocks[component / block_size];
  if (block.displacement.size() > 0) return block;
  const Eigen::Index start = component - component % block_size;
  block.displacement = Matrix::Zero(size, std::min(block_size, size - start));
  Matrix force = block.displacement;
  force.middleRows(start, force.cols()).setIdentity();
  solve(block.displacement, force);
  block.reaction = force(supported, Eigen::indexing::all);
  return block;
}

Flexibility::Response Flexibility::response_to_loads(const Vector& forces, const Vector& prescribed) const {
  Response all{Vector::Zero(forces.size()), Vector::Zero(forces.size())};
  for (const Body& body : bodies_) {
    if (body.forces != forces.segment(body.first, body.size) ||
        body.prescribed != prescribed.segment(body.first, body.size)) {
      body.forces = forces.segment(body.first, body.size);
      body.prescribed = prescribed.segment(body.first, body.size);
      body.response = {body.prescribed, body.forces};
      body.solve(body.response.displacement, body.response.reaction);
    }
    all.displacement.segment(body.first, body.size) = body.response.displacement;
    all.reaction.segment(body.first, body.size) = body.response.reaction;
  }
  return all;
}

void Flexibility::add_contact_response(const Vector& forces, Response& response) const {
  for (const Body& body : bodies_) {
    if (body.blocks.empty()) {
      Response own{Vector::Zero(body.size), forces.segment(body.first, body.size)};
      body.solve(own.displacement, own.reaction);
      response.displacement.segment(body.first, body.size) += own.displacement;
      response.reaction.segment(body.first, body.size) += own.reaction;
      continue;
    }
    Vector reaction = Vector::Zero(count(body.supported));
    std::vector<ScaledColumn> displacements;
    for (Eigen::Index i = 0; i < body.size; ++i) {
      const double force = forces[body.first + i];
      if (force == 0) continue;
      const Block& block = body.block_of(i);
      displacements.push_back({block.displacement.col(i % block_size).data(), force});
      reaction += force * block.reaction.col(i % block_size);
    }
    add_all(displacements, body.size, &response.displacement[body.first]);
    response.reaction.segment(body.first, body.size)(body.supported) += reaction;
  }
}

Matrix Flexibility::condensed(const Sparse& force_map) const {
  const std::vector<RestrictedForces> sides = restrict_to_bodies(mesh_, force_map);
  Matrix sum = Matrix::Zero(force_map.cols(), force_map.cols());
  for (const Body& body : bodies_) {
    const auto& [nodes, rows, components, forces] = sides[body.index];
    if (components.empty()) continue;
    Matrix flexibility(count(components), count(components));
    if (body.blocks.empty()) flexibility = body.apply_flexibility(components, flexibility.setIdentity());
    for (int j = 0; j < count(components) && !body.blocks.empty(); ++j) {
      const double* column = body.block_of(components[j]).displacement.col(components[j] % block_size).data();
      for (int i = 0; i < count(components); ++i) flexibility(i, j) = column[components[i]];
    }
    add_congruence(flexibility, forces, rows, sum);
  }
  return sum;
}

Matrix Flexibility::condensed(const std::vector<RestrictedForces>& sides, const Matrix& forces) const {
  using Eigen::indexing::all;
  Matrix sum = Matrix::Zero(forces.rows(), forces.cols());
  for (const Body& body : bodies_) {
    const RestrictedForces& side = sides[body.index];
    const Matrix own = forces(side.rows, all);
    sum(side.rows, all) += Matrix(side.forces.transpose() * body.apply_flexibility(side.components, side.forces * own));
  }
  return sum;
}

}  // namespace sgbem
