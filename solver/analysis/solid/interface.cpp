#include "solver/analysis/solid/interface.h"

namespace sgbem::solid {
namespace {

Sparse selected_columns(const Sparse& matrix, const std::vector<int>& columns) {
  Entries entries;
  for (int k = 0; k < count(columns); ++k) entries.push_back({columns[k], k, 1});
  return matrix * to_sparse(entries, matrix.cols(), count(columns));
}

}  // namespace

Interface::Interface(const Bodies& bodies, const Pairing& pairing)
    : bodies(bodies),
      pairing(pairing),
      layout{3 * pairing.size(), count(structure.motion_bodies), count(structure.loads.patterns)},
      nodal_forces(structure.to_nodes * pairing.point_forces),
      motions(nodal_forces.transpose() * Matrix(structure.motions)),
      load_jumps(nodal_forces.transpose() * bodies.load_displacement) {}

Matrix Interface::flexibility(const std::vector<int>& rows, const std::vector<int>& columns) const {
  const std::array all{selected_columns(nodal_forces, rows), selected_columns(nodal_forces, columns)};
  Matrix sum = Matrix::Zero(count(rows), count(columns));
  for (int body = 0; body < count(model.materials); ++body) {
    if (model.rigid(body)) continue;
    std::array<Sparse, 2> own;
    std::array<std::vector<int>, 2> acting;
    for (const int k : {0, 1}) {
      own[k] = structure.rows_of(body, all[k]);
      acting[k] = indices_where(index_range(static_cast<int>(own[k].cols())),
                                [&](int column) { return own[k].col(column).nonZeros() > 0; });
    }
    if (!acting[1].empty())
      sum(acting[0], acting[1]) +=
          bodies.elastic(body)->flexibility(selected_columns(own[0], acting[0]), selected_columns(own[1], acting[1]));
  }
  return sum;
}

const Vector& Interface::elastic_displacement(const Vector& forces) const {
  if (last_displacement_.size() == 0 || forces != last_forces_) {
    last_displacement_ = bodies.displacements(nodal_forces * forces);
    last_forces_ = forces;
  }
  return last_displacement_;
}

Vector Interface::elastic_jumps(const Vector& forces) const {
  return nodal_forces.transpose() * elastic_displacement(forces);
}

/// An offset whose tag lies on both sides counts once.
Vector Interface::clearance(double time) const {
  const Mesh& mesh = model.mesh;
  Vector gaps = Vector::NullaryExpr(
      pairing.size(), [&](Eigen::Index i) { return pairing.nodes[i].is_bonded ? 0 : pairing.nodes[i].gap; });
  for (const Condition& condition : model.conditions) {
    if (condition.kind != Condition::Kind::offset) continue;
    Vector values = Vector::Zero(count(mesh.points));
    Vector is_tagged = values;
    for (const Mesh::Face& face : mesh.faces) {
      for (int k = 0; k < count(face.points) && contains(face.tags, condition.tag); ++k) {
        values[face.points[k]] = checked_solid_value(condition, time, mesh.position(face.points[k]));
        is_tagged[face.points[k]] = 1;
      }
    }
    gaps += pairing.means[0] * values +
            (1 - (pairing.means[0] * is_tagged).array()).matrix().cwiseProduct(pairing.means[1] * values);
  }
  return gaps;
}

Response Interface::respond(State state) const {
  const Vector forces = state.forces();
  const Vector amplitudes = state.amplitudes();
  const Vector displacement =
      elastic_displacement(forces) + structure.motions * state.motions() + bodies.load_displacement * amplitudes;
  const Vector on_nodes = nodal_forces * forces;
  return {std::move(state),
          nodal_forces.transpose() * displacement,
          {bodies.conjugates(displacement, on_nodes, amplitudes), bodies.probes(displacement, on_nodes, amplitudes)}};
}

Interface::Fields Interface::recover(const States& states) const {
  Fields fields{.contact_forces = pairing.point_forces * states.forces()};
  const Matrix on_nodes = structure.to_nodes * fields.contact_forces;
  fields.displacement = bodies.displacements(on_nodes) + bodies.load_displacement * states.amplitudes();
  fields.external_forces = structure.loads.point_forces * states.amplitudes() +
                           structure.to_points * bodies.reactions(fields.displacement, on_nodes, states.amplitudes());
  fields.displacement += structure.motions * states.motions();
  for (int point = 0; point < count(model.mesh.points); ++point) {
    if (model.rigid(model.mesh.body_of_point(point))) fields.external_forces.middleRows<3>(3 * point).setZero();
  }
  return fields;
}

std::vector<double> nodal_gaps(const Structure& structure, const Pairing& pairing) {
  std::vector<double> gaps(structure.mesh.nodes.size(), infinity);
  for (int i = 0; i < pairing.size(); ++i) {
    for (Sparse::InnerIterator entry(pairing.point_forces, i); entry; ++entry) {
      double& own = gaps[structure.mesh.points[entry.row() / 3].node];
      own = std::min(own, pairing.nodes[i].gap);
    }
  }
  return gaps;
}

}  // namespace sgbem::solid
