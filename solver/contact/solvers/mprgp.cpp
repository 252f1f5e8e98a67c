#include "solver/contact/solvers/mprgp.h"

#include <random>

#include "solver/base/vec2.h"

namespace sgbem {
namespace {

/// Rayleigh quotient of the Hessian, over its norm, below which the objective counts as linear along a direction.
constexpr double curvature_tolerance = 1e-13;
/// Diagonal shift, over the Hessian's norm, that lets its possibly singular block of free variables be factorised.
constexpr double face_shift = 1e-11;
/// Maximum number of step lengths tried along the Newton direction, each a quarter of the last: 4^-20 < `face_shift`.
constexpr int max_line_search_steps = 20;

/// Returns a lower estimate of the Hessian's spectral norm, by power iteration.
double estimate_norm(const BoundedQp& qp) {
  constexpr int power_iterations = 20;  // number of power iterations
  Vector v(qp.linear.size());
  std::minstd_rand engine;
  for (double& entry : v) entry = std::uniform_real_distribution(-1.0, 1.0)(engine);
  for (int iteration = 0; iteration < power_iterations; ++iteration) v = qp.hessian(v.normalized());
  return std::max(v.norm(), tiny);
}

class Mprgp {
 public:
  Mprgp(const BoundedQp& qp, Vector& x) : qp_(qp), x_(x), norm_(estimate_norm(qp)), fixed_step_(1.6 / norm_) {
    x_ = x_.cwiseMax(qp.lower);
    restart();
  }

  MprgpReport run(double tolerance, int max_steps) {
    int next_face_solve = static_cast<int>(x_.size());
    for (bool fresh = true; report_.steps() < max_steps;) {
      const Vector free = free_gradient();
      const Vector chopped = (x_.array() > qp_.lower.array()).select(0, gradient_.cwiseMin(0));
      if ((free + chopped).norm() <= tolerance) {
        if (fresh) return ended(MprgpReport::End::converged);
        restart();  // the recursively updated gradient drifts, so confirm with the true one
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

  /// Returns the step length that minimises the objective along -direction, or infinity. `image` = Hessian * direction.
  double best_step(const Vector& direction, const Vector& image) const {
    const double curvature = direction.dot(image);
    return curvature > curvature_tolerance * norm_ * direction.squaredNorm() ? gradient_.dot(direction) / curvature
                                                                             : infinity;
  }

  void advance(double step, const Vector& direction, const Vector& image) {
    x_ = (x_ - step * direction).cwiseMax(qp_.lower);
    gradient_ -= step * image;
  }

  /// Takes a conjugate gradient step or, if that is infeasible, an expansion step. Returns false if unbounded.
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

  /// Returns the largest step length along -direction that keeps x feasible.
  double feasible_step(const Vector& direction) const {
    double feasible = infinity;
    const double threshold = 1e-14 * max_abs(direction);
    for (int i = 0; i < x_.size(); ++i) {
      if (direction[i] > threshold) feasible = std::min(feasible, (x_[i] - qp_.lower[i]) / direction[i]);
    }
    return feasible;
  }

  /// Returns minus the Newton step for the variables not at their bounds, or zero if the factorisation fails.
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

  /// Takes a projected Newton step in the variables not at their bounds. Returns false if it reached a further bound.
  bool minimise_on_face() {
    ++report_.face_steps;
    const Vector direction = face_direction();
    const double feasible = feasible_step(direction);
    const auto reached = [&](double step) { return Vector((x_ - step * direction).cwiseMax(qp_.lower)); };
    const auto gain = [&](const Vector& point) { return (x_ - point).dot(gradient_ + qp_.hessian(point - x_) / 2); };
    // A longer step, projected onto the bounds, often lowers the objective more and activates many bounds at once.
    Vector best = reached(std::min(1.0, feasible * (1 + 1e-12)));
    double best_gain = gain(best);
    double step = 1;
    for (int tries = 0; tries < max_line_search_steps && step > feasible; ++tries, step /= 4) {
      const Vector point = reached(step);
      if (const double gained = gain(point); gained > best_gain) std::tie(best, best_gain) = std::pair(point, gained);
    }
    x_ = best;
    restart();
    return feasible >= 1;
  }

  /// Proportioning step: releases the active bounds with negative multipliers. Returns false if unbounded.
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
  double fixed_step_;  ///< step length of the gradient projection (expansion) steps; below 2 / |Hessian|
  Vector gradient_;
  Vector direction_;
  MprgpReport report_;
};

}  // namespace

MprgpReport mprgp(const BoundedQp& qp, double tolerance, int max_steps, Vector& x) {
  return Mprgp(qp, x).run(tolerance, max_steps);
}

}  // namespace sgbem
