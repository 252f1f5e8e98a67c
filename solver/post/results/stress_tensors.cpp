#include "solver/post/results/stress_tensors.h"

namespace sgbem {
namespace {

class TensorRecovery {
 public:
  TensorRecovery(const SolutionHistory& solution, const StepFields& fields, const SurfaceStresses& stresses, int column)
      : model_(solution.model),
        mesh_(model_.mesh),
        fields_(fields),
        stresses_(stresses),
        column_(column),
        mechanical_(
            solution.body_loads.without_expansion(fields.displacement.col(column), fields.intensities.col(column))) {}

  Stress at(int node) const {
    const Mesh::Node& own = mesh_.nodes[node];
    if (model_.rigid(own.body)) return {};
    if (mesh_.is_on_axis(own.before) == mesh_.is_on_axis(own.after))
      return own.corner ? at_corner(own) : on_smooth_edge(node, own.normal);
    Stress pole = on_smooth_edge(
        node, mesh_.is_on_axis(own.before) ? mesh_.arc_normal(own.after, 0) : mesh_.arc_normal(own.before, 1));
    pole.xy = 0;  // by symmetry about the axis
    return pole;
  }

 private:
  double out_of_plane(int body, double in_plane_sum, double strain) const {
    const Material& material = model_.materials[body];
    if (model_.setup.plane_model == PlaneModel::stress) return 0;
    const double constrained =
        mesh_.revolved ? 0 : BodyLoads::of_body(fields_.intensities.col(column_), body).expansion;
    return material.young() * (strain - constrained) + material.poisson * in_plane_sum;
  }

  Stress on_smooth_edge(int node, Vec2 normal) const {
    const double along = stresses_.along(node, column_);
    const double across = stresses_.across(node, column_);
    return Stress::on_surface(
        normal, along, across, stresses_.shear(node, column_),
        mesh_.revolved ? stresses_.hoop(node, column_) : out_of_plane(mesh_.nodes[node].body, along + across, 0));
  }

  Stress at_midpoint(int e) const {
    const Mesh::Element& element = mesh_.elements[e];
    const Vec2 first = vector_at(mechanical_, element.nodes[0]);
    const Vec2 last = vector_at(mechanical_, element.nodes[1]);
    const Vec2 traction = vector_at(fields_.all_tractions, e, column_);
    const double hoop = mesh_.revolved ? pi * (first.x + last.x) / mesh_.circumference(e, 0.5) : 0;
    const double across = dot(traction, element.normal);
    const double along = model_.materials[element.body].surface_stress(
        dot(last - first, element.tangent) / element.length, across, hoop);
    return Stress::on_surface(element.normal, along, across, dot(traction, element.tangent),
                              out_of_plane(element.body, along + across, hoop));
  }

  /// Extrapolates along both edges, and weights each by the inverse of its error, which is of the second order.
  Stress at_corner(const Mesh::Node& corner) const {
    Stress sum;
    double weights = 0;
    for (const int way : {0, 1}) {
      const int e = way == 0 ? corner.before : corner.after;
      const int next = mesh_.elements[e].nodes[way];
      const Stress middle = at_midpoint(e);
      const double weight = std::pow(mesh_.elements[corner.before].length / mesh_.elements[e].length, 2);
      sum = sum + weight * (mesh_.nodes[next].corner
                                ? middle
                                : lerp_stress(on_smooth_edge(next, mesh_.nodes[next].normal), middle, 2));
      weights += weight;
    }
    return 1 / weights * sum;
  }

  const Model& model_;
  const Mesh& mesh_;
  const StepFields& fields_;
  const SurfaceStresses& stresses_;
  int column_;
  Matrix mechanical_;  ///< the displacement without the free thermal expansion
};

}  // namespace

std::vector<Stress> boundary_tensors(const SolutionHistory& solution, const StepFields& fields,
                                     const SurfaceStresses& stresses, int column) {
  const TensorRecovery recovery(solution, fields, stresses, column);
  std::vector<Stress> tensors(solution.model.mesh.nodes.size());
  for (int node = 0; node < count(tensors); ++node) tensors[node] = recovery.at(node);
  return tensors;
}

}  // namespace sgbem
