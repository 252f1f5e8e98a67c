// What the contacts need of a mesh, at every output time.
#include <set>

#include "solver/driver/adapt/refinement_criteria.h"
#include "solver/post/accuracy/error_indicators.h"

namespace sgbem {
namespace {

/// The end of a zone is located to between these fractions of an element, as the mean doubt of the pair's
/// ends goes from 0 to `much_doubt`.
constexpr double least_end_miss = 0.15;
constexpr double most_end_miss = 0.9;
constexpr double much_doubt = 0.5;

/// Hertz's peak is off by this fraction of how far it stands above its neighbours' line.
constexpr double peak_miss = 0.6;

/// A lower peak of a zone may yet be the highest, if it falls short by less than this many times its own error.
constexpr double rival_misses = 3;

/// A zone of fewer nodes shows only its force. It then gets this many elements on its expected half-width.
constexpr int fewest_nodes = 4;
constexpr double elements_per_half_width = 5;

/// A contact that is shorter than this fraction of the smaller body is judged as if it were that long.
constexpr double shortest_contact = 1e-4;

/// A zone with less than this fraction of the run's largest force is rounding.
constexpr double least_force = 1e-7;

/// The pressure is near its peak above this fraction of it.
constexpr double near_peak = 0.8;

/// A dip may reach zero if it lies this fraction of its own pressure below its neighbours' line.
constexpr double deep_dip = 0.1;

/// In a zone around the axis, of the radius a, the pressure between the nodes is off by about this times (h / a)^2.
constexpr double disc_miss = 0.4;

/// Edges are near each other if their gap is ever below this fraction of an element, or a few times the height of the
/// bumps that the element skips.
constexpr double near_slope = 0.01;
constexpr double near_misses = 3;

}  // namespace

/// In small sliding the other side gets matching nodes instead.
void RefinementCriteria::limit_contact(const ContactNode& node, double shift, double reach, double size) {
  limit_around(curve_point(node.node), shift, reach, size);
  if (run_.model().is_large_sliding() && run_.model().needs_nodes(node.opposite))
    limit_around(meshing_.intervals[node.opposite].at(node.opposite_xi), -shift, reach, size);
}

bool RefinementCriteria::has_smooth_peak(const Contacts& contacts, const Zones::Zone& zone) const {
  return zone.slope == 0 && !is_singular_[contacts.nodes()[zone.highest].node];
}

/// A sticking zone keeps a kink from each step in which it grew. Those are the steps' error, and finer elements only
/// make them sharper. So a peak there is taken to be at most a few times as sharp as Hertz's.
double RefinementCriteria::max_stick_peak_error(int node, double zone_length) const {
  return 10 * std::pow(size_at(node) / zone_length, 2);
}

void RefinementCriteria::plan_contacts() {
  std::set<int> steps(run_.samples.steps.begin(), run_.samples.steps.end());
  for (const int step : run_.solution.output_steps()) steps.insert(step);
  force_noise_ = least_force * run_.validity.largest_force();
  std::vector<double> longest(run_.model().pairs.size());
  double highest = std::numeric_limits<double>::min();
  for (const int step : steps) {
    const Contacts contacts = run_.solution.contacts(step);
    const auto measures = contacts.zones.measure(
        contacts.force, contacts.status, run_.validity.largest_force(), [&](const Zones::End& end) {
          end_uncertainties_[{contacts.nodes()[end.inner].pair, end.is_stick_end}].add(end.uncertainty);
        });
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      const double size = std::min(geometry_.body_size(mesh_.nodes[node.node].body),
                                   geometry_.body_size(mesh_.elements[node.opposite].body));
      longest[node.pair] = std::max({longest[node.pair], shortest_contact * size, measures[node.pair].contact_length});
      if (!is_singular_[node.node] || paths_.travels[node.pair]) highest = std::max(highest, contacts.pressure(i));
      if (contacts.force[i] <= force_noise_) continue;
      closing_nodes_.insert({node.pair, node.node});
      if (is_singular_[node.node] && !paths_.travels[node.pair]) singular_pairs_[node.pair] = true;
    }
  }
  for (const int step : steps) {
    const Contacts contacts = run_.solution.contacts(step);
    plan_zone_ends(contacts, longest);
    for (const Zones::Zone& zone : contacts.closed_zones()) {
      const int pair = contacts.nodes()[zone.highest].pair;
      if (zone.force > force_noise_ && !paths_.travels[pair]) plan_zone(contacts, zone, highest, longest[pair]);
    }
  }
  plan_near_edges(highest);
}

