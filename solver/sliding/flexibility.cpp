#include "solver/sliding/flexibility.h"

#include "solver/core/blas.h"

namespace sgbem {
namespace {

/// Unit forces are solved for this many at a time, which takes little longer than one.
constexpr Eigen::Index block_size = 64;

}  // namespace

Flexibility::Flexibility(const Structure& structure, const Carriers& carriers,
                         std::vector<std::shared_ptr<const ElasticBody>> bodies) {
  for (int b = 0; b < count(bodies); ++b) {
    if (!bodies[b]) continue;
    const Mesh::Body& range = structure.model.mesh.bodies[b];
    Body body{std::move(bodies[b]), carriers.piece(b) != nullptr, Eigen::Index{2} * range.first_node,
              Eigen::Index{2} * range.nodes};
    for (Eigen::Index i = 0; i < body.size; ++i) {
      if (structure.supports.restraints[range.first_node + i / 2].rank > 0) body.supported.push_back(i);
    }
    body.blocks.resize(body.size / block_size + 1);
    body.forces = body.prescribed = Vector::Zero(body.size);
    body.answer = {body.forces, body.forces};
    bodies_.push_back(std::move(body));
  }
}

void Flexibility::Body::solve(const MatrixView& displacement, const MatrixView& force) const {
  const BlasThreads threads(size / 2);
  if (clamped) return elastic->solve_held(displacement, force);
  elastic->solve(displacement, force);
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

Flexibility::Answer Flexibility::to_loads(const Vector& forces, const Vector& prescribed) const {
  Answer all{Vector::Zero(forces.size()), Vector::Zero(forces.size())};
  for (const Body& body : bodies_) {
    if (body.forces != forces.segment(body.first, body.size) ||
        body.prescribed != prescribed.segment(body.first, body.size)) {
      body.forces = forces.segment(body.first, body.size);
      body.prescribed = prescribed.segment(body.first, body.size);
      body.answer = {body.prescribed, body.forces};
      body.solve(body.answer.displacement, body.answer.reaction);
    }
    all.displacement.segment(body.first, body.size) = body.answer.displacement;
    all.reaction.segment(body.first, body.size) = body.answer.reaction;
  }
  return all;
}

void Flexibility::add_contact(const Vector& forces, Answer& answer) const {
  for (const Body& body : bodies_) {
    Vector reaction = Vector::Zero(count(body.supported));
    for (Eigen::Index i = 0; i < body.size; ++i) {
      const double force = forces[body.first + i];
      if (force == 0) continue;
      const Block& block = body.block_of(i);
      answer.displacement.segment(body.first, body.size) += force * block.displacement.col(i % block_size);
      reaction += force * block.reaction.col(i % block_size);
    }
    answer.reaction.segment(body.first, body.size)(body.supported) += reaction;
  }
}

Matrix Flexibility::between(const Sparse& spread) const {
  Matrix sum = Matrix::Zero(spread.cols(), spread.cols());
  for (const Body& body : bodies_) {
    std::vector<Eigen::Index> components;
    std::vector<int> local(body.size, -1);
    Entries own;
    for (int column = 0; column < spread.cols(); ++column) {
      for (Sparse::InnerIterator force(spread, column); force; ++force) {
        const Eigen::Index i = force.row() - body.first;
        if (i < 0 || i >= body.size) continue;
        if (local[i] < 0) local[i] = count(components), components.push_back(i);
        own.push_back({local[i], column, force.value()});
      }
    }
    if (own.empty()) continue;
    Matrix flexibility(count(components), count(components));
    for (int j = 0; j < count(components); ++j)
      flexibility.col(j) = body.block_of(components[j]).displacement.col(components[j] % block_size)(components);
    const Sparse part = to_sparse(own, count(components), spread.cols());
    const Matrix moved = (flexibility * part).transpose();
    sum.noalias() += moved * part;
  }
  return sum;
}

}  // namespace sgbem
