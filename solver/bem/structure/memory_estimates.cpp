#include "solver/bem/structure/memory_estimates.h"

#include "solver/base/memory.h"
#include "solver/bem/structure/stiffness.h"

namespace sgbem {
namespace {

/// The full-size matrices needed to assemble a dense body: single layer, double layer, hypersingular and kernel means.
constexpr double assembly_matrices = 4;
/// The number of square matrices of a dense contact problem: the flexibility, the tableau, three for a block pivot on
/// all rows, and two for MPRGP or for inverting that pivot.
constexpr double contact_matrices = 7;
constexpr double compressed_node_bytes = 3e4;  ///< the memory of a compressed contact problem for each node
/// The nodal vectors for each unit load case or history output: forces, prescribed displacements, and three responses.
constexpr double pattern_vectors = 5;
/// The square matrices over all unit load cases and history outputs: those of bodies and interface, and a product.
constexpr double pattern_matrices = 3;

}  // namespace

double body_bytes(const Model& model) {
  double kept = 0;
  double largest = 0;
  for (int b = 0; b < count(model.mesh.bodies); ++b) {
    const int nodes = model.rigid(b) ? 0 : model.mesh.bodies[b].nodes;
    const bool compressed = is_compressed(nodes, model.mesh.revolved);
    const double bytes = compressed ? compressed_bytes(nodes) : sizeof(double) * std::pow(2.0 * nodes, 2);
    kept += bytes;
    if (!compressed) largest = std::max(largest, bytes);
  }
  return kept + assembly_matrices * largest;
}

double contact_bytes(int nodes, bool dense) {
  return dense ? sizeof(double) * contact_matrices * std::pow(2.0 * nodes, 2) : compressed_node_bytes * nodes;
}

double matrix_bytes(const Structure& structure) {
  const double patterns = count(structure.loads.patterns) + count(structure.probes.probes);
  const auto nodal = static_cast<double>(structure.nodal_size());
  return body_bytes(structure.model) +
         sizeof(double) * patterns * (pattern_vectors * nodal + pattern_matrices * patterns);
}

bool caches_flexibility(const Mesh& mesh, int body) {
  constexpr int max_size_factor = 10;  // bodies up to this many times the compression threshold cache their flexibility
  return !is_compressed(mesh.bodies[body].nodes / max_size_factor, mesh.revolved);
}

double sliding_bytes(const Model& model) {
  const Mesh& mesh = model.mesh;
  double numbers = 0;
  for (int e = 0; e < count(mesh.elements); ++e) {
    const auto has = [&](const Pair& pair) { return pair.has(0, e) || pair.has(1, e); };
    const int body = mesh.elements[e].body;
    if (!model.rigid(body) && caches_flexibility(mesh, body) && std::ranges::any_of(model.pairs, has))
      numbers += 4.0 * mesh.bodies[body].nodes;
  }
  return body_bytes(model) + sizeof(double) * numbers;
}

void require_matrix_memory(const Model& model, double bytes) {
  require_memory(bytes, "The matrices of " + std::to_string(model.mesh.elements.size()) + " elements",
                 "Use fewer elements, and tag as contact only what can touch.");
}

void require_step_memory(const Setup& setup, int steps, int contact_nodes, double bytes) {
  require_memory(bytes,
                 "NumberOfSteps is " + std::to_string(setup.number_of_steps) + ": keeping " + std::to_string(steps) +
                     " more steps of " + std::to_string(contact_nodes) + " contact nodes",
                 "Take fewer steps, or use fewer contact elements.");
}

}  // namespace sgbem
