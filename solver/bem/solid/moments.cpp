#include "solver/bem/solid/moments.h"

#include <cstring>

#include "solver/base/range.h"
#include "solver/base/simd.h"

#define SGBEM_INLINE [[gnu::always_inline]] inline

namespace sgbem::solid {
namespace {

/// Eight doubles in one or two SIMD registers.
template <typename Register>
struct Pack {
  static constexpr int parts = 8 / lanes_of<Register>;

  SGBEM_INLINE Pack() : part{} {}
  SGBEM_INLINE Pack(const SixLanes& from) {  // NOLINT(google-explicit-constructor)
    for (int k = 0; k < parts; ++k) std::memcpy(&part[k], &from.lane[k * lanes_of<Register>], sizeof(Register));
  }
  SGBEM_INLINE void store(SixLanes& to) const {
    for (int k = 0; k < parts; ++k) std::memcpy(&to.lane[k * lanes_of<Register>], &part[k], sizeof(Register));
  }
  SGBEM_INLINE void add_to(SixLanes& to) const { (Pack(to) + *this).store(to); }

#define SGBEM_OPERATOR(op)                                                   \
  SGBEM_INLINE friend Pack operator op(const Pack& a, const Pack& b) {       \
    Pack result;                                                             \
    for (int k = 0; k < parts; ++k) result.part[k] = a.part[k] op b.part[k]; \
    return result;                                                           \
  }                                                                          \
  SGBEM_INLINE friend Pack operator op(double a, const Pack& b) {            \
    Pack result;                                                             \
    for (int k = 0; k < parts; ++k) result.part[k] = a op b.part[k];         \
    return result;                                                           \
  }
  SGBEM_OPERATOR(+)
  SGBEM_OPERATOR(-)
  SGBEM_OPERATOR(*)
  SGBEM_OPERATOR(/)
#undef SGBEM_OPERATOR

  SGBEM_INLINE void operator+=(const Pack& other) { *this = *this + other; }
  SGBEM_INLINE Pack root() const {
    Pack result = *this;
    for (Register& own : result.part) sqrt_in_place(own);
    return result;
  }

  Register part[parts];  // NOLINT(modernize-avoid-c-arrays)
};

/// The shape functions' coefficients of 1, s, t, s^2, s t and t^2.
constexpr std::array<SixLanes, 6> shape_coefficients{{{{1, 0, 0, 0, 0, 0}},
                                                      {{-3, -1, 0, 4, 0, 0}},
                                                      {{-3, 0, -1, 0, 0, 4}},
                                                      {{2, 2, 0, -4, 0, 0}},
                                                      {{4, 0, 0, -4, 4, -4}},
                                                      {{2, 0, 2, 0, 0, -4}}}};

/// The position of the component (i, j) among those of a symmetric tensor.
constexpr std::array<std::array<int, 3>, 3> symmetric_index{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}}};

constexpr int source_batch = 16;  ///< the source points whose sums over the test points are kept at once

template <typename P>
SGBEM_INLINE void place_points(const Triangle& shape, std::span<const QuadraturePoint> rule, Vec2 shift, double scale,
                               double weight, RulePoints& points) {
  const auto& n = shape_coefficients;
  for (int first = 0; first < points.size; first += 8) {
    SixLanes along_s, along_t;
    for (int k = 0; k < 8; ++k) {  // the last point fills the spare lanes
      const Vec2 at = shift + scale * rule[std::min(first + k, points.size - 1)].at;
      along_s.lane[k] = at.x;
      along_t.lane[k] = at.y;
      if (first + k >= points.size) continue;
      const P values = P(n[0]) + at.x * (P(n[1]) + at.x * P(n[3]) + at.y * P(n[4])) + at.y * (P(n[2]) + at.y * P(n[5]));
      (weight * rule[first + k].weight * values).store(points.shapes[first + k]);
    }
    const P s = along_s, t = along_t;
    std::array<P, 3> by_s, by_t;
    RulePoints::Group& group = points.groups[first / 8];
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i) {
      const auto& c = shape.c;
      (c[0][i] + s * (c[1][i] + c[3][i] * s + c[4][i] * t) + t * (c[2][i] + c[5][i] * t)).store(group.position[i]);
      by_s[i] = c[1][i] + 2 * c[3][i] * s + c[4][i] * t;
      by_t[i] = c[2][i] + c[4][i] * s + 2 * c[5][i] * t;
    }
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i)
      (by_s[(i + 1) % 3] * by_t[(i + 2) % 3] - by_s[(i + 2) % 3] * by_t[(i + 1) % 3]).store(group.normal[i]);
  }
}

