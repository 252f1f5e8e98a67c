// All integrals have the measure 2 pi a c ds_x ds_y. In terms of the kernels of ring_kernels.h, Laplace's double-layer
// kernel N, the traction p and the unit tangent t, the integrands of the bilinear forms are
//
//     V:  p' U p
//     K:  p' [ N u + (2 G U - L) m ]
//     W:  m' (2 G L - 4 G^2 U) m + G / (2 pi) [ I2 g_r g_r + I1 g_z g_z + (I0 - I2)(h t_r g_r + g_r t_r h)
//                                                + h h (I2 t_r t_r + I1 t_z t_z) ]
//
// In each product, the first factors belong to the test function at x, and the last to the trial function at y.
#include "solver/bem/ring_integrals.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// A Gauss rule of `order` points after the substitution xi = t^power, which smooths a logarithmic singularity at 0.
struct SingularRule {
  int power;
  int order;
};
constexpr SingularRule coincident_rule{5, 14};  ///< the rule in |y - x| for an interval paired with itself
constexpr SingularRule duffy_rule{3, 9};        ///< the rule in the radial Duffy coordinate for touching intervals
/// The maximum length of an interval over its distance from the axis for which the two singular rules are accurate.
constexpr double max_length_over_radius = 0.7;
constexpr double max_length_ratio = 3;  ///< the longer of two touching intervals is bisected above this length ratio
/// The approximate relative error of the singular rules on an interval that touches the axis. That interval's share of
/// an integral is proportional to its length cubed, so it is bisected until this error times the share is tolerable.
constexpr double error_on_axis = 0.01;

GaussPoint substituted(GaussPoint point, int power) {
  double lower = 1;
  for (int k = 1; k < power; ++k) lower *= point.xi;
  return {lower * point.xi, power * lower * point.weight};
}

}  // namespace

RingIntegrals::RingIntegrals(const Material& material, double error)
    : material_(material), outer_(error), inner_(error), min_interval_(std::cbrt(error / error_on_axis)) {}

void RingIntegrals::start(const RingElement& e, const RingElement& f) {
  e_ = &e;
  f_ = &f;
  points_.clear();
}

template <typename Values>
RingIntegrals::Moments RingIntegrals::integrate() const {
  std::array<std::array<std::array<Values, ring_kernel_count>, 2>, 2> kernel_moments{};
  std::array<std::array<std::array<Values, 2>, 2>, 2> layer_moments{};  // double layer: [on f or on e][node][r or z]
  const int size = count(points_);
  for (int first = 0; first < size; first += lanes_of<Values>) {
    Values xi{}, eta{}, dr{}, dz{}, weights{};
#pragma GCC unroll 8
    for (int lane = 0; lane < lanes_of<Values>; ++lane) {
      const Point& point = points_[std::min(first + lane, size - 1)];
      xi[lane] = point.xi;
      eta[lane] = point.eta;
      dr[lane] = point.separation.x;
      dz[lane] = point.separation.y;
      weights[lane] = first + lane < size ? point.weight : 0;
    }
    const std::array<std::array<Values, 2>, 2> shapes{{{1 - xi, xi}, {1 - eta, eta}}};
    const Values a = e_->radius(0) * shapes[0][0] + e_->radius(1) * shapes[0][1];
    const Values c = f_->radius(0) * shapes[1][0] + f_->radius(1) * shapes[1][1];
    const RingKernels kernels(a, c, dr, dz, material_);
    for (int i = 0; i < 2; ++i) {
      const std::array<Values, 2> layer = kernels.double_layer((i == 0 ? f_ : e_)->normal, i == 1);
      for (int j = 0; j < 2; ++j) {
        const Values weight = weights * shapes[0][i] * shapes[1][j];
        for (int k = 0; k < ring_kernel_count; ++k) kernel_moments[i][j][k] += weight * kernels.values[k];
        for (int k = 0; k < 2; ++k) layer_moments[i][j][k] += weights * a * c * shapes[1 - i][j] * layer[k];
      }
    }
  }
  const double measure = 2 * pi * e_->length * f_->length;
  Moments moments;
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) {
      for (int k = 0; k < ring_kernel_count; ++k)
        moments.kernel_moments[i][j].values[k] = measure * sum_of(kernel_moments[i][j][k]);
      for (int k = 0; k < 2; ++k) moments.layer_moments[i](k, j) = measure * sum_of(layer_moments[i][j][k]);
    }
  }
  return moments;
}

