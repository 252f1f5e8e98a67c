#include "solver/post/accuracy/peaks.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// The peaks are examined at so many output times, besides those of the extreme loads.
constexpr int spread_outputs = 10;

/// The indices into `StressPeaks::fields`. The last two are tractions.
enum FieldIndex { along, hoop, across, shear };

/// Returns the sampled steps, the output step after each, and others that are spread evenly over the outputs.
std::vector<int> examined_steps(const SampledSteps& samples, const std::vector<int>& outputs) {
  std::set<int> chosen(samples.steps.begin(), samples.steps.end());
  for (const int step : samples.steps) chosen.insert(*std::lower_bound(outputs.begin(), outputs.end() - 1, step));
  for (int k = 1; k <= spread_outputs; ++k) chosen.insert(outputs[k * (outputs.size() - 1) / spread_outputs]);
  return {chosen.begin(), chosen.end()};
}

/// Returns the nodes of a step at which a traction is an output: those of closed contacts, or only those of bonds.
/// The pressure of a travelling contact has ripples, so only its highest peak counts, which the history has.
std::vector<bool> interface_nodes(const Mesh& mesh, const Contacts& contacts, const ContactPaths& paths,
                                  bool only_bonded) {
  std::vector<bool> found(mesh.nodes.size());
  for (int i = 0; i < contacts.pairing.size(); ++i) {
    const ContactNode& node = contacts.nodes()[i];
    if (contacts.is_bonded(i) || (!only_bonded && contacts.force[i] > 0 && !paths.travels[node.pair]))
      found[node.node] = true;
  }
  return found;
}

/// Returns the peak at a node, if the field has a local extremum there. A neighbour without a value is replaced by the
/// other, as on a line of symmetry.
std::optional<StressPeaks::Peak> peak_at(const Mesh& mesh, const Eigen::Ref<const Vector>& values, int field,
                                         int node) {
  const double value = values[node];
  std::array<double, 2> neighbours{value, value};
  std::array<double, 2> distances{1, 1};
  bool is_doubtful = false;
  int found = 0;
  for (int way = 0; way < 2; ++way) {
    int e = way == 0 ? mesh.nodes[node].before : mesh.nodes[node].after;
    for (int n = 0; n < Singularities::polluted_nodes; ++n, e = mesh.neighbour(e, way)) {
      const int next = mesh.elements[e].nodes[way];
      if (mesh.is_on_axis(e) || !StressPeaks::has_value(mesh, field, next)) break;
      const bool is_higher = (values[next] - value) * value > 0;
      if (is_higher && n == 0) return std::nullopt;
      is_doubtful |= is_higher;
      if (n > 0) continue;
      for (int k = found++; k < 2; ++k)
        std::tie(neighbours[k], distances[k]) = std::pair(values[next], mesh.elements[e].length);
    }
  }
  return StressPeaks::Peak{
      .field = field,
      .node = node,
      .value = value,
      .error = peak_error(value, neighbours, distances),
      .is_doubtful = is_doubtful,
      .shape = found == 2 || mesh.circumference(node) == 0 ? StressPeaks::Shape::smooth : StressPeaks::Shape::uneven};
}

/// Numbers the edges, which end at corners and at the ends of tags. Returns the edge of each element.
std::vector<int> number_edges(const Mesh& mesh) {
  std::vector<int> edges(mesh.elements.size());
  for (int e = 1; e < count(edges); ++e) {
    const Mesh::Node& start = mesh.nodes[mesh.elements[e].nodes[0]];
    edges[e] = start.before == e - 1 && !start.corner && !is_tag_end(mesh, start) ? edges[e - 1] : e;
  }
  return edges;
}

/// Appends those peaks of one time that may prove to be the highest of their sign on their edge.
void add_highest(const Mesh& mesh, const std::vector<int>& edges, const std::vector<StressPeaks::Peak>& found,
                 std::vector<StressPeaks::Peak>& peaks) {
  const auto group = [&](const StressPeaks::Peak& peak) {
    return std::tuple(peak.field, peak.value > 0, edges[mesh.nodes[peak.node].after]);
  };
  std::map<std::tuple<int, bool, int>, double> highest;
  for (const StressPeaks::Peak& peak : found) {
    if (!peak.is_doubtful) highest[group(peak)] = std::max(highest[group(peak)], std::abs(peak.value));
  }
  for (StressPeaks::Peak peak : found) {
    peak.shortfall = std::max(0.0, highest[group(peak)] - std::abs(peak.value));
    if (peak.shortfall <= peak.error) peaks.push_back(peak);
  }
}

