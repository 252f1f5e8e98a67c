#include "solver/bem/interior/interior.h"

#include "solver/base/memory.h"
#include "solver/bem/compressed_system.h"
#include "solver/bem/interior/somigliana.h"
#include "solver/bem/operators.h"
#include "solver/bem/particular_solution.h"
#include "solver/bem/structure/stiffness.h"

namespace sgbem {
namespace {

/// A function that solves the boundary integral equation for the force on each element, given the nodal displacements.
using ForcesOf = std::function<Vector(const Vector&)>;

/// The target error of a compressed body's element forces, relative to those of a deformation of size |u|.
constexpr double force_tolerance = 1e-7;

ForcesOf dense_forces(const Shape& shape, const Material& material) {
  const BlasThreads threads(Eigen::Index{2} * shape.size());
  const Workspace::Series series;
  Operators operators(shape, material);
  operators.factor_single_layer();
  return [factor = Matrix(operators.single_layer().triangularView<Eigen::Lower>()),
          double_layer = Matrix(operators.double_layer())](const Vector& displacement) {
    Vector forces = double_layer * displacement;
    solve_lower(factor, forces);
    solve_upper(factor, forces);
    return forces;
  };
}

ForcesOf compressed_forces(const Shape& shape, const Material& material) {
  std::vector<int> rows;  // all displacement rows, followed by all force rows
  for (const auto row_of : {MixedMatrix::displacement_row, MixedMatrix::force_row}) {
    for (int i = 0; i < shape.size(); ++i) rows.insert(rows.end(), {row_of(i), row_of(i) + 1});
  }
  std::vector<bool> known(rows.size());
  for (int k = 0; k < 2 * shape.size(); ++k) known[rows[k]] = true;
  const auto system =
      std::make_shared<const CompressedSystem>(MixedMatrix(shape, material, std::vector(shape.size(), Vec2{1, 0})),
                                               known, force_tolerance / shape.size(), [](double) {});
  require_nonsingular(system->is_nonsingular());
  return [system, rows, motions = rigid_body_modes(shape),
          modulus = material.shear_modulus](const Vector& displacement) -> Vector {
    Vector values = Vector::Zero(count(rows));
    values.head(displacement.size()) =
        displacement - rigid_body_part(motions, index_range(count(displacement)), displacement);
    system->solve(rows, values);
    return modulus * values.tail(displacement.size());
  };
}

std::unique_ptr<Somigliana> identities_at(const Shape& shape, const Material& material, PlaneModel plane,
                                          const std::vector<Vec2>& points) {
  constexpr int min_clustered_points = 100;  // for fewer, the multipole expansions cost more than they save
  if (shape.axis) return ring_identities(shape, material, points);
  const bool clusters = is_compressed(shape.size(), false) && count(points) >= min_clustered_points;
  return (clusters ? clustered_identities : plane_identities)(shape, material, plane, points);
}

}  // namespace

struct Interior::Data {
  Shape shape;
  Material material;
  PlaneModel plane;
  std::vector<Vec2> points;
  ParticularSolution particular;
  ForcesOf forces_of;
  std::unique_ptr<Somigliana> identities;

  /// Returns a boundary displacement minus the body load's particular solution, with the matching element forces.
  Somigliana::Sources sources(const std::vector<Vec2>& displacement, const BodyLoad& load) const {
    Vector homogeneous(2 * shape.size());
    for (Eigen::Index i = 0; i < shape.size(); ++i) {
      const Vec2 local = displacement[i] - particular.displacement(load, shape.points[i]);
      homogeneous.segment<2>(2 * i) << local.x, local.y;
    }
    return {homogeneous, forces_of(homogeneous)};
  }

