#include "solver/post/checks/finite_strain.h"

#include "solver/bem/interior/interior.h"
#include "solver/bem/interior/points.h"
#include "solver/post/checks/findings.h"

namespace sgbem {
namespace {

/// Returns the strain at an element: the largest of its extension, its hoop strain, and its traction over 2 G.
double surface_strain(const Model& model, const StepFields& fields, int column, int e) {
  const Mesh::Element& element = model.mesh.elements[e];
  if (model.mesh.is_on_axis(e)) return 0;
  const Vec2 first = vector_at(fields.displacement, element.nodes[0], column);
  const Vec2 last = vector_at(fields.displacement, element.nodes[1], column);
  const double hoop = model.mesh.revolved ? pi * (first.x + last.x) / model.mesh.circumference(e, 0.5) : 0;
  return std::max(
      {std::abs(dot(element.tangent, last - first)) / element.length, std::abs(hoop),
       norm(vector_at(fields.all_tractions, e, column)) / (2 * model.materials[element.body].shear_modulus)});
}

/// Returns the 3-norm of the strain on a body's surface, by which the steps are compared.
double strain_norm(const Model& model, const StepFields& fields, int column, int body) {
  const Mesh::Body& range = model.mesh.bodies[body];
  double sum = 0;
  for (int e = range.first_element; e < range.first_element + range.elements; ++e) {
    const double strain = surface_strain(model, fields, column, e);
    sum += model.mesh.area(e) * strain * strain * strain;
  }
  return std::cbrt(sum);
}

/// Whether the weighted strain could exceed the limit, judging by the surface alone. By Saint-Venant's principle, a
/// stretch of the surface whose strain exceeds the limit strains the body no deeper than the stretch is long.
bool may_exceed(const SolutionHistory& solution, const StepFields& fields, int column, int body, double limit) {
  const Model& model = solution.model;
  const Mesh& mesh = model.mesh;
  const Mesh::Body& range = mesh.bodies[body];
  const auto strain = [&](int e) { return surface_strain(model, fields, column, e); };
  double sum = 0;
  for (int first = range.first_element, end = 0; first < range.first_element + range.elements; first = end + 1) {
    double length = 0;
    for (end = first; end < range.first_element + range.elements && strain(end) > limit; ++end)
      length += mesh.elements[end].length;
    for (int e = first; e < end; ++e)
      sum += mesh.area(e) * std::min(length, solution.far_sides[e].thickness) * std::pow(strain(e), 3);
  }
  const auto own = Eigen::seqN(2 * range.first_node, 2 * range.nodes);
  const double twice_energy = fields.nodal_forces(own, column).dot(fields.displacement(own, column));
  return sum > 0 && model.materials[body].young() * sum > limit * twice_energy;
}

/// A disc around an indenting corner, within which its own force strains the body beyond the limit.
struct TipRegion {
  Vec2 centre;
  double radius = 0;
};

std::vector<TipRegion> tip_regions(const SolutionHistory& solution, int step, int body, double limit) {
  const Mesh& mesh = solution.model.mesh;
  const Contacts contacts = solution.contacts(step);
  std::vector<TipRegion> regions;
  for (const Zones::Zone& zone : contacts.closed_zones()) {
    if (zone.slope <= limit) continue;
    const ContactNode& node = contacts.nodes()[zone.highest];
    const double radius = zone.line_force * solution.model.materials[body].compliance() / limit;
    if (mesh.nodes[node.node].body == body) regions.push_back({mesh.nodes[node.node].position, radius});
    if (mesh.elements[node.opposite].body == body)
      regions.push_back(
          {mesh.origin + mesh.on_chord(node.opposite, 0.5), radius + mesh.elements[node.opposite].length});
  }
  return regions;
}

/// Triangles that fill a body, with the displacements of their corners.
struct DisplacedTriangles {
  DisplacedTriangles(const Model& model, const StepFields& fields, int column, int body) {
    const Mesh::Body& range = model.mesh.bodies[body];
    Shape shape = shape_of(model.mesh, body);
    Interior::Boundary boundary{.tractions = std::vector<Vec2>(range.elements)};
    for (int i = 0; i < range.nodes; ++i) {
      shape.points[i] = model.mesh.nodes[range.first_node + i].position;
      boundary.displacement.push_back(vector_at(fields.displacement, range.first_node + i, column));
    }
    if (shape.axis) shape.axis = 0;
    boundary.fictitious = boundary.displacement;
    if (fields.intensities.size() > 0)
      boundary.load = boundary.fictitious_load = BodyLoads::of_body(fields.intensities.col(column), body);

    const Shape outline = with_axis_points(shape);
    const std::vector<Vec2> inner = interior_points(shape);
    points = outline.points;
    points.insert(points.end(), inner.begin(), inner.end());
    const Interior interior(shape, model.materials[body], model.setup.plane_model,
                            {points.begin() + shape.size(), points.end()});
    displacement = interior.evaluate(boundary).displacement;
    Triangulation mesh = triangulate(outline, inner);
    for (const auto& [from, xi] : mesh.steiner_points) {
      points.push_back(lerp(points[from], points[outline.next[from]], xi));
      displacement.push_back(lerp(displacement[from], displacement[outline.next[from]], xi));
    }
    triangles = std::move(mesh.triangles);
  }

