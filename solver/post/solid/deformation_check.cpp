// Linear elasticity omits the quadratic part q of Green's strain. Its work against the stress stiffens or softens a
// slender body under an axial load. And whatever part of q no displacement can relieve stretches a thin plate. Both are
// measured on the surface, relative to the linear strain there.
#include <Eigen/SparseCholesky>

#include "solver/base/text.h"
#include "solver/post/solid/checks.h"

namespace sgbem::solid {
namespace {

/// The largest rotation over the allowed error. A rotation theta changes a displacement by theta / 2 of itself.
constexpr double rotation_per_error = 2.5;

/// The mean square of a bending strain over the thickness, relative to that on the surface.
constexpr double bending_share = 1.0 / 3;

/// The stiffness that keeps the membrane regular across its surface, relative to its own.
constexpr double membrane_regularisation = 1e-9;

/// The strains at a quadrature point.
struct StrainPoint {
  Location place;
  double weight;
  Tensor linear, quadratic;
};

double inner(const Tensor& a, const Tensor& b) { return ((a + b).squared_norm() - (a - b).squared_norm()) / 4; }

/// Returns the integral of the square of what is left of q after the best admissible displacement.
double unrelieved_square(const Structure& structure, int body, const std::vector<StrainPoint>& points) {
  const Mesh& mesh = structure.mesh;
  Entries entries;
  Vector strains(6 * count(points));
  for (int p = 0; p < count(points); ++p) {
    const Mesh::Element& element = mesh.elements[points[p].place.element];
    const std::array<Vec3, 2> duals = dual_basis(element.shape.tangents(points[p].place.at));
    const Vec3 normal = unit(cross(duals[0], duals[1]));
    const auto [by_s, by_t] = shape_derivatives(points[p].place.at);
    const auto scale = [&](int c) { return std::sqrt((c < 3 ? 1 : 2) * points[p].weight); };
    for (int c = 0; c < 6; ++c) strains[6 * p + c] = scale(c) * points[p].quadratic.components[c];
    for (int k = 0; k < 18; ++k) {
      const Tensor unit_strain =
          Tensor::dyad(tangential(Vec3::axis(k % 3), normal), by_s[k / 3] * duals[0] + by_t[k / 3] * duals[1]);
      for (int c = 0; c < 6; ++c)
        entries.push_back({6 * p + c, 3 * (element.nodes[k / 3] - mesh.bodies[body].first_node) + k % 3,
                           scale(c) * unit_strain.components[c]});
    }
  }
  const Sparse gradient = to_sparse(entries, strains.size(), 3 * mesh.bodies[body].nodes) * structure.bases[body];
  Eigen::SimplicialLDLT<Sparse> membrane;
  membrane.setShift(membrane_regularisation).compute(gradient.transpose() * gradient);
  return (strains - gradient * membrane.solve(gradient.transpose() * strains)).squaredNorm();
}

class DeformationCheck {
 public:
  DeformationCheck(const SolutionHistory& solution, const Snapshot& snapshot, int body,
                   const std::vector<bool>& is_exempt)
      : solution_(solution), mesh_(solution.mesh), snapshot_(snapshot), body_(body) {
    const Vector& displacement = snapshot.actual().displacement;
    Vec3 mean_rotation;
    for (const int e : mesh_.elements_of(body)) {
      const Mesh::Element& element = mesh_.elements[e];
      const Vec3 rotation = surface_rotation(element.shape, on_element(displacement, element.nodes), reference_centre);
      mean_rotation += element.area / mesh_.bodies[body].area * rotation;
      const auto is_indented = [&](int k) {
        return is_exempt[element.nodes[k]] || snapshot.contact[element.points[k]].pressure != 0;
      };
      if (solution.model.rigid(body) || std::ranges::none_of(index_range(6), is_indented))
        rotation_ = std::max(rotation_, {norm(rotation), e});
    }
    rotation_ = std::max(rotation_, {norm(mean_rotation), mesh_.bodies[body].first_element});
    for (const int e : solution.model.rigid(body) ? std::vector<int>() : mesh_.elements_of(body)) {
      const Mesh::Element& element = mesh_.elements[e];
      for (const auto& [at, weight] : triangle_rule(2))
        add_point({e, at}, 2 * weight * element.area, on_element(displacement, element.nodes), mean_rotation,
                  is_exempt);
    }
  }

