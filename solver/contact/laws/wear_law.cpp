#include "solver/contact/laws/wear_law.h"

namespace sgbem {
namespace {

/// A step's wear and its slip agree to this fraction of the largest wear.
constexpr double wear_tolerance = 1e-3;

/// Plain substitution nearly always settles within the first number of rounds. After that the slip is swinging, and
/// only half of each change is taken. The last round is accepted as it is.
constexpr int plain_rounds = 4;
constexpr int most_wear_iterations = 25;

}  // namespace

WearLaw::WearLaw(const Model& model, const Pairing& pairing) : area_(pairing.size()), rate_(pairing.size()) {
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    area_[i] = node.area();
    rate_[i] = model.wear_of(node.element) + model.wear_of(node.opposite);
  }
  wears_ = !rate_.isZero(0);
}

WearLaw::State WearLaw::start() const { return {Vector::Zero(wears_ ? rate_.size() : 0)}; }

WearLaw::Trial WearLaw::first_trial(const Vector& last_slip) const {
  return {wears_ ? Vector(last_slip.cwiseAbs()) : Vector()};
}

void WearLaw::add_terms(const State& state, const Trial& trial, LawTerms& terms) const {
  if (wears_) terms.recession += rate_.cwiseProduct(state.wear_integral);
  add_compliance(trial, terms.compliance);
}

void WearLaw::add_compliance(const Trial& trial, Vector& compliance) const {
  if (trial.slip.size() > 0) normal_part(compliance) += rate_.cwiseProduct(trial.slip).cwiseQuotient(area_);
}

bool WearLaw::revise(const Vector& force, const Vector& step_slip, Trial& trial) const {
  if (trial.slip.size() == 0 || trial.round == most_wear_iterations) return false;
  const auto slip = step_slip.array().abs();
  const auto assumed = trial.slip.array();
  const Eigen::ArrayXd per_slip = rate_.array() * normal_part(force).array() / area_.array();
  const bool wears_in_stick = (slip == 0 && per_slip * assumed > 0).any();
  const bool agrees = (per_slip * (slip - assumed).abs()).maxCoeff() <= wear_tolerance * (per_slip * slip).maxCoeff();
  if (agrees && !wears_in_stick) return false;
  const double relaxation = trial.round++ <= plain_rounds ? 1 : 0.5;
  trial.slip = (slip == 0).select(0, relaxation * slip + (1 - relaxation) * assumed);
  return true;
}

void WearLaw::update(const Trial& trial, const ContactValues& values, State& state) const {
  if (trial.slip.size() > 0)
    state.wear_integral += normal_part(values.force).cwiseQuotient(area_).cwiseProduct(trial.slip);
}

double WearLaw::work(const State& before, const State& after, const ContactValues& values) const {
  return wears_ ? -normal_part(values.force).dot(rate_.cwiseProduct(after.wear_integral - before.wear_integral)) : 0;
}

}  // namespace sgbem
