#include "solver/post/results/small_sliding_frames.h"

#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/element_search.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {

SmallSlidingFrames::SmallSlidingFrames(const SmallSlidingHistory& solution, const std::vector<int>& numbers)
    : Frames(solution, numbers), solution_(solution) {
  const Mesh& mesh = solution.model.mesh;
  std::map<const ContactEdge*, ElementSearch> candidates;
  for (const Source& source : sources_) {
    const auto [element, end] = source.ends[0];
    const std::vector<int>& partners = source.edge->partners;
    Stencil stencil{samples_of(source, solution.interface.pairing),
                    std::binary_search(partners.begin(), partners.end(), mesh.neighbour(element, end))};
    if (stencil.samples.empty())
      stencil.nearest =
          candidates.try_emplace(source.edge, mesh, partners).first->second.nearest(mesh.end(element, end));
    stencils_.push_back(std::move(stencil));
  }
}

void SmallSlidingFrames::read_contacts(int step, Frame& frame) const {
  const LawState laws = solution_.law_state(step);
  const Matrix displacement = Vector::NullaryExpr(solution_.structure.nodal_size(), [&](Eigen::Index i) {
    return frame.boundary[i / 2].displacement[static_cast<int>(i % 2)];
  });
  const Vector jump = solution_.interface.jumps(solution_.states({step}, true), displacement);
  Vector gaps = solution_.clearance(step) + normal_part(jump);
  solution_.laws.wear.add_depths(laws, gaps);

  const Contacts contacts = solution_.contacts(step);
  for (int point = 0; point < count(stencils_); ++point) {
    const Stencil& stencil = stencils_[point];
    const PointResult initial = frame.contact[point];
    for (const ContactSample& sample : stencil.samples) {
      PointResult read = initial;
      read_sample(contacts, gaps, sample, read);
      if (stencil.is_crack_tip) {
        read.gap = std::min(read.gap, 0.0);
      } else {
        read.slip = sample.of(tangential_part(jump));
        read_law_state(
            laws, sources_[point].ends[0][0], [&](const Vector& values) { return sample.of(values); }, read);
      }
      merge(read, frame.contact[point]);
    }
    if (stencil.nearest >= 0) read_unpaired(point, frame);
  }
}

void SmallSlidingFrames::read_unpaired(int point, Frame& frame) const {
  const Mesh& mesh = solution_.model.mesh;
  const Mesh::Node& node = mesh.nodes[contact().points[point].node];
  PointResult& result = frame.contact[point];
  const auto [a, b] = mesh.elements[stencils_[point].nearest].nodes;
  const double fraction = closest_xi(node.place, mesh.nodes[a].place, mesh.nodes[b].place);
  const Vec2 relative =
      result.displacement - lerp(frame.boundary[a].displacement, frame.boundary[b].displacement, fraction);
  const Span span = span_of(mesh, stencils_[point].nearest);
  const Vec2 offset = node.place + relative - span.at(fraction);
  const double height = dot(offset, span.normal(fraction));
  const bool just_behind =
      fraction > 0 && fraction < 1 && height < 0 && dot(node.place - span.at(fraction), span.normal(fraction)) >= 0;
  result.gap = just_behind ? height : norm(offset);
  result.slip = dot(relative, left(node.normal));
  result.status = Status::open;
}

}  // namespace sgbem
