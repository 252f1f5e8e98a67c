#include "solver/bem/solid/stiffness.h"

#include "solver/base/error.h"
#include "solver/base/parallel.h"
#include "solver/base/workspace.h"
#include "solver/bem/solid/quadrature.h"
#include "solver/bem/solid/tiled.h"
#include "solver/model/solid/supports.h"

namespace sgbem::solid {
namespace {

/// The tolerance of the quadrature on a compact body. Bending magnifies its error by the square of the slenderness.
constexpr double compact_tolerance = 1e-3;
constexpr double compact_slenderness = 10;  ///< size times area over twice the volume; 5.2 for a cube
constexpr double finest_tolerance = 1e-8;   ///< more would need rules beyond the largest of Gauss's

constexpr int pairs_per_report = 200'000;  ///< the pairs of elements that are integrated between two progress reports
constexpr int factor_block = 1024;         ///< the columns that are factored between two progress reports
constexpr int transpose_block = 64;        ///< the order of the tiles in which a matrix is transposed
constexpr double assembly_fraction = 0.6;  ///< of the progress, before the dense algebra

/// Calls `work(rows, columns)` with a tile of A and the tile of B at the transposed place.
template <typename Work>
void for_each_tile(Matrix& a, Matrix& b, const Work& work) {
  const auto in_panel = [&](Eigen::Index j, Eigen::Index width) {
    for (Eigen::Index i = &a == &b ? j : 0; i < a.rows(); i += transpose_block) {
      const Eigen::Index height = std::min<Eigen::Index>(transpose_block, a.rows() - i);
      work(a.block(i, j, height, width), b.block(j, i, width, height), i == j && &a == &b);
    }
  };
  for_each_panel(a.cols(), in_panel, transpose_block);
}

/// Adds B' to A. If both are one matrix, only its lower triangle is valid afterwards.
void add_transpose(Matrix& a, Matrix& b) {
  for_each_tile(a, b, [](auto own, auto mirrored, bool is_diagonal) {
    if (is_diagonal)
      own += mirrored.transpose().eval();
    else
      own += mirrored.transpose();
  });
}

void mirror_lower_triangle(Matrix& a) {
  for_each_tile(a, a, [](auto own, auto mirrored, bool is_diagonal) {
    if (is_diagonal)
      own.template triangularView<Eigen::StrictlyUpper>() = own.transpose();
    else
      mirrored = own.transpose();
  });
}

Matrix large_zeros(Eigen::Index rows, Eigen::Index columns) {
  Matrix matrix = large_matrix(rows, columns);
  parallel_for_batched(static_cast<int>(columns), transpose_block, [&](int column) { matrix.col(column).setZero(); });
  return matrix;
}

/// The Galerkin matrices of a body with a unit shear modulus. Each pair of elements is integrated once.
class Assembly {
 public:
  Assembly(const Mesh& mesh, int body, double poisson)
      : elements_(&mesh.elements[mesh.bodies[body].first_element], mesh.bodies[body].elements),
        quadrature_(elements_, tolerance_for(mesh.bodies[body])),
        poisson_(poisson) {
    std::map<int, int> corners;
    Unknowns own;
    for (const Mesh::Element& element : elements_) {
      bases_.emplace_back(element.shape);
      for (int k = 0; k < 6; ++k) own.nodes[k] = element.nodes[k] - mesh.bodies[body].first_node;
      for (int k = 0; k < 3; ++k) own.corners[k] = corners.try_emplace(element.points[k], count(corners)).first->second;
      own.nodes_so_far = std::max(own.nodes_so_far, std::ranges::max(own.nodes) + 1);
      own.corners_so_far = count(corners);
      unknowns_.push_back(own);
    }
    w = large_zeros(3 * own.nodes_so_far, 3 * own.nodes_so_far);
    v = large_zeros(3 * own.corners_so_far, 3 * own.corners_so_far);
    b = large_zeros(v.rows(), w.rows());
  }

  /// Elements of one colour share no node, so each adds to columns of its own, and no sum depends on the threads.
  void run(const ProgressCallback& report) {
    Matrix transposed = large_zeros(b.cols(), b.rows());
    double done = 0;
    const int batch = std::max(32, 2 * pairs_per_report / count(elements_));
    for (const std::vector<int>& colour : colours()) {
      for (int first = 0; first < count(colour); first += batch) {
        const int end = std::min(first + batch, count(colour));
        parallel_for(first, end, [&](int k) { add_element(colour[k], transposed); });
        for (int k = first; k < end; ++k) done += colour[k];
        report(2 * done / std::pow(count(elements_), 2));
      }
    }
    add_transpose(w, w);
    add_transpose(v, v);
    add_transpose(b, transposed);
  }

