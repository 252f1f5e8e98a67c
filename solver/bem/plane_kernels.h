#pragma once

#include <Eigen/Core>

#include "solver/bem/integrals.h"
#include "solver/bem/shape.h"
#include "solver/model/material.h"

namespace sgbem {

/// Returns the scale factor for lengths in the logarithmic kernel. It shrinks the body to well below the degenerate
/// scale, at which the single-layer matrix ceases to be positive definite.
inline double assembly_scale(const Shape& shape) { return 0.1 / shape.radius(); }

/// Computes the 2 by 2 blocks of a plane body's Galerkin matrices from the kernel means over pairs of elements.
class PlaneKernels {
 public:
  /// The means of ln r, theta, cos 2 theta and sin 2 theta over two elements, whose points differ by r exp(i theta).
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

  /// Returns a single-layer block: the mean of Kelvin's kernel [ -(3 - 4 nu) ln r I + r,i r,j ] / (8 pi G (1 - nu)).
  Block single_layer(const Means& m) const {
    const double nu = material_.poisson;
    const double factor = 1 / (8 * pi * material_.shear_modulus * (1 - nu));
    return block(factor * (0.5 - (3 - 4 * nu) * m[0]), 0.5 * factor * m[2], 0.5 * factor * m[3], 0);
  }

  /// Returns the block of B for element e and a node. Along the boundary, the traction kernel is the differential T ds
  /// = -d[ 2 (1 - nu) theta I + (1 - 2 nu) ln r (0 1; -1 0) + (sin -cos; -cos -sin)(2 theta) / 2 ] / (4 pi (1 - nu)).
  /// Integration by parts leaves the difference of the means of e with the elements `after` and `before` the node.
  Block double_layer(int e, int node, const Means& after, const Means& before) const {
    const double nu = material_.poisson;
    const Means d = -1 / (4 * pi * (1 - nu)) * (after - before);
    return block(-swept_angle(e, node, after[1], before[1]) / (2 * pi), 0.5 * d[3], -0.5 * d[2], (1 - 2 * nu) * d[0]);
  }

  /// Returns the block of W for two nodes. The regularised kernel G [ -ln r I + r,i r,j ] / (2 pi (1 - nu)) acts on
  /// du/ds, so the argument is the second difference of the means over the elements after and before each node.
  Block hypersingular(const Means& difference) const {
    const Means d = material_.shear_modulus / (2 * pi * (1 - material_.poisson)) * difference;
    return block(-d[0], 0.5 * d[2], 0.5 * d[3], 0);
  }

  std::vector<Segment> segments;  ///< the elements, centred on the body and scaled as in the logarithmic kernel
  std::vector<int> previous;

 private:
  static double wrapped(double angle) {
    constexpr double rounding_shift = 0x1.8p52;  // adding it rounds to an integer, much faster than nearbyint
    return angle - 2 * pi * ((angle * (0.5 / pi) + rounding_shift) - rounding_shift);
  }

  static Block block(double mean, double deviator, double shear, double skew) {
    return (Block() << mean + deviator, shear + skew, shear - skew, mean - deviator).finished();
  }

  /// Returns the change in the mean polar angle, seen from element e, from the element before a node to the one after.
  /// Near e the change can exceed pi, so the parts before and after the node are wrapped separately. In the limit from
  /// the exterior, half of e itself subtends -pi / 2, which supplies the jump term (half the mass matrix).
  double swept_angle(int e, int node, double after, double before) const {
    const Complex to_node = segments[node].centre - segments[node].half - segments[e].centre;
    const double near_distance = 2 * (segments[previous[node]].radius + segments[node].radius + segments[e].radius);
    if (std::norm(to_node) > near_distance * near_distance) return wrapped(after - before);
    const double angle = std::arg(to_node);
    return (e == node ? -pi / 2 : wrapped(after - angle)) + (e == previous[node] ? -pi / 2 : wrapped(angle - before));
  }

  Material material_;
};

}  // namespace sgbem
