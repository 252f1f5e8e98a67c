#include "solver/bem/solid/bodies.h"

#include "solver/base/gauss.h"
#include "solver/base/memory.h"
#include "solver/base/parallel.h"

namespace sgbem::solid {
namespace {

constexpr int matrices_per_pattern = 6;  ///< the number of fields on the nodes that a load pattern needs at once

/// The radial points of a volume integral. They are exact for the product of a body force and a particular solution.
constexpr int radial_points = 4;

}  // namespace

Bodies::Bodies(const Structure& structure, const std::vector<double>& gaps, double other_bytes, BodyCache& cache,
               const ProgressCallback& report)
    : structure(structure), elastic_(structure.mesh.bodies.size()) {
  const BlasThreads serial_blas(0);
  const Loads& loads = structure.loads;
  const int patterns = count(loads.patterns);
  factor(gaps, other_bytes + sizeof(double) * 3.0 * count(gaps) * matrices_per_pattern * patterns, cache, report);
  load_forces = structure.to_nodes * loads.point_forces;
  load_sizes.resize(count(structure.motion_bodies), patterns);
  Matrix interaction = Matrix::Zero(patterns, patterns);
  for (int body = 0; body < count(elastic_); ++body) {
    Vector sizes = structure.rows_of(body, load_forces).cwiseAbs().colwise().sum();
    interaction += add_volume_loads(body);
    const Mesh::Body& own = structure.mesh.bodies[body];
    for (int p = 0; p < patterns && loads.intensities.nonZeros() > 0; ++p) {
      const VolumeLoad load = loads.volume_load(body, Vector::Unit(patterns, p));
      sizes[p] +=
          own.volume * (norm(vector_at(load, 0)) + std::abs(load[spin_intensity]) * (own.size + norm(own.centroid)));
    }
    for (int k = 0; k < load_sizes.rows(); ++k) {
      if (structure.motion_bodies[k] == body) load_sizes.row(k) = sizes;
    }
  }
  load_displacement = displacements(load_forces - forces(loads.displacements)) + loads.displacements;
  Vector is_force(patterns);
  for (int p = 0; p < patterns; ++p) is_force[p] = loads.patterns[p].is_displacement ? 0 : 1;
  generalised_loads = structure.motions.transpose() * load_forces * is_force.asDiagonal();
  const Vector signs = 2 * is_force.array() - 1;
  conjugates = functionals(load_forces * signs.asDiagonal(), loads.displacements, signs.asDiagonal() * interaction);
  probes = functionals(structure.probes.on_displacement, structure.probes.on_reaction, structure.probes.on_amplitudes);
}

void Bodies::factor(const std::vector<double>& gaps, double other_bytes, BodyCache& cache,
                    const ProgressCallback& report) {
  const Mesh& mesh = structure.mesh;
  std::vector<std::shared_ptr<const ElasticBody>> same_shape(elastic_.size());
  std::vector<double> work(elastic_.size());
  double kept = 0, passing = 0, all_work = 0;
  int largest = 0;
  for (int body = 0; body < count(elastic_); ++body) {
    if (structure.model.rigid(body)) continue;
    for (const std::shared_ptr<const ElasticBody>& old : cache.bodies) {
      if (old && old->has_shape_of(structure, body))
        (old->has_supports_of(structure, body) ? elastic_ : same_shape)[body] = old;
    }
    if (elastic_[body]) continue;
    const std::array<double, 2> bytes = ElasticBody::bytes(structure, body);
    kept += bytes[0];
    passing = std::max(passing, bytes[1] - bytes[0]);
    all_work += work[body] = std::pow(mesh.bodies[body].nodes, 2.5);
    if (work[body] > work[largest]) largest = body;
  }
  cache.bodies = elastic_;
  require_memory(kept + std::max(passing, other_bytes), "The dense matrices of the solids",
                 structure.model.body_name(largest) + " has " + std::to_string(mesh.bodies[largest].elements) +
                     " elements, and its memory grows with their square. Use larger elements away from the contacts, "
                     "or a plane of symmetry.");
  double done = 0;
  for (int body = 0; body < count(elastic_); done += work[body++]) {
    if (work[body] == 0) continue;
    elastic_[body] = cache.bodies[body] =
        std::make_shared<ElasticBody>(structure, body, gaps, same_shape[body].get(),
                                      [&](double part) { report((done + part * work[body]) / all_work); });
    same_shape[body].reset();
    ++cache.factorisations;
  }
}

/// With a particular solution u_p and its traction t_p, the equivalent forces are g = S u_p - integral of N t_p. By
/// Betti's theorem, a body force does the work g . u + C a, with C(p, q) = integral of b_q . u_p - g_q . u_p. That
/// matrix is returned. A rigid body takes the forces of any material, whose resultant is the same.
Matrix Bodies::add_volume_loads(int body) {
  const Mesh& mesh = structure.mesh;
  const Mesh::Body& range = mesh.bodies[body];
  const int patterns = count(structure.loads.patterns);
  Matrix interaction = Matrix::Zero(patterns, patterns);
  std::vector<int> columns;
  std::vector<ParticularSolution> solutions;
  for (int p = 0; p < patterns; ++p) {
    if (!contains(structure.model.conditions[structure.loads.patterns[p].condition].bodies, body)) continue;
    columns.push_back(p);
    solutions.emplace_back(structure.loads.volume_load(body, Vector::Unit(patterns, p)),
                           elastic_[body] ? structure.model.materials[body] : Material{1, 0}, range.centroid);
  }
  if (columns.empty()) return interaction;
  const int size = count(columns);
  Matrix nodal = Matrix::Zero(3 * range.nodes, size);
  for (int k = 0; k < size * range.nodes && elastic_[body]; ++k)
    add_at(nodal.col(k % size), k / size, solutions[k % size].displacement(mesh.nodes[range.first_node + k / size]));
  Matrix equivalent = elastic_[body] ? elastic_[body]->forces(nodal) : nodal;
  Matrix work = Matrix::Zero(size, size);
  for (const int e : mesh.elements_of(body)) {
    mesh.integrate(e, [&](Vec3 position, Vec3 normal, double weight, const NodalValues& shapes) {
      for (int p = 0; p < size; ++p) {
        const Vec3 force = weight * (solutions[p].stress(position) * normal);
        for (int k = 0; k < 6; ++k)
          add_at(equivalent.col(p), mesh.elements[e].nodes[k] - range.first_node, -shapes[k] * force);
      }
      for (const auto& [xi, radial_weight] : gauss_rule(radial_points)) {
        const Vec3 inside = lerp(range.centroid, position, xi);
        const double volume = weight * dot(position - range.centroid, normal) * radial_weight * xi * xi;
        for (int k = 0; k < size * size; ++k)
          work(k / size, k % size) +=
              volume * dot(solutions[k / size].displacement(inside), solutions[k % size].force(inside));
      }
    });
  }
  work -= nodal.transpose() * equivalent;
  for (int p = 0; p < size; ++p) {
    structure.rows_of(body, load_forces).col(columns[p]) += equivalent.col(p);
    // The work of a body force on an expansion is the expansion's own row.
    if (structure.loads.patterns[columns[p]].is_displacement) work.col(p) = work.row(p).transpose().eval();
  }
  if (elastic_[body]) interaction(columns, columns) = (work + work.transpose()) / 2;
  return interaction;
}

/// The reactions are S u less all forces, and S is symmetric.
Bodies::Functionals Bodies::functionals(const Matrix& on_displacement, const Sparse& on_reaction,
                                        const Matrix& on_amplitudes) const {
  return {(on_displacement + forces(on_reaction)).transpose(), -on_reaction.transpose(),
          on_amplitudes - on_reaction.transpose() * load_forces};
}

Matrix Bodies::forces(const Sparse& displacements) const {
  Matrix result = Matrix::Zero(displacements.rows(), displacements.cols());
  parallel_for(0, count(elastic_), [&](int body) {
    if (elastic_[body])
      structure.rows_of(body, result) = elastic_[body]->forces(Sparse(structure.rows_of(body, displacements)));
  });
  return result;
}

Matrix Bodies::displacements(const Matrix& forces) const {
  Matrix result = Matrix::Zero(forces.rows(), forces.cols());
  parallel_for(0, count(elastic_), [&](int body) {
    if (elastic_[body])
      structure.rows_of(body, result) = elastic_[body]->displacements(structure.rows_of(body, forces));
  });
  return result;
}

Matrix Bodies::reactions(const Matrix& displacements, const Matrix& contact_forces, const Matrix& amplitudes) const {
  Matrix result = -contact_forces - load_forces * amplitudes;
  parallel_for(0, count(elastic_), [&](int body) {
    if (elastic_[body])
      structure.rows_of(body, result) += elastic_[body]->forces(Matrix(structure.rows_of(body, displacements)));
  });
  return result;
}

}  // namespace sgbem::solid
