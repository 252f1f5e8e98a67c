#include "solver/bem/assembly.h"
#include "solver/bem/integrals.h"

namespace sgbem {
namespace {

double wrapped(double angle) { return angle - 2 * pi * std::nearbyint(angle * (0.5 / pi)); }

/// The means of all pairs of elements of a body, and the Galerkin matrices that follow from them.
class Assembler {
 public:
  Assembler(const Shape& shape, const Material& material, double* room)
      : n_(shape.size()), previous_(shape.previous()), material_(material), means_(room, 4, Eigen::Index{n_} * n_) {
    const Vec2 centre = shape.centre();
    const double scale = assembly_scale(shape);
    for (int i = 0; i < n_; ++i) {
      segments_.emplace_back(scale * (shape.points[i] - centre), scale * (shape.points[shape.next[i]] - centre));
    }
#pragma omp parallel for schedule(dynamic, 8) if (threaded())
    for (int f = 0; f < n_; ++f) {
      for (int e = f; e < n_; ++e) {
        const PairMeans m = e == f ? self_means(segments_[e]) : pair_means(segments_[e], segments_[f]);
        at(e, f) = Eigen::Vector4d(m.log.real(), m.log.imag(), m.direction.real(), m.direction.imag());
        at(f, e) = at(e, f) + Eigen::Vector4d(0, pi, 0, 0);
      }
    }
  }

  /// U = [ -(3 - 4 nu) ln r I + r,i r,j ] / (8 pi G (1 - nu))
  void single_layer(Eigen::Map<Matrix> v) const {
    const double nu = material_.poisson;
    const double factor = 1 / (8 * pi * material_.shear_modulus * (1 - nu));
#pragma omp parallel for schedule(dynamic, 8) if (threaded())
    for (int f = 0; f < n_; ++f) {
      for (int e = f; e < n_; ++e) {
        const auto m = at(e, f);
        set_block(v, e, f, factor * (0.5 - (3 - 4 * nu) * m[0]), 0.5 * factor * m[2], 0.5 * factor * m[3], 0);
      }
    }
  }

  /// Along the boundary, T ds = -d[ 2 (1 - nu) theta I + (1 - 2 nu) ln r (0 1; -1 0) + (sin -cos; -cos -sin)(2 theta) /
  /// 2 ] / (4 pi (1 - nu)). Integration by parts leaves the difference of the means on a node's two elements.
  void double_layer(Eigen::Map<Matrix> b) const {
    const double nu = material_.poisson;
    const double factor = -1 / (4 * pi * (1 - nu));
#pragma omp parallel for schedule(dynamic, 8) if (threaded())
    for (int node = 0; node < n_; ++node) {
      for (int e = 0; e < n_; ++e) {
        const Eigen::Vector4d d = factor * (at(e, node) - at(e, previous_[node]));
        set_block(b, e, node, -swept_angle(e, node) / (2 * pi), 0.5 * d[3], -0.5 * d[2], (1 - 2 * nu) * d[0]);
      }
    }
  }

  /// The kernel G [ -ln r I + r,i r,j ] / (2 pi (1 - nu)) acts on the derivatives of u along the boundary.
  void hypersingular(Eigen::Map<Matrix> w) const {
    const double factor = material_.shear_modulus / (2 * pi * (1 - material_.poisson));
#pragma omp parallel for schedule(dynamic, 8) if (threaded())
    for (int j = 0; j < n_; ++j) {
      for (int i = j; i < n_; ++i) {
        const Eigen::Vector4d d =
            factor * (at(i, j) - at(previous_[i], j) - at(i, previous_[j]) + at(previous_[i], previous_[j]));
        set_block(w, i, j, -d[0], 0.5 * d[2], 0.5 * d[3], 0);
      }
    }
  }

 private:
  using Means = Eigen::Map<Eigen::Matrix<double, 4, Eigen::Dynamic>>;

  bool threaded() const { return BlasThreads::pays(Eigen::Index{2} * n_); }

  /// ln r, theta, cos 2 theta and sin 2 theta, for x on element e and y on element f.
  Means::ColXpr at(int e, int f) { return means_.col(e + Eigen::Index{n_} * f); }
  Means::ConstColXpr at(int e, int f) const { return means_.col(e + Eigen::Index{n_} * f); }

  static void set_block(Eigen::Map<Matrix>& a, Eigen::Index row, Eigen::Index column, double mean, double deviator,
                        double shear, double skew) {
    a(2 * row, 2 * column) = mean + deviator;
    a(2 * row + 1, 2 * column) = shear - skew;
    a(2 * row, 2 * column + 1) = shear + skew;
    a(2 * row + 1, 2 * column + 1) = mean - deviator;
  }

  /// The change of the mean of theta from the element before a node to the one after it, seen from element e. Close
  /// by it can pass pi, so each half is taken on its own. Seen from just outside, half of e itself sweeps -pi / 2,
  /// which accounts for M / 2.
  double swept_angle(int e, int node) const {
    const int before = previous_[node];
    const Complex to_node = segments_[node].centre - segments_[node].half - segments_[e].centre;
    const double reach = 2 * (segments_[before].radius + segments_[node].radius + segments_[e].radius);
    if (std::norm(to_node) > reach * reach) return wrapped(at(e, node)[1] - at(e, before)[1]);
    const double angle = std::arg(to_node);
    return (e == node ? -pi / 2 : wrapped(at(e, node)[1] - angle)) +
           (e == before ? -pi / 2 : wrapped(angle - at(e, before)[1]));
  }

  int n_;
  std::vector<int> previous_;
  Material material_;
  std::vector<Segment> segments_;
  Means means_;
};

}  // namespace

void assemble_plane(const Shape& shape, const Material& material, const Operators& operators, double* room) {
  const Assembler assembler(shape, material, room);
  assembler.single_layer(operators.single_layer());
  assembler.double_layer(operators.double_layer());
  assembler.hypersingular(operators.hypersingular());
}

}  // namespace sgbem
