#include "solver/post/results/fatigue.h"

#include <utility>
#include "solver/base/platform/vectorised.h"
#include "solver/post/results/cusps.h"

namespace sgbem {
namespace {

/// The number of candidate critical planes. They are 2.8 degrees apart, for an error in SWT of at most about 0.2%.
constexpr int plane_count = 64;
/// The number of steps whose fields are recovered together, as one matrix product.
constexpr int batch_size = 48;
constexpr int small_batch_size = 24;  ///< the batch size for small models, chosen to fit in the processor's cache

/// Cosine and sine of twice each plane's angle.
struct PlaneTable {
  std::array<double, plane_count> cosine{};
  std::array<double, plane_count> sine{};

  PlaneTable() {
    for (int k = 0; k < plane_count; ++k) {
      cosine[k] = std::cos(2 * pi * k / plane_count);
      sine[k] = std::sin(2 * pi * k / plane_count);
    }
  }
};

/// Mohr's circle: the normal component on a plane at the angle a is mean + deviator cos 2a + shear sin 2a.
struct MohrCircle {
  double mean, deviator, shear;
};

MohrCircle circle_of(const SurfaceStresses& s, int node, int step) {
  const double along = s.along(node, step);
  const double across = s.across(node, step);
  return {(along + across) / 2, (along - across) / 2, s.shear(node, step)};
}

/// Returns Mohr's circle of the in-plane strain, and the out-of-plane normal strain, both multiplied by 2 G.
std::pair<MohrCircle, double> strains_of(const SurfaceStresses& s, int node, int step, double poisson) {
  MohrCircle circle = circle_of(s, node, step);
  const double hoop = s.hoop.size() > 0 ? s.hoop(node, step) : 2 * poisson * circle.mean;
  const double contraction = poisson / (1 + poisson) * (2 * circle.mean + hoop);
  circle.mean -= contraction;
  return {circle, hoop - contraction};
}

SGBEM_VECTORISED
void update_extremes(const PlaneTable& table, int number, const MohrCircle* stresses, const MohrCircle* strains,
                     int steps, double* __restrict peak, double* __restrict low, double* __restrict high) {
  for (int step = 0; step < steps; ++step) {
    const MohrCircle stress = stresses[step];
    const MohrCircle strain = strains[step];
#pragma omp simd
    for (int k = 0; k < number; ++k) {
      const double normal = stress.mean + stress.deviator * table.cosine[k] + stress.shear * table.sine[k];
      const double normal_strain = strain.mean + strain.deviator * table.cosine[k] + strain.shear * table.sine[k];
      peak[k] = normal > peak[k] ? normal : peak[k];
      low[k] = normal_strain < low[k] ? normal_strain : low[k];
      high[k] = normal_strain > high[k] ? normal_strain : high[k];
    }
  }
}

/// Returns for each node whether a load, a support or a contact may ever apply a traction to it.
std::vector<bool> loaded_nodes(const SolutionHistory& solution) {
  const Mesh& mesh = solution.model.mesh;
  std::vector<bool> loaded(mesh.nodes.size());
  for (const Condition& condition : solution.model.conditions) {
    for (const int e : mesh.tagged(condition.tag))
      loaded[mesh.elements[e].nodes[0]] = loaded[mesh.elements[e].nodes[1]] = true;
  }
  for (const Pairing* pairing : solution.pairings()) {
    for (const ContactSample& sample : pairing->samples) loaded[mesh.elements[sample.element].nodes[sample.end]] = true;
  }
  return loaded;
}

}  // namespace

Fatigue::Fatigue(const SolutionHistory& solution)
    : solution_(solution), hoop_planes_(solution.model.mesh.revolved ? 1 : 0), plane_start_{0} {
  const std::vector<bool> loaded = loaded_nodes(solution);
  for (int node = 0; node < count(loaded); ++node) {
    const bool is_elastic = !solution.model.rigid(solution.model.mesh.nodes[node].body);
    plane_start_.push_back(plane_start_.back() + (loaded[node] && is_elastic ? plane_count : 1) + hoop_planes_);
  }
}

void Fatigue::set_window(int first, int last) {
  if (first != first_ || last + 1 < end_) {
    first_ = end_ = first;
    peak_stress_.assign(plane_start_.back(), 0);
    low_strain_.assign(plane_start_.back(), infinity);
    high_strain_.assign(plane_start_.back(), -infinity);
    shear_.assign(plane_start_.size() - 1, {});
    slip_ = shear_;
  }
  const size_t max_steps = BlasThreads::worth_threading(count(shear_)) ? batch_size : small_batch_size;
  std::vector<int> steps;
  for (; end_ <= last; ++end_) {
    if (end_ == first || end_ == last || !solution_.is_linear_in_time(end_)) steps.push_back(end_);
    if (steps.size() < max_steps && end_ < last) continue;
    add_steps(steps);
    steps.clear();
  }
}

/// With viscosity, the stress follows from the fictitious displacement u + (relaxation time) du/dt. The strain is that
/// of the actual displacement u, and follows by Hooke's law from the elastic stress of u.
void Fatigue::add_steps(const std::vector<int>& steps) {
  const int number = count(steps);
  static const PlaneTable table;
  const Model& model = solution_.model;
  auto [stress, elastic, shear, slip] = solution_.fatigue_fields(steps);
  recover_cusps(solution_, steps, stress);
  std::array<MohrCircle, batch_size> stresses{};
  std::array<MohrCircle, batch_size> strains{};
  std::array<MohrCircle, batch_size> hoop_stresses{};
  std::array<MohrCircle, batch_size> hoop_strains{};
  for (int node = 0; node < count(model.mesh.nodes); ++node) {
    const double poisson = model.materials[model.mesh.nodes[node].body].poisson;
    for (int k = 0; k < number; ++k) {
      stresses[k] = circle_of(stress, node, k);
      std::tie(strains[k], hoop_strains[k].mean) = strains_of(elastic ? *elastic : stress, node, k, poisson);
      if (hoop_planes_ > 0) hoop_stresses[k].mean = stress.hoop(node, k);
      shear_[node] = {std::min(shear_[node].low, shear(node, k)), std::max(shear_[node].high, shear(node, k))};
      slip_[node] = {std::min(slip_[node].low, slip(node, k)), std::max(slip_[node].high, slip(node, k))};
    }
    const int start = plane_start_[node];
    const int hoop = plane_start_[node + 1] - hoop_planes_;
    if (hoop_planes_ > 0)
      update_extremes(table, 1, hoop_stresses.data(), hoop_strains.data(), number, &peak_stress_[hoop],
                      &low_strain_[hoop], &high_strain_[hoop]);
    update_extremes(table, hoop - start, stresses.data(), strains.data(), number, &peak_stress_[start],
                    &low_strain_[start], &high_strain_[start]);
  }
}

double Fatigue::ruiz(int node) const {
  return peak_stress_[plane_start_[node]] * std::max(-shear_[node].low, shear_[node].high) *
         (slip_[node].high - slip_[node].low) / 2;
}

double Fatigue::swt(int node) const {
  const Material& material = solution_.model.materials[solution_.model.mesh.nodes[node].body];
  double largest = 0;
  for (int k = plane_start_[node]; k < plane_start_[node + 1]; ++k) {
    largest = std::max(largest, peak_stress_[k] * (high_strain_[k] - low_strain_[k]));
  }
  return material.rigid() ? 0 : largest / (4 * material.shear_modulus);
}

}  // namespace sgbem
