#include <omp.h>

#include "solver/bem/assembly.h"
#include "solver/bem/ring_integrals.h"

namespace sgbem {
namespace {

/// Threads pay from about this many elements on.
constexpr int threaded_elements = 200;

/// The error of the integrals, for a stout body. A slender one magnifies it, so it is divided by the square of the
/// perimeter over the area, down to the second number.
constexpr double stout_error = 1e-5;
constexpr double least_error = 1e-11;

double quadrature_error(const Shape& shape) {
  double perimeter = 0;
  double area = 0;
  for (int e = 0; e < shape.size(); ++e) {
    perimeter += norm(shape.along(e));
    area += cross(shape.points[e] - shape.points[0], shape.along(e)) / 2;
  }
  return std::max(stout_error * area / (perimeter * perimeter), least_error);
}

class RingAssembler {
 public:
  RingAssembler(const Shape& shape, const Material& material, const Operators& operators)
      : shape_(shape),
        integrals_(omp_get_max_threads(), RingIntegrals(material, quadrature_error(shape))),
        v_(operators.single_layer()),
        b_(operators.double_layer()),
        w_(operators.hypersingular()),
        column_(shape.size()) {
    for (int e = 0; e < shape.size(); ++e) bands_.emplace_back(shape, e), by_areas_.push_back(1 / shape.area(e));
    v_.setIdentity();  // which remains for an element on the axis
    b_.setZero();
    w_.setZero();
  }

  /// The elements from f on, with f.
  void add_column(int f) {
    if (shape_.is_on_axis(f)) return;
#pragma omp parallel for schedule(dynamic, 16) if (shape_.size() - f > threaded_elements)
    for (int e = f; e < shape_.size(); ++e) {
      if (!shape_.is_on_axis(e)) column_[e] = integrate(integrals_[omp_get_thread_num()], e, f);
    }
    for (int e = f; e < shape_.size(); ++e) {
      if (!shape_.is_on_axis(e)) scatter(column_[e], e, f);
    }
  }

  /// Adds M / 2. Its axial part is whatever lets a translation pass without any force, in spite of the quadrature.
  void add_mass() {
    for (int e = 0; e < shape_.size(); ++e) {
      if (shape_.is_on_axis(e)) continue;
      const Eigen::Index row = Eigen::Index{2} * e;
      const double axial = -b_.row(row + 1)(Eigen::seq(1, Eigen::last, 2)).sum();
      for (const int end : {0, 1}) {
        const double fraction = bands_[e].radius((1 + end) / 3.0) / (2 * bands_[e].radius(0.5));
        b_(row, first_of(e, end)) += fraction / 2;
        b_(row + 1, first_of(e, end) + 1) += fraction * axial;
      }
    }
  }

 private:
  Eigen::Index first_of(int element, int end) const {
    return Eigen::Index{2} * (end == 0 ? element : shape_.next[element]);
  }

  RingBlocks integrate(RingIntegrals& integrals, int e, int f) const {
    if (e == f) return integrals.of_itself(bands_[e]);
    if (shape_.next[e] == f) return integrals.of_neighbours(bands_[e], bands_[f], {1, 0});
    if (shape_.next[f] == e) return integrals.of_neighbours(bands_[e], bands_[f], {0, 1});
    return integrals.of_others(bands_[e], bands_[f]);
  }

  /// The unknown of an element is its traction times its area.
  void scatter(const RingBlocks& blocks, int e, int f) {
    v_.block<2, 2>(first_of(e, 0), first_of(f, 0)) = by_areas_[e] * by_areas_[f] * blocks.single_layer;
    for (const int j : {0, 1}) {
      const int column = 2 * j;
      b_.block<2, 2>(first_of(e, 0), first_of(f, j)) += blocks.double_layer[0].middleCols<2>(column) * by_areas_[e];
      b_.block<2, 2>(first_of(f, 0), first_of(e, j)) += blocks.double_layer[1].middleCols<2>(column) * by_areas_[f];
      for (const int i : {0, 1}) {
        const int row = 2 * i;
        const Eigen::Matrix2d block = blocks.hypersingular.block<2, 2>(row, column);
        w_.block<2, 2>(first_of(e, i), first_of(f, j)) += block;
        if (e != f) w_.block<2, 2>(first_of(f, j), first_of(e, i)) += block.transpose();
      }
    }
  }

  const Shape& shape_;
  std::vector<RingIntegrals> integrals_;  ///< by thread
  Eigen::Map<Matrix> v_, b_, w_;
  std::vector<Band> bands_;
  std::vector<double> by_areas_;
  std::vector<RingBlocks> column_;
};

}  // namespace

void assemble_revolved(const Shape& shape, const Material& material, const Operators& operators,
                       const Reporter& report) {
  constexpr int between_reports = 64;
  RingAssembler assembler(shape, material, operators);
  for (int f = 0; f < shape.size(); ++f) {
    if (f % between_reports == between_reports - 1) report(1 - std::pow(1 - 1.0 * f / shape.size(), 2));
    assembler.add_column(f);
  }
  assembler.add_mass();
}

}  // namespace sgbem
