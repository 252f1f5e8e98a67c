#include "solver/contact/laws/softening.h"

#include <optional>
#include <vector>

namespace sgbem {
namespace {

/// The viscosities that are tried after none: from this one, growing by the factor, so many times. From 1 on, no node
/// softens any more, and the last ones outweigh any structure.
constexpr double least_viscosity = 2e-4;
constexpr double viscosity_growth = 3;
constexpr int viscosities = 26;

constexpr int most_switches = 20;

/// A node stays on its part of the law if it misses it by less than this.
constexpr double rounding = 1e-10;

enum class Phase { intact, softening, broken };

/// Gauss's elimination, in the given order. False unless every pivot is positive, which for a symmetric matrix means
/// that it is positive definite.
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

/// The change of the openings with each node on one part of its law.
std::optional<Vector> change_in(const Softening& nodes, const Matrix& stiffness, const std::vector<Phase>& phases) {
  Matrix a = stiffness;
  Vector x = nodes.traction;
  for (int i = 0; i < x.size(); ++i) {
    const double e = nodes.opening[i];
    const double d = nodes.least[i];
    x[i] -=
        nodes.friction[i] * ((phases[i] == Phase::intact ? d : (phases[i] == Phase::broken ? 1 : e)) - nodes.damage[i]);
    if (phases[i] == Phase::softening) {
      a(i, i) += nodes.friction[i] - 1;
      x[i] -= 1 - e;
    } else if (phases[i] == Phase::intact) {
      a.row(i) *= d;
      a(i, i) += 1 - d;
      x[i] = d * x[i] - (1 - d) * e;
    }
  }
  return solve_if_stable(a, x) ? std::optional(x) : std::nullopt;
}

std::optional<Vector> openings_with(const Softening& nodes, double viscosity) {
  Matrix stiffness = nodes.stiffness;
  stiffness.diagonal().array() += viscosity;
  std::vector<Phase> phases;
  for (int i = 0; i < nodes.opening.size(); ++i) {
    const bool grows = nodes.damage[i] > nodes.least[i] || nodes.opening[i] + nodes.traction[i] > 1;
    phases.push_back(nodes.opening[i] >= 1 ? Phase::broken : (grows ? Phase::softening : Phase::intact));
  }
  for (int round = 0; round < most_switches; ++round) {
    const std::optional<Vector> change = change_in(nodes, stiffness, phases);
    if (!change) break;
    Vector opening = nodes.opening + *change;
    const Vector traction =
        nodes.traction - stiffness * *change - nodes.friction.cwiseProduct(nodes.least - nodes.damage);
    const std::vector<Phase> before = phases;
    for (int i = 0; i < opening.size(); ++i) {
      if (phases[i] == Phase::softening) {
        if (opening[i] < nodes.least[i] - rounding) phases[i] = Phase::intact;
        if (opening[i] > 1 + rounding) phases[i] = Phase::broken;
      } else if (phases[i] == Phase::intact ? opening[i] + traction[i] > 1 + rounding : opening[i] < 1 - rounding) {
        phases[i] = Phase::softening;
      }
    }
    if (phases == before) return opening;
  }
  return std::nullopt;
}

}  // namespace

Vector soften(const Softening& nodes) {
  std::optional<Vector> opening = openings_with(nodes, 0);
  for (int k = 0; k < viscosities && !opening; ++k)
    opening = openings_with(nodes, least_viscosity * std::pow(viscosity_growth, k));
  return opening.value_or(nodes.opening).cwiseMax(nodes.least).cwiseMin(1);
}

}  // namespace sgbem
