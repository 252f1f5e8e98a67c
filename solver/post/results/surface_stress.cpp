#include "solver/post/results/surface_stress.h"

namespace sgbem {
namespace {

void add_transposed(Entries& entries, int row, int item, Vec2 value) {
  for (const int axis : {0, 1}) {
    if (value[axis] != 0) entries.push_back({row, 2 * item + axis, value[axis]});
  }
}

/// Adds `factor` times the interpolation weights of two contact nodes to a matrix row, from column `first` on. With
/// `per_area`, each weight is divided by its node's area.
void add_sample(Entries& entries, int row, const ContactSample& sample, int first, double factor,
                const Pairing* per_area) {
  for (const auto& [i, xi] : {std::pair{sample.first, 1 - sample.xi}, {sample.second, sample.xi}}) {
    if (xi != 0)
      entries.push_back({row, first + i, factor * xi / (per_area != nullptr ? per_area->nodes[i].area() : 1)});
  }
}

/// Returns an adjacent element's weight in the linear interpolation from element midpoints to the node.
double weight_at(const Mesh& mesh, const Mesh::Node& node, int element) {
  if (mesh.is_on_axis(node.before) || mesh.is_on_axis(node.after)) return mesh.is_on_axis(element) ? 0 : 1;
  return 1 - mesh.elements[element].length / (mesh.elements[node.before].length + mesh.elements[node.after].length);
}

}  // namespace

SurfaceStressRecovery::SurfaceStressRecovery(const Model& model) : model_(model) {
  const Mesh& mesh = model.mesh;
  const int nodes = count(mesh.nodes);
  per_strain_ = per_normal_stress_ = Vector::Zero(nodes);
  Entries strain, hoop_strain, normal, tangential;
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
      // On the axis u_r / r is undefined, so the hoop strain is taken from the adjacent node.
      const int off_axis = mesh.circumference(i) > 0 ? i : element.nodes[element.nodes[0] == i ? 1 : 0];
      if (mesh.revolved && weight > 0)
        hoop_strain.push_back({i, 2 * off_axis, weight / mesh.nodes[off_axis].position.x});
    }
  }
  hoop_strain_ = to_sparse(hoop_strain, nodes, Eigen::Index{2} * nodes);
  strain_ = to_sparse(strain, nodes, Eigen::Index{2} * nodes);
  normal_ = to_sparse(normal, nodes, Eigen::Index{2} * count(mesh.elements));
  tangential_ = to_sparse(tangential, nodes, normal_.cols());
}

SurfaceStresses SurfaceStressRecovery::stresses(const BodyLoads& body_loads, const Bodies::Fields& fields,
                                                Matrix contact_normal, Matrix contact_tangential) const {
  const bool has_intensities = fields.intensities.size() > 0;
  const Matrix mechanical =
      has_intensities ? body_loads.without_expansion(fields.displacement, fields.intensities) : Matrix();
  const Matrix& displacement = has_intensities ? mechanical : fields.displacement;
  SurfaceStresses result{strain_ * displacement, std::move(contact_normal), std::move(contact_tangential)};
  result.across.noalias() += normal_ * fields.traction;
  result.shear.noalias() += tangential_ * fields.traction;
  result.along = per_strain_.asDiagonal() * result.along + per_normal_stress_.asDiagonal() * result.across;
  if (model_.mesh.revolved || (has_intensities && model_.setup.plane_model == PlaneModel::strain))
    add_hoop_stress(hoop_strain_ * displacement, fields.intensities, result);
  return result;
}

void SurfaceStressRecovery::add_hoop_stress(const Matrix& strain, const Matrix& intensities,
                                            SurfaceStresses& stresses) const {
  stresses.hoop.resizeLike(strain);
  for (int k = 0; k < strain.cols(); ++k) {
    for (int node = 0; node < strain.rows(); ++node) {
      const int body = model_.mesh.nodes[node].body;
      const Material& material = model_.materials[body];
      const double constrained_expansion =
          model_.mesh.revolved ? 0 : BodyLoads::of_body(intensities.col(k), body).expansion;
      stresses.along(node, k) += material.surface_stress(0, 0, strain(node, k));
      stresses.hoop(node, k) = material.young() * (strain(node, k) - constrained_expansion) +
                               material.poisson * (stresses.along(node, k) + stresses.across(node, k));
    }
  }
}

ContactSurfaceMaps::ContactSurfaceMaps(const Model& model, const Pairing& pairing) {
  const Mesh& mesh = model.mesh;
  const int normals = 0;  // the offsets of the normal and tangential components in a contact vector
  const int tangents = pairing.tangential_row(0);
  Entries of_normal, of_tangential, of_shear, of_slip;
  std::map<int, const ContactSample*> nearest;
  for (const ContactSample& sample : pairing.samples) {
    const int i = mesh.elements[sample.element].nodes[sample.end];
    const Mesh::Node& node = mesh.nodes[i];
    if (model.rigid(node.body)) continue;
    // The stress in a body is a mean over its own thickness.
    const double weight = weight_at(mesh, node, sample.element) *
                          (mesh.revolved ? 1 : pairing.nodes[sample.first].circumference / mesh.circumference(i));
    add_sample(of_normal, i, sample, normals, -weight, &pairing);
    add_sample(of_tangential, i, sample, tangents, weight, &pairing);
    // ContactShear is averaged over only those adjacent elements that are paired.
    const bool both_touch = !pairing.samples_at(mesh.neighbour(sample.element, sample.end), 1 - sample.end).empty();
    add_sample(of_shear, i, sample, tangents, both_touch ? 0.5 : 1, &pairing);
    const auto rank = [&](const ContactSample& s) { return std::pair(pairing.nodes[s.first].gap, s.end); };
    const ContactSample*& chosen = nearest.try_emplace(i, &sample).first->second;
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
