// The energy of the error, divided by the strain energy U, is the relative error of the compliance in one step. A
// step's forces scale with sqrt(U), so relative to the run's maximum forces the divisor is sqrt(U U_max).
#include "solver/post/accuracy/error_estimate.h"

#include "solver/post/accuracy/error_indicators.h"
#include "solver/post/checks/bending.h"

namespace sgbem {
namespace {

/// Returns for each body the factor that converts an error energy in the k-th sampled step to a relative error.
Vector scales_of(const SampledSteps& samples, const Vector& min_weights, int k) {
  Vector scales(samples.energies.rows());
  for (int body = 0; body < scales.size(); ++body) {
    const double peak = samples.energies.row(body).maxCoeff();
    const double weight =
        std::max({peak / (samples.energy + tiny), samples.deformations[body] / (samples.deformations.sum() + tiny),
                  min_weights.size() > 0 ? min_weights[body] : 0});
    scales[body] = weight / (std::sqrt(peak) * std::sqrt(samples.energies(body, k)) + tiny);
  }
  return scales;
}

/// Returns the factor that converts a contact's error energy in the k-th sampled step to a relative error, weighted by
/// the two bodies' share of the deformation, since stiff bodies elsewhere may store nearly all the energy.
double contact_scale(const SampledSteps& samples, std::array<int, 2> bodies, double twice_interface_energy, int k) {
  const Eigen::RowVectorXd energies = samples.energies.row(bodies[0]) + samples.energies.row(bodies[1]);
  const double weight =
      (samples.deformations[bodies[0]] + samples.deformations[bodies[1]]) / (samples.deformations.sum() + tiny);
  return weight /
         (std::sqrt(energies.maxCoeff() + twice_interface_energy) * std::sqrt(energies[k] + twice_interface_energy) +
          tiny);
}

/// Returns per element the uncertainty of a reaction that two tags share at a node, where each reports half of it.
Vector shared_reactions(const SampledSteps& samples, int k) {
  const Structure& structure = samples.solution.structure;
  const Mesh& mesh = structure.model.mesh;
  Vector uncertainties = Vector::Zero(count(mesh.elements));
  for (Eigen::Index node = 0; node < count(mesh.nodes); ++node) {
    const Vec2 reaction = vector_at(samples.fields.reaction, node, k);
    for (const Constraint& constraint : structure.supports.constraints[node]) {
      if (dot(constraint.direction, constraint.gain) > 0.9 || constraint.elements.size() > 1) continue;
      uncertainties[constraint.elements[0]] = std::abs(dot(constraint.gain, reaction));
    }
  }
  return uncertainties;
}

void exclude(const std::vector<bool>& elements, const std::vector<ContactNode>& nodes, ErrorIndicators& indicators) {
  for (int e = 0; e < count(elements); ++e) {
    if (elements[e]) indicators.fields[e] = 0;
  }
  for (int i = 0; i < count(nodes); ++i) {
    if (elements[nodes[i].element] || elements[nodes[i].opposite])
      indicators.narrow_zones[i] = indicators.layers[i] = 0;
  }
}

}  // namespace

int ErrorEstimate::worst_element() const {
  Eigen::Index worst = 0;
  (contributions + unresolved_contacts).maxCoeff(&worst);
  return static_cast<int>(worst);
}

ErrorEstimate estimate_error(const SampledSteps& samples, const ValidityReport& check, const Vector& min_weights,
                             const std::vector<bool>& excluded) {
  const Mesh& mesh = samples.model.mesh;
  ErrorEstimate estimate{0, Vector::Zero(count(mesh.elements)), Vector::Zero(count(mesh.elements))};
  for (int k = 0; k < samples.size(); ++k) {
    if (samples.fields.displacement.col(k).isZero(0) && samples.fields.nodal_forces.col(k).isZero(0)) continue;
    const std::vector<ContactNode>& nodes = samples.contacts(k).nodes();
    ErrorIndicators indicators = error_indicators(samples, k);
    if (!excluded.empty()) exclude(excluded, nodes, indicators);
    const Vector scales = scales_of(samples, min_weights, k);
    const Vector contact_tractions = samples.fields.all_tractions.col(k) - samples.fields.traction.col(k);
    double error = 0;
    for (int body = 0; body < scales.size(); ++body) {
      const auto of_body = [&](auto& all) {
        return all.segment(mesh.bodies[body].first_element, mesh.bodies[body].elements);
      };
      // The errors of replacing arcs by chords have opposite signs inside and outside a ring, but cancel only partly.
      const double slivers =
          (std::abs(of_body(indicators.slivers).sum()) + of_body(indicators.slivers).cwiseAbs().sum()) / 2;
      Vector bending = Bending(samples.model, samples.solution.far_sides, body, samples.mechanical_displacement.col(k),
                               contact_tractions, samples.deformations.sum())
                           .errors;
      if (!mesh.revolved && samples.fields.intensities.col(k).isZero(0) && bending.sum() > 0) {
        const std::vector<bool> unloaded =
            unloaded_walls(mesh, samples.solution.far_sides, body, samples.fields.nodal_forces.col(k));
        for (int e = 0; e < bending.size(); ++e) bending[e] *= unloaded[e] ? 0 : 1;
      }
      bending = (of_body(indicators.fields).array() > 0).select(bending, 0);
      const double by_energy = scales[body] * (of_body(indicators.fields).sum() + slivers);
      error += std::max(by_energy, bending.sum());
      if (bending.sum() > by_energy)
        of_body(estimate.contributions) = of_body(estimate.contributions).cwiseMax(bending);
      of_body(estimate.contributions) =
          of_body(estimate.contributions)
              .cwiseMax(scales[body] * (of_body(indicators.fields) + of_body(indicators.slivers).cwiseAbs()));
    }
    const double twice_interface_energy = samples.contacts(k).twice_interface_energy;
    const double global_scale =
        1 / (std::sqrt(samples.energies.col(k).sum() + twice_interface_energy) * std::sqrt(samples.energy) + tiny);
    for (int i = 0; i < count(nodes); ++i) {
      if (indicators.narrow_zones[i] == 0 && indicators.layers[i] == 0) continue;
      const int e = nodes[i].element;
      const double scale =
          std::max(global_scale, contact_scale(samples, {mesh.elements[e].body, mesh.elements[nodes[i].opposite].body},
                                               twice_interface_energy, k));
      estimate.unresolved_contacts[e] = std::max(estimate.unresolved_contacts[e], scale * indicators.narrow_zones[i]);
      estimate.contributions[e] = std::max(estimate.contributions[e], scale * indicators.layers[i]);
      error += scale * (indicators.narrow_zones[i] + indicators.layers[i]);
    }
    const Vector shared = shared_reactions(samples, k) / (check.largest_force() + tiny);
    estimate.contributions = estimate.contributions.cwiseMax(shared);
    estimate.error = std::max(estimate.error, error + shared.maxCoeff());
  }
  estimate.contributions += samples.formulas.resultants;
  estimate.error += samples.formulas.resultants.sum();
  for (const Finding& finding : check.missed_contacts()) {
    const double part = warning_tolerance * finding.error_ratio;
    estimate.unresolved_contacts[finding.element] = std::max(estimate.unresolved_contacts[finding.element], part);
    estimate.error = std::max(estimate.error, part);
  }
  return estimate;
}

}  // namespace sgbem
