#include "solver/post/solid/fatigue.h"

#include "solver/base/platform/vectorised.h"

namespace sgbem::solid {
namespace {

/// The directions in half a turn. Candidate planes are then 5.6 degrees apart, for an error in SWT of at most 1%.
constexpr int directions = 32;

/// The products of the components of the planes' normals, in a point's own axes. The planes across the surface are
/// first.
struct Planes {
  Planes() {
    for (int ring = 0; ring <= directions / 2; ++ring) {
      const double elevation = pi * ring / directions;
      const int size =
          ring == 0 ? directions : std::max(1, static_cast<int>(std::lround(2 * directions * std::cos(elevation))));
      for (int k = 0; k < size; ++k) {
        const double azimuth = (ring == 0 ? pi : 2 * pi) * k / size;
        const Vec3 n{std::cos(elevation) * std::cos(azimuth), std::cos(elevation) * std::sin(azimuth),
                     std::sin(elevation)};
        for (int c = 0; c < 6; ++c)
          products[c].push_back(static_cast<float>((c < 3 ? 1 : 2) * Tensor::dyad(n, n).components[c]));
      }
    }
  }

  std::array<std::vector<float>, 6> products;
};

const Planes& planes() {
  static const Planes table;
  return table;
}

using Components = std::array<float, 6>;

Components in_own_axes(const Tensor& tensor, Vec3 normal) {
  const auto [u, v] = normal.tangents();
  const std::array values{dot(u, tensor * u), dot(v, tensor * v),      dot(normal, tensor * normal),
                          dot(u, tensor * v), dot(v, tensor * normal), dot(u, tensor * normal)};
  Components rounded;
  std::ranges::transform(values, rounded.begin(), [](double value) { return static_cast<float>(value); });
  return rounded;
}

SGBEM_VECTORISED void update_planes(const Planes& table, int size, Components stress, Components strain,
                                    float* __restrict peak, float* __restrict low, float* __restrict high) {
  std::array<const float*, 6> products{};
  for (int c = 0; c < 6; ++c) products[c] = table.products[c].data();
#pragma omp simd
  for (int k = 0; k < size; ++k) {
    float normal_stress = 0, normal_strain = 0;
    for (int c = 0; c < 6; ++c) {
      normal_stress += stress[c] * products[c][k];
      normal_strain += strain[c] * products[c][k];
    }
    peak[k] = normal_stress > peak[k] ? normal_stress : peak[k];
    low[k] = normal_strain < low[k] ? normal_strain : low[k];
    high[k] = normal_strain > high[k] ? normal_strain : high[k];
  }
}

}  // namespace

Fatigue::Fatigue(const SolutionHistory& solution) : solution_(solution), plane_start_{0} {
  const Mesh& mesh = solution.mesh;
  std::vector<bool> is_loaded(mesh.points.size());
  for (const Sample& sample : solution.pairing.samples) is_loaded[sample.point] = true;
  for (int point = 0; point < count(mesh.points); ++point) {
    const auto acts = [&](const Condition& condition) {
      return contains(mesh.faces[mesh.points[point].face].tags, condition.tag);
    };
    const bool needs_all = is_loaded[point] || std::ranges::any_of(solution.model.conditions, acts);
    plane_start_.push_back(plane_start_.back() + (solution.model.rigid(mesh.body_of_point(point))
                                                      ? 0
                                                      : (needs_all ? count(planes().products[0]) : directions)));
  }
}

void Fatigue::set_window(int first, int last) {
  if (first != first_ || last + 1 < end_) {
    first_ = end_ = first;
    peak_stress_.assign(plane_start_.back(), 0);
    low_strain_.assign(plane_start_.back(), std::numeric_limits<float>::infinity());
    high_strain_.assign(plane_start_.back(), -std::numeric_limits<float>::infinity());
    peak_shear_.assign(solution_.mesh.points.size(), 0);
    low_slip_.assign(directions * peak_shear_.size(), infinity);
    high_slip_.assign(low_slip_.size(), -infinity);
  }
  for_each_snapshot(solution_, index_range(last + 1 - end_, end_),
                    [&](int, const Snapshot& snapshot) { add(snapshot); });
  end_ = last + 1;
}

/// With viscosity, the strain is that of the actual displacement, and follows from its elastic stress.
void Fatigue::add(const Snapshot& snapshot) {
  const Mesh& mesh = solution_.mesh;
  for (int point = 0; point < count(mesh.points); ++point) {
    const auto [shear_modulus, poisson] = solution_.model.materials[mesh.body_of_point(point)];
    if (shear_modulus == 0) continue;
    const Vec3 normal = mesh.points[point].normal;
    const Tensor elastic = 1 / (2 * shear_modulus) * snapshot.actual().stress[point];
    const int start = plane_start_[point];
    update_planes(planes(), plane_start_[point + 1] - start,
                  in_own_axes(1 / (2 * shear_modulus) * snapshot.fictitious.stress[point], normal),
                  in_own_axes(elastic - poisson / (1 + poisson) * elastic.trace() * Tensor::identity(), normal),
                  &peak_stress_[start], &low_strain_[start], &high_strain_[start]);
    const ContactPoint& contact = snapshot.contact[point];
    peak_shear_[point] = std::max(peak_shear_[point], norm(contact.shear));
    const auto [u, v] = normal.tangents();
    Vec2 slip{dot(contact.slip, u), dot(contact.slip, v)};
    for (int k = directions * point; k < directions * (point + 1) && contact.status != Status::none; ++k) {
      low_slip_[k] = std::min(low_slip_[k], slip.x);
      high_slip_[k] = std::max(high_slip_[k], slip.x);
      slip = std::cos(pi / directions) * slip + std::sin(pi / directions) * left(slip);
    }
  }
}

double Fatigue::ruiz(int point) const {
  if (peak_shear_[point] == 0) return 0;
  double tension = 0, range = 0;
  for (int k = 0; k < directions; ++k) {
    tension = std::max<double>(tension, peak_stress_[plane_start_[point] + k]);
    range = std::max(range, high_slip_[directions * point + k] - low_slip_[directions * point + k]);
  }
  return solution_.model.materials[solution_.mesh.body_of_point(point)].shear_modulus * tension * peak_shear_[point] *
         range;
}

double Fatigue::swt(int point) const {
  double largest = 0;
  for (int k = plane_start_[point]; k < plane_start_[point + 1]; ++k)
    largest = std::max(largest, 1.0 * peak_stress_[k] * (high_strain_[k] - low_strain_[k]));
  return solution_.model.materials[solution_.mesh.body_of_point(point)].shear_modulus * largest;
}

}  // namespace sgbem::solid
