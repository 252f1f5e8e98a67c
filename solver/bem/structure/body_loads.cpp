#include "solver/bem/structure/body_loads.h"

#include "solver/base/gauss.h"
#include "solver/bem/particular.h"
#include "solver/geometry/outline/bulk.h"

namespace sgbem {
namespace {

/// Forces count from this fraction of those that would suppress an expansion.
constexpr double least_of_expansion = 1e-7;

/// Gauss's rule of this order is exact for all the polynomials here.
constexpr int order = 4;

using Square = Eigen::Matrix<double, levels_per_body, levels_per_body>;
using Columns = Eigen::Matrix<double, 2, levels_per_body>;

/// A vector for each unit level.
template <typename Function>
Columns by_levels(const Function& function) {
  Columns columns;
  for (int level = 0; level < levels_per_body; ++level) {
    const Vec2 value = function(BodyLoads::of_body(Square::Identity().col(level), 0));
    columns.col(level) << value.x, value.y;
  }
  return columns;
}

/// The integrals of one body's particular solutions.
class Integrals {
 public:
  Integrals(const Model& model, int body, const Shape& shape)
      : displacements(2 * shape.size(), levels_per_body),
        tractions(Matrix::Zero(displacements.rows(), levels_per_body)),
        nodal_forces(tractions),
        slivers(tractions),
        shape_(shape),
        particular_(shape, model.materials[body], model.setup.plane_model, -model.mesh.origin),
        centre_(shape.centre()) {
    for (int e = 0; e < shape.size(); ++e) {
      at(displacements, e) = displacement_at(shape.points[e]);
      add_triangle(e);
      if (shape.is_on_axis(e)) continue;
      add_element(e);
      add_sliver(model.mesh, model.mesh.bodies[body].first_element + e, e);
    }
  }

  Matrix displacements, tractions, nodal_forces;
  Matrix slivers;                ///< nodal forces for the material between the chords and the curves
  Square work = Square::Zero();  ///< of the force per volume on u_p, less that of t_p

 private:
  static Eigen::Block<Matrix, 2> at(Matrix& matrix, Eigen::Index item) { return matrix.middleRows<2>(2 * item); }

  Columns displacement_at(Vec2 point) const {
    return by_levels([&](const BodyLoad& load) { return particular_.displacement(load, point); });
  }
  Columns force_at(Vec2 point) const {
    return by_levels([&](const BodyLoad& load) { return particular_.force(load, point); });
  }

  void add_element(int e) {
    const Vec2 normal = -left(unit(shape_.along(e)));
    for (const auto [xi, weight] : gauss_rule(order)) {
      const Vec2 point = shape_.points[e] + xi * shape_.along(e);
      const Columns force =
          weight * norm(shape_.along(e)) * shape_.circumference(point) *
          by_levels([&](const BodyLoad& load) { return particular_.stress(load, point).traction(normal); });
      at(tractions, e) += force / shape_.area(e);
      at(nodal_forces, e) += (1 - xi) * force;
      at(nodal_forces, shape_.next[e]) += xi * force;
      work -= force.transpose() * displacement_at(point);
    }
  }

  /// From the centre to an element. Their signed areas add up to any polygon.
  void add_triangle(int e) {
    const Vec2 arm = shape_.points[e] - centre_;
    for (const GaussPoint out : gauss_rule(order)) {
      for (const GaussPoint along : gauss_rule(order)) {
        const Vec2 point = centre_ + out.xi * (arm + along.xi * shape_.along(e));
        work += out.xi * out.weight * along.weight * cross(arm, shape_.along(e)) * shape_.circumference(point) *
                force_at(point).transpose() * displacement_at(point);
      }
    }
  }

