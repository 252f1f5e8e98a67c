#include "solver/analysis/small_sliding/interface.h"

#include "solver/base/thresholds.h"
#include "solver/base/workspace.h"
#include "solver/bem/structure/memory_estimates.h"

namespace sgbem {

Interface::Interface(const Bodies& bodies, Pairing paired)
    : bodies(bodies),
      pairing(std::move(paired)),
      nodal_forces(to_sparse(pairing.nodal_forces, structure.nodal_size(), layout.forces)),
      tractions(to_sparse(pairing.tractions, Eigen::Index{2} * count(model.mesh.elements), layout.forces)),
      load_jumps(nodal_forces.transpose() * bodies.load_displacement),
      spurious_slip_(spurious_slip()),
      conjugates_(on_state_vector(bodies.conjugates)),
      probes_(on_state_vector(bodies.probes)) {
  motions = Sparse(nodal_forces.transpose()) * structure.motions.fields - spurious_slip_;
}

/// That is D' F D: D maps contact to nodal forces, and F is the nodal flexibility.
Matrix Interface::response_of(int body, const Matrix& forces) const {
  if (bodies.elastic(body) == nullptr || forces.size() == 0) return Matrix::Zero(forces.rows(), forces.cols());
  Matrix nodal = sides_[body].forces * forces;
  bodies.elastic(body)->apply_flexibility(sides_[body].components, nodal);
  return sides_[body].forces.transpose() * nodal;
}

Matrix Interface::apply_flexibility(const Matrix& forces) const {
  const BlasThreads threads = blas_threads_for(structure, layout.forces);
  Matrix sum = large_matrix(forces.rows(), forces.cols());
  sum.setZero();
  for (int body = 0; body < count(sides_); ++body) {
    const std::vector<int>& rows = sides_[body].rows;
    const auto is_loaded = [&](int row) { return !forces.row(row).isZero(0); };
    if (bodies.elastic(body) != nullptr && std::ranges::any_of(rows, is_loaded))
      sum(rows, Eigen::indexing::all) += response_of(body, forces(rows, Eigen::indexing::all));
  }
  return sum;
}

/// Omits the rigid bodies that cannot move.
std::vector<BodyFlexibility> Interface::body_flexibilities() const {
  const BlasThreads threads = blas_threads_for(structure, layout.forces);
  std::vector<BodyFlexibility> all;
  for (int body = 0; body < count(sides_); ++body) {
    const int free = count(structure.motions.of_body[body]);
    const int rows = count(sides_[body].rows);
    if (bodies.elastic(body) == nullptr && free == 0) continue;
    all.push_back({sides_[body].nodes, index_range(free, structure.motions.first[body]),
                   response_of(body, Matrix::Identity(rows, rows))});
  }
  return all;
}

ContactOperator Interface::contact_operator(bool dense) const {
  ContactOperator contact{.motions = motions, .local_flex = Vector(pairing.size())};
  std::vector<Vec2> positions;
  for (int i = 0; i < pairing.size(); ++i) {
    contact.local_flex[i] = local_flexibility(model, pairing.nodes[i]);
    positions.push_back(model.mesh.nodes[pairing.nodes[i].node].place);
  }
  contact.motion_tolerance += normal_uncertainty(model.mesh, pairing);
  double blocks = 0;
  for (const RestrictedForces& side : sides_) blocks += std::pow(count(side.nodes), 2);
  if (!dense && pairing.size() >= thresholds().substructured_contact &&
      blocks <= thresholds().substructured_fill * std::pow(pairing.size(), 2)) {
    require_matrix_memory(model, contact_bytes(static_cast<int>(std::sqrt(blocks)), true));
    contact.flexibility = {body_flexibilities(), pairing.size()};
    return contact;
  }
  dense = dense || pairing.size() < thresholds().compressed_contact;
  require_matrix_memory(model, contact_bytes(pairing.size(), dense));
  contact.flexibility = dense ? apply_flexibility(Matrix::Identity(layout.forces, layout.forces))
                              : ContactFlexibility([&](const Matrix& forces) { return apply_flexibility(forces); },
                                                   positions, contact.local_flex);
  return contact;
}

/// Returns the spurious slip per unit rigid motion, which is subtracted from the jumps. When two bodies rotate
/// together, points that face each other across a clearance slip by clearance times angle. For a pin and a ring that
/// are both free to rotate, only that slip would resist the common rotation, so a vanishing moment would rotate them
/// without bound.
Sparse Interface::spurious_slip() const {
  const Mesh& mesh = model.mesh;
  const FreeMotions& free = structure.motions;
  Vector unit_rotation(structure.nodal_size());
  for (Eigen::Index i = 0; i < count(mesh.nodes); ++i)
    unit_rotation.segment<2>(2 * i) << -mesh.nodes[i].place.y, mesh.nodes[i].place.x;
  const Vector jump = nodal_forces.transpose() * unit_rotation;
  Entries entries;
  for (int i = 0; i < pairing.size(); ++i) {
    const Mesh::Element& own = mesh.elements[pairing.nodes[i].element];
    const Mesh::Element& opposite = mesh.elements[pairing.nodes[i].opposite];
    if (!free.spins[own.body] || !free.spins[opposite.body] || own.curvature * opposite.curvature >= 0) continue;
    const double clearance_slip = tangential_part(jump)[i] + dot(pairing.nodes[i].normal, pairing.nodes[i].shift);
    for (const int body : {own.body, opposite.body}) {
      for (int k = 0; k < count(free.of_body[body]); ++k) {
        entries.push_back(
            {pairing.tangential_row(i), free.first[body] + k, clearance_slip * free.of_body[body][k].rotation / 2});
      }
    }
  }
  return to_sparse(entries, layout.forces, layout.motions);
}

Matrix Interface::on_state_vector(const Bodies::Functionals& functionals) const {
  States weights(layout, functionals.by_nodal_forces.cols());
  weights.forces() = nodal_forces.transpose() * functionals.by_nodal_forces;
  weights.motions() = functionals.by_motions;
  weights.amplitudes() = functionals.by_amplitudes;
  return weights.all.transpose();
}

Bodies::Fields Interface::recover(const States& states) const {
  return bodies.recover(nodal_forces * states.forces(), states.motions(), states.amplitudes());
}

Matrix Interface::jumps(const States& states, const Matrix& displacement) const {
  Matrix result = nodal_forces.transpose() * displacement - spurious_slip_ * states.motions();
  for (int i = 0; i < pairing.size(); ++i)
    result.row(pairing.tangential_row(i)).array() -= cross(pairing.nodes[i].normal, pairing.nodes[i].shift);
  return result;
}

Vector Interface::jumps(const State& state) const {
  return apply_flexibility(state.forces()) + motions * state.motions() + load_jumps * state.amplitudes();
}

LinearOutputs Interface::evaluate(const State& state) const {
  return {sparse_product(conjugates_, state.all), sparse_product(probes_, state.all)};
}

}  // namespace sgbem
