// Every integral carries 2 pi a c ds ds. With the kernels of ring_kernels.h, Laplace's double layer N, the tangent t,
// and a bar on what belongs to the test function at x,
//
//     V:  p' U p
//     K:  p' [ N u + (2 G U - L) m ]
//     W:  m' (2 G L - 4 G^2 U) m + G / (2 pi) [ I2 g_r g_r + I1 g_z g_z + (I0 - I2)(h t_r g_r + g_r t_r h)
//                                                + h h (I2 t_r t_r + I1 t_z t_z) ]
//
// where in each product the first factors have the bar.
#include "solver/bem/ring_integrals.h"

#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// A logarithm at the end of an interval is smoothed by the substitution xi = t^power, and then takes so many points.
struct Substitution {
  int power;
  int order;
};
constexpr Substitution along_itself{5, 14};
constexpr Substitution from_corner{3, 9};

/// Those rules hold for parts that are shorter than this fraction of their radius, and within this ratio of each other.
constexpr double longest_part = 0.7;
constexpr double most_unlike = 3;

/// Toward the axis, parts are halved. The last one's share of an integral falls like the cube of its length, and the
/// rules miss about this fraction of it.
constexpr double miss_on_axis = 0.01;

GaussPoint substituted(GaussPoint point, int power) {
  double lower = 1;
  for (int k = 1; k < power; ++k) lower *= point.xi;
  return {lower * point.xi, power * lower * point.weight};
}

}  // namespace

RingIntegrals::RingIntegrals(const Material& material, double error)
    : material_(material), outer_(error), inner_(error), shortest_part_(std::cbrt(error / miss_on_axis)) {}

void RingIntegrals::start(const Band& e, const Band& f) {
  e_ = &e;
  f_ = &f;
  points_.clear();
}

template <typename Values>
RingIntegrals::Moments RingIntegrals::integrate() const {
  std::array<std::array<std::array<Values, ring_kernel_count>, 2>, 2> of_values{};
  std::array<std::array<std::array<Values, 2>, 2>, 2> of_layer{};  // by way, end and component
  const int size = count(points_);
  for (int first = 0; first < size; first += lanes_of<Values>) {
    Values xi{}, eta{}, dr{}, dz{}, weights{};
#pragma GCC unroll 8
    for (int lane = 0; lane < lanes_of<Values>; ++lane) {
      const Point& point = points_[std::min(first + lane, size - 1)];
      xi[lane] = point.xi;
      eta[lane] = point.eta;
      dr[lane] = point.apart.x;
      dz[lane] = point.apart.y;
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
        for (int k = 0; k < ring_kernel_count; ++k) of_values[i][j][k] += weight * kernels.values[k];
        for (int k = 0; k < 2; ++k) of_layer[i][j][k] += weights * a * c * shapes[1 - i][j] * layer[k];
      }
    }
  }
  const double measure = 2 * pi * e_->length * f_->length;
  Moments moments;
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) {
      for (int k = 0; k < ring_kernel_count; ++k)
        moments.of_values[i][j].values[k] = measure * sum_of(of_values[i][j][k]);
      for (int k = 0; k < 2; ++k) moments.of_double_layer[i](k, j) = measure * sum_of(of_layer[i][j][k]);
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
  std::array<std::array<Lanes, 2>, 2> layers{};  // these two by their rows
  std::array<Lanes, 4> hypersingular{};
  for (const int i : {0, 1}) {
    std::array<Lanes, 2> by_turning{};
    std::array<Lanes, 3> by_slopes{};
    for (const int j : {0, 1}) {
      const Band::Moment& moment = moments.of_values[i][j];
      const auto [urr, uzr, urz, uzz, i1, i0, i2] = moment.values;
      const Eigen::Matrix2d mixed = moment.mixed(material_);
      for (const int k : {0, 1}) {
        by_turning[k] += mixed(k, 0) * f_->turning[j][0] + mixed(k, 1) * f_->turning[j][1];
        layers[1][k] += f_->radius(j) * (mixed(0, k) * e_->turning[i][0] + mixed(1, k) * e_->turning[i][1]);
      }
      const auto& [g_r, g_z, h] = f_->slopes[j];
      by_slopes[0] += i2 * g_r + (i0 - i2) * t.x * h;
      by_slopes[1] += i1 * g_z;
      by_slopes[2] += (i0 - i2) * s.x * g_r + (i2 * s.x * t.x + i1 * s.y * t.y) * h;
      for (int k = 0; k < 4; ++k) blocks.single_layer(k) += e_->radius(i) * f_->radius(j) * moment.values[k];
    }
    for (const int k : {0, 1}) layers[0][k] += e_->radius(i) * by_turning[k];
    for (int row = 0; row < 4; ++row) {
      for (int k = 0; k < 3; ++k) hypersingular[row] += e_->slopes[i][k][row] * by_slopes[k];
      for (int k = 0; k < 2; ++k) hypersingular[row] -= e_->turning[i][k][row] * by_turning[k];
    }
  }
  for (const int way : {0, 1}) {
    const Eigen::Matrix2d& laplace = moments.of_double_layer[way];
    layers[way][0] += Lanes{laplace(0, 0), 0, laplace(0, 1), 0};
    layers[way][1] += Lanes{0, laplace(1, 0), 0, laplace(1, 1)};
    blocks.double_layer[way] = as_rows(layers[way]);
  }
  blocks.hypersingular = 2 * material_.shear_modulus * as_rows(hypersingular);
  return blocks;
}

