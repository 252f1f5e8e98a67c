#pragma once

#include <string>

#include "testing/support/outputs.h"

// Checks a solution from its outputs alone, with none of the solver's matrices, pairing or curves. Each function
// returns the first fault, or an empty text.
namespace sgbem::test {

/// The manual's hard contact: k is this many times E* over the smallest contact element.
constexpr double hardness = 1e5;

/// Returns a fault of a pair, unless `check_side` passes on one of its sides. The contact laws hold at the nodes of the
/// non-mortar side, and the outputs do not tell which side that is.
std::string fault_on_both_sides(const Outputs& outputs, const Pair& pair,
                                const std::function<std::string(int)>& check_side);

/// All of the checks below, at every step.
std::string audit(const Outputs& outputs);
inline std::string audit(const Solution& solution) { return audit(Outputs(solution)); }

/// All but the gaps. No warning excuses a fault in these.
std::string audit_mechanics(const Outputs& outputs);

/// Each elastic body's balance of forces and of moments, Hooke's law, and the viscous part of its stress.
std::string audit_bodies(const Outputs& outputs, int step);

/// Normal compliance and Coulomb's law.
std::string audit_laws(const Outputs& outputs, int step);

/// The law of the bonds, that their damage only grows, and what it dissipates.
std::string audit_bonds(const Outputs& outputs, int step);

/// Whether the gaps are those between the deformed points.
std::string audit_gaps(const Outputs& outputs, int step);

/// The energy inequality, and the history's residual.
std::string audit_energy(const Outputs& outputs, int step);

/// In large sliding these stand in for the laws and the energy. The first checks the laws against the motion of the
/// deformed points, and the second the balance of the history's forces and of their work.
std::string audit_travel_laws(const Outputs& outputs, int step);
std::string audit_travel_balance(const Outputs& outputs, int step);
/// After the last step: the work of the history's forces is ExternalWork, and covers what is stored and dissipated.
std::string audit_travel_work(const Outputs& outputs, int step);

}  // namespace sgbem::test
