#include "solver/post/accuracy/peaks.h"
#include "solver/post/accuracy/stress_survey.h"

namespace sgbem {
namespace {

/// A watched tag is examined at every output time if there are at most so many. Otherwise it is examined at about half
/// as many evenly spread ones, and at those of its highest stresses.
constexpr int max_watched_outputs = 24;
/// The number of the most loaded output times at which a safety factor is examined.
constexpr int examined_safety_outputs = 2;
/// A tension below this fraction of its tag's von Mises stress is mostly the error of the compression there. It is not
/// covered, and its error is relative to that fraction.
constexpr double negligible_tension = 0.1;
/// The stress of a watch is judged relative to at least this fraction of the largest regular stress of the model.
constexpr double negligible_stress = 1e-3;

using Peak = StressPeaks::Peak;

std::vector<int> watched_steps(StressSurvey& survey, const Watch& watch, const std::vector<int>& outputs) {
  const StressSurvey::Region region = survey.region(watch.tag, watch.bodies);
  if (watch.tag >= 0 && count(outputs) <= max_watched_outputs) return outputs;
  const std::vector<int> loaded =
      survey.most_loaded(outputs, region, StressSurvey::measure_of(watch), examined_safety_outputs);
  std::set<int> steps(loaded.begin(), loaded.end());
  constexpr int spread = max_watched_outputs / 2;
  for (int k = 1; k <= spread && watch.tag >= 0; ++k) steps.insert(outputs[k * (outputs.size() - 1) / spread]);
  return {steps.begin(), steps.end()};
}

/// Returns the peak at a node, unless a neighbour in the region is higher.
std::optional<Peak> watched_peak(const Model& model, const StressSurvey::Step& step, const std::vector<int>& nodes,
                                 StressMeasure measure, int node) {
  const Mesh& mesh = model.mesh;
  const auto value = [&](int i) { return (step.stress.boundary[i].*measure)(); };
  const auto is_exempt = [&](int i) { return step.regularity[i] == Regularity::singular; };
  if (is_exempt(node)) return std::nullopt;
  Peak peak{.node = node, .value = value(node)};
  std::array<double, 2> neighbours{};
  std::array<double, 2> distances{};
  double rise = 0;  // toward an exempt zone
  for (const int side : {0, 1}) {
    const std::array elements{mesh.nodes[node].before, mesh.nodes[node].after};
    const int way = mesh.is_on_axis(elements[side]) ? 1 - side : side;  // the mirror image stands for the other
    const int next = mesh.elements[elements[way]].nodes[way];
    if (value(next) > peak.value && std::ranges::binary_search(nodes, next)) {
      if (!is_exempt(next)) return std::nullopt;
      rise = std::max(rise, value(next) - peak.value);
    }
    std::tie(neighbours[side], distances[side]) = std::pair(value(next), mesh.elements[elements[way]].length);
  }
  peak.error = peak_error(peak.value, neighbours, distances);
  if (rise > 0) {
    std::tie(peak.shape, peak.error) = std::pair(StressPeaks::Shape::flank, rise);
  } else if (const auto recovered = step.cusp_errors.find(node); recovered != step.cusp_errors.end()) {
    std::tie(peak.shape, peak.error) = std::pair(StressPeaks::Shape::recovered_cusp, recovered->second);
  } else if (step.regularity[node] == Regularity::cusp) {
    std::tie(peak.shape, peak.error) = std::pair(StressPeaks::Shape::cusp, cusp_factor * peak.error);
  } else if (mesh.nodes[node].corner && mesh.circumference(node) > 0) {
    peak.error = std::min(std::abs(peak.value - neighbours[0]), std::abs(peak.value - neighbours[1]));
  }
  peak.is_covered =
      step.regularity[node] < Regularity::singular_stress && !(peak.is_cusp() && model.is_large_sliding());
  return peak;
}

}  // namespace

void add_watched_peaks(const SampledSteps& samples, const Singularities& singularities, StressPeaks& peaks) {
  const Model& model = samples.model;
  const std::vector<int> outputs = samples.solution.output_steps();
  StressSurvey survey(samples.solution, singularities);
  for (const Watch& watch : model.watches) {
    const StressSurvey::Region region = survey.region(watch.tag, watch.bodies);
    const StressMeasure measure = StressSurvey::measure_of(watch);
    // A tag's tension follows its von Mises stress.
    const double floor =
        watch.is_tension ? negligible_tension * peaks.fields.back().scale : negligible_stress * peaks.fields[0].scale;
    StressPeaks::Field& field =
        peaks.fields.emplace_back(StressPeaks::Field{watch.column.c_str(), nullptr, floor, measure});
    survey.for_each(watched_steps(survey, watch, outputs), [&](const StressSurvey::Step& step) {
      const StressSurvey::Highest top = survey.highest(step, region, measure);
      if (top.node < 0 || samples.deformations[model.mesh.nodes[top.node].body] == 0) return;
      field.scale = std::max(field.scale, top.value);
      const auto add = [&](Peak peak) {
        peak.field = count(peaks.fields) - 1;
        peak.output = static_cast<int>(std::ranges::lower_bound(outputs, step.index) - outputs.begin());
        peak.shortfall = top.value - peak.value;
        peak.is_covered &= peak.value > floor;
        if (peak.shortfall <= peak.error) peaks.peaks.push_back(peak);
      };
      if (top.is_inside) add({.node = top.node, .value = top.value, .inside = top.position});
      for (const int node : region.nodes) {
        if (const std::optional<Peak> peak = watched_peak(model, step, region.nodes, measure, node)) add(*peak);
      }
    });
  }
}

}  // namespace sgbem
