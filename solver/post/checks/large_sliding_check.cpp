#include "solver/post/checks/large_sliding_check.h"

#include "solver/post/checks/snapshot.h"

namespace sgbem {
namespace {

/// The error is estimated from up to this many steps along the way, and from those with the largest forces. Each costs
/// a solve of all bodies.
constexpr int max_samples = 40;

/// The maximum rotation of an edge relative to its body's frame, in radians. A snap hook that is opened by a tenth of
/// its length has this rotation.
constexpr double max_relative_rotation = 0.15;
/// The maximum fraction of the energy that linear bending may neglect, which that hook just meets. The summary states a
/// smaller error.
constexpr double max_bending_error = 0.1;

}  // namespace

LargeSlidingCheck::LargeSlidingCheck(const LargeSlidingHistory& solution, DeformedModel& deformed)
    : solution_(solution),
      mesh_(solution.model.mesh),
      deformed_(deformed),
      second_order_(solution.structure),
      smoother_(solution.model, solution.structure.supports) {
  set_scales();
  choose_steps();
  std::vector<Finding> ignored;
  for (const int step : steps) {
    if (solution.is_output(step))
      bending_error = std::max(bending_error, check_bending(step, solution.pose(step), ignored));
  }
}

void LargeSlidingCheck::set_scales() {
  const Model& model = solution_.model;
  std::vector<std::pair<double, int>> peaks(model.pairs.size() + 1);  // of the forces, and of the energy
  std::vector<double> flexibilities(model.pairs.size());
  for (const int step : solution_.persistent_steps()) {
    const Contacts contacts = solution_.contacts(step);
    std::vector<double> forces(model.pairs.size());
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      forces[node.pair] += contacts.unbonded_force(i);
      flexibilities[node.pair] = std::max(flexibilities[node.pair], local_flexibility(model, node));
    }
    for (int pair = 0; pair < count(forces); ++pair) {
      peaks[pair] = std::max(peaks[pair], {forces[pair], step});
      scales.force = std::max(scales.force, forces[pair]);
    }
    peaks.back() = std::max(peaks.back(), {solution_.step(step).stored, step});
  }
  for (int c = 0; c < count(solution_.columns()); ++c) {
    if (solution_.columns()[c].quantity != SolutionHistory::Quantity::force) continue;
    for (const double force : solution_.history().columns[c]) scales.force = std::max(scales.force, std::abs(force));
  }
  scales.energy = peaks.back().first;
  scales.length = mesh_.tolerance;
  for (const auto& [value, step] : peaks) sample_steps.push_back(step);

  // As in small sliding, the approach is the work of the forces on what they move, per force.
  for (int pair = 0; pair < count(model.pairs); ++pair) {
    const auto [force, step] = peaks[pair];
    const double by_energy = force > 0 ? 2 * solution_.step(step).stored / scales.force : 0;
    scales.approach.push_back(std::max(by_energy, approach_per_force * scales.force * flexibilities[pair]));
  }
}

void LargeSlidingCheck::choose_steps() {
  const int last = solution_.size() - 1;
  const std::vector<int> lasting = solution_.persistent_steps();
  for (int k = 0; k <= max_samples; ++k) sample_steps.push_back(lasting[(lasting.size() - 1) * k / max_samples]);
  const double spacing = std::max(1.0, solution_.step(last).accumulated_motion / max_travel_steps);
  checkpoints_ = {0};
  for (int step = 1; step <= last; ++step) {
    if (solution_.step(step).accumulated_motion >= solution_.step(checkpoints_.back()).accumulated_motion + spacing)
      checkpoints_.push_back(step);
  }
  std::set<int> chosen(sample_steps.begin(), sample_steps.end());
  sample_steps.assign(chosen.begin(), chosen.end());
  chosen.insert(checkpoints_.begin(), checkpoints_.end());
  const std::vector<int> outputs = solution_.output_steps();
  for (int k = 0; k <= max_samples; ++k) chosen.insert(outputs[(outputs.size() - 1) * k / max_samples]);
  steps.assign(chosen.begin(), chosen.end());
}