/// Integrates the kernels over the test element, for one source point.
template <typename P>
SGBEM_INLINE void sum_over_test(const RulePoints& test, const RulePoints::Group& source, int lane,
                                std::array<SixLanes, kernel_count>& result) {
  std::array<P, kernel_count> sums;
  for (int first = 0; first < test.size; first += 8) {
    const RulePoints::Group& group = test.groups[first / 8];
    const auto offset = [&](int i) __attribute__((always_inline)) {
      return -source.position[i].lane[lane] + P(group.position[i]);
    };
    const P x = offset(0), y = offset(1), z = offset(2);
    const P square = x * x + y * y + z * z;
    const P inverse_cube = 1 / (square * square.root());
    const P a = inverse_cube * x, b = inverse_cube * y, c = inverse_cube * z;
    std::array<SixLanes, kernel_count> kernels;
    (a * x).store(kernels[0]);
    (b * y).store(kernels[1]);
    (c * z).store(kernels[2]);
    (a * y).store(kernels[3]);
    (b * z).store(kernels[4]);
    (a * z).store(kernels[5]);
    (source.normal[0].lane[lane] * a + source.normal[1].lane[lane] * b + source.normal[2].lane[lane] * c)
        .store(kernels[6]);
    (0 - (a * P(group.normal[0]) + b * P(group.normal[1]) + c * P(group.normal[2]))).store(kernels[7]);
    const int size = std::min(8, test.size - first);
#pragma GCC unroll 1
    for (int i = 0; i < size; ++i) {
      const P shapes = test.shapes[first + i];
#pragma GCC unroll 8
      for (int k = 0; k < kernel_count; ++k) sums[k] += kernels[k].lane[i] * shapes;
    }
  }
#pragma GCC unroll 8
  for (int k = 0; k < kernel_count; ++k) sums[k].store(result[k]);
}

template <typename P>
SGBEM_INLINE void accumulate(const RulePoints& test, const RulePoints& source, Moments& moments) {
  std::array<std::array<SixLanes, kernel_count>, source_batch> sums;
  for (int first = 0; first < source.size; first += source_batch) {
    const int size = std::min(source_batch, source.size - first);
    for (int j = 0; j < size; ++j) sum_over_test<P>(test, source.groups[(first + j) / 8], (first + j) % 8, sums[j]);
    for (int k = 0; k < kernel_count; ++k) {
      std::array<P, 6> own;
      for (int j = 0; j < size; ++j) {
#pragma GCC unroll 6
        for (int p = 0; p < 6; ++p) own[p] += source.shapes[first + j].lane[p] * P(sums[j][k]);
      }
#pragma GCC unroll 6
      for (int p = 0; p < 6; ++p) own[p].add_to(moments[p][k]);
    }
  }
}

/// The moments of H = 2 U - G I, and then of G.
using KelvinMoments = std::array<SixLanes, 7>;

/// Adds the blocks of W and K for one displacement function of the source.
template <typename P>
SGBEM_INLINE void contract_displacement(const std::array<KelvinMoments, 6>& kelvin, const SixLanes& double_layer,
                                        const ElementBasis& test, const ElementBasis& source, int a,
                                        SourceBlocks& blocks) {
  std::array<P, 9> sums;
  std::array<P, 3> scalar_sums;
  for (int p = 0; p < 6; ++p) {
    const std::array c{source.curls[p][0].lane[a], source.curls[p][1].lane[a], source.curls[p][2].lane[a]};
#pragma GCC unroll 9
    for (int entry = 0; entry < 9; ++entry) {
      const auto& row = symmetric_index[entry / 3];
      const int next = (entry + 1) % 3, last = (entry + 2) % 3;
      sums[entry] = sums[entry] + c[last] * P(kelvin[p][row[next]]) - c[next] * P(kelvin[p][row[last]]);
    }
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i) scalar_sums[i] += c[i] * P(kelvin[p][6]);
  }
  Blocks hc, traction;         // H [c], and the whole kernel of K
  std::array<SixLanes, 3> gc;  // G c
