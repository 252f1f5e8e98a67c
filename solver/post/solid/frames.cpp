#include "solver/post/solid/frames.h"

namespace sgbem::solid {
namespace {

/// A window of the fatigue measures includes a step that ends this fraction of the period before it.
constexpr double window_tolerance = 1e-9;

}  // namespace

Frames::Frames(const SolutionHistory& solution, const SingularEdges& singular)
    : solution_(solution), singular_(singular), fatigue_(solution), of_samples_(solution.pairing.samples.size(), -1) {
  for (int k = 0; k < 2 * count(solution.model.pairs); ++k) {
    if (solution.pair_numbers[k / 2] >= 0) add_side(k / 2, k % 2);
  }
}

/// A detected pair, or a tag that is paired with itself, shows only the elements that face each other.
void Frames::add_side(int pair, int side) {
  const Mesh& mesh = solution_.mesh;
  const Pair& own = solution_.model.pairs[pair];
  const std::vector<Sample>& samples = solution_.pairing.samples;
  std::multimap<int, int> by_point;
  for (int s = 0; s < count(samples); ++s) {
    if (samples[s].pair == pair && samples[s].side == side) by_point.emplace(samples[s].point, s);
  }
  const SurfaceSearch opposite(mesh, own.sides[1 - side]);
  std::map<int, int> indices;
  for (const int e : own.sides[side]) {
    const std::array<int, 6>& points = mesh.elements[e].points;
    if ((own.found || own.sides[0] == own.sides[1]) &&
        std::ranges::none_of(points, [&](int point) { return by_point.contains(point); }))
      continue;
    SideElement& element = side_elements.emplace_back(SideElement{e});
    for (int k = 0; k < 6; ++k) {
      element.points[k] = indices.try_emplace(points[k], count(side_points)).first->second;
      if (element.points[k] < count(side_points)) continue;
      const auto is_other = [&](int f) {
        return mesh.faces[mesh.elements[f].face].region != mesh.faces[mesh.elements[e].face].region;
      };
      side_points.push_back(
          {pair, side, points[k],
           by_point.contains(points[k]) ? Location() : opposite.closest(mesh.position(points[k]), infinity, is_other)});
    }
  }
  for (const auto& [point, sample] : by_point) of_samples_[sample] = indices.contains(point) ? indices[point] : -1;
}

Frame Frames::at(double time, double cycle_period) {
  const Mesh& mesh = solution_.mesh;
  Frame frame{snapshot_of(solution_, solution_.at(time)), std::vector<ContactPoint>(side_points.size())};
  for (int s = 0; s < count(of_samples_); ++s) {
    if (of_samples_[s] >= 0 && frame.samples[s].outranks(frame.on_sides[of_samples_[s]]))
      frame.on_sides[of_samples_[s]] = frame.samples[s];
  }
  const Vector& displacement = frame.actual().displacement;
  for (int k = 0; k < count(side_points); ++k) {
    const auto& [pair, side, point, nearest] = side_points[k];
    if (nearest.element < 0) continue;
    const Vec3 relative = vector_at(displacement, mesh.points[point].node) -
                          on_element(displacement, mesh.elements[nearest.element].nodes).at(nearest.at);
    frame.on_sides[k] = {.slip = tangential(relative, mesh.points[point].normal),
                         .gap = norm(mesh.position(point) + relative - mesh.position(nearest)),
                         .status = Status::open};
    if (frame.contact[point].status == Status::none) frame.contact[point] = frame.on_sides[k];
  }
  const int last = solution_.step_at(time);
  fatigue_.set_window(
      cycle_period > 0 ? std::min(last, solution_.step_at(frame.step.time - (1 + window_tolerance) * cycle_period)) : 0,
      last);
  for (int point = 0; point < count(mesh.points); ++point) {
    frame.ruiz.push_back(fatigue_.ruiz(point));
    frame.swt.push_back(fatigue_.swt(point));
  }
  frame.is_exempt = singular_.exempt_nodes(frame.step);
  return frame;
}

}  // namespace sgbem::solid
