#include "solver/driver/first_contact.h"

namespace sgbem {
namespace {

/// The bodies are paired anew if that moves a closed node's partner by more than this fraction of the contact's length.
/// The relative error of a Hertzian pressure is about half of that fraction.
constexpr double max_pairing_offset = 1e-3;
/// A body that a force drives across a gap arrives at once. The step for that is this fraction of an output step: short
/// enough to do no work, and long enough for its contact force to exceed the solver's tolerance.
constexpr double arrival_fraction = 1e-6;

/// The steps at which the part of a pair between two bodies first has a force, and has its largest.
struct Loading {
  int first_step = 0;
  int peak_step = 0;
  double peak_force = 0;
  std::vector<int> nodes;
};

std::map<Shifts::Key, Loading> find_loadings(const SmallSlidingHistory& solution) {
  const Mesh& mesh = solution.model.mesh;
  std::map<Shifts::Key, Loading> loadings;
  for (int step = 0; step < solution.size(); ++step) {
    const Contacts contacts = solution.near_contacts(step);
    const std::vector<ContactNode>& nodes = contacts.nodes();
    for (int first = 0, end = 0; first < count(nodes); first = end) {
      const Shifts::Key key = Shifts::key_of(mesh, nodes[first]);
      double force = 0;
      for (; end < count(nodes) && Shifts::key_of(mesh, nodes[end]) == key; ++end) force += contacts.force[end];
      if (force <= 0 || key[1] == key[2] || solution.model.pairs[key[0]].bond) continue;
      Loading& loading = loadings.try_emplace(key, Loading{step}).first->second;
      if (force > loading.peak_force) std::tie(loading.peak_step, loading.peak_force) = std::pair(step, force);
    }
  }
  const Pairing& pairing = solution.interface.pairing;
  for (int i = 0; i < pairing.size(); ++i) {
    const auto found = loadings.find(Shifts::key_of(mesh, pairing.nodes[i]));
    if (found != loadings.end()) found->second.nodes.push_back(i);
  }
  return loadings;
}

/// The motion in a step in which contacts close, as it would be without their forces.
struct FreeStep {
  FreeStep(const SmallSlidingHistory& solution, int step, const std::map<Shifts::Key, Loading>& loadings) {
    const Interface& interface = solution.interface;
    State before(interface.layout);
    State after(interface.layout);
    if (step > 0) before.all = solution.states({step - 1}, true).all;
    after.all = solution.states({step}, true).all;
    for (const auto& [key, loading] : loadings) {
      if (loading.first_step != step) continue;
      for (const int i : loading.nodes) after.forces()(i) = after.forces()(interface.pairing.tangential_row(i)) = 0;
    }
    jumps = {interface.jumps(before), interface.jumps(after)};
    gaps = {solution.clearance(std::max(step - 1, 0)) + normal_part(jumps[0]),
            solution.clearance(step) + normal_part(jumps[1])};
    floating = interface.motions * (after.motions() - before.motions());
  }

  /// Returns the fraction of the step at which a node closes.
  double closing_fraction(int i) const {
    return gaps[0][i] <= 0 ? 0 : gaps[0][i] / (gaps[0][i] - std::min(gaps[1][i], 0.0));
  }

