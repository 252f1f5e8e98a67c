#include "solver/driver/adapt/comparison.h"

namespace sgbem {

Comparison::Comparison(const Quantities& quantities, const Vector& base, const Vector& partner)
    : by_mesh(base.size()), by_steps(base.size()) {
  for (int q = 0; q < base.size(); ++q) {
    const Quantities::Quantity& quantity = quantities.all[q];
    // A value that a coarser solution lacks is wholly uncertain.
    const auto relative = [&](double change) {
      return std::isnan(change) ? 1 : (change == 0 ? 0 : std::min(1.0, std::abs(change) / quantity.scale));
    };
    const double of_steps = relative(quantity.value - base[q]);  // the steps are of the order 1
    const double of_mesh = std::isnan(base[q]) ? 0 : relative(base[q] - partner[q]) / (std::exp2(quantity.order) - 1);
    by_mesh[q] = of_mesh / quantity.allowance;
    by_steps[q] = of_steps / quantity.allowance;
    double& largest = errors[*quantity.name];
    largest = std::max(largest, std::hypot(of_mesh, of_steps));
    if (error(q) > error(worst)) worst = q;
  }
}

}  // namespace sgbem