  Matrix w, v, b;  ///< W and V are valid only in their lower triangles

 private:
  struct Unknowns {
    std::array<int, 6> nodes{};
    std::array<int, 3> corners{};
    int nodes_so_far = 0, corners_so_far = 0;  ///< the numbers that this element and the earlier ones use
  };

  static double tolerance_for(const Mesh::Body& body) {
    const double slenderness = body.size * body.area / (2 * body.volume);
    return std::clamp(compact_tolerance * std::pow(compact_slenderness / slenderness, 2), finest_tolerance,
                      compact_tolerance);
  }

  /// Each colour lists its most expensive elements first.
  std::vector<std::vector<int>> colours() const {
    std::vector<std::vector<int>> members;
    std::vector<std::vector<bool>> taken;
    for (int e = count(elements_) - 1; e >= 0; --e) {
      int colour = 0;
      const auto is_taken = [&](int node) { return taken[colour][node]; };
      while (colour < count(members) && std::ranges::any_of(unknowns_[e].nodes, is_taken)) ++colour;
      members.resize(std::max(count(members), colour + 1));
      taken.resize(members.size(), std::vector<bool>(w.rows() / 3));
      members[colour].push_back(e);
      for (const int node : unknowns_[e].nodes) taken[colour][node] = true;
    }
    return members;
  }

  /// Pairs an element with itself, at half weight, and with all earlier ones.
  void add_element(int test, Matrix& transposed) {
    thread_local PairQuadrature::Scratch scratch;
    thread_local std::vector<SourceBlocks> strip;
    const Unknowns& own = unknowns_[test];
    strip.assign(own.nodes_so_far + own.corners_so_far, {});
    SourceBlocks* const by_node = strip.data();
    SourceBlocks* const by_corner = by_node + own.nodes_so_far;
    for (int source = 0; source <= test; ++source) {
      Moments moments{};
      quadrature_.add(test, source, scratch, moments);
      for (int k = 0; k < 6 * kernel_count && source == test; ++k) {
        for (double& value : moments[k / kernel_count][k % kernel_count].lane) value /= 2;
      }
      std::array<SourceBlocks*, 6> displacements{};
      std::array<SourceBlocks*, 3> tractions{};
      for (int k = 0; k < 6; ++k) displacements[k] = by_node + unknowns_[source].nodes[k];
      for (int k = 0; k < 3; ++k) tractions[k] = by_corner + unknowns_[source].corners[k];
      contract(moments, bases_[test], bases_[source], poisson_, displacements, tractions);
    }
    scatter<false>({by_node, by_corner}, &SourceBlocks::same, own.nodes, w);
    scatter<false>({by_node, by_corner}, &SourceBlocks::other, own.corners, transposed);
    scatter<false>({by_corner, by_corner + own.corners_so_far}, &SourceBlocks::same, own.corners, v);
    scatter<true>({by_corner, by_corner + own.corners_so_far}, &SourceBlocks::other, own.nodes, b);
    for (int entry = 0; entry < 18; ++entry) {
      for (int i = 0; i < 3; ++i)
        b(3 * own.corners[entry / 6] + i, 3 * own.nodes[entry % 6] + i) += bases_[test].mass[entry / 6][entry % 6] / 2;
    }
  }

  /// Adds blocks to the rows of their source functions and the columns of the test functions.
  template <bool RowIsSource, size_t Functions>
  static void scatter(std::span<const SourceBlocks> strip, Blocks SourceBlocks::*part,
                      const std::array<int, Functions>& columns, Matrix& matrix) {
    for (int source = 0; source < count(strip); ++source) {
      const Blocks& blocks = strip[source].*part;
      for (size_t test = 0; test < Functions; ++test) {
        for (int j = 0; j < 3; ++j) {
          double* const column = &matrix(3 * source, 3 * columns[test] + j);
          for (int i = 0; i < 3; ++i) column[i] += blocks[RowIsSource ? 3 * i + j : 3 * j + i].lane[test];
        }
      }
    }
  }

