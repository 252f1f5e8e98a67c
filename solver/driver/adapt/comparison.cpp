#include "solver/driver/adapt/comparison.h"

namespace sgbem {

Comparison::Comparison(const Quantities& quantities, const Vector& partner, const Vector& retimed, double step_ratio)
    : by_mesh(Vector::Zero(partner.size())), by_steps(by_mesh) {
  for (int q = 0; q < partner.size(); ++q) {
    const Quantities::Quantity& quantity = quantities.all[q];
    // A value that a coarser solution lacks is wholly uncertain.
    const auto relative = [&](double change) {
      return std::isnan(change) ? 1 : (change == 0 ? 0 : std::min(1.0, std::abs(change) / quantity.scale));
    };
    double of_mesh = relative(quantity.value - partner[q]) / (std::exp2(quantity.order) - 1);
    // The steps are of the order 1.
    double of_steps = std::isnan(partner[q]) ? 0 : relative((retimed[q] - partner[q]) / (step_ratio - 1));
    // After a kink in the load, the viscous dissipation errs like x / (2 + x), and by at most about 1 / x of itself.
    if (const double x = quantity.step_per_relaxation; x > 0)
      of_steps = std::clamp(1 / x, of_steps, of_steps * (1 + step_ratio * x / 2));
    of_steps = std::max(of_steps, relative(quantity.hidden_by_steps));
    if (quantity.peak != nullptr && quantity.peak->is_secondary) {
      // No refinement has made this value converge, so two meshes may agree by chance.
      of_mesh = std::max(of_mesh, quantity.peak->error / quantity.scale);
      if (const double both = std::hypot(of_mesh, of_steps); both > quantities.tolerance()) {
        exempt_cusps.emplace_back(q, both);
        continue;
      }
    }
    by_mesh[q] = of_mesh / quantity.allowance;
    by_steps[q] = of_steps / quantity.allowance;
    double& largest = errors[*quantity.name];
    largest = std::max(largest, std::hypot(of_mesh, of_steps));
    if (error(q) > error(worst)) worst = q;
  }
}

void Comparison::reconcile(const Quantities& quantities, Measurements& earlier, bool has_same_mesh) {
  Measurements present;
  for (int q = 0; q < count(quantities.all); ++q) {
    const Quantities::Quantity& quantity = quantities.all[q];
    const double unit = quantity.scale * quantity.allowance;
    if (quantity.peak != nullptr || !(unit > 0 && unit < infinity)) continue;
    present[quantities.key_of(quantity)] = {quantity.value, error(q) * unit};
    const auto found = earlier.find(quantities.key_of(quantity));
    if (found == earlier.end()) continue;
    const auto [value, allowed] = found->second;
    double& own = (has_same_mesh ? by_steps : by_mesh)[q];
    own = std::max(own, (std::abs(quantity.value - value) - allowed) / unit / (std::exp2(quantity.order) - 1));
    errors[*quantity.name] = std::max(errors[*quantity.name], error(q) * quantity.allowance);
    if (error(q) > error(worst)) worst = q;
  }
  earlier = std::move(present);
}

}  // namespace sgbem
