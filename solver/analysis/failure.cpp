#include "solver/analysis/failure.h"

#include "solver/base/text.h"

namespace sgbem {
namespace {

/// An out-of-balance force below this fraction of a body's loads may be due to rounded coordinates.
constexpr double small_imbalance = 1e-3;
/// Large sliding takes minutes with more nodes than this close to the other side, as on a rough surface.
constexpr int max_close_nodes = 600;
constexpr double close_gap_ratio = 10;  ///< a node is close if its gap is below this many tributary lengths

bool has_many_close_nodes(const Pairing& pairing, const Vector& gaps) {
  int close = 0;
  for (int i = 0; i < pairing.size(); ++i) close += gaps[i] < close_gap_ratio * pairing.nodes[i].length ? 1 : 0;
  return close > max_close_nodes;
}

}  // namespace

NoEquilibrium::NoEquilibrium(const std::string& failure, const Setup& setup, const Pairing& pairing, const Vector& gaps)
    : NoEquilibrium(failure, setup.sliding != Sliding::automatic || !has_many_close_nodes(pairing, gaps)) {}

NoEquilibrium::NoEquilibrium(const std::string& failure, bool should_try_large_sliding)
    : Error(failure +
            (should_try_large_sliding ? "" : " If it should travel until something stops it, set Sliding to Large.")),
      should_try_large_sliding_(should_try_large_sliding) {}

std::string failure_message(const Structure& structure, const ContactOutcome& outcome, const Vector& load_size,
                            double time) {
  return failure_message([&](int motion) { return structure.model.body_name(structure.motions.body[motion]); },
                         structure.model.has_breaking_bonds() ? "A bond that held it may have broken. " : "", outcome,
                         load_size, time);
}

std::string failure_message(const std::function<std::string(int)>& body_name, const std::string& hint,
                            const ContactOutcome& outcome, const Vector& load_size, double time) {
  if (outcome.kind != ContactOutcome::Kind::no_equilibrium) {
    return "The contact laws could not be met at t = " + to_text(time) + ", after " +
           std::to_string(outcome.iterations) +
           " iterations. Check that the supports and the friction can hold every body, or take more steps.";
  }
  Eigen::Index worst = 0;
  const double force = outcome.unbalanced.cwiseAbs().maxCoeff(&worst);
  const std::string remedy = force < small_imbalance * load_size[worst]
                                 ? "That is under " + percent(small_imbalance) +
                                       " of its loads, so a face may be slightly tilted, as by rounded coordinates. "
                                       "Add a little friction, or a support in that direction."
                                 : "Add a support, lower the load, or prescribe a displacement instead. If another "
                                   "body should hold it, pair their edges.";
  return body_name(static_cast<int>(worst)) + " has no equilibrium at t = " + to_text(time) + ": a force of about " +
         to_text(force) + " would lift, slide or turn it, and no support, contact or friction resists. " + hint +
         remedy;
}

Error overflow_at(double time) {
  return Error("The results overflow at t = " + to_text(time) + ". Use units in which the numbers are nearer to 1.");
}

}  // namespace sgbem