  std::span<const Mesh::Element> elements_;
  PairQuadrature quadrature_;
  double poisson_;
  std::vector<ElementBasis> bases_;
  std::vector<Unknowns> unknowns_;
};

/// Replaces S by factor P' S P, where P removes the mean rigid motion, and so the quadrature's error in those motions.
void remove_rigid_forces(const Mesh& mesh, int body, double factor, Matrix& stiffness) {
  const Matrix motions = rigid_motions(mesh, body);
  Matrix left(motions.rows(), 2 * rigid_freedoms);
  left.leftCols(rigid_freedoms) = area_fractions(mesh, body).asDiagonal() * motions;
  for_each_panel(stiffness.cols(), [&](Eigen::Index first, Eigen::Index width) {
    left.block(first, rigid_freedoms, width, rigid_freedoms) = stiffness.middleCols(first, width).transpose() * motions;
  });
  left.rightCols(rigid_freedoms) -=
      left.leftCols(rigid_freedoms) * (motions.transpose() * left.rightCols(rigid_freedoms)).eval() / 2;
  Matrix right(left.rows(), left.cols());
  right << left.rightCols(rigid_freedoms), left.leftCols(rigid_freedoms);
  for_each_panel(stiffness.cols(), [&](Eigen::Index first, Eigen::Index width) {
    stiffness.middleCols(first, width).noalias() -= left * right.middleRows(first, width).transpose();
    stiffness.middleCols(first, width) *= factor;
  });
}

}  // namespace

Vector area_fractions(const Mesh& mesh, int body) {
  const Mesh::Body& range = mesh.bodies[body];
  Vector fractions = Vector::Zero(3 * range.nodes);
  for (int point = 0; point < count(mesh.points); ++point) {
    if (mesh.body_of_point(point) == body)
      fractions.segment<3>(3 * (mesh.points[point].node - range.first_node)).array() +=
          mesh.points[point].area / range.area;
  }
  return fractions;
}

Matrix rigid_motions(const Mesh& mesh, int body) {
  const Mesh::Body& range = mesh.bodies[body];
  Matrix rows = Matrix::NullaryExpr(rigid_freedoms, 3 * range.nodes, [&](Eigen::Index freedom, Eigen::Index row) {
    return rigid_mode(static_cast<int>(freedom),
                      mesh.nodes[range.first_node + row / 3] - range.centroid)[static_cast<int>(row % 3)];
  });
  Matrix gram = rows * area_fractions(mesh, body).asDiagonal() * rows.transpose();
  if (!cholesky(gram)) throw Error("Body " + std::to_string(range.number) + " has no extent. Mesh it again.");
  solve_lower(gram, rows);
  return rows.transpose();
}

int traction_unknowns(const Mesh& mesh, int body) {
  std::set<int> corners;
  for (const int e : mesh.elements_of(body))
    corners.insert(mesh.elements[e].points.begin(), mesh.elements[e].points.begin() + 3);
  return 3 * count(corners);
}

Matrix steklov_poincare(const Mesh& mesh, int body, const Material& material, const ProgressCallback& report) {
  Assembly assembly(mesh, body, material.poisson);
  assembly.run([&](double fraction) { report(assembly_fraction * fraction); });
  if (!tiled_cholesky(assembly.v, [&](double) { report(assembly_fraction); })) {
    throw Error("The boundary integral equations of body " + std::to_string(mesh.bodies[body].number) +
                " are singular. Two of its faces may coincide, as those of a crack do, which a solid cannot have. Give "
                "the slit a width, or cut the body in two there.");
  }
  Matrix& b = assembly.b;
  for (Eigen::Index first = 0; first < b.rows(); first += factor_block) {
    const Eigen::Index size = std::min<Eigen::Index>(factor_block, b.rows() - first);
    for_each_panel(b.cols(), [&](Eigen::Index start, Eigen::Index width) {
      auto own = b.block(first, start, size, width);
      own.noalias() -= assembly.v.block(first, 0, size, first) * b.block(0, start, first, width);
      solve_lower(assembly.v.block(first, first, size, size), own);
    });
    add_tiled_gram(b.middleRows(first, size), 1, assembly.w);
    report(std::lerp(assembly_fraction, 1.0, 1.0 * (first + size) / b.rows()));
  }
  Matrix stiffness = std::move(assembly.w);
  mirror_lower_triangle(stiffness);
  remove_rigid_forces(mesh, body, material.shear_modulus, stiffness);
  return stiffness;
}

}  // namespace sgbem::solid
