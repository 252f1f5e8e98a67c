#include "solver/contact/solvers/mprgp.h"

#include <random>

#include "solver/base/vec2.h"

namespace sgbem {
namespace {

/// A direction is flat if its curvature is below this fraction of the norm of A.
constexpr double flat = 1e-13;

/// A face's matrix may be singular, so it is shifted by this fraction of the norm of A before it is factored.
constexpr double face_shift = 1e-11;

/// Lengths tried along Newton's direction, each a quarter of the last. They reach down to the shift.
constexpr int most_tries = 20;

/// The power method's estimate of the norm of A, from below.
double estimate_norm(const BoundedQp& qp) {
  constexpr int rounds = 20;
  Vector v(qp.linear.size());
  std::minstd_rand engine;
  for (double& entry : v) entry = std::uniform_real_distribution(-1.0, 1.0)(engine);
  for (int round = 0; round < rounds; ++round) v = qp.hessian(v.normalized());
  return std::max(v.norm(), std::numeric_limits<double>::min());
}

class Mprgp {
 public:
  Mprgp(const BoundedQp& qp, Vector& x) : qp_(qp), x_(x), norm_(estimate_norm(qp)), fixed_step_(1.6 / norm_) {
    x_ = x_.cwiseMax(qp.lower);
    restart();
  }

  MprgpReport run(double tolerance, int most_steps) {
    int next_face_solve = static_cast<int>(x_.size());
    for (bool fresh = true; report_.steps() < most_steps;) {
      const Vector free = free_gradient();
      const Vector chopped = (x_.array() > qp_.lower.array()).select(0, gradient_.cwiseMin(0));
      if ((free + chopped).norm() <= tolerance) {
        if (fresh) return ended(MprgpReport::End::converged);
        restart();  // the updated gradient drifts from the true one
        fresh = true;
        continue;
      }
      fresh = false;
      if (report_.steps() >= next_face_solve) {
        next_face_solve = report_.steps() + static_cast<int>(x_.size());
        while (report_.steps() < next_face_solve && !minimise_on_face()) {
        }
        continue;
      }
      const Vector reduced = free.cwiseMin((x_ - qp_.lower) / fixed_step_);
      const bool bounded = chopped.squaredNorm() <= reduced.dot(free) ? descend() : proportion(chopped);
      if (!bounded) return ended(MprgpReport::End::unbounded);
    }
    return report_;
  }

 private:
  MprgpReport ended(MprgpReport::End end) {
    report_.end = end;
    return report_;
  }

  Vector free_gradient() const { return (x_.array() > qp_.lower.array()).select(gradient_, 0); }

  void restart() {
    gradient_ = qp_.hessian(x_) - qp_.linear;
    direction_ = free_gradient();
  }

  /// The step to the minimum along minus `direction`.
  double best_step(const Vector& direction, const Vector& image) const {
    const double curvature = direction.dot(image);
    return curvature > flat * norm_ * direction.squaredNorm() ? gradient_.dot(direction) / curvature : infinity;
  }

  void advance(double step, const Vector& direction, const Vector& image) {
    x_ = (x_ - step * direction).cwiseMax(qp_.lower);
    gradient_ -= step * image;
  }

  /// A conjugate gradient step within the face, or, if that would leave it, an expansion step.
  bool descend() {
    const Vector image = qp_.hessian(direction_);
    const double step = best_step(direction_, image);
    const double feasible = feasible_step(direction_);
    if (std::min(step, feasible) == infinity) return false;
    advance(std::min(step, feasible), direction_, image);
    if (step <= feasible) {
      ++report_.conjugate_steps;
      const Vector free = free_gradient();
      direction_ = free - free.dot(image) / direction_.dot(image) * direction_;
    } else {
      ++report_.expansion_steps;
      x_ = (x_ - fixed_step_ * free_gradient()).cwiseMax(qp_.lower);
      restart();
    }
    return true;
  }

  /// How far x can go along minus `direction` before it meets a bound.
  double feasible_step(const Vector& direction) const {
    double feasible = infinity;
    const double least = 1e-14 * largest(direction);
    for (int i = 0; i < x_.size(); ++i) {
      if (direction[i] > least) feasible = std::min(feasible, (x_[i] - qp_.lower[i]) / direction[i]);
    }
    return feasible;
  }

  /// Newton's direction for the variables that are off their bounds; zero if there is none.
  Vector face_direction() const {
    std::vector<int> free;
    for (int i = 0; i < x_.size(); ++i) {
      if (x_[i] > qp_.lower[i]) free.push_back(i);
    }
    Matrix face(free.size(), free.size());
    for (int k = 0; k < face.cols(); ++k) face.col(k) = qp_.hessian(Vector::Unit(x_.size(), free[k]))(free);
    face.diagonal().array() += face_shift * norm_;
    Vector direction = Vector::Zero(x_.size());
    if (!cholesky(face)) return direction;
    Matrix step = gradient_(free);
    solve_lower(face, step);
    solve_upper(face, step);
    direction(free) = step;
    return direction;
  }

  /// Goes toward the minimum on the present face. False if a bound was in the way, so that the face is a new one.
  bool minimise_on_face() {
    ++report_.face_steps;
    const Vector direction = face_direction();
    const double feasible = feasible_step(direction);
    const auto reached = [&](double step) { return Vector((x_ - step * direction).cwiseMax(qp_.lower)); };
    const auto gain = [&](const Vector& point) { return (x_ - point).dot(gradient_ + qp_.hessian(point - x_) / 2); };
    // Going past the first bound and projecting back often gains more, and meets many bounds at once.
    Vector best = reached(std::min(1.0, feasible * (1 + 1e-12)));
    double most = gain(best);
    double step = 1;
    for (int tries = 0; tries < most_tries && step > feasible; ++tries, step /= 4) {
      const Vector point = reached(step);
      if (const double gained = gain(point); gained > most) std::tie(best, most) = std::pair(point, gained);
    }
    x_ = best;
    restart();
    return feasible >= 1;
  }

  /// Releases the bounds that pull.
  bool proportion(const Vector& chopped) {
    const Vector image = qp_.hessian(chopped);
    const double step = best_step(chopped, image);
    if (step == infinity) return false;
    ++report_.proportioning_steps;
    advance(step, chopped, image);
    direction_ = free_gradient();
    return true;
  }

  const BoundedQp& qp_;
  Vector& x_;
  double norm_;
  double fixed_step_;  ///< below 2 / |A|
  Vector gradient_;
  Vector direction_;
  MprgpReport report_;
};

}  // namespace

MprgpReport mprgp(const BoundedQp& qp, double tolerance, int most_steps, Vector& x) {
  return Mprgp(qp, x).run(tolerance, most_steps);
}

}  // namespace sgbem
