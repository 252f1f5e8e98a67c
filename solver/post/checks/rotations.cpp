// Linear theory takes equilibrium in the drawn shape, and turns as straight moves. This estimates what that costs.
#include "solver/post/checks/bending.h"
#include "solver/post/checks/snapshot.h"
#include "solver/post/checks/spin.h"

namespace sgbem {
namespace {

/// Stored energy below this fraction of the shear modulus times the displacement squared belongs to a body that only
/// moves.
constexpr double unstrained = 1e-8;

/// A body turns as a whole if its turn times its size is this many times its deformation. A bent cantilever has
/// about 6.
constexpr double mostly_rigid = 20;

/// A bent beam's ends come closer, which changes no force and no deflection. So that counts by this much.
constexpr double shortening_weight = 2.0 / 3;

/// Bending is judged by its own energy if that is under the first fraction of all, while it makes more than the second
/// of the displacement.
constexpr double hidden_energy = 0.1;
constexpr double telling_part = 0.25;

/// The mean strain of a body is no longer small above this.
constexpr double small_strain = 0.05;

/// Along the outline, and around the axis.
double mean_strain(const LinearSnapshot& snapshot, int body) {
  const Mesh& mesh = snapshot.model.mesh;
  const Mesh::Body& range = mesh.bodies[body];
  Vec2 changes;
  Vec2 lengths;
  for (int e = range.first_element; e < range.first_element + range.elements; ++e) {
    const Mesh::Element& element = mesh.elements[e];
    const Vec2 first = snapshot.displacement[element.nodes[0]];
    const Vec2 last = snapshot.displacement[element.nodes[1]];
    changes += {std::abs(dot(element.tangent, last - first)), pi * element.length * std::abs(first.x + last.x)};
    lengths += {element.length, mesh.area(e)};
  }
  return std::max(changes.x / lengths.x, mesh.revolved ? changes.y / lengths.y : 0);
}

/// Loads on curves may miss their balance by this much in any case.
constexpr double least_imbalance = 2e-3;

/// The sum of a body's forces, over `force`. Rounding grows with the cube of the slenderness, and shows there first.
double imbalance(const LinearSnapshot& snapshot, int body, double force) {
  constexpr double of_couples = 1e-5;  // of the sizes of the nodal forces: the scale if there is only a moment
  const Mesh& mesh = snapshot.model.mesh;
  Vec2 sum;
  double sizes = std::numeric_limits<double>::min();
  for (int i = 0, node = mesh.bodies[body].first_node; i < mesh.bodies[body].nodes; ++i, ++node) {
    const Vec2 own = snapshot.external_forces[node] + vector_at(snapshot.contact_forces, node);
    sum += {mesh.revolved ? 0 : own.x, own.y};
    sizes += norm(own);
  }
  return norm(sum) / std::max(force, of_couples * sizes);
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

/// By body, the contact force on its flats, whose direction turns with it.
std::vector<double> forces_on_flats(const LinearSnapshot& snapshot) {
  const Mesh& mesh = snapshot.model.mesh;
  const std::vector<ContactNode>& nodes = snapshot.nodes;
  std::vector<double> forces(mesh.bodies.size());
  for (int i = 0; i < count(nodes); ++i) {
    for (const int e : {nodes[i].element, nodes[i].opposite}) {
      const Mesh::Element& element = mesh.elements[e];
      // Beside a corner, the normal is that of only one of the two sides.
      const bool gives_normal =
          element.curvature == 0 && std::abs(cross(element.normal, nodes[i].normal)) < warning_tolerance;
      if (gives_normal && snapshot.status[i] != Status::bonded) forces[element.body] += normal_part(snapshot.force)[i];
    }
  }
  return forces;
}

/// By body, twice the energy that linear theory leaves out. For a column it is its load over its buckling load, times
/// its energy. That of stretching is quartic in the load, so it counts twice.
std::vector<double> left_out_energies(const LinearSnapshot& snapshot, const ReferenceScales& scales) {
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
  const std::vector<double> on_flats = forces_on_flats(snapshot);
  const std::vector<double> left_out = left_out_energies(snapshot, scales);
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
    const double strain = model.rigid(body) ? 0 : mean_strain(snapshot, body);
    findings.push_back({Finding::Kind::large_strain, {body}, strain / small_strain, {}, strain});
    const Bending bending(model, snapshot.far_sides, body, snapshot.mechanical_displacement, tractions,
                          largest_displacement);
    if (bending.deflection_ratio > telling_part && snapshot.interface.structure.motions.of_body[body].empty()) {
      const double lost = imbalance(snapshot, body, scales.force);
      const double allowed = model.setup.error_tolerance > 0 ? model.setup.error_tolerance : warning_tolerance;
      findings.push_back({Finding::Kind::round_off, {body}, lost / std::max(allowed, least_imbalance), {}, lost});
    }
    if (correction <= scales.length) continue;
    const double swing = std::abs(rotation) * snapshot.curves.body_box(body).diagonal();
    const bool as_a_whole = swing > mostly_rigid * snapshot.bodies[body].deformation;
    double error = (as_a_whole ? 1 : shortening_weight) * correction / largest_displacement;
    if (on_flats[body] > 0) error = std::max(error, std::abs(rotation) * on_flats[body] / scales.force);
    const double modulus = model.materials[body].shear_modulus * model.mesh.circumference(worst);
    if (!model.rigid(body) && scales.energy > unstrained * modulus * std::pow(scales.displacement[body], 2)) {
      error = std::max(error, left_out[body] / scales.energy);
      if (!as_a_whole && bending.deflection_ratio > telling_part && bending.energy < hidden_energy * scales.energy)
        error = std::max(error, bending.deflection_ratio * left_out[body] / bending.energy);
    }
    findings.push_back({as_a_whole ? Finding::Kind::large_rotation : Finding::Kind::large_bending,
                        {body},
                        error / warning_tolerance,
                        model.mesh.nodes[worst].position,
                        rotation});
  }
}

}  // namespace sgbem
