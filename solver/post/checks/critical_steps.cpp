#include "solver/post/checks/critical_steps.h"
#include "solver/analysis/small_sliding/working_set.h"
#include "solver/post/checks/findings.h"

namespace sgbem {
namespace {

/// A step is tested whenever something has moved by this fraction of the smallest body's radius of gyration, so that
/// no body can pass through another between two tests.
constexpr double travel_fraction = 0.25;

}  // namespace

CriticalSteps::CriticalSteps(const Interface& interface) : interface_(interface), travel_interval_(infinity) {
  const Mesh& mesh = interface.model.mesh;
  double largest = 0;
  for (int body = 0; body < count(mesh.bodies); ++body) {
    const double radius = nodal_mass(mesh, body).radius;
    travel_interval_ = std::min(travel_interval_, travel_fraction * radius);
    largest = std::max(largest, radius);
  }
  for (const Probes::Probe& probe : interface.structure.probes.probes) {
    probe_lengths_.push_back(!probe.of_displacement ? 0 : (probe.is_rotational() ? largest : 1));
  }
  signals_.resize(2 * interface.model.pairs.size() + probe_lengths_.size() + interface.layout.motions + 1);
}

double CriticalSteps::update_signal(int signal, double value) {
  Signal& s = signals_[signal];
  if (step_ == 0) s = {value, value, value, value, 0, 0, value};
  if (value < s.low) std::tie(s.low, s.low_step) = std::pair(value, step_);
  if (value > s.high) std::tie(s.high, s.high_step) = std::pair(value, step_);
  s.last = value;
  return std::abs(value - s.at_last_travel_step);
}

void CriticalSteps::observe(const SmallSlidingState& now) {
  ++step_;
  const std::vector<ContactNode>& nodes = now.working_set->interface.pairing.nodes;
  std::vector<double> forces(interface_.model.pairs.size());
  std::vector<double> slips(forces.size());
  for (int i = 0; i < count(nodes); ++i) {
    const double force = now.values.status[i] == Status::bonded ? 0 : now.values.force[i];
    forces[nodes[i].pair] += force;
    slips[nodes[i].pair] += force * std::abs(tangential_part(now.actual.jump)[i]);
  }
  int signal = 0;
  for (const double force : forces) {
    update_signal(signal++, force);
    largest_force_ = std::max(largest_force_, force);
  }
  for (const double slip : slips) update_signal(signal++, slip);
  const Vector intensities = interface_.structure.loads.intensities * now.actual.state.amplitudes();
  const double stored = now.energies.stored - interface_.bodies.body_loads.out_of_plane_energy(intensities);
  largest_force_ = std::max(largest_force_, interface_.bodies.body_loads.min_force_scale(intensities));
  update_signal(signal++, stored);
  largest_energy_ = std::max(largest_energy_, stored);

  double travel = 0;
  for (const double motion : now.actual.state.motions()) travel = std::max(travel, update_signal(signal++, motion));
  for (int p = 0; p < count(probe_lengths_); ++p) {
    travel = std::max(travel, update_signal(signal++, probe_lengths_[p] * now.actual.outputs.probes[p]));
    if (probe_lengths_[p] == 0 && !interface_.structure.probes.probes[p].is_rotational()) {
      largest_force_ = std::max(largest_force_, std::abs(now.fictitious.outputs.probes[p]));
    }
  }
  if (travel < travel_interval_ || count(travel_steps_) == max_travel_steps) return;
  travel_steps_.push_back(step_);
  for (Signal& s : signals_) s.at_last_travel_step = s.last;
}

std::vector<int> CriticalSteps::steps() const {
  std::set<int> chosen(travel_steps_.begin(), travel_steps_.end());
  chosen.insert({0, step_});
  const int first_motion = 2 * count(interface_.model.pairs) + 1;
  double widest = 0;
  for (int k = first_motion; k < count(signals_); ++k) widest = std::max(widest, signals_[k].high - signals_[k].low);
  for (int k = 0; k < count(signals_); ++k) {
    const Signal& s = signals_[k];
    if (k >= first_motion && s.high - s.low < warning_tolerance * widest)
      continue;  // as in a symmetric model, which sways by rounding
    // An extreme within the tolerance of the first or last value shows nothing that those do not.
    for (const auto& [value, step] : {std::pair{s.low, s.low_step}, {s.high, s.high_step}}) {
      if (std::min(std::abs(value - s.first), std::abs(value - s.last)) > warning_tolerance * (s.high - s.low))
        chosen.insert(step);
    }
  }
  return {chosen.begin(), chosen.end()};
}

}  // namespace sgbem