  void report(Findings& findings) const {
    const Model& model = solution_.model;
    const double allowed = allowed_model_error(model.setup);
    const std::string when = " at t = " + to_text(snapshot_.step.time);
    const std::string remedy =
        " Solids are solved for small motion only. Check the units and the supports, or lower the load.";
    findings.add("rotation", rotation_.first / (rotation_per_error * allowed), [&] {
      return model.body_name(body_) + " turns or bends too far: it rotates by " + two_digits(rotation_.first) +
             " radians at " + point_text(mesh_.elements[rotation_.second].centre()) + when + "." + remedy;
    });
    // A strain that is only the round-off of a rigid motion has no meaning.
    if (linear_square_ <= mesh_.bodies[body_].area * std::pow(1e-6 * rotation_.first + 1e-12, 2)) return;
    findings.add("strain", cubes_ / squares_ / allowed, [&] {
      return "The mean strain of " + model.body_name(body_) + " is not small: " + percent(cubes_ / squares_) + when +
             "." + remedy;
    });
    const double scale = bending_share * linear_square_;
    double stiffening = std::abs(coupling_) / scale;
    if (2 * quadratic_square_ > allowed * scale)
      stiffening = std::max(stiffening, 2 * unrelieved_square(solution_.interface.structure, body_, points_) / scale);
    findings.add(
        "stiffening",
        rotation_.first > rotation_per_error * allowed || cubes_ > allowed * squares_ ? 0 : stiffening / allowed, [&] {
          return model.body_name(body_) + " turns or bends too far: its deflection" + when +
                 " would change its stiffness by about " + percent(stiffening) +
                 ", as in a stretched plate or a loaded column." + remedy;
        });
  }

 private:
  void add_point(const Location& place, double weight, const Triangle& displacement, Vec3 mean_rotation,
                 const std::vector<bool>& is_exempt) {
    const Mesh::Element& element = mesh_.elements[place.element];
    const std::array<Vec3, 2> tangents = element.shape.tangents(place.at);
    const std::array<Vec3, 2> duals = dual_basis(tangents);
    const Tensor plane = Tensor::identity().in_plane(unit(cross(duals[0], duals[1])));
    const double expansion = snapshot_.actual().volume_loads[body_][expansion_intensity];
    StrainPoint point{place, weight, surface_strain(element.shape, displacement, place.at) - expansion * plane};
    std::array<Vec3, 2> slopes = displacement.tangents(place.at);
    for (const int i : {0, 1}) slopes[i] += -cross(mean_rotation, tangents[i]) - expansion * tangents[i];
    for (int k = 0; k < 4; ++k)
      point.quadratic += dot(slopes[k / 2], slopes[k % 2]) / 2 * Tensor::dyad(duals[k / 2], duals[k % 2]);
    const double square = point.linear.squared_norm();
    linear_square_ += weight * square;
    if (std::ranges::any_of(element.nodes, [&](int node) { return is_exempt[node]; })) {
      point.quadratic = {};
    } else {
      squares_ += weight * element.size() * square;
      cubes_ += weight * element.size() * square * std::sqrt(square);
    }
    quadratic_square_ += weight * point.quadratic.squared_norm();
    coupling_ += weight * inner(point.linear, point.quadratic);
    points_.push_back(point);
  }

  const SolutionHistory& solution_;
  const Mesh& mesh_;
  const Snapshot& snapshot_;
  int body_;
  std::pair<double, int> rotation_{0, 0};  ///< the largest, and its element
  std::vector<StrainPoint> points_;
  double squares_ = 0,
         cubes_ = 0;  ///< the integrals of powers of the linear strain, over a layer as deep as the elements
  double linear_square_ = 0, quadratic_square_ = 0, coupling_ = 0;
};

}  // namespace

void check_deformation(const SolutionHistory& solution, const Snapshot& snapshot, const std::vector<bool>& is_exempt,
                       Findings& findings) {
  for (int body = 0; body < count(solution.mesh.bodies); ++body)
    DeformationCheck(solution, snapshot, body, is_exempt).report(findings);
}

}  // namespace sgbem::solid
