#include "testing/support/differences.h"

#include <sstream>

namespace sgbem::test {
namespace {

/// Peaks are compared only beyond this distance from singular points, as a fraction of the largest body's size.
constexpr double singular_radius = 0.04;
/// Zone lengths are compared only while a pair's peak pressure exceeds this fraction of its maximum over the run.
constexpr double min_pressure_fraction = 0.01;
/// The minimum scale of displacement errors, as a fraction of the total displacement.
constexpr double travel_fraction = 0.1;

/// Returns a column of the history at the output times.
std::vector<double> at_output_times(const Setup& setup, const History& history, const std::string& name) {
  const std::vector<double>& times = history["Time"];
  const std::vector<double>& column = history[name];
  std::vector<double> values;
  for (int row = 0; row < count(times); ++row) {
    if (times[row] == setup.output_time(count(values))) values.push_back(column[row]);
  }
  return values;
}

std::vector<double> at_output_times(const Solution& solution, const std::string& name) {
  return at_output_times(solution.model().setup, solution.history(), name);
}

MaxDifference difference_between(const Solution& solution, const Solution& reference,
                                 std::initializer_list<std::string> prefixes) {
  return history_difference(reference.model().setup, solution.history(), reference.history(), prefixes);
}

/// Returns whether the peak pressure lies within three nodes of the end of a stick or slip zone.
bool peaks_at_end(const Mesh& mesh, const Frame& frame, double peak) {
  for (int node = 0; node < count(mesh.nodes); ++node) {
    if (frame.boundary[node].pressure != peak) continue;
    for (int near = std::max(0, node - 3); near <= std::min(count(mesh.nodes) - 1, node + 3); ++near) {
      if (frame.boundary[near].status != frame.boundary[node].status) return true;
    }
  }
  return false;
}

/// Returns the positions of the singular points that the solution's summary lists.
std::vector<Vec2> singular_points(const Solution& solution) {
  std::vector<Vec2> points;
  std::istringstream lines(solution.summary());
  for (std::string line; std::getline(lines, line);) {
    Vec2 point;
    char sign = 0;
    if (line.starts_with("  (") && std::istringstream(line) >> sign >> point.x >> sign >> point.y)
      points.push_back(point);
  }
  return points;
}

/// Finds a quantity's maximum over the nodes away from singular points, and whether it lies well clear of them.
class Peaks {
 public:
  Peaks(const Solution& solution, const std::vector<Vec2>& singular)
      : clearance_(solution.model().mesh.nodes.size(), infinity) {
    const Mesh& mesh = solution.model().mesh;
    double size = 0;
    for (int body = 0; body < count(mesh.bodies); ++body) size = std::max(size, body_diagonal(mesh, body));
    for (int node = 0; node < count(clearance_); ++node) {
      for (const Vec2 point : singular)
        clearance_[node] =
            std::min(clearance_[node], norm(mesh.nodes[node].position - point) / (singular_radius * size));
      if (mesh.nodes[node].corner) clearance_[node] = 0;
    }
  }

  std::pair<double, bool> of(const Frame& frame, double PointResult::*quantity) const {
    std::pair<double, bool> peak{0, false};
    for (int node = 0; node < count(clearance_); ++node) {
      if (clearance_[node] > 1)
        peak = std::max(peak, {std::abs(frame.boundary[node].*quantity), clearance_[node] > 1.5});
    }
    return peak;
  }

