// With the kernels of bem/ring_kernels.h, the displacement at an inner point is the integral over the section of
//
//     c [ U p - N u - (2 G U - L) m ].
//
// Its gradient is taken by differences between three points that share one quadrature rule, so that the rule's error
// is as smooth as the field.
#include "solver/base/gauss.h"
#include "solver/bem/band.h"
#include "solver/bem/interior/somigliana.h"
#include "solver/bem/particular.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

constexpr double quadrature_error = 1e-7;

/// The step of the differences, as a fraction of the distance from the boundary.
constexpr double step_fraction = 1e-6;

/// The kernels' moments on one element, by its end. Those of the double layer have the radius as a further factor.
struct alignas(sizeof(Lanes)) Sums {
  std::array<std::array<Lanes, ring_kernel_count>, 2> of_values{};
  std::array<std::array<Lanes, 2>, 2> of_layer{};
};

SGBEM_VECTORISED
Sums integrate(const Band& band, Vec2 point, double step, std::span<const GaussPoint> rule, const Material& material) {
  const Lanes along_r{0, step, 0, 0};
  const Lanes along_z{0, 0, step, 0};
  Sums sums;
  for (const auto [xi, weight] : rule) {
    const Vec2 apart = band.start - point + xi * band.along;
    const RingKernels kernels(point.x + along_r, band.radius(xi) + Lanes{}, apart.x - along_r, apart.y - along_z,
                              material);
    const std::array<Lanes, 2> layer = kernels.double_layer(band.normal, false);
    for (int end = 0; end < 2; ++end) {
      const double own = weight * band.length * (end == 0 ? 1 - xi : xi);
      for (int k = 0; k < ring_kernel_count; ++k) sums.of_values[end][k] += own * kernels.values[k];
      for (int k = 0; k < 2; ++k) sums.of_layer[end][k] += own * band.radius(xi) * layer[k];
    }
  }
  return sums;
}

class RingIdentities final : public Somigliana {
 public:
  RingIdentities(const Shape& shape, const Material& material, std::vector<Vec2> points)
      : shape_(shape), material_(material), points_(std::move(points)) {
    for (int e = 0; e < shape.size(); ++e) bands_.emplace_back(shape, e);
    for (Vec2& point : points_) point.x -= shape.axis.value_or(0);
    if (sizeof(double) * 6 * 4.0 * shape.size() * count(points_) > most_kept_bytes) return;
    weights_.resize(points_.size());
#pragma omp parallel for schedule(dynamic, 16)
    for (int p = 0; p < count(points_); ++p) weights_[p] = weights_at(points_[p]);
  }

  std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const override {
    Matrix sources(4 * shape_.size(), 2);
    sources << actual.displacement, fictitious.displacement, actual.forces, fictitious.forces;
    // The quadrature would give a translation a little strain.
    const Eigen::RowVector2d shift = sources.row(1);
    for (Eigen::Index node = 0; node < shape_.size(); ++node) sources.row(2 * node + 1) -= shift;
    std::vector<Value> values(points_.size());
#pragma omp parallel for schedule(dynamic, 16)
    for (int p = 0; p < count(points_); ++p) {
      const Eigen::Matrix<double, 6, 2> sums = weights_.empty() ? Matrix(weights_at(points_[p]).lazyProduct(sources))
                                                                : Matrix(weights_[p].lazyProduct(sources));
      values[p] = {{sums(0, 0), sums(1, 0) + shift[0]},
                   hooke(material_, PlaneModel::axisymmetric, {sums(2, 1), sums(3, 1), sums(4, 1), sums(5, 1)})};
    }
    return values;
  }

 private:
  /// The displacement and the strain, in the order of `Stress`, by the nodes' displacements and then the elements'
  /// forces.
  using Weights = Eigen::Matrix<double, 6, Eigen::Dynamic>;

  /// The displacement, by those of an element's two nodes and then its traction.
  using Influence = Eigen::Matrix<double, 2, 6>;

  /// At a point, and a step further along r and along z.
  std::array<Influence, 3> influences_of(const Band& band, Vec2 point, double step,
                                         std::span<const GaussPoint> rule) const {
    const Sums sums = integrate(band, point, step, rule, material_);
    std::array<Influence, 3> influences{Influence::Zero(), Influence::Zero(), Influence::Zero()};
    for (int lane = 0; lane < count(influences); ++lane) {
      for (const int end : {0, 1}) {
        Band::Moment moment;
        for (int k = 0; k < ring_kernel_count; ++k) moment.values[k] = sums.of_values[end][k][lane];
        influences[lane].leftCols<4>() -= moment.mixed(material_) * as_rows(band.turning[end]);
        influences[lane].rightCols<2>() += band.radius(end) * moment.kelvin();
        for (const int k : {0, 1}) influences[lane](k, 2 * end + k) -= sums.of_layer[end][k][lane];
      }
    }
    return influences;
  }

  Weights weights_at(Vec2 point) const {
    GradedRule rules(quadrature_error);
    double nearest = infinity;
    for (int e = 0; e < shape_.size(); ++e) {
      if (!shape_.is_on_axis(e))
        nearest = std::min(nearest, distance_to_segment(point, bands_[e].start, bands_[e].start + bands_[e].along));
    }
    const double step = step_fraction * nearest;
    Weights weights = Weights::Zero(6, Eigen::Index{4} * shape_.size());
    for (int e = 0; e < shape_.size(); ++e) {
      if (shape_.is_on_axis(e)) continue;
      const Band& band = bands_[e];
      const auto rule = rules.on(band.along, 0, 1, std::array{point - band.start}, band.further_order());
      const auto [here, outward, upward] = influences_of(band, point, step, rule);
      const Influence by_r = (outward - here) / step;
      const Influence by_z = (upward - here) / step;
      Eigen::Matrix<double, 6, 6> all;
      all << here, by_r.row(0), by_z.row(1), point.x > 0 ? (here.row(0) / point.x).eval() : by_r.row(0).eval(),
          (by_r.row(1) + by_z.row(0)) / 2;
      weights.middleCols<2>(Eigen::Index{2} * e) += all.leftCols<2>();
      weights.middleCols<2>(Eigen::Index{2} * shape_.next[e]) += all.middleCols<2>(2);
      weights.middleCols<2>(Eigen::Index{2} * (shape_.size() + e)) = all.rightCols<2>() / shape_.area(e);
    }
    return weights;
  }

  Shape shape_;
  Material material_;
  std::vector<Vec2> points_;  ///< x is the radius
  std::vector<Band> bands_;
  std::vector<Weights> weights_;
};

}  // namespace

std::unique_ptr<Somigliana> ring_identities(const Shape& shape, const Material& material,
                                            const std::vector<Vec2>& points) {
  return std::make_unique<RingIdentities>(shape, material, points);
}

}  // namespace sgbem
