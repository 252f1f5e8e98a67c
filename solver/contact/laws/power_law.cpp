#include "solver/contact/laws/power_law.h"

namespace sgbem {
namespace {

/// The tolerance on the residual of the power law, as a fraction of the node's own force. `force_floor` is added.
constexpr double power_law_tolerance = 1e-8;
/// The force floor as a fraction of the maximum nodal force. Below the floor, the law is replaced by its secant.
constexpr double force_floor_fraction = 1e-8;
/// The minimum force floor, as a multiple of the contact solver's force tolerance.
constexpr double force_floor_margin = 10;
/// The number of first iterations in which an open node's law is replaced by the secant to its pair's peak pressure.
constexpr int predicting_iterations = 30;
constexpr int max_newton_iterations = 200;  ///< per solve of the power law; reaching it is an error

double force_floor(const ContactValues& values) {
  return std::max(force_floor_fraction * values.force.head(values.gap.size()).maxCoeff(),
                  force_floor_margin * values.force_resolution);
}

}  // namespace

PowerLaw::PowerLaw(const LawNodes& nodes) {
  if (nodes.size() == 0 || std::ranges::all_of(nodes.pairs, [](const Pair& pair) { return pair.exponent == 1; }))
    return;
  for (const LawNodes::Node& node : nodes.nodes) nodes_.push_back({&nodes.pairs[node.pair], node.area});
}

PowerLaw::Trial PowerLaw::first_trial(const ContactValues& last) const {
  if (nodes_.empty()) return {};
  Trial trial{Vector::Zero(count(nodes_)), Vector::Zero(count(nodes_))};
  linearise(last.force.head(count(nodes_)), force_floor(last), trial);
  return trial;
}

/// Closed nodes get the tangent. An open node gets the secant to its pair's maximum pressure, which predicts its
/// possible penetration. With friction that prediction can make a node open and close indefinitely, so after
/// `predicting_iterations` it gets the softest secant, that to `min_force`.
void PowerLaw::linearise(const Vector& forces, double min_force, Trial& trial) const {
  std::map<const Pair*, double> max_pressure;
  for (int i = 0; i < count(nodes_); ++i) {
    if (forces[i] > min_force)
      max_pressure[nodes_[i].pair] = std::max(max_pressure[nodes_[i].pair], forces[i] / nodes_[i].area);
  }
  for (int i = 0; i < count(nodes_); ++i) {
    if (!applies(i)) continue;
    const bool predicts = forces[i] <= 0 && trial.iteration < predicting_iterations;
    const double force = predicts ? max_pressure[nodes_[i].pair] * nodes_[i].area : std::max(forces[i], min_force);
    const double depth = penetration(i, force);
    trial.recession[i] = forces[i] > min_force ? depth * (1 - 1 / exponent(i)) : 0;
    trial.compliance[i] = force > 0 ? (depth - trial.recession[i]) / force : 0;
  }
}

void PowerLaw::add_terms(const Trial& trial, LawTerms& terms) const {
  for (int i = 0; i < trial.compliance.size(); ++i) {
    if (trial.compliance[i] == 0) continue;
    terms.compliance[i] = trial.compliance[i];
    terms.recession[i] = trial.recession[i];
  }
}

/// The law is convex, so its tangent underestimates the force, and a node that the tangent leaves open may penetrate.
bool PowerLaw::revise(const ContactValues& values, const std::vector<bool>& bonded, Trial& trial) const {
  if (nodes_.empty()) return false;
  Vector forces = values.force.head(values.gap.size()).cwiseMax(0);
  const double min_force = force_floor(values);
  int violated = -1;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!applies(i) || (!bonded.empty() && bonded[i])) continue;
    const double depth = std::max(trial.recession[i] + trial.compliance[i] * forces[i] - values.gap[i], 0.0);
    const double exact_force = nodes_[i].area * nodes_[i].pair->stiffness * std::pow(depth, exponent(i));
    const bool opens = forces[i] == 0 && trial.recession[i] > 0;
    if (opens || std::abs(forces[i] - exact_force) > power_law_tolerance * forces[i] + min_force) violated = i;
    if (opens && values.gap[i] > 0) forces[i] = exact_force;
  }
  if (violated < 0) return false;
  if (++trial.iteration == max_newton_iterations) {
    throw Error(nodes_[violated].pair->place +
                ": the power law could not be met. Lower its exponent, or take more steps.");
  }
  linearise(forces, min_force, trial);
  return true;
}

}  // namespace sgbem
