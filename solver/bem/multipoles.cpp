#include "solver/bem/multipoles.h"

namespace sgbem {

SourceStrengths::SourceStrengths(const Material& material, Complex force, Complex change) {
  const double kappa = 3 - 4 * material.poisson;
  const Complex of_force = force / (2 * pi * (1 + kappa));
  const Complex of_dislocation = Complex(0, material.shear_modulus / (pi * (1 + kappa))) * change;
  alpha = of_dislocation - of_force;
  beta = std::conj(of_dislocation + kappa * of_force);
}

/// On a segment from a to b, y^k has the mean (a^k + a^(k-1) b + ... + b^k) / (k + 1); conj(y) = reflection y + offset.
MultipoleMoments::MultipoleMoments(Complex start, Complex end, Eigen::Index terms) : means_(terms, 2) {
  const Complex reflection = std::conj(end - start) * inverse(end - start);
  const Complex offset = std::conj(start) - start * reflection;
  means_.row(0) << 1, 0;
  Complex power = 1;
  Complex sum = 1;
  Complex last = 1;
  for (int k = 1; k < terms; ++k) {
    power *= end;
    sum = start * sum + power;
    const Complex mean = sum / (k + 1.0);
    means_(k, 0) = mean / static_cast<double>(-k);
    means_(k, 1) = -(reflection * mean + offset * last);
    last = mean;
  }
}

void MultipoleMoments::add(const SourceStrengths& strengths, Multipoles& sum) const {
  sum.col(0) += strengths.alpha * means_.col(0);
  sum.col(1) += strengths.beta * means_.col(0) + strengths.alpha * means_.col(1);
}

}  // namespace sgbem
