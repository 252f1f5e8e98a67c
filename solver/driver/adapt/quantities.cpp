#include "solver/driver/adapt/quantities.h"

#include "solver/base/text.h"
#include "solver/post/accuracy/viscous_steps.h"
#include "solver/post/results/interior_stress.h"

namespace sgbem {
namespace {

using Kind = SolutionHistory::Quantity;

/// The order of convergence that the comparison assumes for forces, displacements and energies. Smooth fields converge
/// with the order 2 or 3, and the tip of a crack with 1. A graded mesh has some error from each.
constexpr double integral_order = 1.5;
/// The order of the frictional dissipation in partial slip, if a contact has a singular corner. The traction and the
/// slip there are those of a crack, and it may take many elements to reach the zone in which they obey Coulomb's law.
constexpr double corner_order = 0.5;

/// The error of a quantity that is nearly zero is judged relative to this fraction of a related one: a resultant by the
/// loads that cancel in it, a moment by the forces, an elastic displacement by the travel.
constexpr double related_fraction = 0.1;

/// Returns the history's row of each output time that a solution reached.
std::vector<int> output_rows(const SolutionHistory& solution) {
  return output_indices(solution.model.setup, solution.history()["Time"]);
}

/// Returns the sum over the elastic bodies of the range of their displacements, without their travel in large sliding.
double elastic_displacement(const SampledSteps& samples) {
  const Mesh& mesh = samples.model.mesh;
  const Matrix displacement = samples.model.setup.relaxation_time > 0
                                  ? samples.solution.fields(samples.steps, true).displacement
                                  : samples.fields.displacement;
  double largest = 0;
  for (int k = 0; k < samples.size(); ++k) {
    std::vector<Box> ranges(mesh.bodies.size());
    for (int node = 0; node < count(mesh.nodes); ++node)
      ranges[mesh.nodes[node].body].add(vector_at(displacement, node, k));
    double sum = 0;
    for (int body = 0; body < count(ranges); ++body) sum += samples.model.rigid(body) ? 0 : ranges[body].diagonal();
    largest = std::max(largest, sum);
  }
  return largest;
}

/// Returns the scale of each kind of history column: its largest value, unless that is nearly zero.
std::map<Kind, double> scales_of(const MeshedRun& meshed) {
  const Run& run = *meshed.run;
  std::map<Kind, double> scales;
  for (int c = 0; c < count(run.solution.columns()); ++c) {
    double& scale = scales[run.solution.columns()[c].quantity];
    for (const double value : run.solution.history().columns[c]) scale = std::max(scale, std::abs(value));
  }
  double radius = infinity;
  for (int body = 0; body < count(meshed.mesh.bodies); ++body)
    radius = std::min(radius, nodal_mass(meshed.mesh, body).radius);
  const auto at_least = [&](Kind kind, double scale) { scales[kind] = std::max(scales[kind], scale); };
  const auto [smaller, larger] = std::minmax({elastic_displacement(run.samples), scales[Kind::displacement]});
  scales[Kind::displacement] = std::max(smaller, related_fraction * larger);
  at_least(Kind::rotation, scales[Kind::displacement] / radius);
  // Without any deformation this is infinite, and rightly so: the forces are then round-off.
  const double generalised_force = run.samples.energy / run.samples.deformations.sum();
  at_least(Kind::force, std::max(run.validity.largest_force(), related_fraction * generalised_force));
  at_least(Kind::moment, related_fraction * radius * scales[Kind::force]);
  at_least(Kind::energy, run.samples.deformations.sum() > 0 ? run.analysis->validity_check->scales.energy : infinity);
  at_least(Kind::dissipation,
           negligible_fraction * std::max(scales[Kind::energy], scales[Kind::force] * scales[Kind::displacement] / 2));
  at_least(Kind::work, scales[Kind::energy]);
  scales[Kind::other] = infinity;  // the time and the count of iterations have no error
  scales[Kind::pressure] = meshed.highest_pressure;
  return scales;
}

/// Returns the element of a mesh that contains a point of the geometry.
int element_at(const Geometry& geometry, const GeneratedMesh& meshing, CurvePoint point) {
  const Geometry::Contour& contour = geometry.contours()[point.contour];
  return std::ranges::min(index_range(count(meshing.intervals)), {}, [&](int e) {
    const CurveInterval& element = meshing.intervals[e];
    if (element.contour != point.contour || meshing.mesh.is_on_axis(e)) return infinity;
    const double offset = point.s - element.at(0.5).s;
    return std::abs(contour.closed ? std::remainder(offset, contour.length()) : offset) - element.length() / 2;
  });
}

/// Returns the nodes of an element, and those of the elements that start within `reach` of it, up to the next corners.
std::vector<int> nodes_within(const Mesh& mesh, int element, double reach) {
  std::vector<int> nodes;
  for (const int way : {0, 1}) {
    double passed = 0;
    for (int e = element;; e = mesh.neighbour(e, way), passed += mesh.elements[e].length) {
      nodes.push_back(mesh.elements[e].nodes[way]);
      if (passed >= reach || mesh.nodes[nodes.back()].corner) break;
    }
  }
  return nodes;
}

}  // namespace

Quantities::Quantities(const MeshedRun& meshed)
    : meshed_(meshed), solution_(meshed.run->solution), outputs_(solution_.output_steps()) {
  add_history();
  const StressPeaks& peaks = meshed.peaks;
  for (const StressPeaks::Field& field : peaks.fields) field_names_.emplace_back(field.name);
  for (const StressPeaks::Peak& peak : peaks.peaks) {
    if (peak.shortfall > 0 || peak.is_doubtful) continue;
    all.push_back({&field_names_[peak.field], peak.value, peaks.fields[peak.field].scale,
                   peak.is_covered ? 1 : infinity, peak.order(integral_order), peak.output, -1, &peak});
  }
}

void Quantities::add_history() {
  const Run& run = *meshed_.run;
  const History& history = solution_.history();
  const std::vector<int> rows = output_rows(solution_);
  std::map<Kind, double> scales = scales_of(meshed_);
  std::vector<double> largest_forces(run.model().pairs.size(), run.samples.force_noise);
  struct PairState {
    double force = 0;
    bool is_singular = false;  ///< whether the highest pressure lies in an exempt zone
    bool has_corner = false;
  };
  std::vector<std::vector<PairState>> states;  // by output and pair
  for (const int step : outputs_) {
    const Contacts contacts = solution_.near_contacts(step);
    const std::vector<Regularity> regularity = run.singularities.at(step, contacts);
    std::vector<PairState>& state = states.emplace_back(largest_forces.size());
    std::vector<double> highest(state.size(), -infinity);
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const int pair = contacts.nodes()[i].pair;
      state[pair].force += std::abs(contacts.force[i]);
      largest_forces[pair] = std::max(largest_forces[pair], state[pair].force);
      if (contacts.force[i] == 0) continue;
      state[pair].has_corner |= contacts.nodes()[i].corner >= 0 || contacts.nodes()[i].tip_slope > 0;
      if (contacts.pressure(i) <= highest[pair]) continue;
      highest[pair] = contacts.pressure(i);
      state[pair].is_singular = regularity[contacts.nodes()[i].node] == Regularity::singular;
    }
  }
  const double relaxation_time = run.model().setup.relaxation_time;
  const double lost_dissipation = relaxation_time > 0 ? dissipation_lost_at_jumps(solution_) : 0;
  for (int c = 0; c < count(history.names); ++c) {
    const auto& [name, kind, pair] = solution_.columns()[c];
    for (int k = 0; k < count(rows); ++k) {
      Quantity quantity{&name, history.columns[c][rows[k]], scales[kind], 1, integral_order, k, c};
      if (kind == Kind::energy) quantity.allowance = 2;  // the energy is quadratic in the displacements
      if (kind == Kind::work) quantity.allowance = infinity;
      if (name == "ViscousDissipation" && relaxation_time > 0) {
        quantity.step_per_relaxation = solution_.times().back() / (solution_.size() - 1) / relaxation_time;
        if (k + 1 == count(rows)) quantity.hidden_by_steps = lost_dissipation;
      }
      quantity.is_due_to_corners = name == "FrictionDissipation" && !meshed_.frictional_corners.empty();
      if (quantity.is_due_to_corners) quantity.order = corner_order;
      if (kind == Kind::length) {
        const double force = states[k][pair].force;
        const bool is_released = force <= std::max(negligible_fraction * largest_forces[pair], run.samples.force_noise);
        const bool travels = run.singularities.paths.travels[pair];
        const bool is_under_sliding_corner = travels && states[k][pair].is_singular && states[k][pair].has_corner;
        quantity.allowance = (is_released && !run.model().pairs[pair].bond) || is_under_sliding_corner ? infinity : 2;
        quantity.scale = meshed_.longest_contacts[pair];
        // On a uniform path, an end falls at random in its element. So the errors of two meshes add, and do not cancel.
        if (!travels) quantity.order = 1;
      }
      if (kind == Kind::pressure && (states[k][pair].is_singular || states[k][pair].force <= run.samples.force_noise))
        quantity.allowance = infinity;
      if (kind == Kind::pressure) quantity.scale = std::max(quantity.scale, quantity.value);
      if (kind == Kind::pressure && !run.singularities.paths.travels[pair]) quantity.order = 1;
      all.push_back(quantity);
    }
  }
}

