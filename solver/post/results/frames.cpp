#include "solver/post/results/frames.h"

#include "solver/post/results/stress_tensors.h"

namespace sgbem {
namespace {

/// A requested time snaps to a step's time if it lies within this fraction of the step size.
constexpr double time_snap_tolerance = 1e-9;
/// The local coordinate beyond which the second of two contact nodes counts as nearer. It is just above 0.5, so that
/// round-off does not decide for a point at the midpoint, as when one mesh is twice as fine as the other.
constexpr double nearest_node_threshold = 0.5001;

void interpolate(const std::vector<PointResult>& before, double fraction, std::vector<PointResult>& after) {
  for (int i = 0; i < count(after); ++i) {
    after[i].displacement = lerp(before[i].displacement, after[i].displacement, fraction);
    after[i].fictitious = lerp(before[i].fictitious, after[i].fictitious, fraction);
    after[i].stress = lerp_stress(before[i].stress, after[i].stress, fraction);
    for (const NamedScalar& scalar : point_scalars)
      after[i].*scalar.value = std::lerp(before[i].*scalar.value, after[i].*scalar.value, fraction);
  }
}

void interpolate(const std::vector<Vec2>& before, double fraction, std::vector<Vec2>& after) {
  for (int i = 0; i < count(after); ++i) after[i] = lerp(before[i], after[i], fraction);
}

void interpolate(const std::vector<Placement>& before, double fraction, std::vector<Placement>& after) {
  for (int i = 0; i < count(after); ++i) {
    after[i] = {after[i].pivot(), lerp(before[i].shift(), after[i].shift(), fraction),
                std::lerp(before[i].angle(), after[i].angle(), fraction)};
  }
}

void interpolate(const std::vector<BodyLoad>& before, double fraction, std::vector<BodyLoad>& after) {
  for (int i = 0; i < count(after); ++i) {
    after[i] = {lerp(before[i].force, after[i].force, fraction), std::lerp(before[i].spin, after[i].spin, fraction),
                std::lerp(before[i].expansion, after[i].expansion, fraction)};
  }
}

std::vector<BodyLoad> body_loads_of(const Vector& intensities) {
  std::vector<BodyLoad> loads(intensities.size() / intensities_per_body);
  for (int body = 0; body < count(loads); ++body) loads[body] = BodyLoads::of_body(intensities, body);
  return loads;
}

/// Transforms the results from the bodies' local axes to the global axes.
void to_global_axes(const Mesh& mesh, const Polylines& contact, Frame& frame) {
  const auto move = [&](const Mesh::Node& node, PointResult& result) {
    const Placement& placement = frame.placements[node.body];
    for (Vec2* field : {&result.displacement, &result.fictitious})
      *field = placement.displacement(node.place) + placement.rotate(*field);
    result.stress = result.stress.rotated(placement);
  };
  for (int i = 0; i < count(mesh.nodes); ++i) {
    move(mesh.nodes[i], frame.boundary[i]);
    frame.nodal_forces[i] = frame.placements[mesh.nodes[i].body].rotate(frame.nodal_forces[i]);
  }
  for (int point = 0; point < count(contact.points); ++point)
    move(mesh.nodes[contact.points[point].node], frame.contact[point]);
  for (int e = 0; e < count(mesh.elements); ++e)
    frame.tractions[e] = frame.placements[mesh.elements[e].body].rotate(frame.tractions[e]);
  for (Placement& placement : frame.placements)
    placement = {mesh.origin + placement.pivot(), placement.shift(), placement.angle()};
}

}  // namespace

Frames::Frames(const SolutionHistory& solution, const std::vector<int>& numbers)
    : solution_(solution), fatigue_(solution) {
  const Mesh& mesh = solution.model.mesh;
  for (int node = 0; node < count(mesh.nodes); ++node) boundary_.points.push_back({node});
  for (int e = 0; e < count(mesh.elements); ++e) {
    if (!mesh.is_on_axis(e)) boundary_.lines.push_back({e, mesh.elements[e].nodes});
  }
  for (const ContactEdge& edge : solution.edges()) {
    if (numbers[edge.pair] >= 0) add_edge(edge, numbers[edge.pair]);
  }
}

void Frames::add_edge(const ContactEdge& edge, int number) {
  std::map<int, int> point_of;
  double arc_length = 0;
  for (const int e : edge.elements) {
    const Mesh::Element& element = solution_.model.mesh.elements[e];
    Polylines::Line line{e};
    for (const int end : {0, 1}) {
      const auto [entry, added] = point_of.try_emplace(element.nodes[end], count(sources_));
      if (added) {
        contact_.points.push_back({element.nodes[end], number, edge.side, arc_length + end * element.length});
        sources_.push_back({&edge});
      }
      line.points[end] = entry->second;
      sources_[entry->second].ends.push_back({e, end});
    }
    contact_.lines.push_back(line);
    arc_length += element.length;
  }
}

std::vector<ContactSample> Frames::samples_of(const Source& source, const Pairing& pairing) {
  std::vector<ContactSample> samples;
  for (const auto& [element, end] : source.ends) {
    for (const ContactSample& sample : pairing.samples_at(element, end)) {
      if (pairing.nodes[sample.first].pair == source.edge->pair) samples.push_back(sample);
    }
  }
  return samples;
}

void Frames::read_sample(const Contacts& contacts, const Vector& gaps, const ContactSample& sample,
                         PointResult& result) const {
  const std::vector<std::int8_t>& status = contacts.status;
  result.pressure = sample.of([&](int i) { return contacts.pressure(i); });
  result.shear = sample.of([&](int i) { return contacts.shear(i); });
  // Between two contact nodes, the status is that of a bonded one if any, and otherwise of the nearer closed one.
  const auto [near, far] = sample.xi < nearest_node_threshold ? std::pair(sample.first, sample.second)
                                                              : std::pair(sample.second, sample.first);
  result.status = status[near] == Status::open || contacts.is_bonded(far) ? status[far] : status[near];
  const bool touches = result.status == Status::stick || result.status == Status::slip;
  result.gap = sample.of([&](int i) { return touches && status[i] == Status::open ? 0 : gaps[i]; });
  if (const Pair& pair = solution_.model.pairs[contacts.nodes()[near].pair];
      touches && pair.exponent > 1 && sample.xi > 0)
    result.gap = -pair.penetration(result.pressure);
}

void Frames::read_law_state(const LawState& state, int element, const std::function<double(const Vector&)>& value_of,
                            PointResult& result) const {
  const auto show = [&](Variable variable, double factor, double& shown) {
    if (state[variable].size() > 0) shown = std::max(shown, factor * value_of(state[variable]));
  };
  show(Variable::sliding_distance, 1, result.sliding_distance);
  show(Variable::friction_work, 1, result.friction_work);
  show(Variable::wear_integral, solution_.model.wear_of(element), result.wear_depth);
}

void Frames::merge(const PointResult& candidate, PointResult& result) {
  const auto rank = [](const PointResult& point) {
    return std::tuple(point.status == Status::bonded, std::abs(point.pressure), point.pressure == 0 ? -point.gap : 0);
  };
  const bool outranks = result.status == Status::none || rank(candidate) > rank(result);
  PointResult merged = outranks ? candidate : result;
  for (const auto total :
       {&PointResult::wear_depth, &PointResult::sliding_distance, &PointResult::friction_work, &PointResult::damage}) {
    merged.*total = std::max(candidate.*total, result.*total);
  }
  result = merged;
}

void Frames::read_damage(int step, Frame& frame) const {
  const Vector by_node = solution_.damage(step);
  for (int point = 0; point < count(sources_); ++point) {
    double& damage = frame.contact[point].damage;
    for (const ContactSample& sample : samples_of(sources_[point], solution_.bonds()))
      damage = std::max(damage, sample.of(by_node));
  }
}

Frame Frames::at_step(int step, double period) {
  const Model& model = solution_.model;
  const StepFields fields = solution_.fields({step}, false);
  std::optional<StepFields> viscous;
  if (model.setup.relaxation_time > 0) viscous = solution_.fields({step}, true);
  const StepFields& actual = viscous ? *viscous : fields;
  const SurfaceStresses stress = solution_.stresses({step}, fields);
  fatigue_.set_window(period > 0 ? solution_.step_at(solution_.times()[step] - period * (1 + time_snap_tolerance)) : 0,
                      step);

  const std::vector<Stress> tensors = boundary_tensors(solution_, fields, stress, 0);
  Frame frame;
  for (int node = 0; node < count(model.mesh.nodes); ++node) {
    frame.boundary.push_back({.displacement = vector_at(actual.displacement, node),
                              .fictitious = vector_at(fields.displacement, node),
                              .surface_stress = stress.along(node, 0),
                              .ruiz = fatigue_.ruiz(node),
                              .swt = fatigue_.swt(node),
                              .hoop_stress = model.mesh.revolved ? stress.hoop(node, 0) : 0,
                              .stress = tensors[node]});
    frame.nodal_forces.push_back(model.rigid(model.mesh.nodes[node].body) ? Vec2{}
                                                                          : vector_at(fields.nodal_forces, node));
  }
  for (int e = 0; e < count(model.mesh.elements); ++e) frame.tractions.push_back(vector_at(fields.all_tractions, e));
  frame.placements = placements(step);
  frame.body_loads = body_loads_of(actual.intensities.col(0));
  frame.fictitious_body_loads = body_loads_of(fields.intensities.col(0));

  for (const Polylines::Point& point : contact_.points) frame.contact.push_back(frame.boundary[point.node]);
  read_contacts(step, frame);
  if (model.has_bonds()) read_damage(step, frame);
  for (int point = 0; point < count(sources_); ++point)
    merge(frame.contact[point], frame.boundary[contact_.points[point].node]);
  return frame;
}

Frame Frames::at(double time, double period) {
  Frame frame = in_local_axes(time, period);
  if (!frame.placements.empty()) to_global_axes(solution_.model.mesh, contact_, frame);
  return frame;
}

Frame Frames::in_local_axes(double time, double period) {
  const std::vector<double>& times = solution_.times();
  const int step = std::min(solution_.step_at(time), solution_.size() - 1);
  const double fraction = step == 0 ? 1 : (time - times[step - 1]) / (times[step] - times[step - 1]);
  if (fraction > 1 - time_snap_tolerance) return at_step(step, period);
  Frame before = at_step(step - 1, period);
  if (fraction < time_snap_tolerance) return before;
  Frame frame = at_step(step, period);
  interpolate(before.boundary, fraction, frame.boundary);
  interpolate(before.contact, fraction, frame.contact);
  interpolate(before.tractions, fraction, frame.tractions);
  interpolate(before.nodal_forces, fraction, frame.nodal_forces);
  interpolate(before.placements, fraction, frame.placements);
  interpolate(before.body_loads, fraction, frame.body_loads);
  interpolate(before.fictitious_body_loads, fraction, frame.fictitious_body_loads);
  return frame;
}

}  // namespace sgbem
