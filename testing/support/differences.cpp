#include "testing/support/differences.h"

#include "solver/geometry/outline/chains.h"
#include "testing/support/studies.h"

namespace sgbem::test {
namespace {

/// Peaks are compared only beyond so many elements from a singular end of a zone.
constexpr int exempt_elements = 4;
/// A peak is covered above this fraction of the largest. The solver's own limit is 0.3, from its coarser mesh.
constexpr double min_peak_fraction = 0.35;
/// Zone lengths are compared only while a pair's normal force exceeds this fraction of its maximum over the run.
constexpr double min_force_fraction = 2e-3;
/// The minimum scale of displacement errors, as a fraction of the total displacement.
constexpr double travel_fraction = 0.1;
/// The minimum scale of a dissipation, as a fraction of the stored energy.
constexpr double min_dissipation = 1e-3;

/// Returns a column of the history at the output times.
std::vector<double> at_output_times(const Setup& setup, const History& history, const std::string& name) {
  const std::vector<double>& times = history["Time"];
  // A contact that FindContacts reports on only one of two meshes has no force on the other.
  const std::vector<double> column = contains(history.names, name) ? history[name] : std::vector<double>(times.size());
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

/// Whether a zone ends between two points. Where the slip reverses, a stick zone lies between them, however narrow.
bool ends_between(const PointResult& a, const PointResult& b) {
  return a.status != b.status || (a.status == Status::slip && a.shear * b.shear < 0);
}

/// The regular peaks of a reference solution at one time, and another solution's values at those places.
class PeakComparison {
 public:
  PeakComparison(const Solution& solution, const Solution& reference)
      : mesh_(solution.model().mesh), fine_(reference.model().mesh), nearest_(fine_.nodes.size()) {
    for (int node = 0; node < count(nearest_); ++node) {
      if (!fine_.nodes[node].corner && is_tag_end(fine_, fine_.nodes[node])) junctions_.push_back(node);
      const Mesh::Body& body = mesh_.bodies[fine_.nodes[node].body];
      nearest_[node] = std::ranges::min(index_range(body.nodes, body.first_node), {}, [&](int own) {
        return norm(mesh_.nodes[own].position - fine_.nodes[node].position);
      });
    }
    for (const Solution* one : {&solution, &reference}) {
      for (const Vec2 point : listed_singular_points(*one, false)) add_singular(point);
      for (const char* cause : {"viscous contact", "wear scar", "travelling contact", "growing crack", "reversal"})
        has_singular_ends_ |= one->summary().find(cause) != std::string::npos;
      travels_ |= one->summary().find("travelling contact") != std::string::npos;
      has_singular_ends_ |= one->model().is_large_sliding() && one->summary().find("cusp") != std::string::npos;
    }
  }

  /// Returns the highest regular peak of a quantity times `sign` in the reference, and its value in the solution.
  /// Raises `largest` to its maximum over the regular nodes. The cusp at the end of a zone counts only if it is that
  /// maximum.
  std::pair<double, double> highest(const Frame& frame, const Frame& exact, double PointResult::*quantity, double sign,
                                    double& largest) const {
    std::pair<double, double> found;
    double extreme = 0;
    bool is_cusp = false;
    for (int node = 0; node < count(fine_.nodes); ++node) {
      const double value = sign * exact.boundary[node].*quantity;
      if (value > largest && !fine_.nodes[node].corner && !is_exempt(exact, exact, node)) largest = value;
      if (travels_ && quantity != &PointResult::pressure && is_under_contact(exact, node)) continue;
      if (fine_.nodes[node].corner || (value <= found.first && value <= extreme) || is_exempt(frame, exact, node))
        continue;
      extreme = std::max(extreme, value);
      const auto is_higher = [&](int next) { return sign * exact.boundary[next].*quantity > value; };
      if (value <= found.first || std::ranges::any_of(nodes_near(fine_, node, 2), is_higher)) continue;
      found = {value, -infinity};
      is_cusp = std::ranges::any_of(nodes_near(fine_, node, 2),
                                    [&](int next) { return ends_between(exact.boundary[next], exact.boundary[node]); });
      found.second = peak_near(node, [&](int own) { return sign * frame.boundary[own].*quantity; });
    }
    return is_cusp && found.first < extreme ? std::pair(0.0, 0.0) : found;
  }

 private:
  /// Returns the nodes up to `reach` elements from `node`, as far as the next corners and without those.
  static std::vector<int> nodes_near(const Mesh& mesh, int node, int reach) {
    std::vector<int> nodes(mesh.nodes[node].corner ? 0 : 1, node);
    for (const int way : {0, 1}) {
      int e = way == 0 ? mesh.nodes[node].before : mesh.nodes[node].after;
      for (int n = 0; n < reach && e >= 0 && !mesh.nodes[mesh.elements[e].nodes[way]].corner;
           ++n, e = mesh.neighbour(e, way))
        nodes.push_back(mesh.elements[e].nodes[way]);
    }
    return nodes;
  }

  /// Returns the solution's peak near a node of the reference. On a flank without one, interpolates at that node.
  double peak_near(int node, const std::function<double(int)>& value) const {
    int nearest = nearest_[node];
    if (const Mesh::Node& corner = mesh_.nodes[nearest]; corner.corner && corner.before >= 0 && corner.after >= 0) {
      // Its neighbour on the node's own edge stands for it.
      const Vec2 offset = fine_.nodes[node].position - corner.position;
      const Mesh::Element& before = mesh_.elements[corner.before];
      const Mesh::Element& after = mesh_.elements[corner.after];
      nearest = dot(offset, after.tangent) > -dot(offset, before.tangent) ? after.nodes[1] : before.nodes[0];
    }
    std::vector<int> candidates = nodes_near(mesh_, nearest, 2);
    std::erase_if(candidates, [&](int own) { return own != nearest && is_polluted(own); });
    const int highest = std::ranges::max(candidates, {}, value);
    if (std::ranges::all_of(nodes_near(mesh_, highest, 1), [&](int next) { return value(next) <= value(highest); }))
      return value(highest);
    for (const int e : {mesh_.nodes[nearest].before, mesh_.nodes[nearest].after}) {
      if (e < 0) continue;
      const auto [a, b] = mesh_.elements[e].nodes;
      const double xi = dot(fine_.nodes[node].position - mesh_.nodes[a].position, mesh_.elements[e].tangent) /
                        mesh_.elements[e].length;
      if (xi >= 0 && xi <= 1 && !mesh_.nodes[a].corner && !mesh_.nodes[b].corner)
        return std::lerp(value(a), value(b), xi);
    }
    return value(mesh_.nodes[nearest].corner ? highest : nearest);
  }

  bool is_under_contact(const Frame& exact, int node) const {
    return std::ranges::any_of(nodes_near(fine_, node, exempt_elements),
                               [&](int at) { return exact.boundary[at].pressure > 0; });
  }

  /// Whether a node of the solution lies in the zone of a singular point, where the stress oscillates.
  bool is_polluted(int own) const {
    return std::ranges::any_of(singular_, [&](const auto& point) {
      return norm(fine_.nodes[point.node].position - mesh_.nodes[own].position) <= point.radius;
    });
  }

  void add_singular(Vec2 point) {
    const auto distance = [&](int node) { return norm(fine_.nodes[node].position - point); };
    const int node = std::ranges::min(index_range(count(fine_.nodes)), {}, distance);
    singular_.push_back({node, exempt_radius(mesh_, point), exempt_radius(fine_, point)});
  }

  /// If `frame` is `exact`, only the narrower zones of the reference count.
  bool is_exempt(const Frame& frame, const Frame& exact, int node) const {
    const bool is_reference = &frame == &exact;
    const auto moved = [&](int at) { return fine_.nodes[at].position + exact.boundary[at].displacement; };
    const auto is_near = [&](const auto& point) {
      return norm(moved(point.node) - moved(node)) <= (is_reference ? point.fine_radius : point.radius);
    };
    const auto is_near_end = [](const Mesh& mesh, const Frame& results, int centre) {
      return std::ranges::any_of(nodes_near(mesh, centre, exempt_elements), [&](int at) {
        return ends_between(results.boundary[at], results.boundary[centre]) || results.boundary[at].damage > 0;
      });
    };
    // The zones of two pairs end where their tags meet, on both bodies.
    const auto is_near_junction = [&](int junction) {
      const auto length = [&](int at) {
        return mesh_.elements[std::max(mesh_.nodes[nearest_[at]].before, mesh_.nodes[nearest_[at]].after)].length;
      };
      return exact.boundary[junction].pressure > 0 &&
             norm(moved(junction) - moved(node)) <= exempt_elements * std::max(length(junction), length(node));
    };
    return std::ranges::any_of(singular_, is_near) ||
           (has_singular_ends_ && std::ranges::any_of(junctions_, is_near_junction)) ||
           (has_singular_ends_ &&
            ((!is_reference && is_near_end(mesh_, frame, nearest_[node])) || is_near_end(fine_, exact, node)));
  }

  const Mesh& mesh_;
  const Mesh& fine_;
  std::vector<int> nearest_;    ///< for each node of the reference, that of the solution
  std::vector<int> junctions_;  ///< the nodes of the reference at which a tag ends on a smooth edge
  struct SingularPoint {
    int node;  ///< of the reference
    double radius, fine_radius;
  };
  std::vector<SingularPoint> singular_;
  bool has_singular_ends_ = false;
  bool travels_ = false;  ///< whether a summary exempts the surface stress under a travelling contact
};

/// Returns the error of the contact and stick lengths, relative to each pair's largest contact length.
double length_error(const Solution& solution, const Solution& reference) {
  const Model& model = reference.model();
  double smallest = infinity;
  for (int body = 0; body < count(model.mesh.bodies); ++body)
    smallest = std::min(smallest, body_diagonal(model.mesh, body));
  double error = 0;
  for (const std::string& name : reference.history().names) {
    const size_t start = name.find("Length_");
    if (start == std::string::npos) continue;
    // The length under a sliding corner is not covered, and the reference does not know it either.
    const auto own_error = reference.errors().find(name);
    if (own_error != reference.errors().end() && own_error->second > 2 * reference.estimated_error() &&
        reference.summary().find("travelling contact") != std::string::npos &&
        reference.summary().find("corner in contact") != std::string::npos)
      continue;
    const std::string tags = name.substr(name.find('_', start));
    const std::vector<double> forces = at_output_times(reference, "NormalForce" + tags);
    const std::vector<double> own = at_output_times(solution, name);
    const std::vector<double> exact = at_output_times(reference, name);
    MaxDifference change{0, difference_between(reference, reference, {"ContactLength" + tags}).scale};
    for (int k = 0; k < std::min(count(own), count(exact)); ++k) {
      if (forces[k] > min_force_fraction * std::ranges::max(reference.history()["NormalForce" + tags]) ||
          name.starts_with("Broken"))
        change.add(own[k], exact[k]);
    }
    error = std::max(error, change.relative(1e-4 * smallest));
  }
  return error;
}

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
  const double period = model.setup.end_time * 1e-9;  // keeps the fatigue measures cheap
  const PeakComparison peaks(solution, reference);
  // As for the forces, each scale is the maximum over the run, which may lie between the output times.
  const std::vector<double>& energies = reference.history()["StoredEnergy"];
  const double peak_time = reference.history()["Time"][std::ranges::max_element(energies) - energies.begin()];
  const Frame loaded = reference.frame(peak_time, period).value();
  double deformation = std::max(std::numeric_limits<double>::min(), elastic_displacement(model, loaded));
  double largest = 0;
  MaxDifference pressure;
  const Frame own_loaded = solution.frame(std::min(peak_time, solution.history()["Time"].back()), period).value();
  for (const double sign : {-1, 1}) {
    peaks.highest(own_loaded, loaded, &PointResult::pressure, sign, pressure.scale);
    peaks.highest(own_loaded, loaded, &PointResult::surface_stress, sign, largest);
  }
  std::map<std::pair<int, double>, std::pair<double, double>> stresses;  // by component and sign
  for (int step = 1; step <= model.setup.number_of_steps; ++step) {
    const std::optional<Frame> frame = solution.frame(model.setup.output_time(step), period);
    const std::optional<Frame> exact = reference.frame(model.setup.output_time(step), period);
    if (!frame || !exact) break;
    for (const double sign : {-1, 1}) {
      const auto [peak, own] = peaks.highest(*frame, *exact, &PointResult::pressure, sign, pressure.scale);
      const auto is_higher = [highest = peak](const PointResult& point) { return point.pressure > highest; };
      if (sign > 0 && (peak > min_peak_fraction * pressure.scale || std::ranges::none_of(exact->boundary, is_higher)))
        pressure.add(own, peak);
      for (const int hoop : {0, 1}) {
        const auto quantity = hoop == 1 ? &PointResult::hoop_stress : &PointResult::surface_stress;
        stresses[{hoop, sign}] =
            std::max(stresses[{hoop, sign}], peaks.highest(*frame, *exact, quantity, sign, largest));
      }
    }
    deformation = std::max(deformation, elastic_displacement(model, *exact));
  }
  const double min_stress = 0.3 * std::max(largest, pressure.scale);
  for (const auto& [key, values] : stresses) {
    const double scale = std::max({stresses.at({key.first, -1}).first, stresses.at({key.first, 1}).first, min_stress});
    if (values.first > min_peak_fraction * largest)
      by_kind["stresses"] = std::max(by_kind["stresses"], std::abs(values.second - values.first) / scale);
  }
  by_kind["pressures"] = pressure.relative();

  const auto difference = [&](std::initializer_list<std::string> prefixes) {
    return difference_between(solution, reference, prefixes);
  };
  double size = infinity;
  for (int body = 0; body < count(model.mesh.bodies); ++body)
    size = std::min(size, body_diagonal(model.mesh, body) / 2);
  const double energy = std::ranges::max(energies);
  MaxDifference forces = difference({"Force", "NormalForce", "ShearForce"});
  forces.scale = std::max(forces.scale, travel_fraction * 2 * energy / deformation);
  const MaxDifference moved = difference({"Displacement"});
  const double displacement = std::max(deformation, travel_fraction * moved.scale);
  stiffness = std::max(forces.relative(), moved.change / deformation);
  by_kind["forces"] = forces.relative();
  by_kind["displacements"] = moved.change / displacement;
  by_kind["moments"] = difference({"Moment"}).relative(travel_fraction * size * forces.scale);
  by_kind["rotations"] = difference({"Rotation"}).relative(displacement / size);
  by_kind["dissipations"] = difference({"FrictionDissipation", "ViscousDissipation", "DamageDissipation"})
                                .relative(min_dissipation * std::max(energy, forces.scale * displacement / 2));
  by_kind["wear"] = difference({"WornArea"}).relative();
  by_kind["lengths"] = length_error(solution, reference) / 2;
  // If the bodies only translate, all else is round-off.
  if (deformation < 1e-10 * moved.scale)
    std::erase_if(by_kind, [](const auto& entry) { return entry.first != "displacements"; });
}

std::pair<double, std::string> SolutionErrors::worst() const {
  std::pair<double, std::string> found;
  for (const auto& [kind, error] : by_kind) found = std::max(found, {error, kind});
  return found;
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