Vector Quantities::values_in(const SolutionHistory& other, const GeneratedMesh& meshing) const {
  const std::vector<int> rows = output_rows(other);
  const std::vector<int> outputs = other.output_steps();
  // FindContacts may find other pairs on another mesh. A pair that is not found has no force.
  std::map<std::string_view, const std::vector<double>*> columns;
  for (int c = 0; c < count(other.columns()); ++c) columns[other.columns()[c].name] = &other.history().columns[c];
  Vector values = Vector::Constant(count(all), std::numeric_limits<double>::quiet_NaN());
  std::map<int, std::vector<int>> peaks_by_step;
  for (int q = 0; q < count(all); ++q) {
    const Quantity& quantity = all[q];
    if (quantity.output >= count(rows)) continue;
    if (quantity.peak != nullptr) {
      peaks_by_step[outputs[quantity.output]].push_back(q);
    } else {
      const auto column = columns.find(*quantity.name);
      values[q] = column == columns.end() ? 0 : (*column->second)[rows[quantity.output]];
    }
  }

  std::vector<int> steps;
  steps.reserve(peaks_by_step.size());
  for (const auto& [step, own] : peaks_by_step) steps.push_back(step);
  if (steps.empty()) return values;
  const StepFields fields = other.fields(steps, false);
  const SurfaceStresses stresses = other.stresses(steps, fields);
  InteriorStress interior(other);
  std::map<int, int> elements;  // of the other mesh, by the node of a peak
  for (int column = 0; column < count(steps); ++column) {
    std::optional<StepStress> tensors;
    for (const int q : peaks_by_step[steps[column]]) {
      const StressPeaks::Peak& peak = *all[q].peak;
      const StressPeaks::Field& field = meshed_.peaks.fields[peak.field];
      if (field.measure != nullptr && !tensors) tensors.emplace(other, fields, stresses, column);
      if (peak.inside) {
        const auto stress = interior.in(meshed_.mesh.nodes[peak.node].body, *tensors).at({*peak.inside})[0];
        if (stress) values[q] = (*stress.*field.measure)();
        continue;
      }
      const auto [entry, is_new] = elements.try_emplace(peak.node);
      if (is_new) entry->second = element_at(meshed_.geometry, meshing, meshed_.meshing->point_of(peak.node));
      const auto stress = [&](int node) {
        return field.measure != nullptr ? (tensors->boundary[node].*field.measure)()
                                        : (stresses.*field.values)(node, column);
      };
      values[q] = peak_in(peak, meshing.mesh, entry->second, stress, [&](int node) {
        return stresses.cusp_errors.contains({column, node});
      });
    }
  }
  return values;
}

