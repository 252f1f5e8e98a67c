#include "solver/analysis/large_sliding/motion_limits.h"

#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

constexpr double thickness_fraction = 0.25;  ///< a body's allowed motion per step, as a fraction of its thickness
/// The maximum rotation of a frame in one step, in radians.
constexpr double max_step_rotation = 0.4;
/// The approximate maximum number of elements of a body at which its thickness is sampled.
constexpr int max_thickness_samples = 200;

/// Returns the smaller of the mean thickness, 2 area / perimeter, and the lower quartile of the local thickness along
/// the outline. The quartile detects thin features such as gear teeth.
double thickness_of(const Mesh& mesh, const Mesh::Body& body) {
  if (!body.closed()) return infinity;
  std::vector<std::pair<double, double>> samples;  // (thickness, length of outline that it represents)
  double area = 0;
  double perimeter = 0;
  for (int k = 0; k < body.elements; ++k) {
    const int e = body.first_element + k;
    area += cross(mesh.end(e, 0) - mesh.nodes[body.first_node].place, mesh.end(e, 1) - mesh.end(e, 0)) / 2;
    perimeter += mesh.elements[e].length;
    if (k % (1 + body.elements / max_thickness_samples) == 0) samples.emplace_back(thickness(mesh, e), 0);
    samples.back().second += mesh.elements[e].length;
  }
  std::sort(samples.begin(), samples.end());
  auto sample = samples.begin();
  for (double passed = sample->second; passed < perimeter / 4; passed += sample->second) ++sample;
  return std::min(2 * area / perimeter, sample->first);
}

double distance_between(const Box& a, const Box& b) {
  return norm({std::max({a.low.x - b.high.x, b.low.x - a.high.x, 0.0}),
               std::max({a.low.y - b.high.y, b.low.y - a.high.y, 0.0})});
}

/// Returns the corners of the part of `box` that is within `distance` of `other`.
std::array<Vec2, 4> corners_near(const Box& box, const Box& other, double distance) {
  const Vec2 low{std::max(box.low.x, other.low.x - distance), std::max(box.low.y, other.low.y - distance)};
  const Vec2 high{std::min(box.high.x, other.high.x + distance), std::min(box.high.y, other.high.y + distance)};
  return {low, {high.x, low.y}, high, {low.x, high.y}};
}

}  // namespace

std::vector<Box> bounding_boxes(const Mesh& mesh, const Pose& pose) {
  std::vector<Box> boxes(mesh.bodies.size());
  for (int i = 0; i < count(mesh.nodes); ++i) boxes[mesh.nodes[i].body].add(vector_at(pose.positions, i));
  return boxes;
}

MotionLimits::MotionLimits(const Model& model) : model_(model) {
  for (const Mesh::Body& body : model.mesh.bodies)
    limits_.push_back(thickness_fraction * thickness_of(model.mesh, body));
}

double MotionLimits::free_travel(int body, const Pose& pose) const {
  const std::vector<Box> boxes = bounding_boxes(model_.mesh, pose);
  double room = infinity;
  for (int other = 0; other < count(boxes); ++other) {
    if (other != body) room = std::min(room, between(body, other) + distance_between(boxes[body], boxes[other]));
  }
  return room;
}

double MotionLimits::motion_ratio(const Pose& from, const Pose& to) const {
  const Mesh& mesh = model_.mesh;
  const std::vector<Box> boxes = bounding_boxes(mesh, from);
  std::vector<double> deformation(boxes.size());
  for (int i = 0; i < count(mesh.nodes); ++i) {
    double& maximum = deformation[mesh.nodes[i].body];
    maximum = std::max(maximum, norm(vector_at(to.displacement, i) - vector_at(from.displacement, i)));
  }
  double largest = 0;
  for (int a = 0; a < count(boxes); ++a) {
    largest = std::max(largest, std::abs(to.rotation_since(from, a)) / max_step_rotation);
    for (int b = 0; b <= a; ++b) {
      if (model_.rigid(a) && model_.rigid(b)) continue;
      const double allowed = between(a, b) + distance_between(boxes[a], boxes[b]);
      for (const Vec2 corner : corners_near(boxes[a], boxes[b], allowed)) {
        const auto transported = [&](int body) { return to.placements[body](from.placements[body].source_of(corner)); };
        largest = std::max(
            largest, (norm(transported(a) - transported(b)) + std::max(deformation[a], deformation[b])) / allowed);
      }
    }
  }
  return largest;
}

}  // namespace sgbem
