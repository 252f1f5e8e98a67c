// The forces are nearly piecewise linear in the interferences. Newton's method finds these, with a derivative from
// finite differences that Broyden's formula keeps up to date. While a contact is open, it has no derivative, and the
// increments of its interference double. A step that would open a closed contact is halved.
#include "solver/analysis/preloading.h"

#include <exception>
#include <optional>

#include "solver/base/text.h"

namespace sgbem {
namespace {

constexpr double preload_tolerance = 1e-6;  ///< the target error of a force, relative to its final value
/// An error below this is accepted once it no longer falls, since the iteration of large sliding has its own scatter.
constexpr double stagnant_preload_tolerance = 3e-4;
constexpr int max_preload_iterations = 40;  ///< for each preload, and as many again for all
/// The step of a finite difference, as a fraction of the interference that would give the force on its own.
constexpr double difference_fraction = 0.01;
/// The derivative is computed anew after an iteration that leaves more than this fraction of the error.
constexpr double slow_convergence = 0.3;
/// Two rows that preload the same bolt make the derivative singular. Smaller singular values count as zero.
constexpr double preload_rank_tolerance = 1e-7;

}  // namespace

/// A plane contact is at most about as stiff as the modulus times the circumference.
PreloadedModel preloaded(const Model& model) {
  PreloadedModel result{model.preloads, model.conditions, model.mesh.tags};
  const double compliance = std::ranges::max(model.materials, {}, &Material::compliance).compliance();
  for (const Preload& preload : model.preloads) {
    const int element = model.mesh.tagged(model.conditions[preload.condition].tag)[0];
    result.stiffnesses.push_back(model.mesh.circumference(element, 0.5) / std::max(compliance, tiny));
  }
  Box box;
  for (const Mesh::Node& node : model.mesh.nodes) box.add(node.place);
  result.size = box.diagonal();
  return result;
}

/// The iteration of one step. Its vectors have a row for each preload that is still rising.
class PreloadingStepper::Search {
 public:
  Search(PreloadingStepper& owner, const Step& step, std::vector<int> rising)
      : owner_(owner),
        model_(owner.model_),
        step_(step),
        rising_(std::move(rising)),
        stiffness_(owner.stiffness_(rising_, rising_)),
        targets_(count(rising_)),
        scales_(targets_),
        interferences_(targets_) {
    for (int k = 0; k < count(rising_); ++k) {
      const Preload& preload = model_.preloads[rising_[k]];
      targets_[k] = preload.force_at(step.end);
      scales_[k] = preload.force;
      interferences_[k] = -(*preload.offset)(owner.state().time);
    }
  }

  Attempt run() {
    Vector change = newton_step(owner_.forces_(rising_));
    Vector closing = targets_.cwiseQuotient(stiffness_.diagonal().cwiseAbs().cwiseMax(tiny));
    std::optional<Vector> earlier;  // the forces at `interferences_`
    for (int iteration = 0; iteration < max_preload_iterations * (1 + count(rising_)); ++iteration) {
      if (!(max_abs(interferences_ + change) < model_.size)) break;
      const std::optional<Vector> found = forces_at(interferences_ + change);
      if (!found && !lacks_support_) return std::move(attempt_);
      const Vector forces = found.value_or(Vector::Zero(change.size()));
      const Vector is_closed = closed(forces);
      if (earlier && (is_closed - closed(*earlier)).minCoeff() < 0) {
        change /= 2;
        closing /= 2;
        continue;
      }
      interferences_ += change;
      const bool has_new_contacts = earlier ? is_closed != closed(*earlier) : !is_closed.all();
      const bool is_slow = earlier && !has_new_contacts &&
                           error(forces) > std::max(slow_convergence * error(*earlier), preload_tolerance);
      if (is_closed.all() && error(forces) <= (is_slow ? stagnant_preload_tolerance : preload_tolerance)) {
        owner_.stiffness_(rising_, rising_) = stiffness_;
        return std::move(attempt_);
      }
      if (is_slow || has_new_contacts) {
        differentiate(forces);
      } else if (const Vector felt = change.cwiseProduct(is_closed); earlier && !felt.isZero(0)) {
        stiffness_ += (forces - *earlier - stiffness_ * felt) * felt.transpose() / felt.squaredNorm();
      }
      change = newton_step(forces) + (closing - closing.cwiseProduct(is_closed));
      if (change.isZero(0)) break;
      closing *= 2;
      earlier = forces;
    }
    return give_up();
  }

