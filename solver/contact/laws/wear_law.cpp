#include "solver/contact/laws/wear_law.h"

namespace sgbem {
namespace {

/// The tolerance on the wear increment from the assumed slip, as a fraction of the step's maximum wear increment.
constexpr double wear_tolerance = 1e-3;
/// The number of undamped fixed-point iterations, which nearly always suffice. After them the slip is taken to be
/// oscillating, and its updates are under-relaxed by 0.5.
constexpr int undamped_iterations = 4;
constexpr int max_wear_iterations = 25;  ///< per step; the last iterate is accepted even if unconverged

}  // namespace

WearLaw::WearLaw(const LawNodes& nodes) : area_(nodes.size()), rate_(nodes.size()), depths_(nodes.wear_depths) {
  for (int i = 0; i < nodes.size(); ++i) {
    area_[i] = nodes.nodes[i].area;
    rate_[i] = nodes.nodes[i].wear_rate;
  }
  wears_ = !rate_.isZero(0);
}

WearLaw::Trial WearLaw::first_trial(const Vector& last_slip) const {
  return {wears_ ? magnitudes(last_slip, area_.size()) : Vector()};
}

void WearLaw::add_terms(const LawState& state, const Trial& trial, LawTerms& terms) const {
  add_depths(state, terms.recession);
  add_compliance(trial, terms.compliance);
}

void WearLaw::add_compliance(const Trial& trial, Vector& compliance) const {
  if (trial.slip.size() > 0) compliance.head(area_.size()) += rate_.cwiseProduct(trial.slip).cwiseQuotient(area_);
}

bool WearLaw::revise(const Vector& force, const Vector& step_slip, Trial& trial) const {
  if (trial.slip.size() == 0 || trial.iteration == max_wear_iterations) return false;
  const Vector distance = magnitudes(step_slip, area_.size());
  const auto slip = distance.array();
  const auto assumed = trial.slip.array();
  const Eigen::ArrayXd per_slip = rate_.array() * force.head(area_.size()).array() / area_.array();
  const bool wears_in_stick = (slip == 0 && per_slip * assumed > 0).any();
  const bool converged =
      (per_slip * (slip - assumed).abs()).maxCoeff() <= wear_tolerance * (per_slip * slip).maxCoeff();
  if (converged && !wears_in_stick) return false;
  const double relaxation = trial.iteration++ <= undamped_iterations ? 1 : 0.5;
  trial.slip = (slip == 0).select(0, relaxation * slip + (1 - relaxation) * assumed);
  return true;
}

double WearLaw::update(const StateTransfer& transfer, const Trial& trial, const ContactValues& values,
                       LawState& state) const {
  if (trial.slip.size() == 0) return 0;
  const auto normal = values.force.head(area_.size());
  const auto increment = normal.cwiseQuotient(area_).cwiseProduct(trial.slip);
  transfer.add_density(state[Variable::wear_integral], increment);
  return -normal.dot(rate_.cwiseProduct(increment));
}

}  // namespace sgbem
