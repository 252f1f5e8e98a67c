#include "solver/post/results/small_sliding_frames.h"

#include <map>

#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/element_search.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {

SmallSlidingFrames::SmallSlidingFrames(const SmallSlidingHistory& record, const std::vector<int>& numbers)
    : Frames(record, numbers), record_(record) {
  const Mesh& mesh = record.model.mesh;
  std::map<const ContactEdge*, ElementSearch> candidates;
  for (const Source& source : sources_) {
    const auto [element, end] = source.ends[0];
    const std::vector<int>& partners = source.edge->partners;
    Reader reader{samples_of(source, record.interface.pairing),
                  std::binary_search(partners.begin(), partners.end(), mesh.neighbour(element, end))};
    if (reader.samples.empty())
      reader.nearest =
          candidates.try_emplace(source.edge, mesh, partners).first->second.nearest(mesh.end(element, end));
    readers_.push_back(std::move(reader));
  }
}

void SmallSlidingFrames::read_bodies(int step, Frame& frame) const {
  if (record_.model.setup.relaxation_time == 0) return;
  const Bodies::Fields fields = record_.interface.recover(record_.states({step}, true));
  frame.body_loads = body_loads_of(fields.intensities.col(0));
  for (int node = 0; node < count(frame.boundary); ++node)
    frame.boundary[node].displacement = vector_at(fields.displacement, node);
}

void SmallSlidingFrames::read_contacts(int step, Frame& frame) const {
  const LawState laws = record_.law_state(step);
  const Matrix displacement = Vector::NullaryExpr(record_.structure.nodal_size(), [&](Eigen::Index i) {
    return frame.boundary[i / 2].displacement[static_cast<int>(i % 2)];
  });
  const Vector jump = record_.interface.jumps(record_.states({step}, true), displacement);
  Vector gaps = record_.clearance(step) + normal_part(jump);
  record_.laws.wear.add_depths(laws, gaps);

  const Contacts contacts = record_.contacts(step);
  for (int point = 0; point < count(readers_); ++point) {
    const Reader& reader = readers_[point];
    const PointResult plain = frame.contact[point];
    for (const ContactSample& sample : reader.samples) {
      PointResult read = plain;
      read_sample(contacts, gaps, sample, read);
      if (reader.is_crack_tip) {
        read.gap = std::min(read.gap, 0.0);
      } else {
        read.slip = sample.of(tangential_part(jump));
        read_law_state(
            laws, sources_[point].ends[0][0], [&](const Vector& values) { return sample.of(values); }, read);
      }
      merge(read, frame.contact[point]);
    }
    if (reader.nearest >= 0) read_unpaired(point, frame);
  }
}

void SmallSlidingFrames::read_unpaired(int point, Frame& frame) const {
  const Mesh& mesh = record_.model.mesh;
  const Mesh::Node& node = mesh.nodes[contact().points[point].node];
  PointResult& result = frame.contact[point];
  const auto [a, b] = mesh.elements[readers_[point].nearest].nodes;
  const double fraction = closest_xi(node.place, mesh.nodes[a].place, mesh.nodes[b].place);
  const Vec2 relative =
      result.displacement - lerp(frame.boundary[a].displacement, frame.boundary[b].displacement, fraction);
  const Span span = span_of(mesh, readers_[point].nearest);
  const Vec2 apart = node.place + relative - span.at(fraction);
  const double height = dot(apart, span.normal(fraction));
  const bool just_behind =
      fraction > 0 && fraction < 1 && height < 0 && dot(node.place - span.at(fraction), span.normal(fraction)) >= 0;
  result.gap = just_behind ? height : norm(apart);
  result.slip = dot(relative, left(node.normal));
  result.status = Status::open;
}

}  // namespace sgbem