  std::array<Vector, 2> jumps, gaps;  ///< at the start and at the end
  Vector floating;                    ///< the part of the jumps' change that is due to free rigid motions
};

/// Returns how far a translation would move the partners of the closed nodes, over the closed length.
double pairing_offset(const Contacts& contacts, const std::vector<int>& members, Vec2 translation) {
  double offset = 0;
  double length = 0;
  for (const int i : members) {
    const ContactNode& node = contacts.nodes()[i];
    if (contacts.force[i] <= 0) continue;
    offset = std::max(offset, std::abs(cross(node.normal, translation)));
    length += node.length;
  }
  return offset / length;
}

}  // namespace

bool FirstContacts::update(const SmallSlidingHistory& solution) {
  const Model& model = solution.model;
  const Pairing& pairing = solution.interface.pairing;
  const std::map<Shifts::Key, Loading> loadings = find_loadings(solution);
  const Vector drawn_gaps = solution.clearance(0);
  std::map<int, FreeStep> free_steps;
  std::map<int, Contacts> contacts;
  const auto contacts_at = [&](int step) -> const Contacts& {
    if (!contacts.contains(step)) contacts.emplace(step, solution.contacts(step));
    return contacts.at(step);
  };
  bool has_moved = false;
  for (const auto& [key, loading] : loadings) {
    const int step = loading.first_step;
    std::vector<int> closed = loading.nodes;
    std::erase_if(closed, [&](int i) { return contacts_at(step).force[i] <= 0; });
    const auto touches_as_drawn = [&](int i) { return drawn_gaps[i] <= model.mesh.tolerance; };
    if (step <= 1 && std::ranges::any_of(closed, touches_as_drawn)) continue;

    const FreeStep& free = free_steps.try_emplace(step, solution, step, loadings).first->second;
    const int first = std::ranges::min(closed, {}, [&](int i) { return free.closing_fraction(i); });
    const double fraction = free.closing_fraction(first);
    // A deformation, such as an expansion, moves the nodes unequally. Only what they all share is a translation.
    const auto change_at = [&](int i) {
      return lerp(relative_displacement(pairing, free.jumps[0], i), relative_displacement(pairing, free.jumps[1], i),
                  fraction) -
             pairing.nodes[i].shift;
    };
    int least = first;
    for (const int i : loading.nodes) {
      if (contacts_at(loading.peak_step).force[i] > 0 && norm(change_at(i)) < norm(change_at(least))) least = i;
    }
    const Vec2 change = change_at(least);
    if (pairing_offset(contacts_at(loading.peak_step), loading.nodes, change) <= max_pairing_offset) continue;
    has_moved = true;
    shifts_.add(model.mesh, pairing.nodes[least], change);
    if (step == 0) continue;
    const double start = solution.times()[step - 1];
    const bool is_driven_by_force = free.gaps[1][first] - free.floating[first] > 0;
    const double time = is_driven_by_force ? start + arrival_fraction * model.setup.output_time(1)
                                           : std::lerp(start, solution.times()[step], fraction);
    times_[key] = std::min(time, solution.times()[step]);
  }
  return has_moved;
}

bool FirstContacts::update_missed(const SmallSlidingHistory& solution, const ValidityCheck& check) {
  const Mesh& mesh = solution.model.mesh;
  const Pairing& pairing = solution.interface.pairing;
  std::set<Shifts::Key> settled;
  for (const auto& [key, loading] : find_loadings(solution)) settled.insert(key);
  bool has_moved = false;
  for (const int step : check.steps) {
    std::set<std::pair<int, int>> penetrating;  // pairs and bodies
    for (const Finding& finding : check.findings_in(step)) {
      if (finding.kind == Finding::Kind::outdated_pairing && finding.error_ratio > 1)
        penetrating.emplace(finding.subject[0], mesh.elements[finding.element].body);
    }
    if (penetrating.empty()) continue;
    State state(solution.interface.layout);
    state.all = solution.states({step}, true).all;
    const Vector jumps = solution.interface.jumps(state);
    const Vector gaps = solution.clearance(step) + normal_part(jumps);
    std::vector<int> closest_first = index_range(pairing.size());
    std::ranges::sort(closest_first, {}, [&](int i) { return gaps[i]; });
    for (const int i : closest_first) {
      const ContactNode& node = pairing.nodes[i];
      const auto [pair, first, second] = Shifts::key_of(mesh, node);
      if (first == second || solution.model.pairs[pair].bond ||
          !(penetrating.contains({pair, first}) || penetrating.contains({pair, second})) ||
          !settled.insert({pair, first, second}).second)
        continue;
      shifts_.add(mesh, node, relative_displacement(pairing, jumps, i) - node.shift);
      has_moved = true;
    }
  }
  return has_moved;
}

Timeline FirstContacts::added_to(Timeline timeline, const Setup& setup) const {
  if (!adds_steps_) return timeline;
  std::set<double> times(timeline.extra_times.begin(), timeline.extra_times.end());
  for (const auto& [key, time] : times_) {
    const auto extra = std::ranges::upper_bound(timeline.extra_times, time);
    const int output = static_cast<int>(std::ceil(time / setup.end_time * setup.number_of_steps));
    const double end = std::min(setup.output_time(output), extra == timeline.extra_times.end() ? infinity : *extra);
    for (int part = 0; part < timeline.parts; ++part) times.insert(std::lerp(time, end, 1.0 * part / timeline.parts));
  }
  timeline.extra_times.assign(times.begin(), times.end());
  return timeline;
}

}  // namespace sgbem
