#include "solver/contact/laws/softening.h"

#include <optional>

namespace sgbem {
namespace {

/// The first nonzero viscosity tried. Added to the normalised stiffness's diagonal, 1 or more cancels the softening.
constexpr double min_viscosity = 2e-4;
constexpr double viscosity_growth = 3;    ///< the ratio of successive viscosities
constexpr int viscosity_trials = 26;      ///< the number of viscosities tried; the last dominate any stiffness
constexpr int max_phase_iterations = 20;  ///< the maximum number of active-set iterations for one viscosity
/// The violation, in normalised separation or traction, at which a node switches between intact, softening and broken.
constexpr double phase_tolerance = 1e-10;

enum class Phase { intact, softening, broken };

/// Solves a y = x in place by Gaussian elimination without pivoting. Returns false unless every pivot is positive,
/// which for a symmetric matrix means that it is positive definite.
bool solve_if_stable(Matrix& a, Vector& x) {
  const Eigen::Index n = x.size();
  for (Eigen::Index k = 0; k < n; ++k) {
    if (!(a(k, k) > 0)) return false;
    const Eigen::Index rest = n - k - 1;
    a.col(k).tail(rest) /= a(k, k);
    x.tail(rest) -= x[k] * a.col(k).tail(rest);
    for (Eigen::Index j = k + 1; j < n; ++j) a.col(j).tail(rest) -= a(k, j) * a.col(k).tail(rest);
  }
  for (Eigen::Index k = n - 1; k >= 0; --k) {
    x[k] /= a(k, k);
    x.head(k) -= x[k] * a.col(k).head(k);
  }
  return true;
}

/// Returns the separation increments with each node intact, softening or broken as given; nothing if that is unstable.
std::optional<Vector> separation_increment(const SofteningProblem& problem, const Matrix& stiffness,
                                           const std::vector<Phase>& phases) {
  Matrix a = stiffness;
  Vector x = problem.traction;
  for (int i = 0; i < x.size(); ++i) {
    const double e = problem.separation[i];
    const double d = problem.min_damage[i];
    x[i] -= problem.friction[i] *
            ((phases[i] == Phase::intact ? d : (phases[i] == Phase::broken ? 1 : e)) - problem.damage[i]);
    if (phases[i] == Phase::softening) {
      a(i, i) += problem.friction[i] - 1;
      x[i] -= 1 - e;
    } else if (phases[i] == Phase::intact) {
      a.row(i) *= d;
      a(i, i) += 1 - d;
      x[i] = d * x[i] - (1 - d) * e;
    }
  }
  return solve_if_stable(a, x) ? std::optional(x) : std::nullopt;
}

/// Returns the separations by an active-set iteration, or nothing if the iteration is unstable or does not converge.
std::optional<Vector> solve_separations(const SofteningProblem& problem, double viscosity) {
  Matrix stiffness = problem.stiffness;
  stiffness.diagonal().array() += viscosity;
  std::vector<Phase> phases;
  for (int i = 0; i < problem.separation.size(); ++i) {
    const bool grows = problem.damage[i] > problem.min_damage[i] || problem.separation[i] + problem.traction[i] > 1;
    phases.push_back(problem.separation[i] >= 1 ? Phase::broken : (grows ? Phase::softening : Phase::intact));
  }
  for (int iteration = 0; iteration < max_phase_iterations; ++iteration) {
    const std::optional<Vector> change = separation_increment(problem, stiffness, phases);
    if (!change) break;
    Vector separation = problem.separation + *change;
    const Vector traction =
        problem.traction - stiffness * *change - problem.friction.cwiseProduct(problem.min_damage - problem.damage);
    const std::vector<Phase> before = phases;
    for (int i = 0; i < separation.size(); ++i) {
      if (phases[i] == Phase::softening) {
        if (separation[i] < problem.min_damage[i] - phase_tolerance) phases[i] = Phase::intact;
        if (separation[i] > 1 + phase_tolerance) phases[i] = Phase::broken;
      } else if (phases[i] == Phase::intact ? separation[i] + traction[i] > 1 + phase_tolerance
                                            : separation[i] < 1 - phase_tolerance) {
        phases[i] = Phase::softening;
      }
    }
    if (phases == before) return separation;
  }
  return std::nullopt;
}

}  // namespace

Vector solve_softening(const SofteningProblem& problem) {
  std::optional<Vector> separation = solve_separations(problem, 0);
  for (int k = 0; k < viscosity_trials && !separation; ++k)
    separation = solve_separations(problem, min_viscosity * std::pow(viscosity_growth, k));
  return separation.value_or(problem.separation).cwiseMax(problem.min_damage).cwiseMin(1);
}

}  // namespace sgbem
