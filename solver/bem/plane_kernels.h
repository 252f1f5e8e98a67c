#pragma once

#include <Eigen/Core>

#include "solver/bem/integrals.h"
#include "solver/bem/shape.h"
#include "solver/model/material.h"

namespace sgbem {

/// The factor on lengths in the logarithm of V. It shrinks the body to well under the size at which V stops being
/// positive definite.
inline double assembly_scale(const Shape& shape) { return 0.1 / shape.radius(); }

/// The 2 by 2 blocks of a plane body's Galerkin matrices, from the means over pairs of elements.
class PlaneKernels {
 public:
  /// ln r, theta, cos 2 theta and sin 2 theta, for x on one element and y on another.
  using Means = Eigen::Vector4d;
  using Block = Eigen::Matrix2d;

  PlaneKernels(const Shape& shape, const Material& material) : previous(shape.previous()), material_(material) {
    const Vec2 centre = shape.centre();
    const double scale = assembly_scale(shape);
    for (int i = 0; i < shape.size(); ++i)
      segments.emplace_back(scale * (shape.points[i] - centre), scale * (shape.points[shape.next[i]] - centre));
  }

  Means means(int e, int f) const {
    const PairMeans m = e == f ? self_means(segments[e]) : pair_means(segments[e], segments[f]);
    return {m.log.real(), m.log.imag(), m.direction.real(), m.direction.imag()};
  }

  /// U = [ -(3 - 4 nu) ln r I + r,i r,j ] / (8 pi G (1 - nu))
  Block single_layer(const Means& m) const {
    const double nu = material_.poisson;
    const double factor = 1 / (8 * pi * material_.shear_modulus * (1 - nu));
    return block(factor * (0.5 - (3 - 4 * nu) * m[0]), 0.5 * factor * m[2], 0.5 * factor * m[3], 0);
  }

  /// Along the boundary, T ds = -d[ 2 (1 - nu) theta I + (1 - 2 nu) ln r (0 1; -1 0) + (sin -cos; -cos -sin)(2 theta) /
  /// 2 ] / (4 pi (1 - nu)). Integration by parts leaves the difference of the means with a node's two elements.
  Block double_layer(int e, int node, const Means& after, const Means& before) const {
    const double nu = material_.poisson;
    const Means d = -1 / (4 * pi * (1 - nu)) * (after - before);
    return block(-swept_angle(e, node, after[1], before[1]) / (2 * pi), 0.5 * d[3], -0.5 * d[2], (1 - 2 * nu) * d[0]);
  }

  /// The kernel G [ -ln r I + r,i r,j ] / (2 pi (1 - nu)) acts on the derivatives of u along the boundary. So it takes
  /// the second difference of the means, over the elements after and before each of two nodes.
  Block hypersingular(const Means& difference) const {
    const Means d = material_.shear_modulus / (2 * pi * (1 - material_.poisson)) * difference;
    return block(-d[0], 0.5 * d[2], 0.5 * d[3], 0);
  }

  std::vector<Segment> segments;  ///< scaled, and about the body's centre
  std::vector<int> previous;

 private:
  static double wrapped(double angle) {
    constexpr double rounder = 0x1.8p52;  // a sum with it has no fraction; that is much faster than nearbyint
    return angle - 2 * pi * ((angle * (0.5 / pi) + rounder) - rounder);
  }

  static Block block(double mean, double deviator, double shear, double skew) {
    return (Block() << mean + deviator, shear + skew, shear - skew, mean - deviator).finished();
  }

  /// The change of the mean of theta from the element before a node to the one after it, seen from element e. Close
  /// by it can pass pi, so each half is taken on its own. Seen from just outside, half of e itself sweeps -pi / 2,
  /// which accounts for M / 2.
  double swept_angle(int e, int node, double after, double before) const {
    const Complex to_node = segments[node].centre - segments[node].half - segments[e].centre;
    const double reach = 2 * (segments[previous[node]].radius + segments[node].radius + segments[e].radius);
    if (std::norm(to_node) > reach * reach) return wrapped(after - before);
    const double angle = std::arg(to_node);
    return (e == node ? -pi / 2 : wrapped(after - angle)) + (e == previous[node] ? -pi / 2 : wrapped(angle - before));
  }

  Material material_;
};

}  // namespace sgbem
