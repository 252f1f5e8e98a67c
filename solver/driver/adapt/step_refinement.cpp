#include "solver/driver/adapt/adaptive_loop.h"

namespace sgbem {
namespace {

/// A contact that is being let go has zones of any length. They do not count below this fraction of its highest
/// pressure.
constexpr double least_pressure = 0.01;

/// Displacements are judged by the elastic ones, or by this fraction of their travel if that is more.
constexpr double travel_fraction = 0.1;

/// The history's row of each output time that the run reached.
std::vector<int> output_rows(const Run& run) {
  return output_indices(run.model().setup, run.solution.history()["Time"]);
}

}  // namespace

bool depends_on_path(const Model& model) {
  return model.setup.relaxation_time > 0 || !model.worn_tags.empty() || model.has_breaking_bonds() ||
         std::ranges::any_of(model.pairs, [](const Pair& pair) { return pair.friction > 0; });
}

Timeline finer_steps(const Run& run, int parts) {
  const Setup& setup = run.model().setup;
  std::vector<double> stops = run.timeline.extra_times;
  for (int step = 0; step <= setup.number_of_steps; ++step) stops.push_back(setup.output_time(step));
  std::sort(stops.begin(), stops.end());
  const auto is_straight_at = [&](double time) {
    const int step = run.solution.step_at(time);
    return step > 0 && step + 1 < run.solution.size() && run.solution.is_linear_in_time(step);
  };
  Timeline finer = run.timeline;
  finer.sudden_increments *= parts;
  finer.travel_refinement *= parts;
  for (int k = 1; k < count(stops); ++k) {
    if (is_straight_at(stops[k - 1]) && is_straight_at(stops[k])) continue;
    for (int part = 1; part < parts; ++part)
      finer.extra_times.push_back(std::lerp(stops[k - 1], stops[k], 1.0 * part / parts));
  }
  std::sort(finer.extra_times.begin(), finer.extra_times.end());
  return finer;
}

double history_change(const Run& coarse, const Run& fine, const std::vector<bool>& singular) {
  using Quantity = SolutionHistory::Quantity;
  const std::array rows{output_rows(coarse), output_rows(fine)};
  const std::vector<SolutionHistory::Column>& columns = fine.solution.columns();
  std::vector<const double*> pressures;
  std::vector<double> highest;
  for (int c = 0; c < count(columns); ++c) {
    if (columns[c].quantity != Quantity::pressure) continue;
    const std::vector<double>& column = fine.solution.history().columns[c];
    pressures.push_back(column.data());
    highest.push_back(std::ranges::max(column));
  }
  struct Kind {
    double change = 0;
    double scale = 0;
  };
  std::map<std::pair<Quantity, int>, Kind> kinds;
  for (int c = 0; c < count(columns); ++c) {
    const auto [name, quantity, pair] = columns[c];
    if (quantity == Quantity::other || (quantity == Quantity::pressure && singular[pair])) continue;
    Kind& kind = kinds[{quantity, quantity == Quantity::length ? pair : 0}];
    for (int k = 0; k < std::min(count(rows[0]), count(rows[1])); ++k) {
      if (quantity == Quantity::length && pressures[pair][rows[1][k]] <= least_pressure * highest[pair]) continue;
      const double value = fine.solution.history().columns[c][rows[1][k]];
      const double change = std::abs(value - coarse.solution.history().columns[c][rows[0][k]]);
      kind = {std::max(kind.change, quantity == Quantity::length ? change / 2 : change),
              std::max(kind.scale, std::abs(value))};
    }
  }
  // A moment or a rotation that should be zero needs a scale too.
  double radius = infinity;
  for (int body = 0; body < count(fine.model().mesh.bodies); ++body)
    radius = std::min(radius, nodal_mass(fine.model().mesh, body).radius);
  const auto at_least = [&](Quantity quantity, double scale) {
    kinds[{quantity, 0}].scale = std::max(kinds[{quantity, 0}].scale, scale);
  };
  kinds[{Quantity::displacement, 0}].scale *= travel_fraction;
  at_least(Quantity::displacement, fine.samples.deformations.sum());
  at_least(Quantity::force, fine.validity.largest_force());
  at_least(Quantity::moment, 0.1 * radius * kinds[{Quantity::force, 0}].scale);
  at_least(Quantity::rotation, kinds[{Quantity::displacement, 0}].scale / radius);
  // What a body load moves may have no tag. The root of the energy is in proportion to it.
  for (int k = 0; k < std::min(count(rows[0]), count(rows[1])) && fine.model().has_body_loads(); ++k) {
    const double root = std::sqrt(fine.solution.history()["StoredEnergy"][rows[1][k]]);
    Kind& kind = kinds[{Quantity::other, 0}];
    kind = {std::max(kind.change, std::abs(root - std::sqrt(coarse.solution.history()["StoredEnergy"][rows[0][k]]))),
            std::max({kind.scale, root, std::sqrt(fine.samples.energy / 2)})};
  }
  double change = 0;
  for (const auto& [key, kind] : kinds) change = kind.scale > 0 ? std::max(change, kind.change / kind.scale) : change;
  return change;
}

}  // namespace sgbem
