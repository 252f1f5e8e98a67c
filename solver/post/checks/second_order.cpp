#include "solver/post/checks/second_order.h"
#include "solver/geometry/outline/area_properties.h"
#include "solver/post/checks/findings.h"

namespace sgbem {
namespace {

/// A loop is cut into about this many segments. That follows a beam's deflection to a fraction of a percent.
constexpr int loop_segments = 48;

/// A body of revolution cannot bend if its outline is shorter than this many mean thicknesses. A square's has 8.
constexpr double min_slenderness = 11;

/// The exact rotation of a vector, less its linear form.
Vec2 nonlinear_part(double angle, Vec2 vector) {
  return (std::cos(angle) - 1) * vector + (std::sin(angle) - angle) * left(vector);
}

}  // namespace

SecondOrder::SecondOrder(const Structure& structure) : structure_(structure), mesh_(structure.model.mesh) {
  for (int body = 0; body < count(mesh_.bodies); ++body) masses_.push_back(nodal_mass(mesh_, body));
  std::vector<bool> seen(mesh_.nodes.size());
  for (int node = 0; node < count(mesh_.nodes); ++node) {
    if (!seen[node] && !structure.model.rigid(mesh_.nodes[node].body)) add_loop(node, seen);
  }
}

void SecondOrder::add_loop(int first_node, std::vector<bool>& seen) {
  Loop ring{mesh_.nodes[first_node].body, {first_node}, {0}, {0}};
  while (!seen[ring.nodes.back()]) {
    seen[ring.nodes.back()] = true;
    const Mesh::Element& element = mesh_.elements[mesh_.nodes[ring.nodes.back()].after];
    ring.nodes.push_back(element.nodes[1]);
    ring.lengths.push_back(ring.lengths.back() + element.length);
  }
  // The dent under a contact would seem to stretch the whole circumference of a body of revolution. Only a rotation
  // that goes through its thickness does.
  const double thickness = mesh_.revolved ? 2 * area_properties(mesh_, ring.body).area / ring.lengths.back() : 0;
  if (ring.lengths.back() < min_slenderness * thickness) return;
  ring.segment_length = std::max(ring.lengths.back() / loop_segments, thickness);
  const int last = count(ring.nodes) - 1;
  for (int k = 1; k < last; ++k) {
    // A chord must not cut across a corner, where it could be far shorter than its piece.
    const double since = ring.lengths[k] - ring.lengths[ring.cuts.back()];
    if (since >= ring.segment_length || std::abs(mesh_.nodes[ring.nodes[k]].turn) > pi / 4) ring.cuts.push_back(k);
  }
  ring.cuts.push_back(last);
  loops_.push_back(std::move(ring));
}

SecondOrder::Body SecondOrder::add_mean_rotation(int body, const std::vector<Vec2>& displacement,
                                                 std::vector<Vec2>& correction) const {
  const Mesh::Body& range = mesh_.bodies[body];
  const NodalMass& mass = masses_[body];
  const Motion mean = mean_motion(mesh_, mass, [&](int node) { return displacement[node]; });
  const Vec2 centre = structure_.model.rigid(body) ? structure_.supports.rigid_body(body).pivot : mass.centre;
  const Vec2 of_x = nonlinear_part(mean.rotation, {1, 0});
  Body result{mean.rotation};
  for (int node = range.first_node; node < range.first_node + range.nodes; ++node) {
    const Vec2 arm = mesh_.nodes[node].place - centre;
    correction[node] = arm.x * of_x + arm.y * left(of_x);
    result.deformation = std::max(result.deformation, norm(displacement[node] - mean.at(mesh_.nodes[node].place)));
  }
  return result;
}

/// Adds what each piece's own rotation leaves out beyond the body's. The sum around the loop need not close, so the
/// rest is spread evenly.
void SecondOrder::add_bending(const Loop& ring, double rotation, const std::vector<Vec2>& displacement,
                              std::vector<Vec2>& correction) const {
  std::vector<Vec2> sums(ring.nodes.size());
  for (int c = 1; c < count(ring.cuts); ++c) {
    const int from = ring.cuts[c - 1];
    const int to = ring.cuts[c];
    const Vec2 chord = mesh_.nodes[ring.nodes[to]].place - mesh_.nodes[ring.nodes[from]].place;
    const double length = ring.lengths[to] - ring.lengths[from];
    const Vec2 change = displacement[ring.nodes[to]] - displacement[ring.nodes[from]] - rotation * left(chord);
    // A short piece before a corner is given the mean of a whole one.
    const double own = cross(chord, change) / (length * std::max(length, ring.segment_length / 2));
    const Vec2 step = nonlinear_part(rotation + own, chord) - nonlinear_part(rotation, chord);
    for (int k = from + 1; k <= to; ++k) sums[k] = sums[from] + (ring.lengths[k] - ring.lengths[from]) / length * step;
  }
  const Vec2 unclosed = sums.back();
  Vec2 mean;
  for (int k = 1; k < count(sums); ++k) {
    sums[k] += -(ring.lengths[k] / ring.lengths.back()) * unclosed;
    mean += (ring.lengths[k] - ring.lengths[k - 1]) / ring.lengths.back() * lerp(sums[k - 1], sums[k], 0.5);
  }
  for (int k = 1; k < count(sums); ++k) correction[ring.nodes[k]] += sums[k] - mean;
}

/// Shifts the body's correction so that it moves the supports as little as can be.
void SecondOrder::fit_to_supports(int body, Correction& correction) const {
  const Mesh::Body& range = mesh_.bodies[body];
  Vec2 row_x;
  Vec2 row_y;
  Vec2 right;
  for (int i = 0; i < range.nodes; ++i) {
    const int node = range.first_node + i;
    for (const Constraint& constraint : structure_.supports.constraints[node]) {
      const Vec2 d = constraint.direction;
      const RigidPiece* grip = structure_.supports.grip_of(constraint);
      if (grip != nullptr && grip->is_free(std::abs(d.x) > std::abs(d.y) ? 0 : 1)) continue;
      const double weight = masses_[body].weights[i];
      row_x += weight * d.x * d;
      row_y += weight * d.y * d;
      right += weight * dot(d, correction.at_supports[node] - correction.displacement[node]) * d;
    }
  }
  const double trace = row_x.x + row_y.y;
  if (trace == 0) return;
  // Parallel supports leave the other direction free, and the shift along it is then zero.
  const double determinant = cross(row_x, row_y);
  const Vec2 shift = determinant > solution_round_off * trace * trace
                         ? Vec2{cross(right, row_y), cross(row_x, right)} / determinant
                         : right / trace;
  for (int i = 0; i < range.nodes; ++i) correction.displacement[range.first_node + i] += shift;
}

/// A ring may shift radially to lessen it. The mean over the surface stands for that over the volume.
std::vector<double> SecondOrder::hoop_energies(const std::vector<Vec2>& displacement,
                                               const std::vector<Vec2>& correction) const {
  std::vector<double> energies(mesh_.bodies.size());
  for (int body = 0; body < count(energies) && mesh_.revolved; ++body) {
    const NodalMass& mass = masses_[body];
    const auto mean = [&](const auto& value) {  // of value / r^2
      double sum = 0;
      for (int i = 0; i < count(mass.nodes); ++i) {
        const int node = mass.nodes[i];
        if (mesh_.circumference(node) > 0) sum += mass.weights[i] * value(node) / mesh_.nodes[node].position.x;
      }
      return sum / (mesh_.origin.x + mass.centre.x);
    };
    const auto is_held = [&](int node) { return structure_.supports.restraints[node].constrains({1, 0}); };
    const double shift = std::ranges::any_of(mass.nodes, is_held)
                             ? 0
                             : mean([&](int node) { return correction[node].x; }) / mean([](int) { return 1.0; });
    energies[body] =
        structure_.model.materials[body].young() * area_properties(mesh_, body).volume(mesh_) * mean([&](int node) {
          return (correction[node].x - shift) * (correction[node].x - shift + 1.5 * displacement[node].x);
        });
  }
  return energies;
}

SecondOrder::Correction SecondOrder::operator()(const std::vector<Vec2>& displacement) const {
  Correction result{std::vector<Vec2>(displacement.size()), std::vector<Vec2>(displacement.size())};
  for (const RigidPiece& piece : structure_.supports.pieces) {
    if (!piece.is_grip()) continue;
    const double rotation = mean_motion(mesh_, piece.mass, [&](int node) { return displacement[node]; }).rotation;
    for (const int node : piece.mass.nodes)
      result.at_supports[node] = nonlinear_part(rotation, mesh_.nodes[node].place - piece.pivot);
  }
  for (int b = 0; b < count(mesh_.bodies); ++b)
    result.bodies.push_back(add_mean_rotation(b, displacement, result.displacement));
  for (const Loop& ring : loops_)
    add_bending(ring, result.bodies[ring.body].rotation, displacement, result.displacement);
  for (int b = 0; b < count(mesh_.bodies); ++b) fit_to_supports(b, result);
  return result;
}

}  // namespace sgbem