  /// With a couple that puts its force where it truly acts, so that weight does not turn a disc.
  void add_sliver(const Mesh& mesh, int element, int e) {
    const Bulk sliver = sliver_of(mesh, element);
    const Columns force = sliver.volume(mesh) * force_at(sliver.centroid);
    const Vec2 lever = (sliver.centroid - mesh.on_chord(element, 0.5)) / mesh.elements[element].length;
    const Vec2 normal = mesh.elements[element].normal;
    const Columns couple = Eigen::Vector2d(normal.x, normal.y) * (lever.x * force.row(1) - lever.y * force.row(0));
    at(slivers, e) += force / 2 + couple;
    at(slivers, shape_.next[e]) += force / 2 - couple;
  }

  const Shape& shape_;
  Particular particular_;
  Vec2 centre_;
};

void add_block(Entries& entries, int first_item, int body, const Matrix& block) {
  for (int level = 0; level < block.cols(); ++level) {
    for (int i = 0; i < block.rows(); ++i)
      entries.push_back({2 * first_item + i, levels_per_body * body + level, block(i, level)});
  }
}

}  // namespace

BodyLoads::BodyLoads(const Structure& structure, const std::vector<std::shared_ptr<const ElasticBody>>& bodies) {
  const Model& model = structure.model;
  const Eigen::Index levels = structure.loads.levels.rows();
  held_work = Matrix::Zero(levels, levels);
  expanding_ = Vector::NullaryExpr(levels, [](Eigen::Index level) { return is_expansion(level) ? 1 : 0; });
  locked_ = least_forces_ = Vector::Zero(levels);
  Entries of_forces, of_resultants, of_displacements, of_tractions;
  for (int body = 0; body < levels / levels_per_body; ++body) {
    if (!bodies[body]) continue;
    const Mesh::Body& range = model.mesh.bodies[body];
    const Integrals own(model, body, bodies[body]->input().shape);
    const Matrix elastic = bodies[body]->forces_for(own.displacements);
    add_block(of_forces, range.first_node, body, elastic - own.nodal_forces + own.slivers);
    add_block(of_resultants, range.first_node, body, own.slivers - own.nodal_forces);
    add_block(of_displacements, range.first_node, body, own.displacements);
    add_block(of_tractions, range.first_element, body, own.tractions);

    constexpr int last = levels_per_body - 1;
    const int first = levels_per_body * body;
    const Square work = own.work + (2 * own.nodal_forces - elastic).transpose() * own.displacements;
    held_work.block<last, last>(first, first) = (work + work.transpose()).topLeftCorner<last, last>() / 2;
    if (model.setup.plane_model == PlaneModel::strain)
      locked_[first + last] = model.materials[body].young() * bulk_of(model.mesh, body).area;
    held_work(first + last, first + last) = elastic.col(last).dot(own.displacements.col(last)) + locked_[first + last];
    least_forces_[first + last] = least_of_expansion * elastic.col(last).cwiseAbs().sum();
  }
  forces = to_sparse(of_forces, structure.nodal_size(), levels);
  resultants = to_sparse(of_resultants, structure.nodal_size(), levels);
  displacements = to_sparse(of_displacements, structure.nodal_size(), levels);
  tractions = to_sparse(of_tractions, Eigen::Index{2} * count(model.mesh.elements), levels);
}

BodyLoad BodyLoads::of_body(const Eigen::Ref<const Vector>& levels, int body) {
  if (levels.size() == 0) return {};
  const auto own = levels.segment<levels_per_body>(Eigen::Index{levels_per_body} * body);
  return {{own[0], own[1]}, own[2], own[3]};
}

Vector BodyLoads::conjugates(const Vector& displacement, const Vector& levels) const {
  return (1 - 2 * expanding_.array()).matrix().cwiseProduct(forces.transpose() * displacement) + held_work * levels;
}

double BodyLoads::further_energy(const Vector& displacement, const Vector& levels) const {
  return levels.dot(held_work * levels) - 2 * displacement.dot(forces * expanding_.cwiseProduct(levels));
}

Matrix BodyLoads::less_expansion(Matrix displacement, const Matrix& levels) const {
  if (levels.size() > 0) displacement -= displacements * (expanding_.asDiagonal() * levels);
  return displacement;
}

}  // namespace sgbem
