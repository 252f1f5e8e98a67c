#include "solver/post/checks/diagnostics.h"

#include "solver/base/text.h"
#include "solver/post/checks/findings.h"
#include "solver/post/checks/wear_depth.h"

namespace sgbem {
namespace {

/// Three nodes fit any peak, so it takes a fourth before the pressure's shape means anything.
constexpr int fewest_nodes = 4;

/// Such zones count if they carry this fraction of their pair's force. Smaller ones are just closing or opening.
constexpr double zone_fraction = 0.1;

/// The viscous dissipation warns if the work falls short of it by this fraction. A travelling contact of ten elements
/// stays below that, although the shortfall overstates the error of the resistance.
constexpr double max_viscous_shortfall = 0.15;

/// What the steps have shown of one pair.
struct PairWatch {
  double peak_force = 0;
  int peak_step = 0;
  double widest = 0;  ///< the closed length
  std::string end_warning;
};

using ZonesByStep = std::map<int, std::vector<Zones::Zone>>;

std::string where(const SolutionHistory& solution, int node) {
  return to_text(solution.model.mesh.nodes[node].position);
}

void watch_pairs(const SolutionHistory& solution, int step, std::vector<PairWatch>& pairs) {
  const Contacts contacts = solution.near_contacts(step);
  const std::vector<ContactNode>& nodes = contacts.nodes();
  for (int first = 0, end = 0; first < count(nodes); first = end) {
    const int pair = nodes[first].pair;
    double total = 0;
    double width = 0;
    double area = 0;
    for (; end < count(nodes) && nodes[end].pair == pair; ++end) {
      total += contacts.unbonded_force(end);
      width += contacts.unbonded_force(end) > 0 ? nodes[end].length : 0;
      area += contacts.unbonded_force(end) > 0 ? nodes[end].area() : 0;
    }
    PairWatch& watch = pairs[pair];
    watch.widest = std::max(watch.widest, width);
    if (solution.is_representative(step) && total > (1 + solution_round_off) * watch.peak_force)
      std::tie(watch.peak_force, watch.peak_step) = std::pair(total, step);
    for (int i = first; i < end && total > 0 && watch.end_warning.empty(); ++i) {
      if (!nodes[i].truncated || contacts.pressure(i) <= allowed_error(solution.model.setup) * total / area) continue;
      watch.end_warning =
          solution.model.pairs[pair].place + ": there is pressure at " + where(solution, nodes[i].node) +
          " at t = " + to_text(solution.times()[step]) +
          ", where the tagged edges end but both bodies go on. The contact would spread further: extend the tags.";
    }
  }
}

std::string coarse_zone(const SolutionHistory& solution, int pair, const PairWatch& watch, ZonesByStep& all) {
  if (watch.peak_force == 0) return "";
  const Contacts contacts = solution.near_contacts(watch.peak_step);
  if (!all.contains(watch.peak_step)) all.emplace(watch.peak_step, contacts.closed_zones());
  std::vector<Zones::Zone> coarse;
  // Under an indenting corner the pressure is singular, and no number of nodes would give it.
  std::ranges::copy_if(all.at(watch.peak_step), std::back_inserter(coarse), [&](const Zones::Zone& zone) {
    return contacts.nodes()[zone.max_force_node].pair == pair && zone.nodes < fewest_nodes && zone.slope == 0;
  });
  double force = 0;
  for (const Zones::Zone& zone : coarse) force += zone.force;
  if (force < zone_fraction * watch.peak_force) return "";
  const Zones::Zone& zone = *std::ranges::max_element(coarse, {}, &Zones::Zone::force);
  return solution.model.pairs[pair].place + ": at its peak load (t = " + to_text(solution.times()[watch.peak_step]) +
         ") the contact zone at " + where(solution, contacts.nodes()[zone.max_force_node].node) + " has only " +
         std::to_string(zone.nodes) + (zone.nodes == 1 ? " node" : " nodes") + ", too few to give its pressure. " +
         (count(coarse) > 1 ? std::to_string(coarse.size()) + " such zones carry " + percent(force / watch.peak_force) +
                                  " of the force. "
                            : "") +
         "Refine both edges there, or set ErrorTolerance.";
}

std::string unglued_part(const SolutionHistory& solution, int pair) {
  const std::vector<ContactNode>& nodes = solution.bonds().nodes;
  const auto loose =
      std::ranges::find_if(nodes, [&](const ContactNode& node) { return node.pair == pair && node.bond < 0; });
  if (!solution.model.pairs[pair].bond || loose == nodes.end()) return "";
  return solution.model.pairs[pair].place + ": the edges of the bond are " + to_text(loose->gap) + " apart at " +
         where(solution, loose->node) +
         ", much further than elsewhere. So they are not glued there, and can only touch. End the bond's tags where "
         "the edges part.";
}

}  // namespace

double excess_viscous_dissipation(const SolutionHistory& solution) {
  const History& history = solution.history();
  const std::vector<double>& stored = history["StoredEnergy"];
  const std::vector<double>& residuals = history["EnergyResidual"];
  const double viscous = history["ViscousDissipation"].back();
  const double friction = history["FrictionDissipation"].back();
  // The first steps lose energy by bringing on the load, which would hide what the later ones lack.
  double sum = 0;
  double shortfall = 0;
  for (int row = count(residuals) - 1; row >= 0; --row) shortfall = std::max(shortfall, sum -= residuals[row]);
  const bool matters = viscous > 0 && shortfall > warning_tolerance * (std::ranges::max(stored) + friction);
  return matters && shortfall > max_viscous_shortfall * viscous ? shortfall / viscous : 0;
}

std::vector<std::string> diagnose_contacts(const SolutionHistory& solution) {
  std::vector<PairWatch> pairs(solution.model.pairs.size());
  for (const int step : solution.persistent_steps()) watch_pairs(solution, step, pairs);
  const bool adapts = solution.model.setup.error_tolerance > 0;  // then the estimate judges the zones
  std::vector<std::string> found;
  ZonesByStep zones;
  for (int pair = 0; pair < count(pairs); ++pair) {
    const PairWatch& watch = pairs[pair];
    found.push_back(unglued_part(solution, pair));
    if (watch.widest == 0) continue;
    found.insert(found.end(), {adapts ? "" : coarse_zone(solution, pair, watch, zones), watch.end_warning,
                               deep_wear(solution, pair, watch.widest)});
  }
  found.push_back(worn_wall(solution));
  if (const double uncovered = adapts ? 0 : excess_viscous_dissipation(solution); uncovered > 0) {
    found.push_back("The work falls short of ViscousDissipation by " + percent(uncovered) +
                    ", so that and the resistance to rolling or sliding are off by as much. The contact has too few "
                    "nodes for them. Refine both edges along its path, or set ErrorTolerance.");
  }
  std::erase(found, "");
  return found;
}

void StepDiagnostics::observe(const StepState& now, bool too_coarse) {
  if (now.left_scheme && scheme_warning_.empty()) {
    scheme_warning_ =
        "The semi-implicit step to t = " + to_text(now.time) +
        " has no equilibrium, because its friction "
        "bound comes from the step before. It was taken implicitly, as is any later such step. Bring on the "
        "normal load first, or use the Implicit scheme.";
  }
  if (now.left_mprgp && solver_warning_.empty()) {
    solver_warning_ = "MPRGP did not converge at t = " + to_text(now.time) +
                      ". The automatic solver took that step, and "
                      "takes any later such step. Set Solver to Automatic to save the time.";
  }
  if (too_coarse && step_warning_.empty()) {
    step_warning_ = "The energy residual at t = " + to_text(now.time) + " is " + to_text(now.energies.step_error()) +
                    ", above EnergyTolerance at the shortest step, and was accepted. The state jumps there. To resolve "
                    "the jump, give a RelaxationTime or lower MinimumStep.";
  }
}

void StepDiagnostics::report_unsupported_by_mprgp(const std::string& feature) {
  solver_warning_ =
      "MPRGP does not cover " + feature + ". The automatic solver took every step. Set Solver to Automatic.";
}

std::vector<std::string> StepDiagnostics::warnings() const {
  std::vector<std::string> found{scheme_warning_, solver_warning_, step_warning_};
  std::erase(found, "");
  return found;
}

}  // namespace sgbem