[[gnu::flatten]] SGBEM_VECTORISED RingBlocks RingIntegrals::finish() const {
  const Moments moments =
      has_wide_lanes() && count(points_) > lanes_of<Lanes> ? integrate<WideLanes>() : integrate<Lanes>();
  const Vec2 s = e_->tangent;
  const Vec2 t = f_->tangent;
  RingBlocks blocks{Eigen::Matrix2d::Zero()};
  std::array<std::array<Lanes, 2>, 2> layers{};  // the rows of the two double-layer blocks
  std::array<Lanes, 4> hypersingular{};
  for (const int i : {0, 1}) {
    std::array<Lanes, 2> guenter_sum{};
    std::array<Lanes, 3> gradient_sum{};
    for (const int j : {0, 1}) {
      const RingElement::Moment& moment = moments.kernel_moments[i][j];
      const auto [urr, uzr, urz, uzz, i1, i0, i2] = moment.values;
      const Eigen::Matrix2d kernel = moment.kelvin_minus_laplace(material_);
      for (const int k : {0, 1}) {
        guenter_sum[k] += kernel(k, 0) * f_->guenter[j][0] + kernel(k, 1) * f_->guenter[j][1];
        layers[1][k] += f_->radius(j) * (kernel(0, k) * e_->guenter[i][0] + kernel(1, k) * e_->guenter[i][1]);
      }
      const auto& [g_r, g_z, h] = f_->gradients[j];
      gradient_sum[0] += i2 * g_r + (i0 - i2) * t.x * h;
      gradient_sum[1] += i1 * g_z;
      gradient_sum[2] += (i0 - i2) * s.x * g_r + (i2 * s.x * t.x + i1 * s.y * t.y) * h;
      for (int k = 0; k < 4; ++k) blocks.single_layer(k) += e_->radius(i) * f_->radius(j) * moment.values[k];
    }
    for (const int k : {0, 1}) layers[0][k] += e_->radius(i) * guenter_sum[k];
    for (int row = 0; row < 4; ++row) {
      for (int k = 0; k < 3; ++k) hypersingular[row] += e_->gradients[i][k][row] * gradient_sum[k];
      for (int k = 0; k < 2; ++k) hypersingular[row] -= e_->guenter[i][k][row] * guenter_sum[k];
    }
  }
  for (const int source : {0, 1}) {
    const Eigen::Matrix2d& laplace = moments.layer_moments[source];
    layers[source][0] += Lanes{laplace(0, 0), 0, laplace(0, 1), 0};
    layers[source][1] += Lanes{0, laplace(1, 0), 0, laplace(1, 1)};
    blocks.double_layer[source] = as_rows(layers[source]);
  }
  blocks.hypersingular = 2 * material_.shear_modulus * as_rows(hypersingular);
  return blocks;
}

/// Adds the quadrature points for two disjoint intervals. The inner rule (over f) is graded toward y = x. The outer
/// rule is graded toward the singularities of the inner integral: the ends of f's interval and, as for the field around
/// a cylinder, the axis.
void RingIntegrals::add_disjoint(Interval on_e, Interval on_f) {
  constexpr double beyond_axis = 0.3;     // the axial singularity is placed at minus this fraction of f's radius
  constexpr double min_far_distance = 2;  // the distance, in lengths of `on_f`, beyond which one inner rule suffices
  const Vec2 offset = f_->start - e_->start;
  const Vec2 first = offset + on_f.from * f_->along;
  const Vec2 last = offset + on_f.to * f_->along;
  const Vec2 nearest = lerp(first, last, closest_xi((e_->along.x > 0 ? 0 : 1) * e_->along, first, last));
  const std::array singular{first, last, nearest - Vec2{(1 + beyond_axis) * (e_->start.x + nearest.x), 0}};
  const int extra_order = f_->extra_order();
  // If f's interval is short compared with its distance from e, the inner rule for the closest x serves for all x.
  const Vec2 middle = lerp(first, last, 0.5);
  const Vec2 closest = std::clamp(dot(middle, e_->tangent), 0.0, e_->length) * e_->tangent;
  const bool is_far = norm(middle - closest) > min_far_distance * on_f.size() * f_->length;
  std::span<const GaussPoint> rule;
  for (const GaussPoint x : outer_.on(e_->along, on_e.from, on_e.to, singular, e_->extra_order())) {
    const Vec2 from_f = x.xi * e_->along - offset;
    if (rule.empty() || !is_far)
      rule = inner_.on(f_->along, on_f.from, on_f.to, std::array{is_far ? closest - offset : from_f}, extra_order);
    for (const GaussPoint y : rule) points_.emplace_back(x.xi, y.xi, y.xi * f_->along - from_f, x.weight * y.weight);
  }
}

