#include "solver/interior/interior.h"

#include "solver/bem/operators.h"
#include "solver/bem/particular.h"
#include "solver/core/memory.h"
#include "solver/interior/somigliana.h"

namespace sgbem {

struct Interior::Data {
  Shape shape;
  Material material;
  PlaneModel plane;
  std::vector<Vec2> points;
  Particular particular;
  Matrix factor;  ///< of V
  Matrix double_layer;
  std::unique_ptr<Somigliana> identities;

  /// What a body load's particular solution leaves of a displacement, with its forces by V f = B u.
  Somigliana::Sources sources(const std::vector<Vec2>& displacement, const BodyLoad& load) const {
    Vector left_over(2 * shape.size());
    for (Eigen::Index i = 0; i < shape.size(); ++i) {
      const Vec2 own = displacement[i] - particular.displacement(load, shape.points[i]);
      left_over.segment<2>(2 * i) << own.x, own.y;
    }
    Matrix forces = double_layer * left_over;
    solve_lower(factor, forces);
    solve_upper(factor, forces);
    return {left_over, forces};
  }

  /// At one end of an element, from its traction and the strain along it.
  Stress surface_stress(const Boundary& boundary, int e, int node) const {
    const BodyLoad expansion{.expansion = boundary.fictitious_load.expansion};
    const auto strained = [&](int i) {
      return boundary.fictitious[i] - particular.displacement(expansion, shape.points[i]);
    };
    const Vec2 tangent = unit(shape.along(e));
    // On the axis, the hoop strain is that of the element beside it.
    const int off_axis = shape.girth(shape.points[node]) > 0 ? node : e + shape.next[e] - node;
    const double hoop = shape.axis ? 2 * pi * strained(off_axis).x / shape.girth(shape.points[off_axis]) : 0;
    const double across = -dot(boundary.tractions[e], left(tangent));
    const double along = material.surface_stress(
        dot(strained(shape.next[e]) - strained(e), tangent) / norm(shape.along(e)), across, hoop);
    const double normal =
        plane == PlaneModel::stress ? 0 : material.young() * hoop + material.poisson * (along + across);
    const Stress own{along, across, normal, -dot(boundary.tractions[e], tangent)};
    return own.turned({{}, {}, std::atan2(tangent.y, tangent.x)}) + particular.stress(expansion, {});
  }

  /// Interpolated between the middles of each node's elements.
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
      if (shape.girth(shape.points[i]) == 0) stress[i].xy = 0;  // in the mean with the mirror image
    }
    return stress;
  }
};

Interior::Interior(const Shape& shape, const Material& material, PlaneModel plane,
                   const std::vector<Vec2>& inner_points) {
  const int n = shape.size();
  require_memory(192.0 * n * n + std::min(192.0 * n * count(inner_points), most_kept_bytes),
                 "The interior of a body of " + std::to_string(n) + " elements", "Use fewer elements.");
  const BlasThreads threads(Eigen::Index{2} * n);
  const Workspace::Series series;
  Operators operators(shape, material);
  operators.factor_single_layer();
  data_ = std::make_shared<const Data>(
      Data{shape, material, plane, inner_points, Particular(shape, material, plane, {}),
           operators.single_layer().triangularView<Eigen::Lower>(), operators.double_layer(),
           shape.axis ? ring_identities(shape, material, inner_points)
                      : plane_identities(shape, material, plane, inner_points)});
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

}  // namespace sgbem
