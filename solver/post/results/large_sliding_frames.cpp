#include "solver/post/results/large_sliding_frames.h"

namespace sgbem {
namespace {

/// A pair's motion is small until its bodies have moved past each other by this fraction of the smaller one's radius of
/// gyration, or by half of their longest contact.
constexpr double small_motion = 0.02;

}  // namespace

LargeSlidingFrames::LargeSlidingFrames(const LargeSlidingHistory& record, const std::vector<int>& numbers)
    : Frames(record, numbers), record_(record), mesh_(record.model.mesh) {
  for (int pair = 0; pair < count(numbers); ++pair) far_steps_.push_back(numbers[pair] < 0 ? 0 : first_far_step(pair));
}

int LargeSlidingFrames::first_far_step(int pair) const {
  const Pair& own = record_.model.pairs[pair];
  const std::vector<double>& lengths = record_.history()["ContactLength_" + own.names[0] + "_" + own.names[1]];
  const double longest = *std::max_element(lengths.begin(), lengths.end());
  for (int step = 0; step < record_.size(); ++step) {
    for (const Pair::Sides& piece : own.pieces) {
      const std::array bodies{mesh_.elements[piece[0][0]].body, mesh_.elements[piece[1][0]].body};
      const Placement& a = record_.step(step).placements[bodies[0]];
      const Placement& b = record_.step(step).placements[bodies[1]];
      const double radius = std::min(record_.system.radii[bodies[0]], record_.system.radii[bodies[1]]);
      const Vec2 place = mesh_.end(piece[0][0], 0);
      const double motion =
          norm(a.displacement(place) - b.displacement(place)) + radius * std::abs(a.angle() - b.angle());
      if (motion > std::min(small_motion * radius, longest > 0 ? longest / 2 : infinity)) return step;
    }
  }
  return record_.size();
}

void LargeSlidingFrames::read_bodies(int step, Frame& frame) const {
  frame.placements = record_.step(step).placements;
  if (record_.model.setup.relaxation_time == 0) return;
  frame.body_loads = body_loads_of(record_.step(step).actual.of[LargeSlidingHistory::Loading::intensities]);
  const Vector displacement = record_.pose(step).displacement;
  for (int node = 0; node < count(frame.boundary); ++node)
    frame.boundary[node].displacement = vector_at(displacement, node);
}

/// A corner has a material point for each face, and shows the slip of the face that has slid further.
void LargeSlidingFrames::read_material_points(const LawState& laws, const Source& source, PointResult& result) const {
  for (const auto& [element, end] : source.ends) {
    const int point = record_.points.at(element, end);
    if (laws[Variable::sliding_distance][point] > result.sliding_distance) result.slip = laws[Variable::slip][point];
    read_law_state(
        laws, element, [&](const Vector& values) { return values[point]; }, result);
  }
}

DeformedCurves::Nearest LargeSlidingFrames::nearest(const DeformedCurves& curves, int node,
                                                    const ContactEdge& edge) const {
  const auto counts = [&](int e) {
    return !contains(mesh_.elements[e].nodes, node) &&
           std::binary_search(edge.partners.begin(), edge.partners.end(), e);
  };
  DeformedCurves::Nearest best;
  for (auto partner = edge.partners.begin(); partner != edge.partners.end();) {
    const int body = mesh_.elements[*partner].body;
    const DeformedCurves::Nearest found = curves.nearest(curves.place(node), body, std::abs(best.distance), counts);
    if (found.element >= 0) best = found;
    partner =
        std::lower_bound(partner, edge.partners.end(), mesh_.bodies[body].first_element + mesh_.bodies[body].elements);
  }
  return best;
}

/// As in small sliding, but a turn that both bodies make is no slip.
double LargeSlidingFrames::slip_since_start(const Pose& pose, int node, const DeformedCurves::Nearest& partner) const {
  const auto [a, b] = mesh_.elements[partner.element].nodes;
  const Placement& own = pose.placements[mesh_.nodes[node].body];
  const Placement common({}, {}, common_rotation(own.angle(), pose.placements[mesh_.nodes[a].body].angle()));
  const Vec2 apart =
      vector_at(pose.places, node) - lerp(vector_at(pose.places, a), vector_at(pose.places, b), partner.xi);
  return dot(apart - common.rotate(mesh_.nodes[node].place - mesh_.on_chord(partner.element, partner.xi)),
             left(partner.past_corner ? own.rotate(mesh_.nodes[node].normal) : -partner.normal));
}

void LargeSlidingFrames::read_contacts(int step, Frame& frame) const {
  const Pose pose = record_.pose(step);
  const DeformedCurves curves(mesh_, to_vectors(pose.places));
  const Contacts contacts = record_.contacts(step);
  const LawState laws = record_.law_state(step);
  for (int point = 0; point < count(sources_); ++point) {
    const Source& source = sources_[point];
    const int node = contact().points[point].node;
    PointResult& result = frame.contact[point];
    read_material_points(laws, source, result);
    const PointResult plain = result;
    for (const ContactSample& sample : samples_of(source, contacts.pairing)) {
      PointResult read = plain;
      read_sample(contacts, record_.step(step).touch->gap, sample, read);
      merge(read, result);
    }
    const bool is_small = step < far_steps_[source.edge->pair];
    if (result.status != Status::none && !is_small) continue;
    const DeformedCurves::Nearest partner = nearest(curves, node, *source.edge);
    if (partner.element >= 0 && is_small) result.slip = slip_since_start(pose, node, partner);
    if (result.status != Status::none) continue;
    result.status = Status::open;
    if (partner.element < 0) continue;
    // Whatever crosses a surface is near it, so any other point that lies behind one is on its far side.
    const Recession& recession = record_.system.recession;
    const double time = record_.times()[step];
    result.gap = std::abs(partner.distance + recession.offset(source.ends[0][0], source.ends[0][1], time) +
                          result.wear_depth + recession.at(laws, partner.element, partner.xi, time));
  }
}

}  // namespace sgbem
