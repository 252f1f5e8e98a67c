#pragma once

#include "solver/base/gauss.h"
#include "solver/bem/band.h"

namespace sgbem {

/// What two elements, e and f, add to the Galerkin matrices. A row or column stands for an element's traction, or for
/// the displacements of its two nodes.
struct RingBlocks {
  template <int Rows>
  using ByNodes = Eigen::Matrix<double, Rows, 4, Eigen::RowMajor>;

  Eigen::Matrix2d single_layer;
  std::array<ByNodes<2>, 2> double_layer;  ///< e by f, and f by e
  ByNodes<4> hypersingular;
};

/// The double integrals over pairs of elements, by Gauss's rules that are graded toward the singular points.
class RingIntegrals {
 public:
  /// `error` is that of each integral.
  RingIntegrals(const Material& material, double error);

  RingBlocks of_itself(const Band& band);
  /// `ends` tell where the two meet: 0 for an element's start, and 1 for its end.
  RingBlocks of_neighbours(const Band& e, const Band& f, std::array<double, 2> ends);
  RingBlocks of_others(const Band& e, const Band& f);

 private:
  /// A point on each element, and the way from the first to the second.
  struct Point {
    Point(double xi, double eta, Vec2 apart, double weight) : xi(xi), eta(eta), apart(apart), weight(weight) {}

    double xi, eta;
    Vec2 apart;
    double weight;
  };

  /// By the end of e, and then that of f. The double layer's have a c as a further factor.
  struct Moments {
    std::array<std::array<Band::Moment, 2>, 2> of_values;
    std::array<Eigen::Matrix2d, 2> of_double_layer;  ///< of e by f and of f by e: components by the ends of the second
  };

  /// Of an element, in its local coordinate. A part that touches another does so at `from`.
  struct Part {
    double from = 0;
    double to = 1;

    double middle() const { return (from + to) / 2; }
    double size() const { return std::abs(to - from); }
  };

  void start(const Band& e, const Band& f);
  RingBlocks finish() const;
  template <typename Values>
  [[gnu::always_inline]] inline Moments integrate() const;
  void add_apart(Part on_e, Part on_f);
  void add_touching(Part on_e, Part on_f);
  void add_same(Part part);

  Material material_;
  GradedRule outer_, inner_;
  double shortest_part_;  ///< of an element, toward the axis
  const Band* e_ = nullptr;
  const Band* f_ = nullptr;
  std::vector<Point> points_;
};

}  // namespace sgbem
