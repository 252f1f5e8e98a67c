#include "solver/analysis/small_sliding/interface.h"

#include "solver/base/thresholds.h"
#include "solver/base/workspace.h"
#include "solver/bem/structure/memory_estimates.h"
#include "solver/bem/structure/threads.h"

namespace sgbem {
namespace {

/// Rounding of the coordinates may raise the tolerance on rigid motions by no more than this. Beyond it, a real wedge
/// would count as parallel.
constexpr double most_blur = 1e-4;

}  // namespace

StateLayout state_layout(const Structure& structure, const Pairing& pairing) {
  return {2 * pairing.size(), structure.motions.size(), count(structure.loads.patterns)};
}

Interface::Interface(const Bodies& bodies, Pairing paired)
    : bodies(bodies),
      structure(bodies.structure),
      model(structure.model),
      pairing(std::move(paired)),
      layout(state_layout(structure, pairing)),
      clearance(model, pairing),
      nodal_forces(to_sparse(pairing.nodal_forces, structure.nodal_size(), layout.forces)),
      tractions(to_sparse(pairing.tractions, Eigen::Index{2} * count(model.mesh.elements), layout.forces)),
      load_jumps(nodal_forces.transpose() * bodies.load_displacement),
      false_slip_(false_slip()),
      conjugates_(by_state(bodies.conjugates)),
      probes_(by_state(bodies.probes)) {
  for (const Mesh::Body& body : model.mesh.bodies)
    spreads_.emplace_back(nodal_forces, Eigen::Index{2} * body.first_node, Eigen::Index{2} * body.nodes);
  motions = nodal_forces.transpose() * Matrix(structure.motions.fields) - false_slip_;
}

/// C is the sum of D' F D, where D spreads the contact forces over a body's nodes, and F is the flexibility of those.
Matrix Interface::deflections(const Matrix& forces) const {
  const BlasThreads threads = blas_threads_for(structure, layout.forces);
  Matrix sum = large_matrix(forces.rows(), forces.cols());
  sum.setZero();
  for (int body = 0; body < count(spreads_); ++body) {
    if (bodies.elastic(body) == nullptr) continue;
    Matrix moved = spreads_[body].forces * forces;
    if (moved.isZero(0)) continue;
    bodies.elastic(body)->apply_flexibility(spreads_[body].components, moved);
    sum.noalias() += spreads_[body].forces.transpose() * moved;
  }
  return sum;
}

ContactOperator Interface::contact_operator(bool dense) const {
  ContactOperator contact{.motions = motions, .local_flex = Vector(pairing.size())};
  double blur = 0;  // of the normals' directions
  std::vector<Vec2> places;
  for (int i = 0; i < pairing.size(); ++i) {
    contact.local_flex[i] = local_flexibility(model, pairing.nodes[i]);
    blur = std::hypot(blur, 2 * model.mesh.rounding / pairing.nodes[i].length);
    places.push_back(model.mesh.nodes[pairing.nodes[i].node].place);
  }
  contact.motion_tolerance += std::min(blur, most_blur);
  dense = dense || pairing.size() < thresholds().compressed_contact;
  require_matrix_memory(model, contact_bytes(pairing.size(), dense));
  contact.flexibility =
      dense ? deflections(Matrix::Identity(layout.forces, layout.forces))
            : ContactFlexibility([&](const Matrix& forces) { return deflections(forces); }, places, contact.local_flex);
  return contact;
}

/// When two bodies turn as one, points across a clearance move past each other by the clearance times the turn. Between
/// a pin and a ring that both spin, that would be friction's only hold on their common spin, and a vanishing moment
/// would turn them without bound. So it does not count as slip.
Matrix Interface::false_slip() const {
  const Mesh& mesh = model.mesh;
  const FreeMotions& free = structure.motions;
  Vector turned(structure.nodal_size());
  for (Eigen::Index i = 0; i < count(mesh.nodes); ++i)
    turned.segment<2>(2 * i) << -mesh.nodes[i].place.y, mesh.nodes[i].place.x;
  const Vector jump = nodal_forces.transpose() * turned;
  Matrix result = Matrix::Zero(layout.forces, layout.motions);
  for (int i = 0; i < pairing.size(); ++i) {
    const Mesh::Element& own = mesh.elements[pairing.nodes[i].element];
    const Mesh::Element& opposite = mesh.elements[pairing.nodes[i].opposite];
    if (!free.spins[own.body] || !free.spins[opposite.body] || own.curvature * opposite.curvature >= 0) continue;
    for (const int body : {own.body, opposite.body}) {
      for (int k = 0; k < count(free.of_body[body]); ++k) {
        tangential_part(result)(i, free.first[body] + k) +=
            tangential_part(jump)[i] * free.of_body[body][k].rotation / 2;
      }
    }
  }
  return result;
}

Matrix Interface::by_state(const Bodies::Functionals& measures) const {
  States weights(layout, measures.by_nodal_forces.cols());
  weights.forces() = nodal_forces.transpose() * measures.by_nodal_forces;
  weights.motions() = measures.by_motions;
  weights.amplitudes() = measures.by_amplitudes;
  return weights.all.transpose();
}

Bodies::Fields Interface::recover(const States& states) const {
  return bodies.recover(nodal_forces * states.forces(), states.motions(), states.amplitudes());
}

Matrix Interface::jumps(const States& states, const Matrix& displacement) const {
  return nodal_forces.transpose() * displacement - false_slip_.lazyProduct(states.motions());
}

Readings Interface::read(const State& state) const {
  return {sparse_product(conjugates_, state.all), sparse_product(probes_, state.all)};
}

}  // namespace sgbem