 private:
  std::vector<double> clearance_;
};

}  // namespace

MaxDifference history_difference(const Setup& setup, const History& history, const History& reference,
                                 std::initializer_list<std::string> prefixes) {
  MaxDifference found;
  for (const std::string& name : reference.names) {
    if (std::ranges::none_of(prefixes, [&](const std::string& prefix) { return name.starts_with(prefix); })) continue;
    const std::vector<double> own = at_output_times(setup, history, name);
    const std::vector<double> exact = at_output_times(setup, reference, name);
    for (int k = 0; k < std::min(count(own), count(exact)); ++k) found.add(own[k], exact[k]);
    for (const double value : reference[name]) found.add(value, value);
  }
  return found;
}

double elastic_displacement(const Model& model, const Frame& frame) {
  double sum = 0;
  for (const PointResult& point : frame.contact) sum = std::max(sum, point.wear_depth - point.gap);
  for (int b = 0; b < count(model.mesh.bodies); ++b) {
    Box spread;
    for (int i = 0; i < model.mesh.bodies[b].nodes; ++i)
      spread.add(frame.boundary[model.mesh.bodies[b].first_node + i].displacement);
    sum += model.rigid(b) ? 0 : spread.diagonal();
  }
  return sum;
}

SolutionErrors::SolutionErrors(const Solution& solution, const Solution& reference) {
  const Model& model = reference.model();
  std::vector<Vec2> singular = singular_points(reference);
  for (const Vec2 point : singular_points(solution)) singular.push_back(point);
  const Peaks peaks_of_solution(solution, singular);
  const Peaks peaks_of_reference(reference, singular);
  const bool has_singular_ends = model.setup.relaxation_time > 0 || !model.worn_tags.empty();
  MaxDifference pressure;
  std::array<std::pair<double, bool>, 2> stress{};
  double deformation = std::numeric_limits<double>::min();
  for (int step = 1; step <= model.setup.number_of_steps; ++step) {
    const std::optional<Frame> frame = solution.frame(model.setup.output_time(step), model.setup.end_time * 1e-9);
    const std::optional<Frame> exact = reference.frame(model.setup.output_time(step), model.setup.end_time * 1e-9);
    if (!frame || !exact) break;
    const auto [peak, is_peak] = peaks_of_reference.of(*exact, &PointResult::pressure);
    pressure.add(is_peak && peak > 0 && !(has_singular_ends && peaks_at_end(model.mesh, *exact, peak))
                     ? peaks_of_solution.of(*frame, &PointResult::pressure).first
                     : peak,
                 peak);
    stress = {std::max(stress[0], peaks_of_solution.of(*frame, &PointResult::surface_stress)),
              std::max(stress[1], peaks_of_reference.of(*exact, &PointResult::surface_stress))};
    deformation = std::max(deformation, elastic_displacement(model, *exact));
  }
  // As for the forces, the scale is the maximum over the run, which may lie between the output times.
  const std::vector<double>& energies = reference.history()["StoredEnergy"];
  const double peak_energy_time = reference.history()["Time"][std::ranges::max_element(energies) - energies.begin()];
  deformation = std::max(
      deformation, elastic_displacement(model, reference.frame(peak_energy_time, model.setup.end_time * 1e-9).value()));
  forces = difference_between(solution, reference, {"Force", "NormalForce", "ShearForce"}).relative();
  const MaxDifference moved = difference_between(solution, reference, {"Displacement"});
  displacements = moved.change / deformation;
  total_displacements = moved.change / std::max(deformation, travel_fraction * moved.scale);
  // Rescale the stress errors to the maximum over the run, which may lie between the output times.
  double at_outputs = 0;
  for (const std::string& name : reference.history().names) {
    if (!name.starts_with("PeakPressure")) continue;
    for (const double value : at_output_times(reference, name)) at_outputs = std::max(at_outputs, value);
  }
  const double part = at_outputs / difference_between(reference, reference, {"PeakPressure"}).scale;
  pressures = part * pressure.relative();
  stresses = stress[1].second && !has_singular_ends ? part * std::abs(stress[0].first / stress[1].first - 1) : 0;
  double smallest = infinity;
  for (int body = 0; body < count(model.mesh.bodies); ++body)
    smallest = std::min(smallest, body_diagonal(model.mesh, body));
  for (const Pair& pair : model.pairs) {
    const std::string tags = pair.names[0] + "_" + pair.names[1];
    const std::vector<double> peaks = at_output_times(reference, "PeakPressure_" + tags);
    const std::vector<double>& all = reference.history()["PeakPressure_" + tags];
    MaxDifference change{0, difference_between(reference, reference, {"ContactLength_" + tags}).scale};
    for (const std::string& name : {"ContactLength_" + tags, "StickLength_" + tags}) {
      const std::vector<double> own = at_output_times(solution, name);
      const std::vector<double> exact = at_output_times(reference, name);
      for (int k = 0; k < std::min(count(own), count(exact)); ++k) {
        if (peaks[k] > min_pressure_fraction * *std::ranges::max_element(all)) change.add(own[k], exact[k]);
      }
    }
    lengths = std::max(lengths, change.relative(1e-4 * smallest));
  }
}

Drawing to_drawing(const Mesh& mesh, const std::function<bool(int)>& is_bisected) {
  Drawing drawing;
  for (const Mesh::Node& node : mesh.nodes) {
    drawing.points.push_back(node.position);
    drawing.corners.push_back(node.corner ? 1 : -1);
  }
  for (int e = 0; e < count(mesh.elements); ++e) {
    const Mesh::Element& element = mesh.elements[e];
    Drawing::Cell line{{element.nodes[0], element.nodes[1]}, mesh.tags[element.tag], mesh.bodies[element.body].number};
    if (is_bisected && is_bisected(e)) {
      line.points.insert(line.points.begin() + 1, count(drawing.points));
      drawing.points.push_back(mesh.origin + mesh.on_arc(e, 0.5));
      drawing.corners.push_back(-1);
    }
    drawing.lines.push_back(line);
  }
  return drawing;
}

}  // namespace sgbem::test
