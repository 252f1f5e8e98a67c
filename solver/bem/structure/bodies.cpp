#include "solver/bem/structure/bodies.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/base/workspace.h"

namespace sgbem {
namespace {

template <typename Dense>
auto rows_of(Dense& nodal, const Mesh::Body& body) {
  return nodal.middleRows(2 * body.first_node, 2 * body.nodes);
}

/// Flags the nodes that may receive contact forces: those on the edges of contact pairs, and their neighbours along a
/// smooth edge, which the smoothed interpolation on the mortar side also involves.
std::vector<bool> nodes_in_contact(const Model& model) {
  const Mesh& mesh = model.mesh;
  std::vector<bool> in_contact(mesh.nodes.size());
  if (model.is_large_sliding()) return in_contact;  // large sliding computes flexibility columns on demand
  const auto add = [&](int e, int end) {
    const int node = mesh.elements[e].nodes[end];
    in_contact[node] = true;
    if (!mesh.nodes[node].corner) in_contact[mesh.elements[mesh.neighbour(e, end)].nodes[end]] = true;
  };
  for (const Pair& pair : model.pairs) {
    for (const std::vector<int>& side : pair.sides) {
      for (const int e : side) add(e, 0), add(e, 1);
    }
  }
  return in_contact;
}

std::vector<ElasticBody::GripMotion> grip_motions(const Mesh& mesh, const Supports& supports, int body) {
  std::vector<ElasticBody::GripMotion> motions;
  for (const RigidPiece& grip : supports.pieces) {
    for (int axis = 0; axis < 3; ++axis) {
      if (grip.body != body || !grip.is_free(axis)) continue;
      motions.push_back({grip.mass.nodes, grip.unit_motion(axis)});
      for (int& node : motions.back().nodes) node -= mesh.bodies[body].first_node;
    }
  }
  return motions;
}

}  // namespace

Bodies::Bodies(const Structure& structure, BodyCache& cache, const ProgressCallback& progress)
    : structure(structure),
      factored(factor_bodies(structure, cache, progress)),
      body_loads(structure, factored),
      reaction_tractions_(reaction_tractions(structure.model.mesh, structure.supports)) {
  solve_patterns();
  compute_generalised_loads();
}

std::vector<std::shared_ptr<const ElasticBody>> factor_bodies(const Structure& structure, BodyCache& cache,
                                                              const ProgressCallback& progress) {
  const Model& model = structure.model;
  const Mesh& mesh = model.mesh;
  const std::vector<Restraint>& restraints = structure.supports.restraints;
  const std::vector<bool> in_contact = nodes_in_contact(model);
  std::vector<ElasticBody::Input> inputs(mesh.bodies.size());
  std::vector<std::shared_ptr<const ElasticBody>> factored(mesh.bodies.size());
  for (int b = 0; b < count(mesh.bodies); ++b) {
    if (model.rigid(b)) continue;
    const int first = mesh.bodies[b].first_node;
    const int end = first + mesh.bodies[b].nodes;
    inputs[b] = {shape_of(mesh, b),
                 model.materials[b],
                 {restraints.begin() + first, restraints.begin() + end},
                 {in_contact.begin() + first, in_contact.begin() + end},
                 structure.motions.of_body[b],
                 nodal_mass(mesh, b).weights,
                 grip_motions(mesh, structure.supports, b),
                 is_compressed(end - first, mesh.revolved)};
    for (const auto& cached : cache.bodies) {
      if (!cached) continue;
      ElasticBody::Input wanted = inputs[b];
      if (model.is_large_sliding() || wanted.compressed)
        wanted.in_contact = cached->input().in_contact;  // unused here, these flags must not prevent reuse
      if (cached->input() == wanted) factored[b] = cached;
    }
  }
  cache.bodies = factored;                                           // frees the factorisations that are not reused
  std::vector<int> largest_first = index_range(count(mesh.bodies));  // so that the first workspace serves all bodies
  std::ranges::stable_sort(largest_first, std::greater(), [&](int b) { return mesh.bodies[b].nodes; });
  const Workspace::Series series;
  double done = 0;
  for (const int b : largest_first) {
    if (model.rigid(b) || factored[b]) continue;
    progress(done / count(mesh.nodes));
    bool in_callback = false;
    const auto report = [&](double fraction) {
      in_callback = true;
      progress((done + fraction * mesh.bodies[b].nodes) / count(mesh.nodes));
      in_callback = false;
    };
    try {
      cache.bodies[b] = factored[b] = std::make_shared<const ElasticBody>(std::move(inputs[b]), report);
    } catch (const Error& error) {
      if (in_callback) throw;
      throw Error(model.body_name(b) + " at " + to_text(mesh.nodes[mesh.bodies[b].first_node].position) + ": " +
                  error.what());
    }
    done += mesh.bodies[b].nodes;
    ++cache.factorisations;
  }
  return factored;
}

/// Computes the responses to the load patterns, and the functionals by the adjoint method. A functional has weights a
/// on the displacements, or b on the reactions. Let d be the displacement due to the forces a and the prescribed
/// displacements b. By Betti's theorem, nodal forces f contribute d . f to a displacement functional, and -d . f to a
/// reaction functional. The weights of a pattern's work conjugate are the pattern itself, so one solve gives both.
void Bodies::solve_patterns() {
  const BlasThreads threads = blas_threads_for(structure, structure.nodal_size() / 2);
  const Loads& loads = structure.loads;
  const int patterns = count(loads.patterns);
  const int columns = patterns + count(structure.probes.probes);
  Matrix forces(structure.nodal_size(), columns);
  Matrix prescribed(structure.nodal_size(), columns);
  forces << Matrix(loads.forces + body_loads.forces * loads.intensities), Matrix(structure.probes.on_displacement);
  prescribed << Matrix(loads.displacements), Matrix(structure.probes.on_reaction);
  Matrix displacement = prescribed;
  Matrix reaction = forces;
  solve(displacement, reaction);
  load_displacement = displacement.leftCols(patterns);
  load_reaction_ = reaction.leftCols(patterns);

  const auto functionals = [&](int first, int number) -> Functionals {
    const auto a = forces.middleCols(first, number);
    const auto b = prescribed.middleCols(first, number);
    return {displacement.middleCols(first, number), structure.motions.fields.transpose() * a,
            load_displacement.transpose() * a + load_reaction_.transpose() * b};
  };
  conjugates = functionals(0, patterns);
  for (int p = 0; p < patterns; ++p) {
    if (loads.patterns[p].role != Loads::Role::displacement) continue;
    conjugates.by_nodal_forces.col(p) *= -1;
    if (loads.intensities.col(p).nonZeros() == 0) continue;
    conjugates.by_amplitudes.col(p) *= -1;
    conjugates.by_motions.col(p).setZero();
  }
  if (loads.intensities.rows() > 0)
    conjugates.by_amplitudes += loads.intensities.transpose() * Matrix(body_loads.clamped_work * loads.intensities);
  probes = functionals(patterns, columns - patterns);
  probes.by_amplitudes += structure.probes.on_loads.transpose();
  for (int p = 0; p < columns - patterns; ++p) {
    if (!structure.probes.probes[p].of_displacement) probes.by_nodal_forces.col(p) *= -1;
  }
}

void Bodies::compute_generalised_loads() {
  const Model& model = structure.model;
  const FreeMotions& motions = structure.motions;
  const Sparse forces = structure.loads.forces + body_loads.resultants * structure.loads.intensities;
  generalised_loads = motions.fields.transpose() * forces;
  load_sizes = load_slacks = Matrix::Zero(generalised_loads.rows(), generalised_loads.cols());
  for (int p = 0; p < generalised_loads.cols(); ++p) {
    for (Sparse::InnerIterator force(forces, p); force; ++force) {
      const Mesh::Node& node = model.mesh.nodes[force.row() / 2];
      const bool is_exact = node.corner || model.rigid(node.body) || structure.loads.intensities.col(p).nonZeros() > 0;
      const double angle = is_exact ? 0 : node.turn;
      for (int k = 0; k < count(motions.of_body[node.body]); ++k) {
        load_sizes(motions.first[node.body] + k, p) += std::abs(force.value());
        load_slacks(motions.first[node.body] + k, p) += std::abs(force.value()) * angle * angle / 8;
      }
    }
  }
}

void Bodies::solve(Matrix& displacement, Matrix& force) const {
  for (int b = 0; b < count(factored); ++b) {
    const Mesh::Body& body = structure.model.mesh.bodies[b];
    if (factored[b]) {
      factored[b]->solve(rows_of(displacement, body), rows_of(force, body));
    } else {
      rows_of(force, body) *= -1;
    }
  }
}

Bodies::Fields Bodies::recover(Matrix nodal_forces, const ConstMatrixView& motions,
                               const ConstMatrixView& amplitudes) const {
  const BlasThreads threads = blas_threads_for(structure, structure.nodal_size() / 2);
  Fields fields{Matrix::Zero(nodal_forces.rows(), nodal_forces.cols())};
  fields.reaction = std::move(nodal_forces);
  solve(fields.displacement, fields.reaction);
  fields.displacement.noalias() += structure.motions.fields * motions;
  fields.displacement.noalias() += load_displacement * amplitudes;
  fields.reaction.noalias() += load_reaction_ * amplitudes;
  fields.traction = structure.loads.tractions * amplitudes;
  fields.traction.noalias() += reaction_tractions_ * fields.reaction;
  fields.intensities = structure.loads.intensities * amplitudes;
  return fields;
}

}  // namespace sgbem
