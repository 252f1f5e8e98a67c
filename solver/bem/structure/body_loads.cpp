#include "solver/bem/structure/body_loads.h"

#include "solver/base/gauss.h"
#include "solver/bem/particular_solution.h"
#include "solver/geometry/outline/area_properties.h"

namespace sgbem {
namespace {

/// The minimum force scale, as a fraction of the summed absolute nodal forces that would suppress thermal expansion.
constexpr double min_expansion_force_fraction = 1e-7;
/// The number of Gauss points in each direction. It integrates all polynomials in this file exactly.
constexpr int gauss_order = 4;

using Square = Eigen::Matrix<double, intensities_per_body, intensities_per_body>;
using Columns = Eigen::Matrix<double, 2, intensities_per_body>;

/// Returns the matrix whose column k is `function` of unit body load k: force x, force y, centrifugal or expansion.
template <typename Function>
Columns for_unit_loads(const Function& function) {
  Columns columns;
  for (int intensity = 0; intensity < intensities_per_body; ++intensity) {
    const Vec2 value = function(BodyLoads::of_body(Square::Identity().col(intensity), 0));
    columns.col(intensity) << value.x, value.y;
  }
  return columns;
}

/// The boundary and volume integrals of one body's particular solutions, with a column for each kind of unit body load.
class ParticularIntegrals {
 public:
  ParticularIntegrals(const Model& model, int body, const Shape& shape)
      : displacements(2 * shape.size(), intensities_per_body),
        tractions(Matrix::Zero(displacements.rows(), intensities_per_body)),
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
  Matrix slivers;                ///< the nodal loads of the material between the straight elements and the true curves
  Square work = Square::Zero();  ///< the work of body force minus particular tractions on the particular solution

 private:
  static Eigen::Block<Matrix, 2> at(Matrix& matrix, Eigen::Index item) { return matrix.middleRows<2>(2 * item); }

  Columns displacement_at(Vec2 point) const {
    return for_unit_loads([&](const BodyLoad& load) { return particular_.displacement(load, point); });
  }
  Columns force_at(Vec2 point) const {
    return for_unit_loads([&](const BodyLoad& load) { return particular_.force(load, point); });
  }

  void add_element(int e) {
    const Vec2 normal = -left(unit(shape_.along(e)));
    for (const auto [xi, weight] : gauss_rule(gauss_order)) {
      const Vec2 point = shape_.points[e] + xi * shape_.along(e);
      const Columns force =
          weight * norm(shape_.along(e)) * shape_.circumference(point) *
          for_unit_loads([&](const BodyLoad& load) { return particular_.stress(load, point).traction(normal); });
      at(tractions, e) += force / shape_.area(e);
      at(nodal_forces, e) += (1 - xi) * force;
      at(nodal_forces, shape_.next[e]) += xi * force;
      work -= force.transpose() * displacement_at(point);
    }
  }

  /// Adds the volume work over the triangle from the centre to element e. These signed triangles sum to the polygon.
  void add_triangle(int e) {
    const Vec2 arm = shape_.points[e] - centre_;
    for (const GaussPoint radial : gauss_rule(gauss_order)) {
      for (const GaussPoint along : gauss_rule(gauss_order)) {
        const Vec2 point = centre_ + radial.xi * (arm + along.xi * shape_.along(e));
        work += radial.xi * radial.weight * along.weight * cross(arm, shape_.along(e)) * shape_.circumference(point) *
                force_at(point).transpose() * displacement_at(point);
      }
    }
  }

  /// Adds the load on the sliver between an element and its curve. A couple moves the resultant to the sliver's
  /// centroid, so that self-weight exerts no spurious moment on a disc.
  void add_sliver(const Mesh& mesh, int element, int e) {
    const AreaProperties sliver = circular_segment(mesh, element);
    const Columns force = sliver.volume(mesh) * force_at(sliver.centroid);
    const Vec2 lever = (sliver.centroid - mesh.on_chord(element, 0.5)) / mesh.elements[element].length;
    const Vec2 normal = mesh.elements[element].normal;
    const Columns couple = Eigen::Vector2d(normal.x, normal.y) * (lever.x * force.row(1) - lever.y * force.row(0));
    at(slivers, e) += force / 2 + couple;
    at(slivers, shape_.next[e]) += force / 2 - couple;
  }

