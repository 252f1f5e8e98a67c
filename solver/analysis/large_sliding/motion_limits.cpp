#include "solver/analysis/large_sliding/motion_limits.h"

#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

constexpr double stride_fraction = 0.25;

/// No frame turns by more radians than this in a step.
constexpr double most_turn = 0.4;

/// The thickness is measured at up to about this many elements of a body.
constexpr int most_soundings = 200;

/// The lesser of the mean, which is twice the area over the perimeter, and of what a quarter of the outline is thinner
/// than. The second sees the teeth of a gear.
double thickness_of(const Mesh& mesh, const Mesh::Body& body) {
  if (!body.closed()) return infinity;
  std::vector<std::pair<double, double>> soundings;  // with the lengths that they stand for
  double area = 0;
  double perimeter = 0;
  for (int k = 0; k < body.elements; ++k) {
    const int e = body.first_element + k;
    area += cross(mesh.end(e, 0) - mesh.nodes[body.first_node].place, mesh.end(e, 1) - mesh.end(e, 0)) / 2;
    perimeter += mesh.elements[e].length;
    if (k % (1 + body.elements / most_soundings) == 0) soundings.emplace_back(thickness(mesh, e), 0);
    soundings.back().second += mesh.elements[e].length;
  }
  std::sort(soundings.begin(), soundings.end());
  auto sounding = soundings.begin();
  for (double passed = sounding->second; passed < perimeter / 4; passed += sounding->second) ++sounding;
  return std::min(2 * area / perimeter, sounding->first);
}

double distance_between(const Box& a, const Box& b) {
  return norm({std::max({a.low.x - b.high.x, b.low.x - a.high.x, 0.0}),
               std::max({a.low.y - b.high.y, b.low.y - a.high.y, 0.0})});
}

/// The corners of the part of one box that is within a distance of another.
std::array<Vec2, 4> corners_near(const Box& box, const Box& other, double distance) {
  const Vec2 low{std::max(box.low.x, other.low.x - distance), std::max(box.low.y, other.low.y - distance)};
  const Vec2 high{std::min(box.high.x, other.high.x + distance), std::min(box.high.y, other.high.y + distance)};
  return {low, {high.x, low.y}, high, {low.x, high.y}};
}

}  // namespace

std::vector<Box> boxes_of(const Mesh& mesh, const Pose& pose) {
  std::vector<Box> boxes(mesh.bodies.size());
  for (int i = 0; i < count(mesh.nodes); ++i) boxes[mesh.nodes[i].body].add(vector_at(pose.places, i));
  return boxes;
}

MotionLimits::MotionLimits(const Model& model) : model_(model) {
  for (const Mesh::Body& body : model.mesh.bodies) of_body_.push_back(stride_fraction * thickness_of(model.mesh, body));
}

double MotionLimits::room_of(int body, const Pose& pose) const {
  const std::vector<Box> boxes = boxes_of(model_.mesh, pose);
  double room = infinity;
  for (int other = 0; other < count(boxes); ++other) {
    if (other != body) room = std::min(room, between(body, other) + distance_between(boxes[body], boxes[other]));
  }
  return room;
}

double MotionLimits::excess(const Pose& from, const Pose& to) const {
  const Mesh& mesh = model_.mesh;
  const std::vector<Box> boxes = boxes_of(mesh, from);
  std::vector<double> strained(boxes.size());
  for (int i = 0; i < count(mesh.nodes); ++i) {
    double& most = strained[mesh.nodes[i].body];
    most = std::max(most, norm(vector_at(to.displacement, i) - vector_at(from.displacement, i)));
  }
  double worst = 0;
  for (int a = 0; a < count(boxes); ++a) {
    worst = std::max(worst, std::abs(to.placements[a].angle() - from.placements[a].angle()) / most_turn);
    for (int b = 0; b <= a; ++b) {
      if (model_.rigid(a) && model_.rigid(b)) continue;
      const double allowed = between(a, b) + distance_between(boxes[a], boxes[b]);
      for (const Vec2 corner : corners_near(boxes[a], boxes[b], allowed)) {
        const auto carried = [&](int body) { return to.placements[body](from.placements[body].source_of(corner)); };
        worst = std::max(worst, (norm(carried(a) - carried(b)) + std::max(strained[a], strained[b])) / allowed);
      }
    }
  }
  return worst;
}

}  // namespace sgbem
