#include "solver/driver/solid/run.h"

#include "solver/analysis/solid/stepper.h"
#include "solver/analysis/step_controller.h"
#include "solver/base/memory.h"
#include "solver/base/text.h"
#include "solver/model/watches.h"
#include "solver/post/checks/diagnostics.h"
#include "solver/post/solid/checks.h"
#include "solver/post/solid/error_estimate.h"

namespace sgbem::solid {
namespace {

constexpr double end_of_factoring = 0.55;  ///< the fraction of the progress bar up to which the bodies are factored
constexpr double end_of_steps = 0.95;      ///< and that up to which the steps are taken

/// Without ErrorTolerance, an estimated error above this causes a warning.
constexpr double max_silent_error = 0.05;

/// The relative error that the quadrature and the compliance of hard contact leave on any mesh.
constexpr double least_error = 1e-4;

/// A step with less than this fraction of the largest energy says little about the error.
constexpr double min_examined_energy = 1e-3;

Model with_pairs(Model model) {
  assign_pair_elements(model);
  return model;
}

double step_bytes(const Model& model, const Timeline& timeline, const Pairing& pairing) {
  const int steps = model.setup.number_of_steps + count(timeline.extra_times);
  const double bytes = steps * SolutionHistory::bytes_per_step(pairing);
  require_memory(bytes, std::to_string(steps) + " steps with " + std::to_string(pairing.size()) + " contact nodes",
                 "Lower NumberOfSteps, or tag smaller contact faces.");
  return bytes;
}

}  // namespace

Run::Run(Model given, BodyCache& cache, const ProgressCallback& report)
    : structure(with_pairs(std::move(given))),
      timeline(plan_steps(model)),
      bodies(structure, nodal_gaps(structure, pairing), step_bytes(model, timeline, pairing), cache,
             [&](double fraction) { report(end_of_factoring * fraction); }) {
  const BlasThreads threads(pairing.size() / 2);  // only the Newton systems of a large contact gain from them
  take_steps([&](double fraction) { report(std::lerp(end_of_factoring, end_of_steps, fraction)); });
  solution.finish();
  try {
    examine();
    add_watches([&](double fraction) { report(std::lerp(end_of_steps, 1.0, fraction)); });
  } catch (const Stopped&) {
    if (failure.empty()) failure = "The run was stopped before its results were checked. Apply again to finish it.";
  }
}

void Run::take_steps(const ProgressCallback& report) {
  StepDiagnostics diagnostics;
  if (model.setup.solver == ContactMethod::mprgp) diagnostics.report_unsupported_by_mprgp("solids");
  Stepper stepper(interface, timeline);
  PreloadingStepper preloading(preloaded(model), stepper);
  const StepObserver observe = [&](const Acceptance& acceptance) {
    solution.add(stepper.state(), acceptance.listed);
    diagnostics.observe(stepper.state(), acceptance.too_coarse);
  };
  try {
    control_steps(model.setup, timeline, preloading, observe, report);
  } catch (const Error& fault) {
    if (solution.size() < 2) throw;
    failure =
        std::string(fault.what()) + " The results up to t = " + to_text(solution.steps.back().time) + " are kept.";
  }
  warnings = diagnostics.warnings();
}

void Run::examine() {
  const Mesh& mesh = model.mesh;
  const double most_energy = std::ranges::max_element(solution.steps, {}, &StoredStep::stored_energy)->stored_energy;
  Findings findings;
  int worst_element = 0;
  std::map<std::string, std::pair<double, double>> peaks;  // the value and its error, by name
  for_each_snapshot(solution, solution.critical_steps(), [&](int, const Snapshot& snapshot) {
    const std::vector<bool> is_exempt = singular.exempt_nodes(snapshot.step);
    check_deformation(solution, snapshot, is_exempt, findings);
    check_contacts(solution, snapshot, depths, findings);
    if (snapshot.step.stored_energy <= min_examined_energy * most_energy) return;
    const ErrorEstimate estimate(model, snapshot, depths);
    const double own = least_error + estimate.energy / (estimate.energy + snapshot.step.stored_energy);
    if (own > error) std::tie(error, worst_element) = std::pair(own, estimate.worst_element);
    const Highest top = highest_on_surface(mesh, {}, is_exempt,
                                           [&](int point) { return snapshot.fictitious.stress[point].von_mises(); });
    if (top.value > 0) peaks["VonMises"] = std::max(peaks["VonMises"], {top.value, estimate.of_stress[top.point]});
  });
  check_wear_and_bonds(solution, depths, findings);
  for (const std::string& warning : findings.warnings()) warnings.push_back(warning);
  for (const auto& [name, peak] : peaks) errors[name] = std::min(1.0, peak.second / peak.first);
  for (const std::string& name : solution.table.names) {
    if (contains(structure.probes.names, name) || name.substr(0, name.find('_')).find("Force") != std::string::npos)
      errors[name] = error;
  }
  if (error <= (model.setup.error_tolerance > 0 ? model.setup.error_tolerance : max_silent_error)) return;
  warnings.push_back("The mesh is too coarse: the estimated error is " + percent(error) + ", most of all at " +
                     point_text(mesh.elements[worst_element].centre()) + " on " +
                     model.body_name(mesh.elements[worst_element].body) + ". Use smaller elements there.");
}

std::vector<int> Run::surveyed_steps() const {
  std::set<int> steps;
  for (const int step : solution.critical_steps()) steps.insert(step);
  for (const double time : solution.table["Time"]) steps.insert(solution.step_at(time));
  return {steps.begin(), steps.end()};
}

Highest Run::highest_stress(const std::vector<int>& steps, const Region& region, TensorMeasure measure) const {
  Highest best;
  for_each_snapshot(solution, steps, [&](int, const Snapshot& snapshot) {
    const Highest own =
        solid::highest_stress(model, depths, snapshot, singular.exempt_nodes(snapshot.step), region, measure);
    if (own.point >= 0 && own.value >= best.value) best = own;
  });
  return best;
}

/// Below the surface, the error of the nearest elements has decayed like a wave of their length.
double Run::error_of(const Highest& peak) {
  const Mesh& mesh = model.mesh;
  const double depth =
      norm(peak.position - mesh.position(peak.point)) / mesh.elements[mesh.points[peak.point].location.element].size();
  const ErrorEstimate estimate(model, snapshot_of(solution, solution.at(peak.time)), depths);
  return std::min(1.0, error + std::exp(-2 * pi * depth) * estimate.of_stress[peak.point] / peak.value);
}

void Run::add_watches(const ProgressCallback& report) {
  if (model.watches.empty()) return;
  const std::vector<double> times = solution.table["Time"];
  std::vector columns(model.watches.size(), std::vector(times.size(), std::numeric_limits<double>::quiet_NaN()));
  std::vector<Highest> highest(model.watches.size());
  for_each_snapshot(solution, surveyed_steps(), [&](int step, const Snapshot& snapshot) {
    const std::vector<bool> is_exempt = singular.exempt_nodes(snapshot.step);
    const auto row = std::ranges::lower_bound(times, snapshot.step.time);
    for (int w = 0; w < count(model.watches); ++w) {
      const Watch& watch = model.watches[w];
      const Highest own = solid::highest_stress(model, depths, snapshot, is_exempt, {watch.tag, watch.bodies},
                                                watch.is_tension ? &Tensor::tension : &Tensor::von_mises);
      if (own.point < 0) continue;
      if (row != times.end() && *row == snapshot.step.time)
        columns[w][row - times.begin()] = watch.tag >= 0 ? own.value : watch.strength / own.value;
      if (own.value >= highest[w].value) highest[w] = own;
    }
    report(1.0 * step / solution.size());
  });
  watched = highest;
  for (int w = 0; w < count(model.watches); ++w) {
    const Watch& watch = model.watches[w];
    solution.table.names.push_back(watch.column);
    solution.table.columns.push_back(std::move(columns[w]));
    if (watched[w].value > 0) errors[watch.column] = error_of(watched[w]);
    if (watched[w].point < 0) {
      warnings.push_back(watch.column +
                         " has no value, since all its nodes lie at singular edges. Use smaller elements there.");
    } else if (watch.tag < 0 && watched[w].value > watch.strength) {
      warnings.push_back(
          yield_warning(model.body_name(watch.bodies[0]), watch.strength, watched[w].value, describe(watched[w])));
    }
  }
}

std::string describe(const Highest& peak) {
  return with_digits(peak.value, 4) + " at " + point_text(peak.position) + ", t = " + to_text(peak.time) +
         (peak.is_on_flank ? ", beside a singular edge" : (peak.is_inside ? ", below the surface" : ""));
}

}  // namespace sgbem::solid