/// A cusp moves with the end of its zone, by as much as the tolerance allows a length to err. It may lie on a flank
/// that is higher within that reach, so the nearest recovered cusp stands for it, or else the highest local extremum.
double Quantities::peak_in(const StressPeaks::Peak& peak, const Mesh& mesh, int element,
                           const std::function<double(int)>& stress,
                           const std::function<bool(int)>& is_recovered) const {
  const auto height = [&](int node) {
    return StressPeaks::has_value(mesh, peak.field, node) ? std::copysign(1, peak.value) * stress(node) : -infinity;
  };
  const auto distance = [&](int node) { return norm(mesh.nodes[node].place - meshed_.mesh.nodes[peak.node].place); };
  std::vector<int> extrema = nodes_within(mesh, element, 0);
  if (peak.shape == StressPeaks::Shape::flank) {
    const auto [a, b] = mesh.elements[element].nodes;
    return std::lerp(stress(a), stress(b), distance(a) / (distance(a) + distance(b)));
  }
  if (!peak.is_cusp()) return stress(std::ranges::max(extrema, {}, height));
  const std::vector<double>& lengths = meshed_.longest_contacts;
  std::vector<int> recovered;
  for (const int node : nodes_within(mesh, element, 2 * tolerance() * std::ranges::max(lengths))) {
    const Mesh::Node& own = mesh.nodes[node];
    if (is_recovered(node)) recovered.push_back(node);
    if (height(node) >= std::max(height(mesh.elements[own.before].nodes[0]), height(mesh.elements[own.after].nodes[1])))
      extrema.push_back(node);
  }
  return stress(recovered.empty() ? std::ranges::max(extrema, {}, height) : std::ranges::min(recovered, {}, distance));
}

