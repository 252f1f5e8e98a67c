// Linear theory takes equilibrium in the drawn shape, and linearises rotations. This estimates the error of that.
#include "solver/post/checks/bending.h"
#include "solver/post/checks/snapshot.h"
#include "solver/post/checks/spin.h"

namespace sgbem {
namespace {

/// A body rotates as a whole if its rotation times its size is this many times its deformation. A bent cantilever has
/// about 6.
constexpr double min_rigid_ratio = 20;
/// The weight of a bent body's second-order displacement. Its ends come closer, which changes no force or deflection.
constexpr double shortening_weight = 2.0 / 3;

/// Bending is judged by its own energy, and checked for round-off, if it makes this fraction of the displacement. Below
/// that, the estimate of its energy is mostly noise.
constexpr double min_bending_share = 0.25;

/// The relative imbalance that loads on curves may have without any round-off, since the elements are chords.
constexpr double chord_imbalance = 2e-3;

/// The resultant of a body's forces, relative to the run's forces. Round-off grows with the cube of the slenderness,
/// and shows there first.
double imbalance(const LinearSnapshot& snapshot, int body, const ReferenceScales& scales) {
  const Mesh& mesh = snapshot.model.mesh;
  Vec2 sum;
  for (int i = 0, node = mesh.bodies[body].first_node; i < mesh.bodies[body].nodes; ++i, ++node) {
    const Vec2 own = snapshot.external_forces[node] + vector_at(snapshot.contact_forces, node);
    sum += {mesh.revolved ? 0 : own.x, own.y};
  }
  // Under a pure moment there is no resultant, but there is a force that would do the same work.
  return norm(sum) / std::max(scales.force, scales.energy / std::ranges::max(scales.displacement));
}

/// The energy that it would take to keep a body on its supports, once its displacement is corrected. A beam between two
/// fixed ends must stretch to bend.
double stretching_energy(const LinearSnapshot& snapshot, int body) {
  const Mesh::Body& range = snapshot.model.mesh.bodies[body];
  Matrix displacement(2 * range.nodes, 1);
  for (int i = 0; i < displacement.rows(); ++i) {
    const int node = range.first_node + i / 2;
    displacement(i) = (snapshot.correction.at_supports[node] - snapshot.correction.displacement[node])[i % 2];
  }
  Matrix force = Matrix::Zero(displacement.rows(), 1);
  snapshot.interface.bodies.elastic(body)->solve(displacement, force);
  return displacement.col(0).dot(force.col(0)) / 2;
}

/// By body, the resultant of the normal contact forces whose direction rotates with it: those on its flats.
std::vector<Vec2> forces_on_flats(const LinearSnapshot& snapshot) {
  const Mesh& mesh = snapshot.model.mesh;
  const std::vector<ContactNode>& nodes = snapshot.nodes;
  std::vector<Vec2> forces(mesh.bodies.size());
  for (int i = 0; i < count(nodes); ++i) {
    for (const int e : {nodes[i].element, nodes[i].opposite}) {
      const Mesh::Element& element = mesh.elements[e];
      if (gives_normal(element, nodes[i]) && snapshot.status[i] != Status::bonded)
        forces[element.body] += snapshot.force[i] * element.normal;
    }
  }
  return forces;
}

/// By body, twice the energy that linear theory neglects. For a column it is its load over its buckling load, times
/// its energy. That of stretching is quartic in the load, so it counts twice.
std::vector<double> second_order_energies(const LinearSnapshot& snapshot, const ReferenceScales& scales) {
  const Model& model = snapshot.model;
  const Mesh& mesh = model.mesh;
  std::vector<double> sums(mesh.bodies.size());
  for (int body = 0; body < count(sums); ++body) {
    double work = 0;
    double largest = 0;
    for (int i = 0, node = mesh.bodies[body].first_node; i < mesh.bodies[body].nodes; ++i, ++node) {
      work += dot(snapshot.external_forces[node], snapshot.correction.displacement[node]);
      largest = std::max(largest, norm(snapshot.correction.displacement[node]));
    }
    if (!model.rigid(body) && largest > scales.length)
      sums[body] += 2 * stretching_energy(snapshot, body) + snapshot.hoop_energies[body] - work;
  }
  return sum_over_laminates(model, snapshot.nodes, snapshot.status, sums);
}

}  // namespace

std::vector<double> sum_over_laminates(const Model& model, const std::vector<ContactNode>& nodes,
                                       const std::vector<std::int8_t>& status, const std::vector<double>& energies) {
  Groups glued(count(energies));
  for (int i = 0; i < count(nodes); ++i) {
    const int opposite = model.mesh.elements[nodes[i].opposite].body;
    if (status[i] == Status::bonded && !model.has_sliding_bond(nodes[i].pair) && !model.rigid(opposite))
      glued.join(model.mesh.nodes[nodes[i].node].body, opposite);
  }
  std::vector<double> sums(energies.size());
  for (int body = 0; body < count(sums); ++body) sums[glued.find(body)] += energies[body];
  for (int body = 0; body < count(sums); ++body) sums[body] = std::abs(sums[glued.find(body)]);
  return sums;
}

void check_rotations(const LinearSnapshot& snapshot, const ReferenceScales& scales, std::vector<Finding>& findings) {
  const Model& model = snapshot.model;
  const std::vector<Vec2> on_flats = forces_on_flats(snapshot);
  const std::vector<double> neglected = second_order_energies(snapshot, scales);
  const Vector tractions = snapshot.interface.tractions * snapshot.force;
  const double largest_displacement = std::ranges::max(scales.displacement);
  for (int body = 0; body < count(model.mesh.bodies); ++body) {
    const Mesh::Body& range = model.mesh.bodies[body];
    const double rotation = snapshot.correction.bodies[body].rotation;
    int worst = range.first_node;
    for (int node = range.first_node; node < range.first_node + range.nodes; ++node) {
      if (norm(snapshot.correction.displacement[node]) > norm(snapshot.correction.displacement[worst])) worst = node;
    }
    const double correction = norm(snapshot.correction.displacement[worst]);
    findings.push_back(
        {Finding::Kind::displaced_spin,
         {body},
         spin_error(model, body, [&](int node) { return snapshot.displacement[node]; }) / warning_tolerance,
         model.mesh.nodes[worst].position});
    const Bending bending(model, snapshot.far_sides, body, snapshot.mechanical_displacement, tractions,
                          largest_displacement);
    const bool bends = bending.deflection_ratio > min_bending_share;
    if (bends && snapshot.interface.structure.motions.of_body[body].empty()) {
      const double residual = imbalance(snapshot, body, scales);
      const double allowed = std::max(allowed_error(model.setup), chord_imbalance);
      findings.push_back({Finding::Kind::round_off, {body}, residual / allowed, {}, residual});
    }
    if (correction <= scales.length) continue;
    const double deformation = snapshot.bodies[body].deformation;
    const bool as_a_whole =
        std::abs(rotation) * snapshot.curves.body_box(body).diagonal() > min_rigid_ratio * deformation;
    double error = (as_a_whole ? 1 : shortening_weight) * correction / largest_displacement;
    if (scales.force > 0) error = std::max(error, std::abs(rotation) * norm(on_flats[body]) / scales.force);
    // A body that only moves has round-off for its energies.
    if (!model.rigid(body) && deformation > scales.length && scales.energy > 0) {
      error = std::max(error, neglected[body] / scales.energy);
      if (!as_a_whole && bends) error = std::max(error, bending.deflection_ratio * neglected[body] / bending.energy);
    }
    findings.push_back({as_a_whole ? Finding::Kind::large_rotation : Finding::Kind::large_bending,
                        {body},
                        error / (as_a_whole ? allowed_error(model.setup) : allowed_nonlinearity(model.setup)),
                        model.mesh.nodes[worst].position,
                        rotation});
  }
}

}  // namespace sgbem