/// Adds the quadrature points for two intervals with a common end, by Duffy transformations of two triangles.
void RingIntegrals::add_touching(Interval on_e, Interval on_f) {
  const std::array sides{(on_e.to - on_e.from) * e_->along, (on_f.to - on_f.from) * f_->along};
  const auto [shorter, longer] = std::minmax({norm(sides[0]), norm(sides[1])});
  const bool bisects_e = longer == norm(sides[0]);
  const bool near_axis =
      longer > max_length_over_radius * e_->radius(on_e.from) && (bisects_e ? on_e : on_f).size() > min_interval_;
  if (longer > max_length_ratio * shorter || near_axis) {
    add_touching(bisects_e ? Interval{on_e.from, on_e.middle()} : on_e,
                 bisects_e ? on_f : Interval{on_f.from, on_f.middle()});
    add_disjoint(bisects_e ? Interval{on_e.middle(), on_e.to} : on_e,
                 bisects_e ? on_f : Interval{on_f.middle(), on_f.to});
    return;
  }
  for (const int triangle : {0, 1}) {
    for (const GaussPoint ray : inner_.on(sides[1 - triangle], 0, 1, std::array{sides[triangle]}, 0)) {
      const Vec2 direction = triangle == 0 ? Vec2{1, ray.xi} : Vec2{ray.xi, 1};
      for (const GaussPoint point : gauss_rule(duffy_rule.order)) {
        const auto [radial, weight] = substituted(point, duffy_rule.power);
        points_.emplace_back(std::lerp(on_e.from, on_e.to, radial * direction.x),
                             std::lerp(on_f.from, on_f.to, radial * direction.y),
                             radial * (direction.y * sides[1] - direction.x * sides[0]),
                             on_e.size() * on_f.size() * ray.weight * radial * weight);
      }
    }
  }
}

/// Adds the quadrature points for an interval paired with itself, only for eta > xi. The rest follows by symmetry.
void RingIntegrals::add_coincident(Interval interval) {
  const double inner_radius = std::min(e_->radius(interval.from), e_->radius(interval.to));
  if (interval.size() * e_->length > max_length_over_radius * inner_radius && interval.size() > min_interval_) {
    add_coincident({interval.from, interval.middle()});
    add_coincident({interval.middle(), interval.to});
    add_touching({interval.middle(), interval.from}, {interval.middle(), interval.to});
    return;
  }
  for (const GaussPoint point : gauss_rule(coincident_rule.order)) {
    const auto [distance, weight] = substituted(point, coincident_rule.power);
    for (const GaussPoint inner : gauss_rule(3 + e_->extra_order())) {
      const double xi = interval.from + interval.size() * (1 - distance) * inner.xi;
      points_.emplace_back(xi, xi + interval.size() * distance, interval.size() * distance * e_->along,
                           interval.size() * interval.size() * (1 - distance) * weight * inner.weight);
    }
  }
}

RingBlocks RingIntegrals::coincident_pair(const RingElement& element) {
  start(element, element);
  add_coincident({});
  const RingBlocks half = finish();
  return {half.single_layer + half.single_layer.transpose(), half.double_layer,
          half.hypersingular + half.hypersingular.transpose()};
}

RingBlocks RingIntegrals::adjacent_pair(const RingElement& e, const RingElement& f, std::array<double, 2> ends) {
  start(e, f);
  add_touching({ends[0], 1 - ends[0]}, {ends[1], 1 - ends[1]});
  return finish();
}

RingBlocks RingIntegrals::disjoint_pair(const RingElement& e, const RingElement& f) {
  start(e, f);
  add_disjoint({}, {});
  return finish();
}

}  // namespace sgbem