  std::vector<Vec2> points, displacement;
  std::vector<std::array<int, 3>> triangles;
};

/// Returns the integral of |strain|^2 times the largest principal strain, over that of |strain|^2. The first leaves out
/// the `tips`. Since those could cover all of the body, the result is at least the root mean square of that strain.
double weighted_strain(const Mesh& mesh, const DisplacedTriangles& body, const std::vector<TipRegion>& tips) {
  double volume = 0;
  double squares = 0;
  double energy = 0;
  double weighted = 0;
  for (const auto& [a, b, c] : body.triangles) {
    const std::array edges{body.points[b] - body.points[a], body.points[c] - body.points[a]};
    const std::array changes{body.displacement[b] - body.displacement[a], body.displacement[c] - body.displacement[a]};
    const double twice_area = cross(edges[0], edges[1]);
    // Three nodes of a smooth edge span a flat triangle, whose gradient across it is meaningless. Its energy is
    // negligible if the sine of its largest angle is below the error that matters here.
    std::array lengths{norm(edges[0]), norm(edges[1]), norm(edges[1] - edges[0])};
    std::ranges::sort(lengths);
    if (std::abs(twice_area) <= warning_tolerance * lengths[0] * lengths[1]) continue;
    const Vec2 by_x = (edges[1].y * changes[0] - edges[0].y * changes[1]) / twice_area;
    const Vec2 by_y = (edges[0].x * changes[1] - edges[1].x * changes[0]) / twice_area;
    const Vec2 centre = body.points[a] + (edges[0] + edges[1]) / 3;
    const double hoop = mesh.revolved ? (body.displacement[a].x + (changes[0].x + changes[1].x) / 3) / centre.x : 0;
    const double mean = (by_x.x + by_y.y) / 2;
    const double radius = std::hypot(by_x.x - by_y.y, by_x.y + by_y.x) / 2;  // of Mohr's circle
    const double principal = std::max(std::abs(mean) + radius, std::abs(hoop));
    const double own_volume = std::abs(twice_area) * (mesh.revolved ? centre.x : 1);  // up to a common factor
    const double own_energy = own_volume * (2 * mean * mean + 2 * radius * radius + hoop * hoop);
    volume += own_volume;
    squares += own_volume * principal * principal;
    energy += own_energy;
    if (std::ranges::none_of(tips, [&](const TipRegion& tip) { return norm(centre - tip.centre) < tip.radius; }))
      weighted += own_energy * principal;
  }
  return energy > 0 ? std::max(weighted / energy, std::sqrt(squares / volume)) : 0;
}

}  // namespace

std::vector<LargeStrain> find_large_strains(const SolutionHistory& solution, const std::vector<int>& steps,
                                            double limit) {
  const Model& model = solution.model;
  const StepFields fields = solution.fields(steps, true);
  std::vector<LargeStrain> found;
  for (int body = 0; body < count(model.mesh.bodies); ++body) {
    if (model.rigid(body)) continue;
    std::pair<double, int> worst;
    for (int k = 0; k < count(steps); ++k) worst = std::max(worst, {strain_norm(model, fields, k, body), k});
    const int column = worst.second;
    if (!may_exceed(solution, fields, column, body, limit)) continue;
    const double strain = weighted_strain(model.mesh, DisplacedTriangles(model, fields, column, body),
                                          tip_regions(solution, steps[column], body, limit));
    if (strain <= limit) continue;
    const std::vector<int> earlier = index_range(steps[column]);
    const auto first = std::partition_point(earlier.begin(), earlier.end(), [&](int step) {
      return strain * strain_norm(model, solution.fields({step}, true), 0, body) <= limit * worst.first;
    });
    found.push_back({body, strain, steps[column], static_cast<int>(first - earlier.begin())});
  }
  return found;
}

}  // namespace sgbem
