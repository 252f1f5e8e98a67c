#include "solver/post/accuracy/peaks.h"

namespace sgbem {
namespace {

/// The error of a nodal peak at a cusp, over that of a smooth peak that stands as high above its neighbours. Linear
/// elements show only a part of a peak of the shape -sqrt|s|.
constexpr double cusp_factor = 3;

/// The indices into `StressPeaks::fields`. The last two are tractions.
enum FieldIndex { along, hoop, across, shear };

/// Returns the nodes of a step at which a traction is an output: those of closed contacts, or only those of bonds.
std::vector<bool> interface_nodes(const Mesh& mesh, const Contacts& contacts, bool only_bonded) {
  std::vector<bool> found(mesh.nodes.size());
  for (int i = 0; i < contacts.pairing.size(); ++i) {
    if (contacts.is_bonded(i) || (!only_bonded && contacts.force[i] > 0)) found[contacts.nodes()[i].node] = true;
  }
  return found;
}

/// Returns the peak at a node, if the field has a local extremum there. It must hold for some nodes each way, so that
/// an oscillation on a flank is none. A neighbour without a value is replaced by the other, as on a line of symmetry.
std::optional<StressPeaks::Peak> peak_at(const StressPeaks& peaks, const Mesh& mesh, int field, int column, int node) {
  const auto values = (peaks.stresses.*peaks.fields[field].values).col(column);
  const double value = values[node];
  std::array<double, 2> neighbours{value, value};
  std::array<double, 2> distances{1, 1};
  for (int way = 0, found = 0; way < 2; ++way) {
    int e = way == 0 ? mesh.nodes[node].before : mesh.nodes[node].after;
    for (int n = 0; n < Singularities::polluted_nodes; ++n, e = mesh.neighbour(e, way)) {
      const int next = mesh.elements[e].nodes[way];
      if (mesh.is_on_axis(e) || !StressPeaks::has_value(mesh, field, next)) break;
      if ((values[next] - value) * value > 0) return std::nullopt;
      if (n > 0) continue;
      for (int k = found++; k < 2; ++k)
        std::tie(neighbours[k], distances[k]) = std::pair(values[next], mesh.elements[e].length);
    }
  }
  return StressPeaks::Peak{field, column, node, value, peak_error(value, neighbours, distances)};
}

/// The largest magnitude of each field outside the exempt zones, by field and by whether it is positive.
using Extremes = std::map<std::pair<int, bool>, double>;

/// Keeps the peaks that may prove to be the highest of their sign on their tag and body, unless they are secondary. A
/// cusp converges too slowly for that, and must be the highest of its sign in the whole model. Returns the nodes of the
/// cusps that are left out for that reason.
std::vector<int> keep_highest(const Mesh& mesh, const Extremes& extremes, std::vector<StressPeaks::Peak>& peaks) {
  const auto group = [&](const StressPeaks::Peak& peak) {
    const Mesh::Element& element = mesh.elements[mesh.nodes[peak.node].after];
    return std::tuple(peak.field, peak.value > 0, element.body, element.tag);
  };
  std::map<std::tuple<int, bool, int, int>, double> highest;
  for (const StressPeaks::Peak& peak : peaks)
    highest[group(peak)] = std::max(highest[group(peak)], std::abs(peak.value));
  std::erase_if(peaks, [&](const StressPeaks::Peak& peak) {
    const double largest = std::max(extremes.at({peak.field, false}), extremes.at({peak.field, true}));
    return std::abs(peak.value) + peak.error <= secondary_fraction * largest;
  });
  std::vector<int> exempt_cusps;
  for (StressPeaks::Peak& peak : peaks) {
    peak.shortfall = highest[group(peak)] - std::abs(peak.value);
    if (!peak.is_cusp) continue;
    const double below_extreme = extremes.at({peak.field, peak.value > 0}) - std::abs(peak.value);
    if (peak.shortfall == 0 && below_extreme > 0) exempt_cusps.push_back(peak.node);
    peak.shortfall = below_extreme;
  }
  std::erase_if(peaks, [](const StressPeaks::Peak& peak) { return peak.shortfall > peak.error; });
  return exempt_cusps;
}

}  // namespace

/// Half of the peak's height above the line through its neighbours. For a parabola that is twice the worst error of
/// sampling it at the nodes, which leaves as much again for the error of the nodal values.
double peak_error(double peak, std::array<double, 2> neighbours, std::array<double, 2> distances) {
  return std::abs(peak - std::lerp(neighbours[0], neighbours[1], distances[0] / (distances[0] + distances[1]))) / 2;
}

bool StressPeaks::has_value(const Mesh& mesh, int field, int node) {
  return !mesh.nodes[node].corner || field == hoop || mesh.circumference(node) == 0;
}

StressPeaks::StressPeaks(const SampledSteps& samples, const Singularities& singularities)
    : fields{{"SurfaceStress", &SurfaceStresses::along},
             {"HoopStress", &SurfaceStresses::hoop},
             {"ContactPressure", &SurfaceStresses::across},
             {"ContactShear", &SurfaceStresses::shear}},
      regular_stress(Vector::Zero(count(samples.model.mesh.nodes))) {
  const SolutionHistory& solution = samples.solution;
  const Mesh& mesh = samples.model.mesh;
  const std::vector<int> outputs = solution.output_steps();
  std::set<int> chosen(samples.steps.begin(), samples.steps.end());
  for (const int step : samples.steps) chosen.insert(*std::lower_bound(outputs.begin(), outputs.end() - 1, step));
  steps.assign(chosen.begin(), chosen.end());
  stresses = solution.stresses(steps, steps == samples.steps ? samples.fields : solution.fields(steps, false), false);
  Extremes extremes;
  for (const int field : {along, hoop, across, shear}) extremes[{field, false}] = extremes[{field, true}] = 0;
  for (int k = 0; k < count(steps); ++k) {
    const Contacts contacts = solution.near_contacts(steps[k]);
    const std::vector<Regularity> regularity = singularities.at(steps[k], contacts);
    for (const int field : {along, hoop, across, shear}) {
      if (field == hoop && !mesh.revolved) continue;
      const std::vector<bool> is_output =
          field < across ? std::vector(mesh.nodes.size(), true) : interface_nodes(mesh, contacts, field == shear);
      for (int node = 0; node < count(mesh.nodes); ++node) {
        // The stress in a body that does not deform is round-off.
        if (samples.deformations[mesh.nodes[node].body] == 0 || !has_value(mesh, field, node) ||
            regularity[node] >= (field < across ? Regularity::singular_stress : Regularity::singular))
          continue;
        const double value = (stresses.*fields[field].values)(node, k);
        const double magnitude = std::abs(value);
        extremes[{field, value > 0}] = std::max(extremes[{field, value > 0}], magnitude);
        if (field == along) regular_stress[node] = std::max(regular_stress[node], magnitude);
        std::optional<Peak> peak = is_output[node] ? peak_at(*this, mesh, field, k, node) : std::nullopt;
        if (!peak) continue;
        fields[field].scale = std::max(fields[field].scale, magnitude);
        peak->is_cusp = regularity[node] == Regularity::cusp && field < across;
        peak->error *= peak->is_cusp ? cusp_factor : 1;
        if (solution.is_output(steps[k])) peaks.push_back(*peak);
      }
    }
  }
  double largest = 0;
  for (const auto& [key, extreme] : extremes) largest = std::max(largest, extreme);
  for (Field& field : fields) field.scale = std::max(field.scale, secondary_fraction * largest);
  exempt_cusps = keep_highest(mesh, extremes, peaks);
}

}  // namespace sgbem
