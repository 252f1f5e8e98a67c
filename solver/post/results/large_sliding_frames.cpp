#include "solver/post/results/large_sliding_frames.h"

namespace sgbem {
namespace {

/// A pair's relative motion is small below this fraction of the smaller body's radius of gyration, provided that it is
/// also below half of the pair's maximum contact length.
constexpr double small_motion_fraction = 0.02;

}  // namespace

LargeSlidingFrames::LargeSlidingFrames(const LargeSlidingHistory& solution, const std::vector<int>& numbers)
    : Frames(solution, numbers), solution_(solution), mesh_(solution.model.mesh) {
  for (int pair = 0; pair < count(numbers); ++pair)
    large_motion_steps_.push_back(numbers[pair] < 0 ? 0 : first_large_motion_step(pair));
}

int LargeSlidingFrames::first_large_motion_step(int pair) const {
  const Pair& own = solution_.model.pairs[pair];
  const double longest = std::ranges::max(solution_.history()["ContactLength_" + own.names[0] + "_" + own.names[1]]);
  for (int step = 0; step < solution_.size(); ++step) {
    for (const Pair::Sides& piece : own.pieces) {
      const std::array bodies{mesh_.elements[piece[0][0]].body, mesh_.elements[piece[1][0]].body};
      const Placement& a = solution_.step(step).placements[bodies[0]];
      const Placement& b = solution_.step(step).placements[bodies[1]];
      const double radius = std::min(solution_.system.radii[bodies[0]], solution_.system.radii[bodies[1]]);
      const Vec2 position = mesh_.end(piece[0][0], 0);
      const double motion =
          norm(a.displacement(position) - b.displacement(position)) + radius * std::abs(a.angle() - b.angle());
      if (motion > std::min(small_motion_fraction * radius, longest > 0 ? longest / 2 : infinity)) return step;
    }
  }
  return solution_.size();
}

/// Reads slip, wear and other history variables. A corner stores them per face, and shows the further slid face's slip.
void LargeSlidingFrames::read_material_points(const LawState& laws, const Source& source, PointResult& result) const {
  for (const auto& [element, end] : source.ends) {
    const int point = solution_.points.at(element, end);
    if (laws[Variable::sliding_distance][point] > result.sliding_distance) result.slip = laws[Variable::slip][point];
    read_law_state(
        laws, element, [&](const Vector& values) { return values[point]; }, result);
  }
}

DeformedCurves::Nearest LargeSlidingFrames::nearest(const DeformedCurves& curves, int node,
                                                    const ContactEdge& edge) const {
  const auto is_candidate = [&](int e) {
    return !contains(mesh_.elements[e].nodes, node) && std::ranges::binary_search(edge.partners, e);
  };
  DeformedCurves::Nearest best;
  for (auto partner = edge.partners.begin(); partner != edge.partners.end();) {
    const int body = mesh_.elements[*partner].body;
    const DeformedCurves::Nearest found =
        curves.nearest(curves.place(node), body, std::abs(best.distance), is_candidate);
    if (found.element >= 0) best = found;
    partner =
        std::lower_bound(partner, edge.partners.end(), mesh_.bodies[body].first_element + mesh_.bodies[body].elements);
  }
  return best;
}

/// Returns the tangential relative displacement as small sliding defines it, excluding the bodies' common rotation.
double LargeSlidingFrames::slip_since_start(const Pose& pose, int node, const DeformedCurves::Nearest& partner) const {
  const auto [a, b] = mesh_.elements[partner.element].nodes;
  const Placement& own = pose.placements[mesh_.nodes[node].body];
  const Placement common({}, {}, common_rotation(own.angle(), pose.placements[mesh_.nodes[a].body].angle()));
  const Vec2 offset =
      vector_at(pose.positions, node) - lerp(vector_at(pose.positions, a), vector_at(pose.positions, b), partner.xi);
  return dot(offset - common.rotate(mesh_.nodes[node].place - mesh_.on_chord(partner.element, partner.xi)),
             left(partner.past_corner ? own.rotate(mesh_.nodes[node].normal) : -partner.normal));
}

void LargeSlidingFrames::read_contacts(int step, Frame& frame) const {
  const Pose pose = solution_.pose(step);
  const DeformedCurves curves(mesh_, to_vectors(pose.positions));
  const Contacts contacts = solution_.contacts(step);
  const LawState laws = solution_.law_state(step);
  for (int point = 0; point < count(sources_); ++point) {
    const Source& source = sources_[point];
    const int node = contact().points[point].node;
    PointResult& result = frame.contact[point];
    read_material_points(laws, source, result);
    const PointResult initial = result;
    for (const ContactSample& sample : samples_of(source, contacts.pairing)) {
      PointResult read = initial;
      read_sample(contacts, solution_.step(step).contact_state->gap, sample, read);
      merge(read, result);
    }
    const bool is_small = step < large_motion_steps_[source.edge->pair];
    if (result.status != Status::none && !is_small) continue;
    const DeformedCurves::Nearest partner = nearest(curves, node, *source.edge);
    if (partner.element >= 0 && is_small) result.slip = slip_since_start(pose, node, partner);
    if (result.status != Status::none) continue;
    result.status = Status::open;
    if (partner.element < 0) continue;
    // Take the absolute distance: a penetrating point would be a contact node, so this one lies beyond the other body.
    const Recession& recession = solution_.system.recession;
    const double time = solution_.times()[step];
    result.gap = std::abs(partner.distance + recession.offset(source.ends[0][0], source.ends[0][1], time) +
                          result.wear_depth + recession.at(laws, partner.element, partner.xi, time));
  }
}

}  // namespace sgbem
