#include "solver/contact/laws/power_law.h"

#include <map>

namespace sgbem {
namespace {

/// The law holds to this fraction of each node's force, plus the second of the largest. Below that, the curve is taken
/// as its chord.
constexpr double own_tolerance = 1e-8;
constexpr double least_force = 1e-8;

/// That least force is also this many times the solver's noise.
constexpr double above_noise = 10;

constexpr int bold_rounds = 30;
constexpr int most_newton_iterations = 200;

double least_of(const ContactValues& values) {
  return std::max(least_force * normal_part(values.force).maxCoeff(), above_noise * values.noise);
}

}  // namespace

PowerLaw::PowerLaw(const Model& model, const Pairing& pairing) {
  if (std::all_of(model.pairs.begin(), model.pairs.end(), [](const Pair& pair) { return pair.exponent == 1; })) return;
  for (const ContactNode& node : pairing.nodes) nodes_.push_back({&model.pairs[node.pair], node.area()});
}

double PowerLaw::force_at(int node, double penetration) const {
  const Pair& pair = *nodes_[node].pair;
  return nodes_[node].area * pair.stiffness * std::pow(std::max(penetration, 0.0), pair.exponent);
}

PowerLaw::Trial PowerLaw::first_trial(const ContactValues& last) const {
  if (nodes_.empty()) return {};
  Trial trial{Vector::Zero(count(nodes_)), Vector::Zero(count(nodes_))};
  linearise(normal_part(last.force), least_of(last), trial);
  return trial;
}

/// An open node takes the chord to its pair's highest pressure, as a guess of how far it may yet sink in. With friction
/// that guess can close and open a node without end, so after the bold rounds it takes the softest chord.
void PowerLaw::linearise(const Vector& forces, double least, Trial& trial) const {
  std::map<const Pair*, double> highest;
  for (int i = 0; i < count(nodes_); ++i) {
    if (forces[i] > least) highest[nodes_[i].pair] = std::max(highest[nodes_[i].pair], forces[i] / nodes_[i].area);
  }
  for (int i = 0; i < count(nodes_); ++i) {
    if (!applies(i)) continue;
    const bool guesses = forces[i] <= 0 && trial.round < bold_rounds;
    const double force = guesses ? highest[nodes_[i].pair] * nodes_[i].area : std::max(forces[i], least);
    const double depth = penetration(i, force);
    trial.recession[i] = forces[i] > least ? depth * (1 - 1 / exponent(i)) : 0;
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

/// A tangent lies below its curve, so a node that it leaves open may still be pressed in.
bool PowerLaw::revise(const ContactValues& values, const std::vector<bool>& bonded, Trial& trial) const {
  if (nodes_.empty()) return false;
  Vector forces = normal_part(values.force).cwiseMax(0);
  const double least = least_of(values);
  int missed = -1;
  for (int i = 0; i < count(nodes_); ++i) {
    if (!applies(i) || (!bonded.empty() && bonded[i])) continue;
    const double by_law = force_at(i, trial.recession[i] + trial.compliance[i] * forces[i] - values.gap[i]);
    const bool lets_go = forces[i] == 0 && trial.recession[i] > 0;
    if (lets_go || std::abs(forces[i] - by_law) > own_tolerance * forces[i] + least) missed = i;
    if (lets_go && values.gap[i] > 0) forces[i] = by_law;
  }
  if (missed < 0) return false;
  if (++trial.round == most_newton_iterations) {
    throw Error(nodes_[missed].pair->place +
                ": the power law could not be met. Lower its exponent, or take more steps.");
  }
  linearise(forces, least, trial);
  return true;
}

}  // namespace sgbem
