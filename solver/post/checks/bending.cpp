#include "solver/post/checks/bending.h"

#include <set>

#include "solver/bem/structure/bodies.h"
#include "solver/geometry/box_tree.h"

namespace sgbem {
namespace {

/// Elements of the length h make a wall of the thickness t too stiff by at least this times (h / t)^3.
constexpr double locking = 0.04;

/// The lever arm of the rotations along both faces, as a fraction of the body's size, that gives about half of a
/// cantilever's deflection. Shorter spans deflect less.
constexpr double lever_fraction = 1.0 / 6;

/// The minimum cosine (20 degrees) between the two faces of a wall. A blunter wedge does not bend like a beam.
constexpr double min_wall_cosine = 0.94;

/// The material beside a hole is held at both ends, and is a wall only if it is this many times as long as thick.
constexpr double slender_ligament = 5;

/// The smaller of two values of one sign, or else 0.
double agreed(double a, double b) { return a * b <= 0 ? 0 : (std::abs(a) < std::abs(b) ? a : b); }

double change_of_curvature(const Mesh& mesh, const Eigen::Ref<const Vector>& displacement, int e) {
  const auto rotation = [&](int element) {
    const Mesh::Element& own = mesh.elements[element];
    return cross(own.tangent, vector_at(displacement, own.nodes[1]) - vector_at(displacement, own.nodes[0])) /
           own.length;
  };
  std::optional<double> found;
  for (const int node : mesh.elements[e].nodes) {
    const Mesh::Node& at = mesh.nodes[node];
    if (at.corner) continue;
    const double own = 2 * (rotation(at.after) - rotation(at.before)) /
                       (mesh.elements[at.after].length + mesh.elements[at.before].length);
    found = agreed(found.value_or(own), own);
  }
  return found.value_or(0);
}

/// By a body's elements, whether each is a face of a wall.
std::vector<bool> walls_of(const Mesh& mesh, const std::vector<FarSide>& far_sides, const Mesh::Body& range) {
  std::vector<bool> walls(range.elements);
  std::vector<int> loops(range.elements);
  for (int k = 0, e = range.first_element; k < range.elements; ++k, ++e) {
    walls[k] = is_wall(mesh, far_sides, e);
    loops[k] = k > 0 && mesh.neighbour(e - 1, 1) == e ? loops[k - 1] : k;
  }
  for (int first = 0, end = 0; first < range.elements; first = std::max(end, first + 1)) {
    double slenderness = 0;
    bool is_ligament = true;
    for (end = first; end < range.elements && walls[end] && loops[end] == loops[first]; ++end) {
      const auto [opposite, thickness] = far_sides[range.first_element + end];
      slenderness += mesh.elements[range.first_element + end].length / thickness;
      is_ligament &= loops[opposite - range.first_element] != loops[end];
    }
    if (is_ligament && slenderness < slender_ligament) std::fill(walls.begin() + first, walls.begin() + end, false);
  }
  return walls;
}

}  // namespace

bool is_wall(const Mesh& mesh, const std::vector<FarSide>& far_sides, int element) {
  const int opposite = far_sides[element].element;
  return opposite >= 0 && dot(mesh.elements[element].normal, mesh.elements[opposite].normal) <= -min_wall_cosine;
}

std::vector<bool> unloaded_walls(const Mesh& mesh, const std::vector<FarSide>& far_sides, int body,
                                 const Eigen::Ref<const Vector>& nodal_forces) {
  const Mesh::Body& range = mesh.bodies[body];
  const auto is_loaded = [&](int e) {
    return mesh.is_on_axis(e) || norm(vector_at(nodal_forces, mesh.elements[e].nodes[0])) > 0;
  };
  std::vector<bool> walls(range.elements);
  for (int first = range.first_element; first < range.first_element + range.elements; ++first) {
    if (!is_loaded(first)) continue;
    // The free stretch of the outline that follows a loaded node.
    std::set<int> stretch;
    Box box;
    for (int e = mesh.neighbour(first, 1); e >= 0 && !is_loaded(e); e = mesh.neighbour(e, 1)) {
      stretch.insert(e);
      box.add(mesh.end(e, 0));
    }
    const auto is_across = [&](int e) { return stretch.contains(far_sides[e].element); };
    if (std::ranges::none_of(stretch, is_across)) continue;
    // A loaded hole may lie beyond the wall.
    const auto is_within = [&](int e) {
      return is_loaded(e) && box.meets(segment_box(mesh.end(e, 0), mesh.end(e, 0)), -mesh.tolerance);
    };
    if (std::ranges::any_of(index_range(range.elements, range.first_element), is_within)) continue;
    for (const int e : stretch) walls[e - range.first_element] = is_across(e);
  }
  return walls;
}

Bending::Bending(const Model& model, const std::vector<FarSide>& far_sides, int body,
                 const Eigen::Ref<const Vector>& displacement, const Vector& contact_tractions, double scale) {
  const Mesh& mesh = model.mesh;
  const Mesh::Body& range = mesh.bodies[body];
  errors = Vector::Zero(range.elements);
  if (model.rigid(body) || scale <= 0) return;
  Box box;
  Vector curvatures(range.elements);
  for (int k = 0, e = range.first_element; k < range.elements; ++k, ++e) {
    box.add(mesh.end(e, 0));
    curvatures[k] =
        contact_tractions.segment<2>(Eigen::Index{2} * e).isZero(0) ? change_of_curvature(mesh, displacement, e) : 0;
  }
  const std::vector<bool> walls = walls_of(mesh, far_sides, range);
  double deflection = 0;
  for (int k = 0, e = range.first_element; k < range.elements; ++k, ++e) {
    if (!walls[k]) continue;
    const auto [opposite, thickness] = far_sides[e];
    // A rotation in a wall that tapers moves only what lies between it and the tip.
    const double taper = std::abs(cross(mesh.elements[e].normal, mesh.elements[opposite].normal));
    const double arm = std::min(box.diagonal(), thickness / taper);
    const double length = mesh.elements[e].length;
    const double rotation = length * std::abs(agreed(curvatures[k], -curvatures[opposite - range.first_element]));
    const double cube = std::pow(length / thickness, 3);
    deflection += arm * rotation;
    errors[k] = locking * cube * arm * rotation;
    energy += mesh.area(e) * length * rotation * rotation / (48 * cube * model.materials[body].compliance());
  }
  if (deflection == 0) return;
  deflection_ratio = std::min(1.0, lever_fraction * deflection / scale);
  errors *= deflection_ratio / deflection;
}

}  // namespace sgbem
