// With the kernels of bem/ring_kernels.h, the displacement at an interior point is the integral along the meridian of
//
//     c [ U p - N u - (2 G U - L) m ].
//
// The displacement gradient is computed by forward differences. The three evaluation points share one quadrature rule,
// so that the quadrature error varies smoothly between them and is not amplified.
#include "solver/base/gauss.h"
#include "solver/bem/interior/somigliana.h"
#include "solver/bem/particular_solution.h"
#include "solver/bem/ring_element.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

constexpr double identity_tolerance = 1e-7;  ///< the target relative error of each element integral
/// The finite difference step, as a fraction of the point's distance from the boundary.
constexpr double step_fraction = 1e-6;

/// The kernels integrated against each shape function of one element. The double layer is weighted by the radius.
struct alignas(sizeof(Lanes)) RingMoments {
  std::array<std::array<Lanes, ring_kernel_count>, 2> kernel_moments{};
  std::array<std::array<Lanes, 2>, 2> layer_moments{};
};

SGBEM_VECTORISED
RingMoments integrate(const RingElement& element, Vec2 point, double step, std::span<const GaussPoint> rule,
                      const Material& material) {
  const Lanes along_r{0, step, 0, 0};
  const Lanes along_z{0, 0, step, 0};
  RingMoments sums;
  for (const auto [xi, weight] : rule) {
    const Vec2 separation = element.start - point + xi * element.along;
    const RingKernels kernels(point.x + along_r, element.radius(xi) + Lanes{}, separation.x - along_r,
                              separation.y - along_z, material);
    const std::array<Lanes, 2> layer = kernels.double_layer(element.normal, false);
    for (int end = 0; end < 2; ++end) {
      const double shape_weight = weight * element.length * (end == 0 ? 1 - xi : xi);
      for (int k = 0; k < ring_kernel_count; ++k) sums.kernel_moments[end][k] += shape_weight * kernels.values[k];
      for (int k = 0; k < 2; ++k) sums.layer_moments[end][k] += shape_weight * element.radius(xi) * layer[k];
    }
  }
  return sums;
}

class RingIdentities final : public Somigliana {
 public:
  RingIdentities(const Shape& shape, const Material& material, std::vector<Vec2> points)
      : Somigliana(shape, material, PlaneModel::axisymmetric, std::move(points)) {
    for (int e = 0; e < shape.size(); ++e) rings_.emplace_back(shape, e);
    for (Vec2& point : points_) point.x -= shape.axis.value_or(0);  // x is measured from the axis
    if (sizeof(double) * 6 * 4.0 * shape.size() * count(points_) > max_cached_bytes) return;
    weights_.resize(points_.size());
#pragma omp parallel for schedule(dynamic, 16)
    for (int p = 0; p < count(points_); ++p) weights_[p] = weights_at(points_[p]);
  }

  std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const override {
    Matrix sources(4 * shape_.size(), 2);
    sources << actual.displacement, fictitious.displacement, actual.forces, fictitious.forces;
    // Subtract the axial translation, to which the quadrature error would give a small spurious strain.
    const Eigen::RowVector2d translation = sources.row(1);
    for (Eigen::Index node = 0; node < shape_.size(); ++node) sources.row(2 * node + 1) -= translation;
    std::vector<Value> values(points_.size());
#pragma omp parallel for schedule(dynamic, 16)
    for (int p = 0; p < count(points_); ++p) {
      const Eigen::Matrix<double, 6, 2> sums = weights_.empty() ? Matrix(weights_at(points_[p]).lazyProduct(sources))
                                                                : Matrix(weights_[p].lazyProduct(sources));
      values[p] = {{sums(0, 0), sums(1, 0) + translation[0]},
                   hooke(material_, plane_, {sums(2, 1), sums(3, 1), sums(4, 1), sums(5, 1)})};
    }
    return values;
  }

 private:
  /// The influence matrix of one point. Its rows are the displacement, then the strain in the order of `Stress`. Its
  /// columns are the nodal displacements, then the element forces.
  using Weights = Eigen::Matrix<double, 6, Eigen::Dynamic>;

  /// The map from an element's four nodal displacements and two traction components to the displacement at a point.
  using Influence = Eigen::Matrix<double, 2, 6>;

  /// Returns an element's influence at `point`, at point + (step, 0) and at point + (0, step).
  std::array<Influence, 3> influences_of(const RingElement& element, Vec2 point, double step,
                                         std::span<const GaussPoint> rule) const {
    const RingMoments sums = integrate(element, point, step, rule, material_);
    std::array<Influence, 3> influences{Influence::Zero(), Influence::Zero(), Influence::Zero()};
    for (int lane = 0; lane < count(influences); ++lane) {
      for (const int end : {0, 1}) {
        RingElement::Moment moment;
        for (int k = 0; k < ring_kernel_count; ++k) moment.values[k] = sums.kernel_moments[end][k][lane];
        influences[lane].leftCols<4>() -= moment.kelvin_minus_laplace(material_) * as_rows(element.guenter[end]);
        influences[lane].rightCols<2>() += element.radius(end) * moment.kelvin();
        for (const int k : {0, 1}) influences[lane](k, 2 * end + k) -= sums.layer_moments[end][k][lane];
      }
    }
    return influences;
  }

  Weights weights_at(Vec2 point) const {
    GradedRule rules(identity_tolerance);
    double nearest = infinity;
    for (int e = 0; e < shape_.size(); ++e) {
      if (!shape_.is_on_axis(e))
        nearest = std::min(nearest, distance_to_segment(point, rings_[e].start, rings_[e].start + rings_[e].along));
    }
    const double step = step_fraction * nearest;
    Weights weights = Weights::Zero(6, Eigen::Index{4} * shape_.size());
    for (int e = 0; e < shape_.size(); ++e) {
      if (shape_.is_on_axis(e)) continue;
      const RingElement& element = rings_[e];
      const auto rule = rules.on(element.along, 0, 1, std::array{point - element.start}, element.extra_order());
      const auto [here, outward, upward] = influences_of(element, point, step, rule);
      const Influence d_dr = (outward - here) / step;
      const Influence d_dz = (upward - here) / step;
      Eigen::Matrix<double, 6, 6> all;
      all << here, d_dr.row(0), d_dz.row(1), point.x > 0 ? (here.row(0) / point.x).eval() : d_dr.row(0).eval(),
          (d_dr.row(1) + d_dz.row(0)) / 2;
      weights.middleCols<2>(Eigen::Index{2} * e) += all.leftCols<2>();
      weights.middleCols<2>(Eigen::Index{2} * shape_.next[e]) += all.middleCols<2>(2);
      weights.middleCols<2>(Eigen::Index{2} * (shape_.size() + e)) = all.rightCols<2>() / shape_.area(e);
    }
    return weights;
  }

  std::vector<RingElement> rings_;
  std::vector<Weights> weights_;
};

}  // namespace

std::unique_ptr<Somigliana> ring_identities(const Shape& shape, const Material& material,
                                            const std::vector<Vec2>& points) {
  return std::make_unique<RingIdentities>(shape, material, points);
}

}  // namespace sgbem