std::vector<int> Quantities::elements_of(const Quantity& quantity) const {
  const Mesh& mesh = meshed_.mesh;
  std::vector<int> elements;
  const auto add_around = [&](int element) {
    for (const int e : {mesh.neighbour(element, 0), element, mesh.neighbour(element, 1)}) {
      if (e >= 0 && meshed_.run->model().needs_nodes(e)) elements.push_back(e);
    }
  };
  if (quantity.peak != nullptr) {
    // The elements of the coarser mesh count too, and reach twice as far.
    for (const int way : {0, 1}) {
      int e = way == 0 ? mesh.nodes[quantity.peak->node].before : mesh.nodes[quantity.peak->node].after;
      for (int n = 2 * quantity.peak->reach() - 1; n > 0; --n, e = mesh.neighbour(e, way)) add_around(e);
    }
    return elements;
  }
  const auto& [name, kind, pair] = solution_.columns()[quantity.column];
  const ContactPaths& paths = meshed_.run->singularities.paths;
  const bool is_local = kind == Kind::length || kind == Kind::pressure;
  if (!is_local || paths.travels[pair]) elements = indices_where(paths.on_path, std::identity());
  if (!is_local && kind != Kind::dissipation && kind != Kind::wear) return elements;
  const Contacts contacts = solution_.near_contacts(outputs_[quantity.output]);
  // If the pair has no zone that ends, then the coarser solution has one, somewhere in the contact.
  const bool has_end = std::ranges::any_of(index_range(contacts.pairing.size()), [&](int i) {
    return contacts.nodes()[i].pair == solution_.columns()[quantity.column].pair && contacts.is_beside_zone_end(i);
  });
  for (int i = 0; i < contacts.pairing.size(); ++i) {
    const ContactNode& node = contacts.nodes()[i];
    const bool is_end = contacts.is_beside_zone_end(i);
    const bool matters = kind == Kind::length     ? node.pair == pair && (has_end ? is_end : contacts.force[i] != 0)
                         : kind == Kind::pressure ? node.pair == pair && 2 * contacts.pressure(i) > quantity.value
                                                  : contacts.status[i] == Status::slip || (is_end && node.bond >= 0);
    if (!matters) continue;
    add_around(node.element);
    add_around(node.opposite);
  }
  return elements;
}

Quantities::Key Quantities::key_of(const Quantity& quantity) const {
  if (quantity.peak == nullptr) return {*quantity.name, quantity.output, {}, false};
  const Mesh::Element& element = meshed_.mesh.elements[meshed_.mesh.nodes[quantity.peak->node].after];
  return {*quantity.name, quantity.output, Geometry::Side::of(element), quantity.value > 0};
}

std::string Quantities::describe(const Quantity& quantity) const {
  const std::string time = "t = " + to_text(solution_.times()[outputs_[quantity.output]]);
  if (quantity.peak == nullptr) return *quantity.name + " at " + time;
  return "the peak of " + *quantity.name + " at " + to_text(meshed_.mesh.nodes[quantity.peak->node].position) + ", " +
         time;
}

}  // namespace sgbem
