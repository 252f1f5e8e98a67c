// The error in the energy, over the energy, is the relative error of the compliance under the loads. It holds for a
// step, whose forces are the root of its energy. So against the run's largest forces it is divided by sqrt(energy *
// largest).
#include "solver/post/accuracy/estimate.h"

#include "solver/post/accuracy/formula_errors.h"
#include "solver/post/accuracy/indicators.h"
#include "solver/post/checks/bending.h"

namespace sgbem {
namespace {

constexpr double tiny = std::numeric_limits<double>::min();

/// Where the energy sees the error of bending, it finds more than the walls alone show.
constexpr double hidden_bending = 0.9;

/// By body: what turns an energy of sample k into an error.
Vector scales_of(const Samples& samples, const Vector& least_weights, int k) {
  Vector scales(samples.energies.rows());
  for (int body = 0; body < scales.size(); ++body) {
    const double peak = samples.energies.row(body).maxCoeff();
    const double weight =
        std::max({peak / (samples.energy + tiny), samples.deformations[body] / (samples.deformations.sum() + tiny),
                  least_weights.size() > 0 ? least_weights[body] : 0});
    scales[body] = weight / (std::sqrt(peak) * std::sqrt(samples.energies(body, k)) + tiny);
  }
  return scales;
}

/// The same for the contact of two bodies, by their part of the deformation. Stiff bodies elsewhere may hold nearly all
/// the energy.
double contact_scale(const Samples& samples, std::array<int, 2> bodies, double in_layers, int k) {
  const Eigen::RowVectorXd energies = samples.energies.row(bodies[0]) + samples.energies.row(bodies[1]);
  const double weight =
      (samples.deformations[bodies[0]] + samples.deformations[bodies[1]]) / (samples.deformations.sum() + tiny);
  return weight / (std::sqrt(energies.maxCoeff() + in_layers) * std::sqrt(energies[k] + in_layers) + tiny);
}

/// Two tags that prescribe one direction at a node each report half of its reaction. By element, how far that may be
/// off.
Vector shared_reactions(const Samples& samples, int k) {
  const Structure& structure = samples.solution.structure;
  const Mesh& mesh = structure.model.mesh;
  Vector misses = Vector::Zero(count(mesh.elements));
  for (Eigen::Index node = 0; node < count(mesh.nodes); ++node) {
    const Vec2 reaction = vector_at(samples.fields.reaction, node, k);
    for (const Constraint& constraint : structure.supports.constraints[node]) {
      if (dot(constraint.direction, constraint.gain) > 0.9 || constraint.elements.size() > 1) continue;
      misses[constraint.elements[0]] = std::abs(dot(constraint.gain, reaction));
    }
  }
  return misses;
}

void leave_out(const std::vector<bool>& elements, const std::vector<ContactNode>& nodes, Indicators& indicators) {
  for (int e = 0; e < count(elements); ++e) {
    if (elements[e]) indicators.fields[e] = 0;
  }
  for (int i = 0; i < count(nodes); ++i) {
    if (elements[nodes[i].element] || elements[nodes[i].opposite])
      indicators.narrow_zones[i] = indicators.layers[i] = 0;
  }
}

}  // namespace

int Estimate::worst_element() const {
  Eigen::Index worst = 0;
  (parts + gross).maxCoeff(&worst);
  return static_cast<int>(worst);
}

Estimate estimate_error(const Samples& samples, const ValidityReport& check, const Vector& least_weights,
                        const std::vector<bool>& left_out) {
  const double largest_force = check.largest_force();
  const Mesh& mesh = samples.model.mesh;
  Estimate estimate{0, Vector::Zero(count(mesh.elements)), Vector::Zero(count(mesh.elements))};
  for (int k = 0; k < samples.size(); ++k) {
    if (samples.fields.displacement.col(k).isZero(0) && samples.fields.nodal_forces.col(k).isZero(0)) continue;
    const std::vector<ContactNode>& nodes = samples.contacts(k).nodes();
    Indicators indicators = indicate(samples, k);
    if (!left_out.empty()) leave_out(left_out, nodes, indicators);
    const Vector scales = scales_of(samples, least_weights, k);
    const Vector contact_tractions = samples.fields.all_tractions.col(k) - samples.fields.traction.col(k);
    double error = 0;
    for (int body = 0; body < scales.size(); ++body) {
      const auto of_body = [&](auto& all) {
        return all.segment(mesh.bodies[body].first_element, mesh.bodies[body].elements);
      };
      // Those inside and outside a ring cancel, but only in part.
      const double slivers =
          (std::abs(of_body(indicators.slivers).sum()) + of_body(indicators.slivers).cwiseAbs().sum()) / 2;
      Vector bending = Bending(samples.model, samples.solution.far_sides, body, samples.strained.col(k),
                               contact_tractions, samples.deformations.sum())
                           .errors;
      bending = (of_body(indicators.fields).array() > 0).select(bending, 0);
      const double by_energy = scales[body] * (of_body(indicators.fields).sum() + slivers);
      error += std::max(by_energy, bending.sum());
      if (bending.sum() > hidden_bending * by_energy)
        of_body(estimate.parts) = of_body(estimate.parts).cwiseMax(bending);
      of_body(estimate.parts) =
          of_body(estimate.parts)
              .cwiseMax(scales[body] * (of_body(indicators.fields) + of_body(indicators.slivers).cwiseAbs()));
    }
    const double in_layers = samples.contacts(k).in_layers;
    const double of_all = 1 / (std::sqrt(samples.energies.col(k).sum() + in_layers) * std::sqrt(samples.energy) + tiny);
    for (int i = 0; i < count(nodes); ++i) {
      if (indicators.narrow_zones[i] == 0 && indicators.layers[i] == 0) continue;
      const int e = nodes[i].element;
      const double scale = std::max(
          of_all, contact_scale(samples, {mesh.elements[e].body, mesh.elements[nodes[i].opposite].body}, in_layers, k));
      estimate.gross[e] = std::max(estimate.gross[e], scale * indicators.narrow_zones[i]);
      estimate.parts[e] = std::max(estimate.parts[e], scale * indicators.layers[i]);
      error += scale * (indicators.narrow_zones[i] + indicators.layers[i]);
    }
    const Vector shared = shared_reactions(samples, k) / (largest_force + tiny);
    estimate.parts = estimate.parts.cwiseMax(shared);
    estimate.error = std::max(estimate.error, error + shared.maxCoeff());
  }
  const Vector missed = formula_errors(samples);
  estimate.parts += missed;
  estimate.error += missed.sum();
  for (const Finding& finding : check.missed_contacts()) {
    const double part = allowed_error * finding.excess;
    estimate.gross[finding.element] = std::max(estimate.gross[finding.element], part);
    estimate.error = std::max(estimate.error, part);
  }
  return estimate;
}

}  // namespace sgbem
