#include "solver/post/accuracy/sampled_steps.h"

#include "solver/post/checks/findings.h"

namespace sgbem {
namespace {

/// The round-off in the energy of a rigidly moving body, as a fraction of shear modulus * displacement^2.
constexpr double energy_round_off = 1e-14;
/// A deformation below this fraction of the body's displacement is round-off, and is set to zero.
constexpr double deformation_round_off = 1e-10;
/// The round-off of a contact's gaps, summed over its nodes, as a fraction of the largest displacement.
constexpr double displacement_round_off = 1e-13;

/// Adds three intermediate steps, since the error may be largest under a light load. A load that moves would need a
/// fine mesh at each sample, so its samples are output steps, unless the steps between them leave a trace.
std::vector<int> with_steps_between(const SolutionHistory& solution, std::vector<int> steps) {
  const Model& model = solution.model;
  const int last = steps.back();
  for (const int eighths : {1, 3, 5}) steps.push_back((eighths * last + 7) / 8);
  const auto moves = [](const Condition& load) { return load.value.varies_in_time() && load.value.varies_in_space(); };
  if (model.setup.error_tolerance > 0 && !depends_on_path(model) && std::ranges::any_of(model.conditions, moves)) {
    for (int& step : steps) {
      while (step < last && !solution.is_output(step)) ++step;
    }
  }
  std::sort(steps.begin(), steps.end());
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  return steps;
}

/// Returns the force that the round-off of the displacements causes in the softest body. In a model that only moves
/// rigidly, no force is larger.
double rounding_force(const Model& model, const Matrix& displacement) {
  double stiffness = infinity;
  for (int body = 0; body < count(model.materials); ++body) {
    if (model.rigid(body)) continue;
    const double circumference = model.mesh.circumference(model.mesh.bodies[body].first_element, 0.5);
    stiffness = std::min(stiffness, model.materials[body].shear_modulus * circumference);
  }
  return displacement.size() > 0 && stiffness < infinity
             ? displacement_round_off * stiffness * displacement.cwiseAbs().maxCoeff()
             : 0;
}

/// A tolerance covers every output time, and a narrow load that moves is on other elements at each.
std::vector<double> formula_times(const SampledSteps& samples) {
  std::vector<double> times;
  for (const int step : samples.model.setup.error_tolerance > 0 ? samples.with_outputs() : samples.steps)
    times.push_back(samples.solution.times()[step]);
  return times;
}

}  // namespace

bool depends_on_path(const Model& model) {
  return model.setup.relaxation_time > 0 || !model.worn_tags.empty() || model.has_breaking_bonds() ||
         model.has_friction();
}

SampledSteps::SampledSteps(const SolutionHistory& solution, std::vector<int> chosen, double largest_force)
    : solution(solution),
      model(solution.model),
      steps(with_steps_between(solution, std::move(chosen))),
      fields(solution.fields(steps, false)),
      mechanical_displacement(solution.body_loads.without_expansion(fields.displacement, fields.intensities)),
      formulas(model, formula_times(*this)),
      force_noise(std::max(solution_round_off * largest_force, rounding_force(model, fields.displacement))),
      energies(Matrix::Zero(count(model.mesh.bodies), size())),
      deformations(Vector::Zero(energies.rows())) {
  for (int body = 0; body < energies.rows(); ++body) {
    if (!model.rigid(body)) measure_body(body);
  }
  for (int k = 0; k < size(); ++k)
    energy = std::max(energy, energies.col(k).sum() + contacts(k).twice_interface_energy);
}

std::vector<int> SampledSteps::with_outputs() const {
  std::vector<int> all;
  std::ranges::set_union(steps, solution.output_steps(), std::back_inserter(all));
  return all;
}

void SampledSteps::measure_body(int body) {
  const Mesh& mesh = model.mesh;
  const Mesh::Body& range = mesh.bodies[body];
  const NodalMass mass = nodal_mass(mesh, body);
  const double circumference = mesh.circumference_at(mass.centre, body);
  double largest_motion = 0;
  for (int k = 0; k < size(); ++k) {
    const Motion mean = mean_motion(mesh, mass, [&](int node) { return vector_at(mechanical_displacement, node, k); });
    Vector weights = Vector::Zero(fields.intensities.rows());  // this body's body force and centrifugal load only
    for (int level = 0; level < intensities_per_body - 1 && weights.size() > 0; ++level)
      weights[intensities_per_body * body + level] = fields.intensities(intensities_per_body * body + level, k);
    const Vector forces = fields.nodal_forces.col(k) + solution.body_loads.forces * weights;
    energies(body, k) = weights.dot(solution.body_loads.clamped_work * weights);
    double motion = 0;
    for (int node = range.first_node; node < range.first_node + range.nodes; ++node) {
      const Vec2 deformation = vector_at(mechanical_displacement, node, k) - mean.at(mesh.nodes[node].place);
      energies(body, k) += dot(vector_at(forces, node), deformation);
      deformations[body] = std::max(deformations[body], norm(deformation));
      motion = std::max(motion, norm(displacement(node, k)));
    }
    energies(body, k) = std::max(
        energies(body, k), energy_round_off * model.materials[body].shear_modulus * circumference * motion * motion);
    largest_motion = std::max(largest_motion, motion);
  }
  if (deformations[body] < deformation_round_off * largest_motion) deformations[body] = 0;
}

}  // namespace sgbem