/// Lengths get twice the tolerance. Two ends may err the same way, and more of them do so by chance.
void RefinementCriteria::plan_zone_ends(const Contacts& contacts, const std::vector<double>& longest) {
  const std::vector<ContactNode>& nodes = contacts.nodes();
  std::map<std::pair<int, bool>, std::vector<Zones::End>> ends;
  contacts.zones.measure(contacts.force, contacts.status, run_.validity.largest_force(), [&](const Zones::End& end) {
    ends[{nodes[end.inner].pair, end.is_stick_end}].push_back(end);
  });
  for (const auto& [key, own] : ends) {
    const auto [pair, is_stick_end] = key;
    if (paths_.travels[pair]) continue;
    const double deviation = std::lerp(least_end_miss, most_end_miss,
                                       std::pow(std::min(1.0, end_uncertainties_.at(key).mean() / much_doubt), 2));
    const double per_size = deviation * std::min(1.0 * count(own), std::sqrt(2.0 * count(own))) / (2 * longest[pair]);
    for (const Zones::End& end : own) {
      const int way = nodes[end.inner].next == end.outer ? 1 : 0;
      const double spacing = contacts.zones.spacing(end.inner, way);
      record_error(per_size * spacing, is_stick_end ? "StickLength" : "ContactLength", nodes[end.inner].node);
      // On the flank of a tip, lengths along the edge are longer than those in the plane of contact.
      const double stretch =
          norm(mesh_.nodes[nodes[end.inner].node].place - mesh_.nodes[nodes[end.outer].node].place) / spacing;
      const double size = stretch * std::max(1.2 * target_ / per_size, spacing / max_parts);
      limit_contact(nodes[end.inner], (2 * way - 1) * stretch * end.end_offset,
                    std::max(0.6 * stretch * spacing, 2 * size), size);
    }
  }
}

void RefinementCriteria::plan_zone(const Contacts& contacts, const Zones::Zone& zone, double highest, double longest) {
  const std::vector<ContactNode>& nodes = contacts.nodes();
  const double pressure = contacts.pressure(zone.highest);
  const int node = nodes[zone.highest].node;
  if (zone.nodes < fewest_nodes) {
    const double width = std::min(zone.half_width, zone.length / 2);
    const double peak = has_smooth_peak(contacts, zone) ? std::max(2 * zone.line_force / (pi * width), pressure) : 0;
    const double by_peak = peak / highest * std::min(1.0, 0.3 * std::pow(zone.element / width, 2));
    const double by_length = zone.element / (4 * longest);
    const double by_force = run_.estimate.unresolved_contacts[nodes[zone.max_force_node].element];
    record_error(by_peak, "PeakPressure", node);
    record_error(by_length, "ContactLength", node);
    const double excess = std::max({by_peak, by_length, 4 * by_force}) / target_;
    const double size =
        excess > 1 ? std::max(width / elements_per_half_width, by_force > target_ ? 0 : zone.element / (2 * excess))
                   : zone.element;
    limit_contact(nodes[zone.highest], 0, std::max(width, size), std::min(size, zone.element));
    if (excess > 1) limit_contact(nodes[zone.highest], 0, zone.element / 2, zone.element / 2);
    return;
  }
  if (const double by_force = run_.estimate.unresolved_contacts[nodes[zone.max_force_node].element] / (target_ / 4);
      by_force > 1)
    limit_contact(nodes[zone.highest], 0, zone.length / 2,
                  zone.length / zone.nodes / std::min(std::pow(by_force, 2.0 / 3), max_parts));
  if (zone.slope > 0 && run_.model().pairs[nodes[zone.highest].pair].friction > 0) {
    // Friction can wedge a tip between two faces, with forces that its own node decides.
    const double weight = zone.force / run_.validity.largest_force() / zone.length;
    record_error(weight * size_at(node), "the forces on a corner", node);
    limit_contact(nodes[zone.highest], 0, 0, target_ / 2 / weight);
  }
  if (has_smooth_peak(contacts, zone)) plan_pressure_peaks(contacts, zone, highest);
  for (const int i : zone.members) plan_pressure_minimum(contacts, zone, i);
  if (!mesh_.revolved ||
      mesh_.circumference(nodes[zone.members.front()].node) * mesh_.circumference(nodes[zone.members.back()].node) > 0)
    return;
  // Near the axis a pressure has little area, and so hardly counts in the stiffness.
  const double length = std::max(zone.length, longest);
  record_error(disc_miss * std::pow(zone.element / length, 2), "ContactPressure", node);
  for (const int i : zone.members)
    limit_contact(nodes[i], 0, size_at(nodes[i].node), length * std::sqrt(target_ / disc_miss));
}

