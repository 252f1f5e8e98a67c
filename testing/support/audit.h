#pragma once

#include <string>

#include "testing/support/outputs.h"

// The audit verifies a solution from its outputs alone, without the solver's matrices, mortar coupling or curves. Each
// function returns a description of the first violation, or an empty string.
namespace sgbem::test {

/// The documented stiffness of hard contact is k = this factor * E* / (length of the shortest contact element).
constexpr double hard_contact_factor = 1e5;

/// Returns the violations that `check_side` finds on a pair, or an empty string if either side passes. The contact laws
/// hold at the nodes of the non-mortar side only, and the outputs do not tell which side that is.
std::string check_either_side(const Outputs& outputs, const Pair& pair,
                              const std::function<std::string(int)>& check_side);

/// Runs all of the checks below, at every step.
std::string audit(const Outputs& outputs);
inline std::string audit(const Solution& solution) { return audit(Outputs(solution)); }

/// Runs all checks except `audit_gaps` and `audit_large_sliding_work`. They must pass even if the solver warns.
std::string audit_mechanics(const Outputs& outputs);
/// Checks each elastic body's equilibrium, Hooke's law (by Betti's theorem) and the viscous part of its stress.
std::string audit_bodies(const Outputs& outputs, int step);
/// Checks the normal compliance law and Coulomb's law, in small sliding.
std::string audit_laws(const Outputs& outputs, int step);
/// Checks the cohesive law of the bonds, the irreversibility of their damage, and the energy that it dissipates.
std::string audit_bonds(const Outputs& outputs, int step);
/// Checks that the reported gaps equal the distances between the deformed outlines.
std::string audit_gaps(const Outputs& outputs, int step);
/// Checks the discrete energy inequality and the history's EnergyResidual, in small sliding.
std::string audit_energy(const Outputs& outputs, int step);
/// Checks the contact laws in large sliding, with the slip computed from the motion of the deformed nodes.
std::string audit_large_sliding_laws(const Outputs& outputs, int step);
/// Checks the global equilibrium of the history's forces and the history's EnergyResidual, in large sliding.
std::string audit_large_sliding_equilibrium(const Outputs& outputs, int step);
/// Checks, at the last step only, that the work of the history's forces equals ExternalWork and is at least the stored
/// plus the dissipated energy.
std::string audit_large_sliding_work(const Outputs& outputs, int step);

}  // namespace sgbem::test
