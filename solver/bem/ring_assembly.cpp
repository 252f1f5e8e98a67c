#include "solver/base/platform/threads.h"
#include "solver/bem/operators.h"
#include "solver/bem/ring_integrals.h"

namespace sgbem {
namespace {

/// The number of element pairs in a column above which multithreading is faster.
constexpr int min_parallel_pairs = 200;
/// The quadrature tolerance is this factor times area / perimeter^2, because a slender section amplifies the error.
constexpr double quadrature_tolerance_factor = 1e-5;
constexpr double min_quadrature_tolerance = 1e-11;  ///< the lower bound on the quadrature tolerance

double quadrature_tolerance(const Shape& shape) {
  double perimeter = 0;
  double area = 0;
  for (int e = 0; e < shape.size(); ++e) {
    perimeter += norm(shape.along(e));
    area += cross(shape.points[e] - shape.points[0], shape.along(e)) / 2;
  }
  return std::max(quadrature_tolerance_factor * area / (perimeter * perimeter), min_quadrature_tolerance);
}

class RingAssembler {
 public:
  RingAssembler(const Shape& shape, const Material& material, const Operators& operators)
      : shape_(shape),
        integrals_(thread_count(), RingIntegrals(material, quadrature_tolerance(shape))),
        v_(operators.single_layer()),
        b_(operators.double_layer()),
        w_(operators.hypersingular()),
        column_(shape.size()) {
    for (int e = 0; e < shape.size(); ++e) elements_.emplace_back(shape, e), inv_areas_.push_back(1 / shape.area(e));
    v_.setIdentity();  // an element on the axis keeps these unit rows, so the single-layer matrix is nonsingular
    b_.setZero();
    w_.setZero();
  }

  /// Assembles the contributions of all element pairs (e, f) with e >= f.
  void add_column(int f) {
    if (shape_.is_on_axis(f)) return;
#pragma omp parallel for schedule(dynamic, 16) if (shape_.size() - f > min_parallel_pairs)
    for (int e = f; e < shape_.size(); ++e) {
      if (!shape_.is_on_axis(e)) column_[e] = integrate(integrals_[thread_index()], e, f);
    }
    for (int e = f; e < shape_.size(); ++e) {
      if (!shape_.is_on_axis(e)) scatter(column_[e], e, f);
    }
  }

  /// Adds the jump term, half the mass matrix, to the double-layer matrix B. Its axial part is found from the condition
  /// that B u = 0 for an axial translation u, which then holds in spite of the quadrature error.
  void add_mass() {
    for (int e = 0; e < shape_.size(); ++e) {
      if (shape_.is_on_axis(e)) continue;
      const Eigen::Index row = Eigen::Index{2} * e;
      const double axial = -b_.row(row + 1)(Eigen::seq(1, Eigen::last, 2)).sum();
      for (const int end : {0, 1}) {
        const double fraction = elements_[e].radius((1 + end) / 3.0) / (2 * elements_[e].radius(0.5));
        b_(row, dof(e, end)) += fraction / 2;
        b_(row + 1, dof(e, end) + 1) += fraction * axial;
      }
    }
  }

 private:
  Eigen::Index dof(int element, int end) const { return Eigen::Index{2} * (end == 0 ? element : shape_.next[element]); }

  RingBlocks integrate(RingIntegrals& integrals, int e, int f) const {
    if (e == f) return integrals.coincident_pair(elements_[e]);
    if (shape_.next[e] == f) return integrals.adjacent_pair(elements_[e], elements_[f], {1, 0});
    if (shape_.next[f] == e) return integrals.adjacent_pair(elements_[e], elements_[f], {0, 1});
    return integrals.disjoint_pair(elements_[e], elements_[f]);
  }

  /// Adds an element pair's blocks to the three Galerkin matrices, scaled for unknowns that are traction times area.
  void scatter(const RingBlocks& blocks, int e, int f) {
    v_.block<2, 2>(dof(e, 0), dof(f, 0)) = inv_areas_[e] * inv_areas_[f] * blocks.single_layer;
    for (const int j : {0, 1}) {
      const int column = 2 * j;
      b_.block<2, 2>(dof(e, 0), dof(f, j)) += blocks.double_layer[0].middleCols<2>(column) * inv_areas_[e];
      b_.block<2, 2>(dof(f, 0), dof(e, j)) += blocks.double_layer[1].middleCols<2>(column) * inv_areas_[f];
      for (const int i : {0, 1}) {
        const int row = 2 * i;
        const Eigen::Matrix2d block = blocks.hypersingular.block<2, 2>(row, column);
        w_.block<2, 2>(dof(e, i), dof(f, j)) += block;
        if (e != f) w_.block<2, 2>(dof(f, j), dof(e, i)) += block.transpose();
      }
    }
  }

  const Shape& shape_;
  std::vector<RingIntegrals> integrals_;  ///< one for each thread
  Eigen::Map<Matrix> v_, b_, w_;
  std::vector<RingElement> elements_;
  std::vector<double> inv_areas_;
  std::vector<RingBlocks> column_;
};

}  // namespace

void assemble_axisymmetric(const Shape& shape, const Material& material, const Operators& operators,
                           const ProgressCallback& report) {
  constexpr int report_interval = 64;  // columns between progress reports
  RingAssembler assembler(shape, material, operators);
  for (int f = 0; f < shape.size(); ++f) {
    if (f % report_interval == report_interval - 1) report(1 - std::pow(1 - 1.0 * f / shape.size(), 2));
    assembler.add_column(f);
  }
  assembler.add_mass();
}

}  // namespace sgbem
