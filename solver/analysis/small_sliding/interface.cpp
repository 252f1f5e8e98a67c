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
  for (const Mesh::Body& body : model.mesh.bodies)
    force_maps_.emplace_back(nodal_forces, Eigen::Index{2} * body.first_node, Eigen::Index{2} * body.nodes);
  motions = nodal_forces.transpose() * Matrix(structure.motions.fields) - spurious_slip_;
}

/// The contact flexibility sums D' F D over the bodies: D maps contact to nodal forces, and F is the nodal flexibility.
Matrix Interface::apply_flexibility(const Matrix& forces) const {
  const BlasThreads threads = blas_threads_for(structure, layout.forces);
  Matrix sum = large_matrix(forces.rows(), forces.cols());
  sum.setZero();
  for (int body = 0; body < count(force_maps_); ++body) {
    if (bodies.elastic(body) == nullptr) continue;
    Matrix nodal = force_maps_[body].forces * forces;
    if (nodal.isZero(0)) continue;
    bodies.elastic(body)->apply_flexibility(force_maps_[body].components, nodal);
    sum.noalias() += force_maps_[body].forces.transpose() * nodal;
  }
  return sum;
}

ContactOperator Interface::contact_operator(bool dense) const {
  ContactOperator contact{.motions = motions, .local_flex = Vector(pairing.size())};
  std::vector<Vec2> positions;
  for (int i = 0; i < pairing.size(); ++i) {
    contact.local_flex[i] = local_flexibility(model, pairing.nodes[i]);
    positions.push_back(model.mesh.nodes[pairing.nodes[i].node].place);
  }
  contact.motion_tolerance += normal_uncertainty(model.mesh, pairing);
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
Matrix Interface::spurious_slip() const {
  const Mesh& mesh = model.mesh;
  const FreeMotions& free = structure.motions;
  Vector unit_rotation(structure.nodal_size());
  for (Eigen::Index i = 0; i < count(mesh.nodes); ++i)
    unit_rotation.segment<2>(2 * i) << -mesh.nodes[i].place.y, mesh.nodes[i].place.x;
  const Vector jump = nodal_forces.transpose() * unit_rotation;
  Matrix result = Matrix::Zero(layout.forces, layout.motions);
  for (int i = 0; i < pairing.size(); ++i) {
    const Mesh::Element& own = mesh.elements[pairing.nodes[i].element];
    const Mesh::Element& opposite = mesh.elements[pairing.nodes[i].opposite];
    if (!free.spins[own.body] || !free.spins[opposite.body] || own.curvature * opposite.curvature >= 0) continue;
    const double clearance_slip = tangential_part(jump)[i] + dot(pairing.nodes[i].normal, pairing.nodes[i].shift);
    for (const int body : {own.body, opposite.body}) {
      for (int k = 0; k < count(free.of_body[body]); ++k) {
        tangential_part(result)(i, free.first[body] + k) += clearance_slip * free.of_body[body][k].rotation / 2;
      }
    }
  }
  return result;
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
  Matrix result = nodal_forces.transpose() * displacement - spurious_slip_.lazyProduct(states.motions());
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