 private:
  /// Returns 1 for each closed contact, and 0 for each open one.
  static Vector closed(const Vector& forces) { return (forces.array() > 0).cast<double>(); }

  /// Returns the largest relative error of the closed contacts.
  double error(const Vector& forces) const {
    return max_abs((forces - targets_).cwiseQuotient(scales_).cwiseProduct(closed(forces)));
  }

  Vector newton_step(const Vector& forces) const {
    return least_squares(stiffness_, targets_ - forces, preload_rank_tolerance);
  }

  /// Attempts the step, and returns the forces if it succeeds. A body that only friction under the bolts can hold has
  /// no equilibrium while they are too slack.
  std::optional<Vector> forces_at(const Vector& interferences) {
    for (int k = 0; k < count(rising_); ++k) {
      std::map<double, double>& points = model_.preloads[rising_[k]].offset->points;
      points.erase(points.upper_bound(owner_.state().time), points.end());
      points[step_.end] = -interferences[k];
    }
    try {
      attempt_ = owner_.stepper_.attempt(step_);
    } catch (const Stopped&) {
      throw;
    } catch (const Error&) {
      if (!first_error_) first_error_ = std::current_exception();
      attempt_ = {.is_final = true};
    }
    lacks_support_ = attempt_.is_final;
    if (attempt_.state == nullptr) {
      if (first_failure_.empty()) first_failure_ = attempt_.failure;
      return std::nullopt;
    }
    for (int p = 0; p < count(model_.preloads); ++p)
      owner_.attempted_[p] = owner_.stepper_.attempted_force(model_.conditions[model_.preloads[p].condition].tag);
    return owner_.attempted_(rising_);
  }

  void differentiate(const Vector& forces) {
    stiffness_.setZero();
    for (int k = 0; k < count(rising_); ++k) {
      if (forces[k] <= 0) continue;
      const double step = difference_fraction * targets_[k] / model_.stiffnesses[rising_[k]];
      if (const auto moved = forces_at(interferences_ + step * Vector::Unit(forces.size(), k)))
        stiffness_.col(k) = (*moved - forces).cwiseProduct(closed(forces)) / step;
    }
  }

  /// A model that has no equilibrium whatever the offsets keeps its own message.
  Attempt give_up() const {
    if (first_error_) std::rethrow_exception(first_error_);
    if (!first_failure_.empty()) return {.failure = first_failure_, .is_final = true};
    Eigen::Index worst = 0;
    (owner_.attempted_(rising_) - targets_).cwiseQuotient(scales_).cwiseAbs().maxCoeff(&worst);
    const Condition& offset = model_.conditions[model_.preloads[rising_[worst]].condition];
    throw Error(offset.place + ": no offset gives the tag " + in_quotes(model_.tags[offset.tag]) + " the force " +
                to_text(targets_[worst]) + " at t = " + to_text(step_.end) +
                ". Its contact must be part of a closed loop of parts or supports, as a bolt's is, and only one "
                "contact of that loop may have a preload. Other loads must not exceed the preload while it rises. "
                "Check also the units of the force.");
  }

  PreloadingStepper& owner_;
  const PreloadedModel& model_;
  const Step& step_;
  std::vector<int> rising_;
  Matrix stiffness_;
  Vector targets_, scales_, interferences_;
  Attempt attempt_;
  bool lacks_support_ = false;
  std::exception_ptr first_error_;
  std::string first_failure_;
};

bool PreloadingStepper::start() {
  forces_ = attempted_ = Vector::Zero(count(model_.preloads));
  stiffness_ = Matrix::Zero(forces_.size(), forces_.size());
  for (int p = 0; p < count(model_.preloads); ++p) {
    model_.preloads[p].offset->points = {{0, 0}};
    stiffness_(p, p) = model_.stiffnesses[p];
  }
  return stepper_.start();
}

Attempt PreloadingStepper::attempt(const Step& step) {
  const auto is_rising = [&](const Preload& preload) { return std::midpoint(state().time, step.end) < preload.time; };
  std::vector<int> rising = indices_where(model_.preloads, is_rising);
  return step.is_ramp || rising.empty() ? stepper_.attempt(step) : Search(*this, step, std::move(rising)).run();
}

void PreloadingStepper::accept(const Step& step, bool jumped) {
  forces_ = attempted_;
  stepper_.accept(step, jumped);
}

}  // namespace sgbem
