#include "solver/bem/interior/plane_fields.h"
#include "solver/bem/plane_kernels.h"

namespace sgbem {
namespace {

class PlaneIdentities final : public Somigliana {
 public:
  PlaneIdentities(const Shape& shape, const Material& material, PlaneModel plane, const std::vector<Vec2>& points)
      : Somigliana(shape, material, plane, points), scale_(assembly_scale(shape)) {
    if (sizeof(Complex) * static_cast<double>(shape.size()) * count(points) > max_cached_bytes) return;
    logarithms_.resize(points.size());
#pragma omp parallel for if (threaded())
    for (int p = 0; p < count(points); ++p) logarithms_[p] = logarithms_of(points[p]);
  }

  std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const override {
    std::vector<ElementSource> sources;
    sources.reserve(shape_.size());
    for (int e = 0; e < shape_.size(); ++e) sources.emplace_back(shape_, material_, e, actual, fictitious);
    std::vector<Value> values(points_.size());
#pragma omp parallel for if (threaded())
    for (int p = 0; p < count(points_); ++p)
      values[p] = at_point(p, sources, logarithms_.empty() ? logarithms_of(points_[p]).data() : logarithms_[p].data());
    return values;
  }

 private:
  bool threaded() const { return BlasThreads::worth_threading(Eigen::Index{3} * shape_.size()); }

  /// Returns for each element ln r + i angle: the scaled distance r of its first node, and the angle that it subtends.
  std::vector<Complex> logarithms_of(Vec2 point) const {
    std::vector<Complex> logarithms(shape_.size());
    for (int e = 0; e < shape_.size(); ++e) {
      const Vec2 start = shape_.points[e] - point;
      logarithms[e] = {0.5 * std::log(scale_ * scale_ * dot(start, start)),
                       angle_between(start, shape_.points[shape_.next[e]] - point)};
    }
    return logarithms;
  }

  Value at_point(int p, const std::vector<ElementSource>& sources, const Complex* logs) const {
    PlaneField field(material_, points_[p]);
    for (int e = 0; e < shape_.size(); ++e)
      field.add(sources[e], logs[e].real(), {logs[shape_.next[e]].real() - logs[e].real(), logs[e].imag()});
    return field.value(plane_);
  }

  double scale_;                                  ///< the factor on lengths in the logarithmic kernel
  std::vector<std::vector<Complex>> logarithms_;  ///< by point and element: ln(distance) + i subtended angle; or empty
};

}  // namespace

std::unique_ptr<Somigliana> plane_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                             const std::vector<Vec2>& points) {
  return std::make_unique<PlaneIdentities>(shape, material, plane, points);
}

}  // namespace sgbem
