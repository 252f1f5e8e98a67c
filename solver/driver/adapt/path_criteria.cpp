// What the contacts that travel need of a mesh.

#include "solver/driver/adapt/refinement_criteria.h"

namespace sgbem {
namespace {

/// A path has many elements, and its errors are known well. So it aims at this many times what the rest of a plan does.
constexpr double path_aim = 1.35;

/// As Hertz's zone of the length w passes over elements of the length h, its highest nodal pressure is off by up to
/// (h / w)^2. Its length is off by this many elements, and that of a sticking zone by the second number.
constexpr double length_miss = 0.3;
constexpr double stick_miss = 0.45;

/// However narrow a zone is, its peak is off by about this fraction at most. It is light below the second fraction of
/// the highest.
constexpr double most_peak_miss = 0.5;
constexpr double light = 0.5;

/// A path is made at most this many times finer in a round, so that a coarse element is not filled all along for the
/// sake of a short path on it.
constexpr double most_path_parts = 8;

/// The error of the stiffness under a travelling contact falls like the size to this power.
constexpr double path_power = 1.5;

/// An element falls short if it should be this fraction of its length. Few do if it is less than one in so many. Their
/// margin reaches so many of them to each side, with this fraction of the size.
constexpr double short_fraction = 0.9;
constexpr int few_of = 4;
constexpr double margin_elements = 2.5;
constexpr double margin_size = 0.7;

/// A rigid side only shows the results, on so many elements in the contact's width.
constexpr double shown_elements = 6;

/// A peak is at the end of its zone within this many nodes.
constexpr int end_nodes = 3;

/// What one zone shows, at one step.
struct Passage {
  int pair = 0;
  int node = 0;
  double width = 0;
  double peak = 0;  ///< 0 if the pressure is singular
  bool is_pointed = false;
  bool partly_sticks = false;
  bool is_output = false;
  std::vector<int> elements;
};

/// Whether the highest pressure is that of a corner, of the border to another pair, or of an end that wear or viscosity
/// makes singular.
bool has_singular_peak(const Model& model, const Contacts& contacts, const Zones::Zone& zone) {
  const auto at_corner = [&](int i) { return contacts.nodes()[i].corner >= 0; };
  const bool at_tag_end =
      contacts.zones.neighbour(zone.highest, 0) < 0 || contacts.zones.neighbour(zone.highest, 1) < 0;
  if (zone.slope > 0 || at_corner(zone.highest) || at_tag_end) return true;
  if (!has_singular_ends(model)) return false;
  const int from_end = std::min(zone.highest - zone.members.front(), zone.members.back() - zone.highest);
  return std::ranges::any_of(zone.members, at_corner) || (zone.nodes >= 4 * end_nodes && from_end < end_nodes);
}

Passage passage_of(const Model& model, const Contacts& contacts, const Zones::Zone& zone) {
  const ContactNode& top = contacts.nodes()[zone.highest];
  const auto sticks = [&](int i) { return contacts.status[i] == Status::stick; };
  Passage passage{
      top.pair, top.node,
      zone.nodes < 4 ? std::min(2 * zone.half_width, std::max(zone.length, 2 * zone.element)) : zone.length};
  if (!has_singular_peak(model, contacts, zone))
    passage.peak =
        std::max(contacts.pressure(zone.highest), zone.nodes < 4 ? 4 * zone.line_force / (pi * passage.width) : 0);
  passage.is_pointed = zone.slope > 0 || (zone.nodes < 4 && top.corner >= 0);
  passage.partly_sticks = std::ranges::any_of(zone.members, sticks) && !std::ranges::all_of(zone.members, sticks);
  passage.elements = elements_under(contacts.pairing, zone.members);
  return passage;
}

/// A contact that crosses from one tag to the next has a zone in each pair, and is as wide as both.
std::vector<Passage> joined(const std::vector<Passage>& passages) {
  std::vector<Passage> found = passages;
  for (Passage& own : found) {
    for (const Passage& other : passages) {
      const auto is_shared = [&](int e) { return contains(other.elements, e); };
      if (other.pair != own.pair && std::ranges::any_of(own.elements, is_shared)) own.width += other.width;
    }
  }
  return found;
}

}  // namespace

/// `error` is what the paths add to that of the stiffness, most of all on the element `worst`.
void RefinementCriteria::plan_paths(double error, int worst, double allowed) {
  std::vector<Passage> passages;
  std::vector<double> longest(paths_.travels.size());
  double highest = std::numeric_limits<double>::min();
  for (const int step : run_.solution.persistent_steps()) {
    const Contacts contacts = run_.solution.contacts(step);
    std::vector<Passage> present;
    for (const Zones::Zone& zone : contacts.closed_zones()) {
      if (zone.force > force_noise_ && paths_.travels[contacts.nodes()[zone.highest].pair])
        present.push_back(passage_of(run_.model(), contacts, zone));
    }
    for (const Passage& passage : joined(present)) {
      passages.push_back(passage);
      passages.back().is_output = run_.solution.is_output(step);
      longest[passage.pair] = std::max(longest[passage.pair], passage.width);
      highest = std::max(highest, passage.peak);
      if (passage.peak == 0) singular_pairs_[passage.pair] = true;
    }
  }

  double parts = std::clamp(std::pow(error / allowed, 1 / path_power), 1.0, max_parts);
  if (!passages.empty() && excess_viscous_dissipation(run_.solution) > 0) {
    record_error(3 * target_, "the viscous loss", passages.back().node);
    parts = std::max(parts, 2.0);
  }
  // That error comes from a corner's dent, or else from the places where the elements are longest beside the contact's
  // width.
  const bool by_corner = std::ranges::any_of(
      passages, [&](const Passage& passage) { return passage.is_pointed && contains(passage.elements, worst); });
  double coarsest = 0;
  for (const Passage& passage : passages) {
    for (const int e : passage.elements) {
      if (paths_.on_path[e] && !passage.is_pointed && run_.model().needs_nodes(e))
        coarsest = std::max(coarsest, mesh_.elements[e].length / longest[passage.pair]);
    }
  }
  std::vector<double> sizes(mesh_.elements.size(), infinity);
  for (const Passage& passage : passages) {
    // A light contact is just closing or opening, in some step of each round. Only an output shows its pressure.
    const bool counts =
        passage.is_output ? most_peak_miss * passage.peak > target_ * highest : passage.peak > light * highest;
    const double per_square = counts ? passage.peak / (highest * passage.width * passage.width) : 0;
    // Lengths get twice the tolerance. Under a corner the length follows from the force, and is not asked for.
    const double per_length =
        passage.is_pointed ? 0 : (passage.partly_sticks ? stick_miss : length_miss) / (2 * longest[passage.pair]);
    for (const int e : passage.elements) {
      const double length = mesh_.elements[e].length;
      if (!run_.model().needs_nodes(e)) {
        if (!passage.is_pointed) sizes[e] = std::min(sizes[e], longest[passage.pair] / shown_elements);
        continue;
      }
      record_error(std::min(per_square * length * length, most_peak_miss * passage.peak / highest), "PeakPressure",
                   passage.node);
      record_error(per_length * length, "ContactLength", passage.node);
      sizes[e] = std::min({sizes[e], std::sqrt(path_aim * target_ / per_square), path_aim * target_ / per_length});
      if (parts > 1 && paths_.on_path[e] && passage.is_pointed == by_corner)
        sizes[e] = std::min(sizes[e], (passage.is_pointed ? length : coarsest * longest[passage.pair]) / parts);
    }
  }
  limit_paths(sizes);
}

/// The last few places that fall short are where a contact starts, ends or narrows, and a finer mesh finds it a little
/// narrower or further on. They cost little, so they get a margin.
void RefinementCriteria::limit_paths(const std::vector<double>& sizes) {
  const auto falls_short = [&](int e) { return sizes[e] < short_fraction * mesh_.elements[e].length; };
  std::vector<int> path;
  for (int e = 0; e < count(sizes); ++e) {
    if (sizes[e] < infinity) path.push_back(e);
  }
  const bool are_few = std::count_if(path.begin(), path.end(), falls_short) < count(path) / few_of;
  for (const int e : path) {
    const CurveInterval& element = meshing_.intervals[e];
    const double size = std::max(sizes[e], element.length() / most_path_parts);
    plan_.limits.push_back({element, size});
    if (are_few && falls_short(e))
      limit_around(element.at(0.5), 0, margin_elements * element.length(), margin_size * size);
  }
}

}  // namespace sgbem