/// Where the pressure sinks toward zero, as beside a load on a heavy layer, a finer mesh may show a gap.
void RefinementCriteria::plan_pressure_minimum(const Contacts& contacts, const Zones::Zone& zone, int node) {
  const Zones& zones = contacts.zones;
  for (const int way : {0, 1}) {
    for (int i = node, n = 0; n < 2; i = zones.neighbour(i, way), ++n) {
      const int next = zones.neighbour(i, way);
      if (next < 0 || contacts.pressure(next) <= contacts.pressure(i) || is_singular_[contacts.nodes()[next].node])
        return;
    }
  }
  const double xi = zones.spacing(node, 0) / (zones.spacing(node, 0) + zones.spacing(node, 1));
  const double depth =
      std::lerp(contacts.pressure(zones.neighbour(node, 0)), contacts.pressure(zones.neighbour(node, 1)), xi) -
      contacts.pressure(node);
  if (depth < deep_dip * contacts.pressure(node)) return;
  const ContactNode& own = contacts.nodes()[node];
  const double deviation = std::min(depth * zone.length / zone.line_force, size_at(own.node) / zone.length);
  record_error(deviation, "ContactLength", own.node);
  limit_contact(own, 0, 2 * size_at(own.node),
                size_at(own.node) / std::clamp(std::sqrt(deviation / target_), 1.0, max_parts));
}

/// A zone may have several peaks, as under a flat pad with rounded ends. On a coarse mesh the highest may not seem so.
void RefinementCriteria::plan_pressure_peaks(const Contacts& contacts, const Zones::Zone& zone, double highest) {
  const std::vector<ContactNode>& nodes = contacts.nodes();
  const Zones& zones = contacts.zones;
  const auto pressure = [&](int i) { return contacts.pressure(i); };
  plan_pressure_peak(contacts, zone, zone.highest, highest);
  for (const int way : {0, 1}) {
    int i = zones.neighbour(zone.highest, way);
    for (int n = 1; n < zone.nodes && i >= 0 && pressure(i) > 0; ++n, i = zones.neighbour(i, way)) {
      const int next = zones.neighbour(i, way);
      const bool is_peak =
          pressure(i) > pressure(zones.neighbour(i, 1 - way)) && (next < 0 || pressure(i) >= pressure(next));
      if (is_peak && !is_singular_[nodes[i].node]) plan_pressure_peak(contacts, zone, i, highest);
    }
  }
}

/// The length of the zone, or twice the way to its nearer end. A line of symmetry is no end.
double RefinementCriteria::width_around(const Contacts& contacts, const Zones::Zone& zone, int top) const {
  const Zones& zones = contacts.zones;
  double width = zone.length;
  for (const int way : {0, 1}) {
    double passed = 0;
    for (int i = top; zones.neighbour(i, way) >= 0 && 2 * passed < width;) {
      passed += zones.spacing(i, way);
      i = zones.neighbour(i, way);
      if (contacts.force[i] <= 0) width = std::min(width, 2 * passed);
    }
  }
  return width;
}

