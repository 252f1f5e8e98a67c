#include "testing/support/audit.h"

#include "solver/base/text.h"

namespace sgbem::test {

std::string check_either_side(const Outputs& outputs, const Pair& pair,
                              const std::function<std::string(int)>& check_side) {
  std::string faults;
  for (const int side : {0, 1}) {
    if (outputs.is_single_segment(pair.row, side)) continue;
    const std::string fault = check_side(side);
    if (fault.empty()) return "";
    faults += (faults.empty() ? "" : "; or ") + fault;
  }
  return faults;
}

std::string audit_energy(const Outputs& outputs, int step) {
  const History& history = outputs.history;
  const std::vector<double>& work = history["ExternalWork"];
  // The round-off in the work grows with the rigid-body motion, which may far exceed the elastic displacement.
  double scale = std::max(*std::ranges::max_element(work), 1e-2 * outputs.force * outputs.displacement);
  for (const Material& material : outputs.model.materials) {
    scale = std::max(
        scale, audit_tolerance * material.shear_modulus * outputs.circumference * std::pow(outputs.displacement, 2));
  }
  const auto change = [&](const char* name) { return history[name][step] - history[name][step - 1]; };
  const double residual = change("ExternalWork") - change("StoredEnergy") - change("FrictionDissipation") -
                          change("ViscousDissipation") - outputs.damage_dissipation(step);
  if (!(residual >= -audit_tolerance * scale)) return "the energy inequality fails by " + to_text(residual / scale);
  const double difference = residual - history["EnergyResidual"][step];
  if (std::abs(difference) <= audit_tolerance * scale) return "";
  return "the residual's two forms differ by " + to_text(difference / scale);
}

namespace {

std::string first_fault(const Outputs& outputs, std::initializer_list<std::string (*)(const Outputs&, int)> checks) {
  if (!outputs.failure.empty()) return outputs.failure;
  for (int step = 1; step < count(outputs.frames); ++step) {
    for (const auto check : checks) {
      if (const std::string fault = check(outputs, step); !fault.empty())
        return "step " + std::to_string(step) + ": " + fault;
    }
  }
  return "";
}

}  // namespace

std::string audit(const Outputs& outputs) {
  if (outputs.model.is_large_sliding())
    return first_fault(outputs, {audit_bodies, audit_bonds, audit_large_sliding_laws, audit_large_sliding_equilibrium,
                                 audit_gaps, audit_large_sliding_work});
  return first_fault(outputs, {audit_bodies, audit_bonds, audit_laws, audit_gaps, audit_energy});
}

std::string audit_mechanics(const Outputs& outputs) {
  if (outputs.model.is_large_sliding())
    return first_fault(outputs, {audit_bodies, audit_bonds, audit_large_sliding_laws, audit_large_sliding_equilibrium});
  return first_fault(outputs, {audit_bodies, audit_bonds, audit_laws, audit_energy});
}

}  // namespace sgbem::test