/// For one x, the kernels are singular at y = x. Their integral over f is so at its ends, and, like the field around a
/// cylinder, toward the axis.
void RingIntegrals::add_apart(Part on_e, Part on_f) {
  constexpr double beyond_axis = 0.3;  // of the radius
  constexpr double far = 2;
  const Vec2 offset = f_->start - e_->start;
  const Vec2 first = offset + on_f.from * f_->along;
  const Vec2 last = offset + on_f.to * f_->along;
  const Vec2 nearest = lerp(first, last, nearest_xi((e_->along.x > 0 ? 0 : 1) * e_->along, first, last));
  const std::array singular{first, last, nearest - Vec2{(1 + beyond_axis) * (e_->start.x + nearest.x), 0}};
  const int further = f_->further_order();
  // If f is short beside its distance, the rule for the nearest x does for all.
  const Vec2 middle = lerp(first, last, 0.5);
  const Vec2 closest = std::clamp(dot(middle, e_->tangent), 0.0, e_->length) * e_->tangent;
  const bool is_far = norm(middle - closest) > far * on_f.size() * f_->length;
  std::span<const GaussPoint> rule;
  for (const GaussPoint x : outer_.on(e_->along, on_e.from, on_e.to, singular, e_->further_order())) {
    const Vec2 from_f = x.xi * e_->along - offset;
    if (rule.empty() || !is_far)
      rule = inner_.on(f_->along, on_f.from, on_f.to, std::array{is_far ? closest - offset : from_f}, further);
    for (const GaussPoint y : rule) points_.emplace_back(x.xi, y.xi, y.xi * f_->along - from_f, x.weight * y.weight);
  }
}

/// Duffy's substitution makes each half of the square a fan from the common point.
void RingIntegrals::add_touching(Part on_e, Part on_f) {
  const std::array sides{(on_e.to - on_e.from) * e_->along, (on_f.to - on_f.from) * f_->along};
  const auto [shorter, longer] = std::minmax({norm(sides[0]), norm(sides[1])});
  const bool halves_e = longer == norm(sides[0]);
  const bool near_axis =
      longer > longest_part * e_->radius(on_e.from) && (halves_e ? on_e : on_f).size() > shortest_part_;
  if (longer > most_unlike * shorter || near_axis) {
    add_touching(halves_e ? Part{on_e.from, on_e.middle()} : on_e, halves_e ? on_f : Part{on_f.from, on_f.middle()});
    add_apart(halves_e ? Part{on_e.middle(), on_e.to} : on_e, halves_e ? on_f : Part{on_f.middle(), on_f.to});
    return;
  }
  for (const int whole : {0, 1}) {
    for (const GaussPoint ray : inner_.on(sides[1 - whole], 0, 1, std::array{sides[whole]}, 0)) {
      const Vec2 reach = whole == 0 ? Vec2{1, ray.xi} : Vec2{ray.xi, 1};
      for (const GaussPoint plain : gauss_rule(from_corner.order)) {
        const auto [out, weight] = substituted(plain, from_corner.power);
        points_.emplace_back(std::lerp(on_e.from, on_e.to, out * reach.x), std::lerp(on_f.from, on_f.to, out * reach.y),
                             out * (reach.y * sides[1] - reach.x * sides[0]),
                             on_e.size() * on_f.size() * ray.weight * out * weight);
      }
    }
  }
}

/// Only where y lies beyond x.
void RingIntegrals::add_same(Part part) {
  const double inner_radius = std::min(e_->radius(part.from), e_->radius(part.to));
  if (part.size() * e_->length > longest_part * inner_radius && part.size() > shortest_part_) {
    add_same({part.from, part.middle()});
    add_same({part.middle(), part.to});
    add_touching({part.middle(), part.from}, {part.middle(), part.to});
    return;
  }
  for (const GaussPoint plain : gauss_rule(along_itself.order)) {
    const auto [distance, weight] = substituted(plain, along_itself.power);
    for (const GaussPoint place : gauss_rule(3 + e_->further_order())) {
      const double xi = part.from + part.size() * (1 - distance) * place.xi;
      points_.emplace_back(xi, xi + part.size() * distance, part.size() * distance * e_->along,
                           part.size() * part.size() * (1 - distance) * weight * place.weight);
    }
  }
}

RingBlocks RingIntegrals::of_itself(const Band& band) {
  start(band, band);
  add_same({});
  const RingBlocks half = finish();
  return {half.single_layer + half.single_layer.transpose(), half.double_layer,
          half.hypersingular + half.hypersingular.transpose()};
}

RingBlocks RingIntegrals::of_neighbours(const Band& e, const Band& f, std::array<double, 2> ends) {
  start(e, f);
  add_touching({ends[0], 1 - ends[0]}, {ends[1], 1 - ends[1]});
  return finish();
}

RingBlocks RingIntegrals::of_others(const Band& e, const Band& f) {
  start(e, f);
  add_apart({}, {});
  return finish();
}

}  // namespace sgbem
