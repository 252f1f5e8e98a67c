#include "solver/post/solid/snapshot.h"

namespace sgbem::solid {
namespace {

constexpr int snapshot_batch = 16;  ///< the steps whose fields are recovered together

ContactPoint contact_at(const Pairing& pairing, const StoredStep& step, const Vector& forces, const Sample& sample) {
  ContactPoint point{.status = Status::open};
  for (int k = 0; k < 3; ++k) {
    const int i = sample.nodes[k];
    const ContactNode& node = pairing.nodes[i];
    const double weight = sample.weights[k];
    const double signed_weight = node.side == sample.side ? weight : -weight;
    const Vec3 shear = signed_weight / node.area * node.tangential(forces, i);
    point.pressure += weight * forces[i] / node.area;
    point.shear += shear;
    point.traction += shear + signed_weight * forces[i] / node.area * node.axes[0];
    point.slip += signed_weight * node.tangential(step.jump, i);
    point.gap += weight * step.gap[i];
    point.sliding_distance += weight * step.laws[Variable::sliding_distance][i];
    point.friction_work += weight * step.laws[Variable::friction_work][i];
    if (step.laws[Variable::wear_integral].size() > 0)
      point.wear_integral += weight * step.laws[Variable::wear_integral][i];
    if (point.status == Status::open && weight > 0) point.status = step.status[i];
  }
  return point;
}

std::vector<ContactPoint> contact_by_point(const SolutionHistory& solution, const StoredStep& step,
                                           const Vector& forces, std::vector<ContactPoint>& samples) {
  std::vector<ContactPoint> points(solution.mesh.points.size());
  samples.clear();
  for (const Sample& sample : solution.pairing.samples) {
    const ContactPoint& own = samples.emplace_back(contact_at(solution.pairing, step, forces, sample));
    if (solution.pair_numbers[sample.pair] >= 0 && own.outranks(points[sample.point])) points[sample.point] = own;
  }
  return points;
}

/// The stress at a point is the mean over the elements of its face. Smaller ones are more accurate, and weigh more.
void add_stresses(const Model& model, ElasticFields& fields) {
  const Mesh& mesh = model.mesh;
  fields.stress.resize(mesh.points.size());
  std::vector<double> weights(mesh.points.size());
  for (int e = 0; e < count(mesh.elements); ++e) {
    const std::array<Tensor, 6> own = element_stresses(model, fields, e);
    for (int k = 0; k < 6; ++k) {
      fields.stress[mesh.elements[e].points[k]] += 1 / mesh.elements[e].area * own[k];
      weights[mesh.elements[e].points[k]] += 1 / mesh.elements[e].area;
    }
  }
  for (int point = 0; point < count(weights); ++point) fields.stress[point] = 1 / weights[point] * fields.stress[point];
}

std::vector<Snapshot> snapshots_of(const SolutionHistory& solution, std::vector<StoredStep> steps) {
  const Structure& structure = solution.interface.structure;
  const int parts = solution.model.setup.relaxation_time > 0 ? 2 : 1;
  States states(solution.interface.layout, parts * count(steps));
  for (int k = 0; k < states.all.cols(); ++k)
    states.all.col(k) = (k % parts == 0 ? steps[k / parts].fictitious : steps[k / parts].actual).all;
  const Interface::Fields all = solution.interface.recover(states);
  const Matrix external = structure.tractions_of(all.external_forces);
  const Matrix consistent = external + structure.tractions_of(all.contact_forces);
  std::vector<Snapshot> snapshots(steps.size());
  for (int k = parts * count(steps) - 1; k >= 0;
       --k) {  // each step's fictitious state comes last, and leaves its contact
    Snapshot& snapshot = snapshots[k / parts];
    snapshot.contact = contact_by_point(solution, steps[k / parts], states.forces().col(k), snapshot.samples);
    ElasticFields& fields = k % parts == 0 ? snapshot.fictitious : snapshot.viscous.emplace();
    fields = {all.displacement.col(k), external.col(k), consistent.col(k)};
    for (int point = 0; point < count(snapshot.contact); ++point)
      add_at(fields.tractions, point, snapshot.contact[point].traction);
    for (int body = 0; body < count(solution.mesh.bodies); ++body)
      fields.volume_loads.push_back(structure.loads.volume_load(body, states.amplitudes().col(k)));
    add_stresses(solution.model, fields);
    if (k % parts == 0) snapshot.step = std::move(steps[k / parts]);
  }
  return snapshots;
}

}  // namespace

Tensor surface_strain(const Triangle& shape, const Triangle& displacement, Vec2 at) {
  const std::array<Vec3, 2> duals = dual_basis(shape.tangents(at));
  const std::array<Vec3, 2> slopes = displacement.tangents(at);
  return (Tensor::dyad(slopes[0], duals[0]) + Tensor::dyad(slopes[1], duals[1])).in_plane(unit(shape.area_normal(at)));
}

std::array<Tensor, 6> element_stresses(const Model& model, const ElasticFields& fields, int element) {
  const Mesh::Element& own = model.mesh.elements[element];
  const auto [shear_modulus, poisson] = model.materials[own.body];
  const Triangle displacement = on_element(fields.displacement, own.nodes);
  std::array<Tensor, 6> stresses;
  for (int k = 0; k < 6 && shear_modulus > 0; ++k) {
    const Vec3 normal = model.mesh.points[own.points[k]].normal;
    const Vec3 traction = vector_at(fields.tractions, own.points[k]);
    const Tensor plane = Tensor::identity() - Tensor::dyad(normal, normal);
    const Tensor strain = surface_strain(own.shape, displacement, reference_nodes[k]).in_plane(normal) -
                          fields.volume_loads[own.body][expansion_intensity] * plane;
    stresses[k] = 2 * shear_modulus * strain +
                  poisson / (1 - poisson) * (2 * shear_modulus * strain.trace() + dot(traction, normal)) * plane +
                  Tensor::dyad(traction + tangential(traction, normal), normal);
  }
  return stresses;
}

Snapshot snapshot_of(const SolutionHistory& solution, StoredStep step) {
  return std::move(snapshots_of(solution, {std::move(step)})[0]);
}

void for_each_snapshot(const SolutionHistory& solution, const std::vector<int>& steps,
                       const std::function<void(int, const Snapshot&)>& visit) {
  for (int first = 0; first < count(steps); first += snapshot_batch) {
    std::vector<StoredStep> batch;
    for (int k = first; k < std::min(first + snapshot_batch, count(steps)); ++k)
      batch.push_back(solution.steps[steps[k]]);
    int k = first;
    for (const Snapshot& snapshot : snapshots_of(solution, std::move(batch))) visit(steps[k++], snapshot);
    poll_progress();
  }
}

}  // namespace sgbem::solid