void RefinementCriteria::plan_pressure_peak(const Contacts& contacts, const Zones::Zone& zone, int top,
                                            double highest) {
  const std::vector<ContactNode>& nodes = contacts.nodes();
  const Zones& zones = contacts.zones;
  const auto pressure = [&](int i) { return contacts.pressure(i); };
  const int node = nodes[top].node;
  std::array<int, 2> sides{zones.neighbour(top, 0), zones.neighbour(top, 1)};
  const double weight =
      sides[0] < 0 || sides[1] < 0 ? 0 : zones.spacing(top, 0) / (zones.spacing(top, 0) + zones.spacing(top, 1));
  if (sides[0] < 0) sides[0] = sides[1];  // on a line of symmetry
  if (sides[1] < 0) sides[1] = sides[0];
  if (sides[0] < 0) return;
  double deviation = peak_miss * (pressure(top) - std::lerp(pressure(sides[0]), pressure(sides[1]), weight)) / highest;
  if (contacts.status[top] == Status::stick)
    deviation =
        std::min(deviation, max_stick_peak_error(node, width_around(contacts, zone, top)) * pressure(top) / highest);
  deviation -= (pressure(zone.highest) - pressure(top)) / (rival_misses * highest);
  if (top != zone.highest && deviation <= 0) return;
  record_error(deviation + stiffness_error_ / 2, "PeakPressure", node);
  const double size = size_at(node) / std::clamp(std::sqrt(deviation / (target_ / 2)), 0.3, max_parts);
  for (const int way : {0, 1}) {
    double reach = size_at(node);
    for (int i = top, n = 0; zones.neighbour(i, way) >= 0 && pressure(i) > near_peak * pressure(top) && n < zone.nodes;
         ++n) {
      reach = norm(mesh_.nodes[nodes[zones.neighbour(i, way)].node].place - mesh_.nodes[node].place);
      i = zones.neighbour(i, way);
    }
    reach = std::min(reach, 8 * std::max(size, size_at(node)));
    limit_contact(nodes[top], (way - 0.5) * reach, reach / 2, size);
  }
}

/// Where edges come near each other, their nodes are to match, and no bump between the nodes is to be skipped. A bump
/// of the height d over the length h changes the pressure by about 2 E* d / h. Shorter bumps do so by E* times a
/// quarter to a half of their slope.
void RefinementCriteria::plan_near_edges(double highest) {
  const SampledSteps& samples = run_.samples;
  struct Nearest {
    double gap = infinity;
    const ContactNode* node = nullptr;
  };
  std::vector<Nearest> nearest(mesh_.elements.size());
  for (int k = 0; k < samples.size(); ++k) {
    const Pairing& pairing = samples.contacts(k).pairing;
    const Vector gaps = run_.solution.gaps(samples.steps[k], samples.fields.displacement.col(k));
    for (const ContactSample& sample : pairing.samples) {
      for (const int i : {sample.first, sample.second}) {
        const ContactNode& node = pairing.nodes[i];
        const double gap = node.bond >= 0 || closing_nodes_.contains({node.pair, node.node}) ? 0 : gaps[i];
        if (gap < nearest[sample.element].gap) nearest[sample.element] = {gap, &node};
      }
    }
  }
  const Vector offsets = offset_errors(samples);
  std::map<std::pair<Geometry::Side, Geometry::Side>, std::vector<CurveInterval>> matched;
  for (int e = 0; e < count(mesh_.elements); ++e) {
    if (nearest[e].node == nullptr) continue;
    const Mesh::Element& element = mesh_.elements[e];
    const double deviation = meshing_.fits[e].deviation + offsets[e];
    const ContactNode& node = *nearest[e].node;
    if (nearest[e].gap <= near_misses * deviation && deviation > 0 && node.bond < 0) {
      const double strain = std::max(2 * deviation / element.length, meshing_.fits[e].slope / 4);
      plan_waviness(e, std::min(1.0, strain / (inverse_modulus(run_.model(), node) * highest)),
                    "the shape of the contact edge");
    }
    const Mesh::Element& opposite = mesh_.elements[node.opposite];
    const bool leads = (!run_.model().is_large_sliding() || node.bond >= 0) && !node.pointwise &&
                       (element.nodes[0] == node.node || element.nodes[1] == node.node);
    if (leads && nearest[e].gap <= near_slope * element.length)
      matched[{Geometry::Side::of(element), Geometry::Side::of(opposite)}].push_back(meshing_.intervals[e]);
  }
  for (auto& [sides, intervals] : matched) plan_.matches.push_back({sides.first, sides.second, std::move(intervals)});
}

}  // namespace sgbem
