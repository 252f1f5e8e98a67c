#include "solver/post/accuracy/formula_errors.h"

namespace sgbem {
namespace {

/// A formula is looked at in this many places along its tag, and in at least the second number on each element.
constexpr int places_per_tag = 1000;
constexpr int places_per_element = 6;

/// Follows one condition along its elements, at one time.
class Follower {
 public:
  Follower(const Mesh& mesh, const Condition& condition, double time)
      : mesh_(mesh), condition_(condition), time_(time), elements_(mesh.tagged(condition.tag)) {
    for (const int e : elements_) length_ += mesh.elements[e].length;
  }

  /// Gauss's rule against a fine one.
  Vector missed_forces() const {
    Vector misses = Vector::Zero(count(mesh_.elements));
    double total = std::numeric_limits<double>::min();
    for (const int e : elements_) {
      const double weight = mesh_.elements[e].length / places_on(e) / 2;
      misses[e] = -mesh_.elements[e].length * (value(e, gauss_points[0]) + value(e, gauss_points[1])) / 2;
      for (int i = 0; i < places_on(e); ++i) {
        for (const double point : gauss_points) {
          const double force = weight * value(e, (i + point) / places_on(e));
          misses[e] += force;
          total += std::abs(force);
        }
      }
    }
    return misses.cwiseAbs() / total;
  }

  /// How far the value leaves the parabola through an element's ends and middle. Anything smoother shows at the nodes.
  Vector missed_values(bool relative) const {
    Vector misses = Vector::Zero(count(mesh_.elements));
    double largest = std::numeric_limits<double>::min();
    for (const int e : elements_) {
      const double from = value(e, 0);
      const double to = value(e, 1);
      const double bulge = 4 * (value(e, 0.5) - (from + to) / 2);
      for (int i = 0; i < places_on(e); ++i) {
        const double xi = (i + 0.5) / places_on(e);
        misses[e] = std::max(misses[e], std::abs(value(e, xi) - std::lerp(from, to, xi) - bulge * xi * (1 - xi)));
        largest = std::max(largest, std::abs(value(e, xi)));
      }
    }
    // The energy of a missing displacement goes with its square.
    return relative ? Vector((misses / largest).cwiseAbs2()) : misses;
  }

 private:
  int places_on(int e) const {
    return std::max(places_per_element, static_cast<int>(places_per_tag * mesh_.elements[e].length / length_));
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

Vector largest_misses(const Samples& samples, bool of_offsets) {
  const Model& model = samples.model;
  Vector misses = Vector::Zero(count(model.mesh.elements));
  for (const Condition& condition : model.conditions) {
    if (!condition.value.varies_in_space() || (condition.kind == Condition::Kind::offset) != of_offsets) continue;
    for (int k = condition.value.varies_in_time() ? 1 : samples.size() - 1; k < samples.size(); ++k) {
      const Follower follower(model.mesh, condition, samples.time(k));
      misses = misses.cwiseMax(of_offsets || condition.is_support() ? follower.missed_values(!of_offsets)
                                                                    : follower.missed_forces());
    }
  }
  return misses;
}

}  // namespace

Vector formula_errors(const Samples& samples) { return largest_misses(samples, false); }
Vector offset_misses(const Samples& samples) { return largest_misses(samples, true); }

}  // namespace sgbem
