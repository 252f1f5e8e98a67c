#include "solver/post/accuracy/error_indicators.h"

namespace sgbem {
namespace {

/// The number of intervals along a tag in which a formula is sampled.
constexpr int intervals_per_tag = 1000;
constexpr int min_intervals_per_element = 6;  ///< the minimum number of a formula's sampling intervals per element

/// Samples one boundary condition's formula along its elements at a fixed time.
class FormulaSampler {
 public:
  FormulaSampler(const Mesh& mesh, const Condition& condition, double time)
      : mesh_(mesh), condition_(condition), time_(time), elements_(mesh.tagged(condition.tag)) {
    for (const int e : elements_) length_ += mesh.elements[e].length;
  }

  /// Returns each element's two-point Gauss quadrature error against a composite rule, relative to the total force.
  Vector quadrature_errors() const {
    Vector errors = Vector::Zero(count(mesh_.elements));
    double total = std::numeric_limits<double>::min();
    for (const int e : elements_) {
      const double weight = mesh_.elements[e].length / intervals_on(e) / 2;
      errors[e] = -mesh_.elements[e].length * (value(e, gauss_points[0]) + value(e, gauss_points[1])) / 2;
      for (int i = 0; i < intervals_on(e); ++i) {
        for (const double point : gauss_points) {
          const double force = weight * value(e, (i + point) / intervals_on(e));
          errors[e] += force;
          total += std::abs(force);
        }
      }
    }
    return errors.cwiseAbs() / total;
  }

  /// Returns each element's maximum deviation of the formula from the parabola through its ends and midpoint. Smoother
  /// variation already shows in the nodal values.
  Vector interpolation_errors(bool relative) const {
    Vector errors = Vector::Zero(count(mesh_.elements));
    double largest = std::numeric_limits<double>::min();
    for (const int e : elements_) {
      const double from = value(e, 0);
      const double to = value(e, 1);
      const double bulge = 4 * (value(e, 0.5) - (from + to) / 2);
      for (int i = 0; i < intervals_on(e); ++i) {
        const double xi = (i + 0.5) / intervals_on(e);
        errors[e] = std::max(errors[e], std::abs(value(e, xi) - std::lerp(from, to, xi) - bulge * xi * (1 - xi)));
        largest = std::max(largest, std::abs(value(e, xi)));
      }
    }
    // The energy of a displacement error is quadratic in that error.
    return relative ? Vector((errors / largest).cwiseAbs2()) : errors;
  }

 private:
  int intervals_on(int e) const {
    return std::max(min_intervals_per_element,
                    static_cast<int>(intervals_per_tag * mesh_.elements[e].length / length_));
  }

  double value(int e, double xi) const {
    const double found = condition_.value(time_, mesh_.origin + mesh_.on_chord(e, xi));
    return std::isfinite(found) ? found : 0;
  }

  const Mesh& mesh_;
  const Condition& condition_;
  double time_;
  std::vector<int> elements_;
  double length_ = 0;
};

Vector max_sampling_errors(const SampledSteps& samples, bool of_offsets) {
  const Model& model = samples.model;
  Vector errors = Vector::Zero(count(model.mesh.elements));
  for (const Condition& condition : model.conditions) {
    if (!condition.value.varies_in_space() || (condition.kind == Condition::Kind::offset) != of_offsets) continue;
    for (int k = condition.value.varies_in_time() ? 1 : samples.size() - 1; k < samples.size(); ++k) {
      const FormulaSampler sampler(model.mesh, condition, samples.time(k));
      errors = errors.cwiseMax(of_offsets || condition.is_support() ? sampler.interpolation_errors(!of_offsets)
                                                                    : sampler.quadrature_errors());
    }
  }
  return errors;
}

}  // namespace

Vector formula_errors(const SampledSteps& samples) { return max_sampling_errors(samples, false); }
Vector offset_errors(const SampledSteps& samples) { return max_sampling_errors(samples, true); }

}  // namespace sgbem