void mark_secondary_cusps(const Model& model, std::vector<StressPeaks::Peak>& peaks) {
  std::map<std::pair<int, bool>, double> highest;  // by field and sign
  const auto of = [&](const StressPeaks::Peak& peak) -> double& { return highest[{peak.field, peak.value > 0}]; };
  for (const StressPeaks::Peak& peak : peaks)
    of(peak) = std::max(of(peak), peak.is_doubtful ? 0 : std::abs(peak.value));
  for (StressPeaks::Peak& peak : peaks)
    peak.is_secondary = peak.is_cusp() &&
                        (model.is_large_sliding() || peak.is_doubtful || std::abs(peak.value) + peak.error < of(peak));
}

}  // namespace

/// Half of the peak's height above the line through its neighbours. For a parabola that is twice the worst error of
/// sampling it at the nodes, which leaves as much again for the error of the nodal values.
double peak_error(double peak, std::array<double, 2> neighbours, std::array<double, 2> distances) {
  return std::abs(peak - std::lerp(neighbours[0], neighbours[1], distances[0] / (distances[0] + distances[1]))) / 2;
}

bool StressPeaks::has_value(const Mesh& mesh, int field, int node) {
  return !mesh.nodes[node].corner || field == hoop || field > shear || mesh.circumference(node) == 0;
}

StressPeaks::StressPeaks(const SampledSteps& samples, const Singularities& singularities)
    : fields{{"SurfaceStress", &SurfaceStresses::along},
             {"HoopStress", &SurfaceStresses::hoop},
             {"ContactPressure", &SurfaceStresses::across},
             {"ContactShear", &SurfaceStresses::shear}},
      regular_stress(Vector::Zero(count(samples.model.mesh.nodes))) {
  const SolutionHistory& solution = samples.solution;
  const Mesh& mesh = samples.model.mesh;
  const std::vector<int> edges = number_edges(mesh);
  double largest = 0;
  const std::vector<int> outputs = solution.output_steps();
  const std::vector<int> steps = examined_steps(samples, outputs);
  const SurfaceStresses stresses = solution.stresses(steps, solution.fields(steps, false));
  for (int column = 0; column < count(steps); ++column) {
    const int step = steps[column];
    const Contacts contacts = solution.near_contacts(step);
    const std::vector<Regularity> regularity = singularities.at(step, contacts);
    std::vector<bool> is_pressed(mesh.nodes.size());
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      if (contacts.unbonded_force(i) <= 0) continue;
      for (const int node : mesh_nodes_of(samples.model, contacts.nodes()[i])) is_pressed[node] = true;
    }
    std::vector<Peak> found;
    for (const int field : {along, hoop, across, shear}) {
      if (field == hoop && !mesh.revolved) continue;
      const std::vector<bool> is_output = field < across
                                              ? std::vector(mesh.nodes.size(), true)
                                              : interface_nodes(mesh, contacts, singularities.paths, field == shear);
      const auto values = (stresses.*fields[field].values).col(column);
      for (int node = 0; node < count(mesh.nodes); ++node) {
        // The stress in a body that does not deform is round-off.
        if (samples.deformations[mesh.nodes[node].body] == 0 || !has_value(mesh, field, node) ||
            regularity[node] >= (field < across ? Regularity::singular_stress : Regularity::singular))
          continue;
        const double magnitude = std::abs(values[node]);
        largest = std::max(largest, magnitude);
        if (field == along) regular_stress[node] = std::max(regular_stress[node], magnitude);
        std::optional<Peak> peak = is_output[node] && magnitude > 0 ? peak_at(mesh, values, field, node) : std::nullopt;
        if (!peak) continue;
        if (!peak->is_doubtful) fields[field].scale = std::max(fields[field].scale, magnitude);
        const auto recovered = stresses.cusp_errors.find({column, node});
        if (field < across && recovered != stresses.cusp_errors.end()) {
          std::tie(peak->shape, peak->error) = std::pair(Shape::recovered_cusp, recovered->second);
        } else if (field < across && regularity[node] == Regularity::cusp) {
          std::tie(peak->shape, peak->error) = std::pair(Shape::cusp, cusp_factor * peak->error);
        } else if (is_pressed[node]) {
          peak->shape = Shape::uneven;
        }
        peak->output = static_cast<int>(std::ranges::lower_bound(outputs, step) - outputs.begin());
        found.push_back(*peak);
      }
    }
    if (solution.is_output(step)) add_highest(mesh, edges, found, peaks);
  }
  for (Field& field : fields) field.scale = std::max(field.scale, secondary_fraction * largest);
  mark_secondary_cusps(samples.model, peaks);
  std::erase_if(peaks, [&](const Peak& peak) {
    return std::abs(peak.value) + peak.error <= secondary_fraction * fields[peak.field].scale;
  });
  add_watched_peaks(samples, singularities, *this);
}

}  // namespace sgbem