  /// Returns the stress at one end node of element e, from the element's traction and tangential strain.
  Stress surface_stress(const Boundary& boundary, int e, int node) const {
    const BodyLoad expansion{.expansion = boundary.fictitious_load.expansion};
    const auto mechanical = [&](int i) {
      return boundary.fictitious[i] - particular.displacement(expansion, shape.points[i]);
    };
    const Vec2 tangent = unit(shape.along(e));
    // On the axis u_r / r is indeterminate, so the hoop strain is taken at the element's other node.
    const int off_axis = shape.circumference(shape.points[node]) > 0 ? node : e + shape.next[e] - node;
    const double hoop = shape.axis ? 2 * pi * mechanical(off_axis).x / shape.circumference(shape.points[off_axis]) : 0;
    const double across = -dot(boundary.tractions[e], left(tangent));
    const double along = material.surface_stress(
        dot(mechanical(shape.next[e]) - mechanical(e), tangent) / norm(shape.along(e)), across, hoop);
    const double normal =
        plane == PlaneModel::stress ? 0 : material.young() * hoop + material.poisson * (along + across);
    const Stress local{along, across, normal, -dot(boundary.tractions[e], tangent)};
    return local.rotated({{}, {}, std::atan2(tangent.y, tangent.x)}) + particular.stress(expansion, {});
  }

  /// Returns the stress at each node, interpolated linearly between the midpoints of its two elements.
  std::vector<Stress> boundary_stress(const Boundary& boundary) const {
    std::vector<Stress> stress(shape.size());
    std::vector<double> weights(shape.size());
    for (int e = 0; e < shape.size(); ++e) {
      if (shape.is_on_axis(e)) continue;
      for (const int node : {e, shape.next[e]}) {
        weights[node] += 1 / norm(shape.along(e));
        stress[node] = stress[node] + 1 / norm(shape.along(e)) * surface_stress(boundary, e, node);
      }
    }
    for (int i = 0; i < shape.size(); ++i) {
      stress[i] = 1 / weights[i] * stress[i];
      if (shape.circumference(shape.points[i]) == 0) stress[i].xy = 0;  // by symmetry about the axis
    }
    return stress;
  }
};

Interior::Interior(const Shape& shape, const Material& material, PlaneModel plane,
                   const std::vector<Vec2>& inner_points) {
  const int n = shape.size();
  const bool compressed = is_compressed(n, shape.axis.has_value());
  require_memory(
      compressed ? compressed_bytes(n) : 192.0 * n * n + std::min(192.0 * n * count(inner_points), max_cached_bytes),
      "The interior of a body of " + std::to_string(n) + " elements", "Use fewer elements.");
  data_ = std::make_shared<const Data>(Data{shape, material, plane, inner_points,
                                            ParticularSolution(shape, material, plane, {}),
                                            (compressed ? compressed_forces : dense_forces)(shape, material),
                                            identities_at(shape, material, plane, inner_points)});
}

Interior::Fields Interior::evaluate(const Boundary& boundary) const {
  const Data& data = *data_;
  const BlasThreads threads(0);
  const Somigliana::Sources actual = data.sources(boundary.displacement, boundary.load);
  const bool is_elastic = boundary.fictitious == boundary.displacement && boundary.fictitious_load == boundary.load;
  const std::vector<Somigliana::Value> values = data.identities->evaluate(
      actual, is_elastic ? actual : data.sources(boundary.fictitious, boundary.fictitious_load));
  Fields fields{boundary.displacement, data.boundary_stress(boundary)};
  for (int p = 0; p < count(values); ++p) {
    fields.displacement.push_back(values[p].displacement + data.particular.displacement(boundary.load, data.points[p]));
    fields.stress.push_back(values[p].stress + data.particular.stress(boundary.fictitious_load, data.points[p]));
  }
  return fields;
}

Interior::StressField Interior::stress_field(const std::vector<Vec2>& fictitious, const BodyLoad& load) const {
  const BlasThreads threads(0);
  return [data = data_, sources = data_->sources(fictitious, load), load](const std::vector<Vec2>* points) {
    const BlasThreads serial(0);
    const auto own = points != nullptr ? identities_at(data->shape, data->material, data->plane, *points) : nullptr;
    std::vector<Stress> stresses;
    for (const Somigliana::Value& value : (own ? own : data->identities)->evaluate(sources, sources))
      stresses.push_back(value.stress + data->particular.stress(load, (own ? *points : data->points)[stresses.size()]));
    return stresses;
  };
}

}  // namespace sgbem
