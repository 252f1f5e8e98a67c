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

double wear_coefficient(const Model& model, const MaterialPoints::Point& point) {
  return model.wear_of(point.element) + (point.opposite >= 0 ? model.wear_of(point.opposite) : 0);
}

WearLaw::WearLaw(const Model& model, const Pairing& pairing, const MaterialPoints& points,
                 const StateTransfer& transfer)
    : area_(pairing.size()), rate_(pairing.size()) {
  for (int i = 0; i < pairing.size(); ++i) {
    const ContactNode& node = pairing.nodes[i];
    area_[i] = node.area();
    rate_[i] = model.wear_of(node.element) + model.wear_of(node.opposite);
  }
  wears_ = !rate_.isZero(0);
  if (model.worn_tags.empty()) return;
  for (const StateTransfer::Weight& weight : transfer.weights)
    depths_.push_back(
        {weight.node, weight.point, weight.gather * wear_coefficient(model, points.points[weight.point])});
}

WearLaw::Trial WearLaw::first_trial(const Vector& last_slip) const {
  return {wears_ ? Vector(last_slip.cwiseAbs()) : Vector()};
}

void WearLaw::add_terms(const LawState& state, const Trial& trial, LawTerms& terms) const {
  add_depths(state, terms.recession);
  add_compliance(trial, terms.compliance);
}

void WearLaw::add_compliance(const Trial& trial, Vector& compliance) const {
  if (trial.slip.size() > 0) normal_part(compliance) += rate_.cwiseProduct(trial.slip).cwiseQuotient(area_);
}

bool WearLaw::revise(const Vector& force, const Vector& step_slip, Trial& trial) const {
  if (trial.slip.size() == 0 || trial.iteration == max_wear_iterations) return false;
  const auto slip = step_slip.array().abs();
  const auto assumed = trial.slip.array();
  const Eigen::ArrayXd per_slip = rate_.array() * normal_part(force).array() / area_.array();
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
  const auto increment = normal_part(values.force).cwiseQuotient(area_).cwiseProduct(trial.slip);
  transfer.add_density(state[Variable::wear_integral], increment);
  return -normal_part(values.force).dot(rate_.cwiseProduct(increment));
}

}  // namespace sgbem
