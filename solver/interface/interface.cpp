#include "solver/interface/interface.h"

#include "solver/core/workspace.h"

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
  contact.flexibility = large_matrix(layout.forces, layout.forces);
  contact.flexibility.setZero();
  for (int body = 0; body < count(model.mesh.bodies); ++body) add_flexibility(body);
  contact.motions = nodal_forces.transpose() * Matrix(structure.motions.fields) - false_slip_;
  set_scales();
}

/// Adds D' F D, where D spreads the contact forces over the body's nodes, and F is the flexibility of those.
void Interface::add_flexibility(int body) {
  const ElasticBody* elastic = bodies.elastic(body);
  if (elastic == nullptr) return;
  const std::vector<int>& components = elastic->contact_components();
  std::vector<int> local(nodal_forces.rows(), -1);
  for (int i = 0; i < count(components); ++i) local[2 * model.mesh.bodies[body].first_node + components[i]] = i;
  Entries own;
  for (const Entry& entry : pairing.nodal_forces) {
    if (local[entry.row] >= 0) own.push_back({local[entry.row], entry.column, entry.value});
  }
  const Sparse spread = to_sparse(own, count(components), layout.forces);
  const Matrix& flexibility = elastic->contact_flexibility();
#pragma omp parallel for if (BlasThreads::pays(layout.forces))
  for (int column = 0; column < layout.forces; ++column) {
    Vector moved = Vector::Zero(flexibility.rows());
    for (Sparse::InnerIterator force(spread, column); force; ++force)
      moved += force.value() * flexibility.col(force.row());
    contact.flexibility.col(column).noalias() += spread.transpose() * moved;
  }
}

void Interface::set_scales() {
  double blur = 0;  // of the normals' directions
  contact.local.resize(pairing.size());
  for (int i = 0; i < pairing.size(); ++i) {
    contact.local[i] = local_flexibility(model, pairing.nodes[i]);
    blur = std::hypot(blur, 2 * model.mesh.rounding / pairing.nodes[i].length);
  }
  contact.motion_tolerance += std::min(blur, most_blur);
}

/// When two bodies turn as one, points across a clearance move past each other by the clearance times the turn. Between
/// a pin and a ring that both spin, that would be friction's only hold on their common spin, and a vanishing moment
/// would turn them without bound. So it does not count as slip.
Matrix Interface::false_slip() const {
  const Mesh& mesh = model.mesh;
  const FreeMotions& motions = structure.motions;
  Vector turned(structure.nodal_size());
  for (Eigen::Index i = 0; i < count(mesh.nodes); ++i)
    turned.segment<2>(2 * i) << -mesh.nodes[i].place.y, mesh.nodes[i].place.x;
  const Vector jump = nodal_forces.transpose() * turned;
  Matrix result = Matrix::Zero(layout.forces, layout.motions);
  for (int i = 0; i < pairing.size(); ++i) {
    const Mesh::Element& own = mesh.elements[pairing.nodes[i].element];
    const Mesh::Element& opposite = mesh.elements[pairing.nodes[i].opposite];
    if (!motions.spins[own.body] || !motions.spins[opposite.body] || own.curvature * opposite.curvature >= 0) continue;
    for (const int body : {own.body, opposite.body}) {
      for (int k = 0; k < count(motions.of_body[body]); ++k) {
        tangential_part(result)(i, motions.first[body] + k) +=
            tangential_part(jump)[i] * motions.of_body[body][k].turn / 2;
      }
    }
  }
  return result;
}

Matrix Interface::by_state(const Bodies::Measures& measures) const {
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
