#include "solver/post/results/large_sliding_history.h"

#include <utility>
#include "solver/analysis/large_sliding/step_measures.h"
#include "solver/base/memory.h"

namespace sgbem {
namespace {

using Loading = LargeSlidingHistory::Loading;

/// The relaxing contribution of a past force is dropped below this fraction of the largest, to keep the vectors sparse.
constexpr double viscous_drop_tolerance = 1e-12;
/// A step is transient if it is shorter than this fraction of the mean step between its two output times.
constexpr double transient_fraction = 0.5;
/// The number of bytes stored between checks of the available memory.
constexpr double bytes_between_checks = 64e6;
/// The number of doubles that a `ContactState` and its zones store for each contact node.
constexpr double doubles_per_node = 11;

/// The Kelvin-Voigt update of the loads that produce the actual displacement: theta * `loading` + (1 - theta) * `old`.
Loading relaxed(Loading loading, const Loading& old, double theta) {
  for (int part = 0; part < Loading::parts && theta < 1; ++part) {
    Eigen::SparseVector<double>& values = loading.of[part];
    values = theta * values + (1 - theta) * old.of[part];
    if (part < Loading::intensities) values.prune(max_abs(values.coeffs()), viscous_drop_tolerance);
  }
  return loading;
}

}  // namespace

LargeSlidingHistory::LargeSlidingHistory(const MultibodySystem& system)
    : SolutionHistory(system.structure, system.body_loads, system.points),
      system(system),
      reaction_tractions_(reaction_tractions(model.mesh, structure.supports)),
      last_pose_(system.body_frames.start()),
      wear_weights_(wear_weights(points)),
      replayed_(initial_law_state(model, points)) {}

Loading LargeSlidingHistory::loading_of(const LargeSlidingState& now, const ContactSurfaceMaps& surface) const {
  const ContactState& contact_state = *now.contact_state;
  Vector tractions = Vector::Zero(Eigen::Index{2} * count(model.mesh.elements));
  for (const auto& [row, column, weight] : contact_state.pairing.tractions) {
    const Placement& placement = now.pose.placements[model.mesh.elements[row / 2].body];
    add_at(tractions, row / 2, weight * contact_state.force[column] * placement.rotate_back(axis_vector(row % 2)));
  }
  const std::array<Vector, Loading::parts> dense{now.loads,
                                                 now.prescribed,
                                                 now.contact_forces,
                                                 system.loads.tractions(now.load_state.amplitudes, now.pose),
                                                 tractions,
                                                 surface.normal * contact_state.force,
                                                 surface.tangential * contact_state.force,
                                                 now.intensities,
                                                 now.alignment_angles};
  Loading loading;
  for (int part = 0; part < Loading::parts; ++part) {
    loading.of[part] = dense[part].sparseView();
    loading.of[part].data().squeeze();
  }
  return loading;
}

void LargeSlidingHistory::check_memory(const Step& step) {
  const Pairing& pairing = step.contact_state->pairing;
  size_t entries = step.contact_shear.nonZeros();
  for (int part = 0; part < Loading::parts; ++part)
    entries += step.fictitious.of[part].nonZeros() + step.actual.of[part].nonZeros();
  unchecked_bytes_ +=
      static_cast<double>(sizeof step + sizeof(ContactState) + sizeof(Placement) * step.placements.size() +
                          (sizeof(double) + sizeof(int)) * entries + sizeof(ContactSample) * pairing.samples.size() +
                          sizeof(Entry) * step.law_changes.size()) +
      (sizeof(ContactNode) + sizeof(double) * doubles_per_node) * pairing.size() + bytes_per_row(structure);
  if (unchecked_bytes_ < bytes_between_checks) return;
  require_memory(2 * std::exchange(unchecked_bytes_, 0),
                 "Keeping more than " + std::to_string(size()) + " steps of large sliding",
                 "Lower EndTime, or use longer elements along the path of the contact.");
}

void LargeSlidingHistory::add(const LargeSlidingState& now, bool listed) {
  const ContactSurfaceMaps surface(model, now.contact_state->pairing);
  Step step{now.pose.placements, now.contact_state, loading_of(now, surface)};
  if (model.setup.relaxation_time > 0)
    step.actual = steps_.empty() ? step.fictitious : relaxed(step.fictitious, steps_.back().actual, now.viscous_factor);
  step.contact_shear = Vector(surface.shear * now.contact_state->force).sparseView();
  step.contact_shear.data().squeeze();
  const LawState before = law_state(size() - 1);
  for (int k = 0; k < count(before.variables); ++k) {
    for (int point = 0; point < before.variables[k].size(); ++point) {
      if (const double value = now.laws.variables[k][point]; value != before.variables[k][point])
        step.law_changes.push_back({k, point, value});
    }
  }
  step.law_changes.shrink_to_fit();
  step.stored = now.energies.stored - body_loads.out_of_plane_energy(now.elastic_intensities);
  step.accumulated_motion =
      (steps_.empty() ? 0 : steps_.back().accumulated_motion) + system.motion_limits.motion_ratio(last_pose_, now.pose);
  Pairing& pairing = now.contact_state->pairing;
  for (Entries* weights : {&pairing.nodal_forces, &pairing.tractions, &pairing.footprints}) *weights = Entries();

  check_memory(step);
  add_step(now);
  steps_.push_back(std::move(step));
  last_pose_ = now.pose;
  if (listed) add_row(now, read_probes(system, now), wear_weights_);
}

Flexibility::Response LargeSlidingHistory::response_to(const Loading& loading) const {
  Flexibility::Response response = system.flexibility.response_to_loads(
      Vector(loading.of[Loading::loads]) + body_loads.forces * Vector(loading.of[Loading::intensities]),
      loading.of[Loading::prescribed]);
  system.flexibility.add_contact_response(loading.of[Loading::contact_forces], response);
  system.body_frames.compensate_alignment(loading.of[Loading::alignment_angles], response.displacement);
  return response;
}

Pose LargeSlidingHistory::pose(int step) const {
  Pose pose{steps_[step].placements, Vector::Zero(system.body_frames.motions())};
  pose.displacement = response_to(stored_loading(step, true)).displacement;
  system.body_frames.place(pose);
  return pose;
}

/// Rebuilds a step's history variables from the stored changes, which is cheapest for steps in ascending order.
LawState LargeSlidingHistory::law_state(int step) const {
  if (replayed_steps_ > step + 1) {
    replayed_ = initial_law_state(model, points);
    replayed_steps_ = 0;
  }
  for (; replayed_steps_ <= step; ++replayed_steps_) {
    for (const auto& [variable, point, value] : steps_[replayed_steps_].law_changes)
      replayed_.variables[variable][point] = value;
  }
  return replayed_;
}

std::vector<const Pairing*> LargeSlidingHistory::pairings() const {
  std::vector<const Pairing*> all;
  for (const Step& step : steps_) all.push_back(&step.contact_state->pairing);
  return all;
}

bool LargeSlidingHistory::is_persistent(int step) const {
  if (is_output(step)) return true;
  const double output_step = model.setup.end_time / model.setup.number_of_steps;
  const auto first = static_cast<int>(times()[step] / output_step);
  const int steps = step_at(model.setup.output_time(first + 1)) - step_at(model.setup.output_time(first));
  return times()[step] - times()[step - 1] >= transient_fraction * output_step / steps;
}

Contacts LargeSlidingHistory::contacts(int step) const {
  const ContactState& contact_state = *steps_[step].contact_state;
  return {contact_state.pairing, contact_state.zones, 2 * contact_state.stored, contact_state.force,
          contact_state.status};
}

Matrix LargeSlidingHistory::gathered(const std::vector<int>& steps, bool actual, Loading::Part part) const {
  Matrix values(stored_loading(0, actual).of[part].size(), count(steps));
  for (int k = 0; k < count(steps); ++k) values.col(k) = stored_loading(steps[k], actual).of[part];
  return values;
}

StepFields LargeSlidingHistory::fields(const std::vector<int>& steps, bool actual) const {
  StepFields found;
  found.displacement = found.reaction = Matrix(structure.nodal_size(), count(steps));
  for (int k = 0; k < count(steps); ++k) {
    const Flexibility::Response response = response_to(stored_loading(steps[k], actual));
    found.displacement.col(k) = response.displacement;
    found.reaction.col(k) = response.reaction;
  }
  found.traction = gathered(steps, actual, Loading::load_tractions) + reaction_tractions_ * found.reaction;
  found.intensities = gathered(steps, actual, Loading::intensities);
  found.all_tractions = found.traction + gathered(steps, actual, Loading::contact_tractions);
  found.nodal_forces =
      found.reaction + gathered(steps, actual, Loading::loads) + gathered(steps, actual, Loading::contact_forces);
  return found;
}

SurfaceStresses LargeSlidingHistory::nodal_stresses(const std::vector<int>& steps, const Bodies::Fields& fields,
                                                    bool actual) const {
  return surface_.stresses(body_loads, fields, gathered(steps, actual, Loading::normal_stress),
                           gathered(steps, actual, Loading::shear_stress));
}

FatigueFields LargeSlidingHistory::fatigue_fields(const std::vector<int>& steps) const {
  const Mesh& mesh = model.mesh;
  FatigueFields fatigue_fields{nodal_stresses(steps, fields(steps, false), false)};
  if (model.setup.relaxation_time > 0) fatigue_fields.elastic = nodal_stresses(steps, fields(steps, true), true);
  fatigue_fields.shear = fatigue_fields.slip = Matrix::Zero(count(mesh.nodes), count(steps));
  for (int k = 0; k < count(steps); ++k) {
    fatigue_fields.shear.col(k) = steps_[steps[k]].contact_shear;
    const Vector slips = law_state(steps[k])[Variable::slip];
    for (int end = 0; end < 2 * count(mesh.elements); ++end) {
      double& shown = fatigue_fields.slip(mesh.elements[end / 2].nodes[end % 2], k);
      const double slip = slips[points.point_of_end[end]];
      if (std::abs(slip) > std::abs(shown)) shown = slip;
    }
  }
  return fatigue_fields;
}

}  // namespace sgbem
