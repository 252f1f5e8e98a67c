#pragma once

#include "solver/base/gauss.h"
#include "solver/bem/ring_element.h"

namespace sgbem {

/// The contributions of a pair of elements (e, f) to the Galerkin matrices. A dimension of 2 belongs to an element's
/// traction, and a dimension of 4 to the displacements of its two nodes.
struct RingBlocks {
  template <int Rows>
  using ByNodes = Eigen::Matrix<double, Rows, 4, Eigen::RowMajor>;

  Eigen::Matrix2d single_layer;
  std::array<ByNodes<2>, 2> double_layer;  ///< [0]: e's traction against f's displacements; [1]: the reverse
  ByNodes<4> hypersingular;
};

/// Computes the axisymmetric Galerkin integrals over pairs of elements, by Gauss rules graded toward the singularities.
class RingIntegrals {
 public:
  /// `error` is the target relative quadrature error of each integral.
  RingIntegrals(const Material& material, double error);

  RingBlocks coincident_pair(const RingElement& element);
  /// `ends` gives the local coordinate of the common node on e and on f: 0 for the element's start, 1 for its end.
  RingBlocks adjacent_pair(const RingElement& e, const RingElement& f, std::array<double, 2> ends);
  RingBlocks disjoint_pair(const RingElement& e, const RingElement& f);

 private:
  /// A quadrature point: the local coordinates of x on e and y on f, the vector y - x, and the weight.
  struct Point {
    Point(double xi, double eta, Vec2 separation, double weight)
        : xi(xi), eta(eta), separation(separation), weight(weight) {}

    double xi, eta;
    Vec2 separation;
    double weight;
  };

  /// The kernels integrated against the shape functions. The double layer is weighted by both points' radii.
  struct Moments {
    std::array<std::array<RingElement::Moment, 2>, 2> kernel_moments;  ///< indexed as [node of e][node of f]
    std::array<Eigen::Matrix2d, 2> layer_moments;  ///< double layer on f at [0], on e at [1]; (r or z, node)
  };

  /// An interval of an element's local coordinate. If two intervals touch, `from` is their common end.
  struct Interval {
    double from = 0;
    double to = 1;

    double middle() const { return (from + to) / 2; }
    double size() const { return std::abs(to - from); }
  };

  void start(const RingElement& e, const RingElement& f);
  RingBlocks finish() const;
  template <typename Values>
  [[gnu::always_inline]] inline Moments integrate() const;
  void add_disjoint(Interval on_e, Interval on_f);
  void add_touching(Interval on_e, Interval on_f);
  void add_coincident(Interval interval);

  Material material_;
  GradedRule outer_, inner_;
  double min_interval_;  ///< the interval length below which bisection toward the axis stops
  const RingElement* e_ = nullptr;
  const RingElement* f_ = nullptr;
  std::vector<Point> points_;
};

}  // namespace sgbem
