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

#include "solver/outline/polygon.h"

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
  batches_.clear();
  points_ = 0;
}

/// A new batch has its first point in all lanes, without a weight.
void RingIntegrals::add_point(double xi, double eta, Vec2 apart, double weight) {
  const int lane = points_++ % lanes;
  constexpr Lanes zero{};
  if (lane == 0) batches_.push_back({zero + xi, zero + eta, zero + apart.x, zero + apart.y, zero});
  Batch& batch = batches_.back();
  batch.xi[lane] = xi;
  batch.eta[lane] = eta;
  batch.dr[lane] = apart.x;
  batch.dz[lane] = apart.y;
  batch.weight[lane] = weight;
}

SGBEM_VECTORISED
RingIntegrals::Moments RingIntegrals::integrate() const {
  std::array<std::array<std::array<Lanes, RingKernels::size>, 2>, 2> of_values{};
  std::array<std::array<std::array<Lanes, 2>, 2>, 2> of_layer{};  // by way, end and component
  for (const Batch& batch : batches_) {
    const std::array<std::array<Lanes, 2>, 2> shapes{{{1 - batch.xi, batch.xi}, {1 - batch.eta, batch.eta}}};
    const Lanes a = e_->radius(0) * shapes[0][0] + e_->radius(1) * shapes[0][1];
    const Lanes c = f_->radius(0) * shapes[1][0] + f_->radius(1) * shapes[1][1];
    const RingKernels kernels(a, c, batch.dr, batch.dz, material_);
    for (int i = 0; i < 2; ++i) {
      const std::array<Lanes, 2> layer = kernels.double_layer((i == 0 ? f_ : e_)->normal, i == 1);
      for (int j = 0; j < 2; ++j) {
        const Lanes weight = batch.weight * shapes[0][i] * shapes[1][j];
        for (int k = 0; k < RingKernels::size; ++k) of_values[i][j][k] += weight * kernels.values[k];
        for (int k = 0; k < 2; ++k) of_layer[i][j][k] += batch.weight * a * c * shapes[1 - i][j] * layer[k];
      }
    }
  }
  const double measure = 2 * pi * e_->length * f_->length;
  Moments moments;
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) {
      for (int k = 0; k < RingKernels::size; ++k)
        moments.of_values[i][j].values[k] = measure * sum_of(of_values[i][j][k]);
      for (int k = 0; k < 2; ++k) moments.of_double_layer[i](k, j) = measure * sum_of(of_layer[i][j][k]);
    }
  }
  return moments;
}

[[gnu::flatten]] SGBEM_VECTORISED RingBlocks RingIntegrals::finish() const {
  const Moments moments = integrate();
  const Vec2 s = e_->tangent;
  const Vec2 t = f_->tangent;
  RingBlocks blocks;
  for (const int i : {0, 1}) {
    Eigen::Matrix<double, 2, 4> by_turning = Eigen::Matrix<double, 2, 4>::Zero();
    Eigen::Matrix<double, 3, 4> by_slopes = Eigen::Matrix<double, 3, 4>::Zero();
    for (const int j : {0, 1}) {
      const Band::Moment& moment = moments.of_values[i][j];
      const Eigen::Matrix2d mixed = moment.mixed(material_);
      const auto [urr, uzr, urz, uzz, i1, i0, i2] = moment.values;
      const Eigen::Matrix3d kernel{
          {i2, 0, (i0 - i2) * t.x}, {0, i1, 0}, {(i0 - i2) * s.x, 0, i2 * s.x * t.x + i1 * s.y * t.y}};
      by_turning.noalias() += mixed * f_->turning[j];
      by_slopes.noalias() += kernel * f_->slopes[j];
      blocks.single_layer += e_->radius(i) * f_->radius(j) * moment.kelvin();
      blocks.double_layer[1].noalias() += (f_->radius(j) * mixed.transpose()) * e_->turning[i];
      blocks.double_layer[i].middleCols<2>(Eigen::Index{2} * j).diagonal() += moments.of_double_layer[i].col(j);
    }
    blocks.double_layer[0] += e_->radius(i) * by_turning;
    blocks.hypersingular.noalias() += e_->slopes[i].transpose() * by_slopes - e_->turning[i].transpose() * by_turning;
  }
  blocks.hypersingular *= 2 * material_.shear_modulus;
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
    for (const GaussPoint y : rule) add_point(x.xi, y.xi, y.xi * f_->along - from_f, x.weight * y.weight);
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
        add_point(std::lerp(on_e.from, on_e.to, out * reach.x), std::lerp(on_f.from, on_f.to, out * reach.y),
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
      add_point(xi, xi + part.size() * distance, part.size() * distance * e_->along,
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