  const Shape& shape_;
  ParticularSolution particular_;
  Vec2 centre_;
};

void add_block(Entries& entries, int first_item, int body, const Matrix& block) {
  for (int intensity = 0; intensity < block.cols(); ++intensity) {
    for (int i = 0; i < block.rows(); ++i)
      entries.push_back({2 * first_item + i, intensities_per_body * body + intensity, block(i, intensity)});
  }
}

}  // namespace

BodyLoads::BodyLoads(const Structure& structure, const std::vector<std::shared_ptr<const ElasticBody>>& bodies) {
  const Model& model = structure.model;
  const Eigen::Index intensities = structure.loads.intensities.rows();
  expanding_ = Vector::NullaryExpr(intensities, [](Eigen::Index intensity) { return is_expansion(intensity) ? 1 : 0; });
  zz_stiffness_ = min_force_scales_ = Vector::Zero(intensities);
  Entries force_entries, resultant_entries, displacement_entries, traction_entries, work_entries;
  for (int body = 0; body < intensities / intensities_per_body; ++body) {
    if (!bodies[body]) continue;
    const Mesh::Body& range = model.mesh.bodies[body];
    const ParticularIntegrals integrals(model, body, bodies[body]->input().shape);
    const Matrix elastic = bodies[body]->apply_stiffness(integrals.displacements);
    add_block(force_entries, range.first_node, body, elastic - integrals.nodal_forces + integrals.slivers);
    add_block(resultant_entries, range.first_node, body, integrals.slivers - integrals.nodal_forces);
    add_block(displacement_entries, range.first_node, body, integrals.displacements);
    add_block(traction_entries, range.first_element, body, integrals.tractions);

    constexpr int last = intensities_per_body - 1;  // the index of thermal expansion among a body's four load values
    const int first = intensities_per_body * body;
    const Square work = integrals.work + (2 * integrals.nodal_forces - elastic).transpose() * integrals.displacements;
    for (int i = 0; i < last; ++i) {
      for (int j = 0; j < last; ++j) work_entries.push_back({first + i, first + j, (work(i, j) + work(j, i)) / 2});
    }
    if (model.setup.plane_model == PlaneModel::strain)
      zz_stiffness_[first + last] =
          model.materials[body].young() * area_properties(model.mesh, body).volume(model.mesh);
    work_entries.push_back({first + last, first + last,
                            elastic.col(last).dot(integrals.displacements.col(last)) + zz_stiffness_[first + last]});
    min_force_scales_[first + last] = min_expansion_force_fraction * elastic.col(last).cwiseAbs().sum();
  }
  clamped_work = to_sparse(work_entries, intensities, intensities);
  forces = to_sparse(force_entries, structure.nodal_size(), intensities);
  resultants = to_sparse(resultant_entries, structure.nodal_size(), intensities);
  displacements = to_sparse(displacement_entries, structure.nodal_size(), intensities);
  tractions = to_sparse(traction_entries, Eigen::Index{2} * count(model.mesh.elements), intensities);
}

BodyLoad BodyLoads::of_body(const Eigen::Ref<const Vector>& intensities, int body) {
  if (intensities.size() == 0) return {};
  const auto integrals = intensities.segment<intensities_per_body>(Eigen::Index{intensities_per_body} * body);
  return {{integrals[0], integrals[1]}, integrals[2], integrals[3]};
}

Vector BodyLoads::conjugates(const Vector& displacement, const Vector& intensities) const {
  return (1 - 2 * expanding_.array()).matrix().cwiseProduct(forces.transpose() * displacement) +
         clamped_work * intensities;
}

double BodyLoads::twice_energy_correction(const Vector& displacement, const Vector& intensities) const {
  return intensities.dot(clamped_work * intensities) -
         2 * displacement.dot(forces * expanding_.cwiseProduct(intensities));
}

Matrix BodyLoads::without_expansion(Matrix displacement, const Matrix& intensities) const {
  if (intensities.size() > 0) displacement -= displacements * (expanding_.asDiagonal() * intensities);
  return displacement;
}

}  // namespace sgbem
