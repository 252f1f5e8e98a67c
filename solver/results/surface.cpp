#include "solver/results/surface.h"
#include <map>

namespace sgbem {
namespace {

void add_transposed(Entries& entries, int row, int item, Vec2 value) {
  for (const int axis : {0, 1}) {
    if (value[axis] != 0) entries.push_back({row, 2 * item + axis, value[axis]});
  }
}

/// Adds `factor` times a sample of the contact nodes' values, which start at the column `first`.
void add_sample(Entries& entries, int row, const Sample& sample, int first, double factor, const Pairing* per_length) {
  for (const auto& [i, xi] : {std::pair{sample.first, 1 - sample.xi}, {sample.second, sample.xi}}) {
    if (xi != 0)
      entries.push_back({row, first + i, factor * xi / (per_length != nullptr ? per_length->nodes[i].length : 1)});
  }
}

/// Of one of a node's two elements. The nearer middle counts more.
double weight_at(const Mesh& mesh, const Mesh::Node& node, int element) {
  return 1 - mesh.elements[element].length / (mesh.elements[node.before].length + mesh.elements[node.after].length);
}

}  // namespace

Surface::Surface(const Model& model) {
  const Mesh& mesh = model.mesh;
  const int nodes = count(mesh.nodes);
  per_strain_ = per_normal_stress_ = Vector::Zero(nodes);
  Entries strain, normal, tangential;
  for (int i = 0; i < nodes; ++i) {
    const Mesh::Node& node = mesh.nodes[i];
    if (model.rigid(node.body)) continue;
    per_strain_[i] = model.materials[node.body].surface_stress(1, 0);
    per_normal_stress_[i] = model.materials[node.body].surface_stress(0, 1);
    for (const int e : {node.after, node.before}) {
      const Mesh::Element& element = mesh.elements[e];
      const double weight = weight_at(mesh, node, e);
      add_transposed(strain, i, element.nodes[1], weight / element.length * element.tangent);
      add_transposed(strain, i, element.nodes[0], -weight / element.length * element.tangent);
      add_transposed(normal, i, e, weight * element.normal);
      add_transposed(tangential, i, e, weight * element.tangent);
    }
  }
  strain_ = to_sparse(strain, nodes, Eigen::Index{2} * nodes);
  normal_ = to_sparse(normal, nodes, Eigen::Index{2} * count(mesh.elements));
  tangential_ = to_sparse(tangential, nodes, normal_.cols());
}

SurfaceStresses Surface::stresses(const Matrix& displacement, const Matrix& tractions, Matrix contact_normal,
                                  Matrix contact_tangential) const {
  SurfaceStresses result{strain_ * displacement, std::move(contact_normal), std::move(contact_tangential)};
  result.across.noalias() += normal_ * tractions;
  result.shear.noalias() += tangential_ * tractions;
  result.along = per_strain_.asDiagonal() * result.along + per_normal_stress_.asDiagonal() * result.across;
  return result;
}

ContactSurface::ContactSurface(const Model& model, const Pairing& pairing) {
  const Mesh& mesh = model.mesh;
  const int normals = 0;  // where the two parts of a contact vector start
  const int tangents = pairing.tangential_row(0);
  Entries of_normal, of_tangential, of_shear, of_slip;
  std::map<int, const Sample*> nearest;
  for (const Sample& sample : pairing.samples) {
    const int i = mesh.elements[sample.element].nodes[sample.end];
    const Mesh::Node& node = mesh.nodes[i];
    if (model.rigid(node.body)) continue;
    const double weight = weight_at(mesh, node, sample.element);
    add_sample(of_normal, i, sample, normals, -weight, &pairing);
    add_sample(of_tangential, i, sample, tangents, weight, &pairing);
    // The contact's own shear is a mean over the elements that have one.
    const bool both_touch = !pairing.samples_at(mesh.neighbour(sample.element, sample.end), 1 - sample.end).empty();
    add_sample(of_shear, i, sample, tangents, both_touch ? 0.5 : 1, &pairing);
    const auto rank = [&](const Sample& s) { return std::pair(pairing.nodes[s.first].gap, s.end); };
    const Sample*& chosen = nearest.try_emplace(i, &sample).first->second;
    if (rank(sample) < rank(*chosen)) chosen = &sample;
  }
  for (const auto& [i, sample] : nearest) add_sample(of_slip, i, *sample, tangents, 1, nullptr);
  const auto by_node = [&](const Entries& entries) {
    return to_sparse(entries, count(mesh.nodes), Eigen::Index{2} * pairing.size());
  };
  normal = by_node(of_normal);
  tangential = by_node(of_tangential);
  shear = by_node(of_shear);
  slip = by_node(of_slip);
}

}  // namespace sgbem
