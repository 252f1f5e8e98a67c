#include "solver/analysis/failure.h"

#include "solver/base/text.h"

namespace sgbem {
namespace {

/// An unbalanced force below this fraction of a body's loads is what coordinates with few decimals can cause.
constexpr double slight_imbalance = 1e-3;

/// Following a body takes minutes if more than so many nodes lie within the second number of their own lengths from
/// the other side, as on a rough surface.
constexpr int most_near_nodes = 600;
constexpr double near_lengths = 10;

bool is_crowded(const Pairing& pairing, const Vector& gaps) {
  int near = 0;
  for (int i = 0; i < pairing.size(); ++i) near += gaps[i] < near_lengths * pairing.nodes[i].length ? 1 : 0;
  return near > most_near_nodes;
}

}  // namespace

NoEquilibrium::NoEquilibrium(const std::string& failure, const Setup& setup, const Pairing& pairing, const Vector& gaps)
    : NoEquilibrium(failure, setup.sliding != Sliding::automatic || !is_crowded(pairing, gaps)) {}

NoEquilibrium::NoEquilibrium(const std::string& failure, bool is_worth_following)
    : Error(failure +
            (is_worth_following ? "" : " If it should travel until something stops it, set Sliding to Large.")),
      is_worth_following_(is_worth_following) {}

std::string failure_of(const Structure& structure, const ContactOutcome& outcome, const Vector& load_size,
                       double time) {
  if (outcome.kind != ContactOutcome::Kind::no_equilibrium) {
    return "The contact laws could not be met at t = " + to_text(time) + ", after " +
           std::to_string(outcome.iterations) +
           " iterations. Check that the supports and the friction can hold every body, or take more steps.";
  }
  Eigen::Index worst = 0;
  const double force = outcome.unbalanced.cwiseAbs().maxCoeff(&worst);
  const std::string remedy = force < slight_imbalance * load_size[worst]
                                 ? "That is under " + percent(slight_imbalance) +
                                       " of its loads, so a face may be slightly tilted, as by rounded coordinates. "
                                       "Add a little friction, or a support in that direction."
                                 : "Add a support, lower the load, or prescribe a displacement instead. If another "
                                   "body should hold it, pair their edges.";
  return structure.model.body_name(structure.motions.body[worst]) + " has no equilibrium at t = " + to_text(time) +
         ": a force of about " + to_text(force) +
         " would lift, slide or turn it, and no support, contact or friction resists. " +
         (structure.model.has_breaking_bonds() ? "A bond that held it may have broken. " : "") + remedy;
}

}  // namespace sgbem