#pragma GCC unroll 9
  for (int entry = 0; entry < 9; ++entry) {
    (2 * sums[entry]).store(hc[entry]);
    (entry % 4 == 0 ? sums[entry] + 1 / (4 * pi) * P(double_layer) : sums[entry]).store(traction[entry]);
    if (entry < 3) scalar_sums[entry].store(gc[entry]);
  }
  std::array<P, 9> w, k;
  P trace;
#pragma GCC unroll 1
  for (int q = 0; q < 6; ++q) {
    const std::array<P, 3> d{test.curls[q][0], test.curls[q][1], test.curls[q][2]};
#pragma GCC unroll 9
    for (int entry = 0; entry < 9; ++entry) {
      const int i = entry / 3, j = entry % 3, next = (i + 1) % 3, last = (i + 2) % 3;
      w[entry] =
          w[entry] + hc[3 * last + j].lane[q] * d[next] - hc[3 * next + j].lane[q] * d[last] - gc[j].lane[q] * d[i];
      k[entry] += traction[entry].lane[q] * P(test.tractions[q]);
      if (entry < 3) trace += gc[entry].lane[q] * d[entry];
    }
  }
#pragma GCC unroll 9
  for (int entry = 0; entry < 9; ++entry) {
    (entry % 4 == 0 ? w[entry] + 2 * trace : w[entry]).add_to(blocks.same[entry]);
    k[entry].add_to(blocks.other[entry]);
  }
}

/// Adds the blocks of V and K for one traction function of the source.
template <typename P>
SGBEM_INLINE void contract_traction(const std::array<KelvinMoments, 6>& kelvin, const Moments& moments,
                                    const ElementBasis& test, const ElementBasis& source, int j, SourceBlocks& blocks) {
  std::array<P, 8> sums;
  for (int p = 0; p < 6; ++p) {
#pragma GCC unroll 8
    for (int k = 0; k < 8; ++k) sums[k] += source.tractions[p].lane[j] * P(k < 7 ? kelvin[p][k] : moments[p][7]);
  }
  std::array<SixLanes, 6> h, u;
#pragma GCC unroll 6
  for (int k = 0; k < 6; ++k) {
    sums[k].store(h[k]);
    (0.5 * (k < 3 ? sums[k] + sums[6] : sums[k])).store(u[k]);
  }
  std::array<P, 6> v;
  std::array<P, 9> k;
#pragma GCC unroll 1
  for (int q = 0; q < 6; ++q) {
#pragma GCC unroll 9
    for (int entry = 0; entry < 9; ++entry) {
      const auto& row = symmetric_index[entry / 3];
      const int next = (entry + 1) % 3, last = (entry + 2) % 3;
      k[entry] =
          k[entry] + h[row[next]].lane[q] * P(test.curls[q][last]) - h[row[last]].lane[q] * P(test.curls[q][next]);
      if (entry < 6) v[entry] += u[entry].lane[q] * P(test.tractions[q]);
    }
  }
#pragma GCC unroll 9
  for (int entry = 0; entry < 9; ++entry) {
    v[symmetric_index[entry / 3][entry % 3]].add_to(blocks.same[entry]);
    (entry % 4 == 0 ? k[entry] + 1 / (4 * pi) * sums[7] : k[entry]).add_to(blocks.other[entry]);
  }
}

