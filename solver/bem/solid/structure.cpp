#include "solver/bem/solid/structure.h"

#include <Eigen/SparseCholesky>

#include "solver/bem/solid/stiffness.h"

namespace sgbem::solid {
namespace {

/// A unit rigid motion is free if it violates the supports by less than this at each node, beyond the rounding error.
constexpr double free_motion_tolerance = 1e-7;

/// Appends the released motions of a piece as orthonormal columns.
void add_piece_columns(const Mesh& mesh, const Supports& supports, int index, int& columns, Entries& entries) {
  const RigidPiece& piece = supports.pieces[index];
  const std::vector<int> nodes = indices_where(supports.piece_of_node, [&](int own) { return own == index; });
  const std::vector<int> free =
      indices_where(index_range(rigid_freedoms), [&](int freedom) { return piece.is_free(freedom); });
  Matrix rows = Matrix::NullaryExpr(count(free), 3 * count(nodes), [&](Eigen::Index k, Eigen::Index row) {
    return piece.mode(free[k], mesh.nodes[nodes[row / 3]])[static_cast<int>(row % 3)];
  });
  for (int k = 0; k < count(free); ++k, ++columns) {
    for (int pass = 0; pass < 2; ++pass) rows.row(k) -= (rows.row(k) * rows.topRows(k).transpose()) * rows.topRows(k);
    rows.row(k).normalize();
    for (int i = 0; i < count(nodes); ++i)
      add_entries(entries, nodes[i] - mesh.bodies[piece.body].first_node, columns, vector_at(rows.row(k), i));
  }
}

Sparse basis_of(const Mesh& mesh, const Supports& supports, int body) {
  Entries entries;
  int columns = 0;
  for (int i = 0; i < mesh.bodies[body].nodes; ++i) {
    for (const Vec3 direction : supports.free_directions[mesh.bodies[body].first_node + i])
      add_entries(entries, i, columns++, direction);
  }
  for (int piece = 0; piece < count(supports.pieces); ++piece) {
    if (supports.pieces[piece].body == body) add_piece_columns(mesh, supports, piece, columns, entries);
  }
  return to_sparse(entries, 3 * mesh.bodies[body].nodes, columns);
}

/// Returns the rigid motions of a body that lie in the span of its basis.
Matrix free_motions(const Mesh& mesh, int body, const Sparse& basis) {
  const Matrix all = rigid_motions(mesh, body);
  const Matrix admissible = basis * (basis.transpose() * all);
  const double tolerance = free_motion_tolerance + 10 * mesh.rounding / mesh.bodies[body].size;
  return admissible * null_space(all - admissible, tolerance * std::sqrt(all.rows()));
}

}  // namespace

struct Structure::Mass : Eigen::SimplicialLDLT<Sparse> {};

Structure::~Structure() = default;

Structure::Structure(Model given) : model(std::move(given)), mass_(std::make_unique<Mass>()) {
  Entries sums, shares, masses, free;
  for (int row = 0; row < 3 * count(mesh.points); ++row)
    sums.push_back({3 * mesh.points[row / 3].node + row % 3, row, 1});
  for (int node = 0; node < count(mesh.nodes); ++node) {
    for (const Constraint& own : supports.constraints[node]) {
      for (int axis = 0; axis < 3; ++axis)
        add_entries(shares, own.point, 3 * node + axis, own.gain[axis] * own.direction);
    }
  }
  for (int e = 0; e < count(mesh.elements); ++e) {
    std::array<double, 36> own{};
    mesh.integrate(e, [&](Vec3, Vec3, double weight, const NodalValues& shapes) {
      for (int k = 0; k < 36; ++k) own[k] += weight * shapes[k / 6] * shapes[k % 6];
    });
    for (int k = 0; k < 36; ++k)
      masses.push_back({mesh.elements[e].points[k / 6], mesh.elements[e].points[k % 6], own[k]});
  }
  for (int body = 0; body < count(mesh.bodies); ++body) {
    const Matrix own = free_motions(mesh, body, bases.emplace_back(basis_of(mesh, supports, body)));
    for (int k = 0; k < own.cols(); ++k) {
      for (int i = 0; i < mesh.bodies[body].nodes; ++i)
        add_entries(free, mesh.bodies[body].first_node + i, count(motion_bodies), vector_at(own.col(k), i));
      motion_bodies.push_back(body);
    }
  }
  to_nodes = to_sparse(sums, 3 * count(mesh.nodes), 3 * count(mesh.points));
  to_points = to_sparse(shares, to_nodes.cols(), to_nodes.rows());
  motions = to_sparse(free, to_nodes.rows(), count(motion_bodies));
  mass_->compute(to_sparse(masses, count(mesh.points), count(mesh.points)));
  probes = make_probes(*this);
}

Matrix Structure::tractions_of(const Matrix& point_forces) const {
  Matrix tractions(point_forces.rows(), point_forces.cols());
  for (Eigen::Index k = 0; k < point_forces.cols(); ++k) {
    const Matrix forces = Eigen::Map<const Matrix>(point_forces.col(k).data(), 3, count(mesh.points)).transpose();
    Eigen::Map<Matrix>(tractions.col(k).data(), 3, count(mesh.points)) = Matrix(mass_->solve(forces)).transpose();
  }
  return tractions;
}

}  // namespace sgbem::solid