/// An open line has no inside, so a point must have crossed it since the last checkpoint.
void LargeSlidingCheck::check_interpenetration(int step, const Pose& pose, std::vector<Finding>& findings) const {
  const int checkpoint = *std::prev(std::lower_bound(checkpoints_.begin() + 1, checkpoints_.end(), step));
  deformed_.move(
      {.placements = solution_.step(checkpoint).placements, .displacement = Vector::Zero(pose.displacement.size())});
  const Mesh& before = deformed_.mesh();
  const ContactState& contact_state = *solution_.step(step).contact_state;
  Snapshot snapshot{solution_.model,
                    before,
                    contact_state.pairing.nodes,
                    solution_.is_unloaded(step),
                    contact_state.force,
                    contact_state.status,
                    contact_state.allowed_overlap,
                    to_vectors(pose.positions),
                    std::vector<SecondOrder::Body>(mesh_.bodies.size()),
                    DeformedCurves(before, to_vectors(pose.positions))};
  ReferenceScales own = scales;
  own.displacement.resize(mesh_.bodies.size());
  for (int i = 0; i < count(mesh_.nodes); ++i) {
    const int body = mesh_.nodes[i].body;
    snapshot.displacement[i] += -before.nodes[i].place;
    own.displacement[body] = std::max(own.displacement[body], norm(snapshot.displacement[i]));
    snapshot.bodies[body].deformation =
        std::max(snapshot.bodies[body].deformation, norm(vector_at(pose.displacement, i)));
  }
  check_penetration(snapshot, own, findings);
  for (Finding& finding : findings) {
    if (finding.kind == Finding::Kind::outdated_pairing) finding.kind = Finding::Kind::too_coarse;
    finding.position = mesh_.origin + mesh_.on_arc(finding.element, finding.xi);
  }
}

/// See `check_rotations`. Here the contact forces, too, work on what linear theory leaves out. That error leaves no
/// trace on later steps, so it counts only at the output times.
double LargeSlidingCheck::check_bending(int step, const Pose& pose, std::vector<Finding>& findings) const {
  const std::vector<Motion> smooth = smoother_(pose.displacement);
  const SecondOrder::Correction correction = second_order_(to_vectors(pose.displacement));
  const StepFields fields = solution_.fields({step}, false);
  const Matrix forces = fields.nodal_forces + solution_.body_loads.resultants * fields.intensities;
  const std::vector<Vec2> mechanical_displacement =
      to_vectors(solution_.body_loads.without_expansion(fields.displacement, fields.intensities));
  Vector held = Vector::Zero(pose.displacement.size());
  for (int i = 0; i < count(mesh_.nodes); ++i) {
    if (solution_.system.body_frames.piece(mesh_.nodes[i].body) == nullptr &&
        norm(correction.displacement[i]) > scales.length && solution_.structure.supports.restraints[i].rank > 0)
      add_at(held, i, correction.at_supports[i] - correction.displacement[i]);
  }
  const Flexibility::Response stretched = held.isZero(0)
                                              ? Flexibility::Response{held, held}
                                              : solution_.system.flexibility.response_to_loads(0 * held, held);

  std::vector<double> energies = second_order_.hoop_energies(mechanical_displacement, correction.displacement);
  for (int i = 0; i < count(mesh_.nodes); ++i) {
    energies[mesh_.nodes[i].body] += dot(vector_at(stretched.displacement, i), vector_at(stretched.reaction, i)) -
                                     dot(vector_at(forces, i), correction.displacement[i]);
  }
  const ContactState& contact_state = *solution_.step(step).contact_state;
  energies = sum_over_laminates(solution_.model, contact_state.pairing.nodes, contact_state.status, energies);

  double largest_error = 0;
  for (int body = 0; body < count(mesh_.bodies); ++body) {
    const Mesh::Body& range = mesh_.bodies[body];
    int worst = range.first_node;
    for (int i = range.first_node; i < range.first_node + range.nodes; ++i) {
      if (std::abs(smooth[i].rotation) > std::abs(smooth[worst].rotation)) worst = i;
    }
    const double error =
        norm(correction.displacement[worst]) > scales.length && scales.energy > 0 ? energies[body] / scales.energy : 0;
    const double error_ratio = std::max(solution_.is_output(step) ? error / max_bending_error : 0,
                                        std::abs(smooth[worst].rotation) / max_relative_rotation);
    findings.push_back(
        {Finding::Kind::large_frame_bending, {body}, error_ratio, mesh_.nodes[worst].position, smooth[worst].rotation});
    largest_error = std::max(largest_error, error);
  }
  return largest_error;
}

std::vector<Finding> LargeSlidingCheck::findings_in(int step) const {
  const Pose pose = solution_.pose(step);
  std::vector<Finding> findings;
  check_interpenetration(step, pose, findings);
  if (solution_.is_persistent(step)) check_bending(step, pose, findings);
  for (int body = 0; body < count(mesh_.bodies); ++body) {
    const double angle = pose.placements[body].angle();
    if (solution_.system.body_frames.is_guided(body))
      findings.push_back({Finding::Kind::rotated_support,
                          {body},
                          std::abs(angle) / allowed_nonlinearity(solution_.model.setup),
                          mesh_.origin + pose.placements[body].pivot(),
                          angle});
  }
  return findings;
}

}  // namespace sgbem