template <typename P>
SGBEM_INLINE void contract_all(const Moments& moments, const ElementBasis& test, const ElementBasis& source,
                               double poisson, const std::array<SourceBlocks*, 6>& displacements,
                               const std::array<SourceBlocks*, 3>& tractions) {
  const double factor = 1 / (8 * pi * (1 - poisson));
  std::array<KelvinMoments, 6> kelvin;
  for (int p = 0; p < 6; ++p) {
    const P trace = P(moments[p][0]) + P(moments[p][1]) + P(moments[p][2]);
#pragma GCC unroll 6
    for (int k = 0; k < 6; ++k)
      (factor * (k < 3 ? P(moments[p][k]) + (1 - 2 * poisson) * trace : P(moments[p][k]))).store(kelvin[p][k]);
    (1 / (4 * pi) * trace).store(kelvin[p][6]);
  }
  for (int a = 0; a < 6; ++a) contract_displacement<P>(kelvin, moments[a][6], test, source, a, *displacements[a]);
  for (int j = 0; j < 3; ++j) contract_traction<P>(kelvin, moments, test, source, j, *tractions[j]);
}

SGBEM_VECTORISED void place_rule(const Triangle& shape, std::span<const QuadraturePoint> rule, Vec2 shift, double scale,
                                 double weight, RulePoints& points) {
  if (has_wide_lanes()) return place_points<Pack<WideLanes>>(shape, rule, shift, scale, weight, points);
  place_points<Pack<Lanes>>(shape, rule, shift, scale, weight, points);
}

/// The inverse of the reference triangle's mass matrix, by the relation of two nodes.
double inverse_mass(int a, int b) {
  if (a >= 3 && b >= 3) return a == b ? 19.5 : -6.75;
  if (a < 3 && b < 3) return a == b ? 72 : 12;
  return (std::min(a, b) + 1) % 3 == std::max(a, b) - 3 ? 12 : -3;
}

}  // namespace

void RulePoints::set(const Triangle& shape, std::span<const QuadraturePoint> rule, Vec2 shift, double scale,
                     double weight) {
  size = count(rule);
  if (count(shapes) < size) {
    shapes.resize(size);
    groups.resize((size + 7) / 8);
  }
  place_rule(shape, rule, shift, scale, weight, *this);
}

SGBEM_VECTORISED void add_moments(const RulePoints& test, const RulePoints& source, Moments& moments) {
  if (has_wide_lanes()) return accumulate<Pack<WideLanes>>(test, source, moments);
  accumulate<Pack<Lanes>>(test, source, moments);
}

SGBEM_VECTORISED void contract(const Moments& moments, const ElementBasis& test, const ElementBasis& source,
                               double poisson, const std::array<SourceBlocks*, 6>& displacements,
                               const std::array<SourceBlocks*, 3>& tractions) {
  if (has_wide_lanes()) return contract_all<Pack<WideLanes>>(moments, test, source, poisson, displacements, tractions);
  contract_all<Pack<Lanes>>(moments, test, source, poisson, displacements, tractions);
}

/// The curls are quadratics. On a curved element the Jacobian is not, so the tractions are projected.
ElementBasis::ElementBasis(const Triangle& shape) : curls{}, tractions{} {
  for (const auto& [at, weight] : triangle_rule(8)) {
    const std::array linear{1 - at.x - at.y, at.x, at.y};
    const NodalValues quadratic = shape_functions(at);
    const double area = weight * norm(shape.area_normal(at));
    for (int entry = 0; entry < 18; ++entry)
      mass[entry / 6][entry % 6] += area * linear[entry / 6] * quadratic[entry % 6];
  }
  for (int node = 0; node < 6; ++node) {
    const auto [by_s, by_t] = shape.tangents(reference_nodes[node]);
    const auto [shapes_by_s, shapes_by_t] = shape_derivatives(reference_nodes[node]);
    for (int a = 0; a < 6; ++a) {
      for (int i = 0; i < 3; ++i) {
        curls[node][i].lane[a] = by_t[i] * shapes_by_s[a] - by_s[i] * shapes_by_t[a];
        tractions[node].lane[i] += inverse_mass(node, a) * mass[i][a];
      }
    }
  }
}

}  // namespace sgbem::solid

#undef SGBEM_INLINE
