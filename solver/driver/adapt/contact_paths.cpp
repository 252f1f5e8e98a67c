#include "solver/driver/adapt/contact_paths.h"
#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// A contact travels over a side if it covers this many times as much of it in the run as it ever does at once.
constexpr double least_travel = 1.2;

/// The cusp of stress at the end of a contact reaches this fraction of its length beyond it.
constexpr double beside_path = 0.5;

void mark_around(const Mesh& mesh, int element, double reach, std::vector<bool>& marks) {
  marks[element] = true;
  for (const int way : {0, 1}) {
    double passed = 0;
    for (int e = mesh.neighbour(element, way); e >= 0 && passed < reach; e = mesh.neighbour(e, way)) {
      marks[e] = true;
      passed += mesh.elements[e].length;
    }
  }
}

/// Whether a corner has scratched a stretch that is longer than what it may only stay beside.
bool is_long(const Mesh& mesh, const std::set<int>& scratched) {
  constexpr int beside = 4;  // elements
  const auto is_enough = [](const std::vector<int>& chain) { return count(chain) > beside; };
  return std::ranges::any_of(chains(mesh, {scratched.begin(), scratched.end()}, false), is_enough);
}

/// What the contacts between two bodies cover in a run.
struct Cover {
  struct Side {
    std::set<int> elements;
    double most = 0;          ///< the greatest length at one time
    std::set<int> scratched;  ///< by a corner of the other side

    bool is_passed(const Mesh& mesh) const {
      double length = 0;
      for (const int e : elements) length += mesh.elements[e].length;
      return length >= least_travel * most;
    }
  };

  std::set<int> pairs;
  bool is_determinate = true;  ///< whether one of the bodies never has more contacts than free motions
  std::map<int, Side> sides;   ///< by body
};

/// Of the contacts, or of the bonds that slide.
std::map<std::pair<int, int>, Cover> covers_of(const SolutionHistory& solution, bool of_bonds) {
  const Mesh& mesh = solution.model.mesh;
  std::map<std::pair<int, int>, Cover> covers;
  if (!solution.model.is_large_sliding() || (of_bonds && !solution.model.has_bonds())) return covers;
  for (int step = 0; step < solution.size(); ++step) {
    const Contacts contacts = solution.contacts(step);
    std::map<std::pair<int, int>, std::vector<int>> closed;
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (of_bonds ? !contacts.is_bonded(i) || !solution.model.has_sliding_bond(node.pair)
                   : contacts.unbonded_force(i) <= 0)
        continue;
      const std::pair<int, int> bodies =
          std::minmax(mesh.elements[node.element].body, mesh.elements[node.opposite].body);
      closed[bodies].push_back(i);
      covers[bodies].pairs.insert(node.pair);
      if (node.corner < 0) continue;
      const int face = mesh.nodes[node.corner].body == mesh.elements[node.element].body ? node.opposite : node.element;
      covers[bodies].sides[mesh.elements[face].body].scratched.insert(face);
    }
    std::vector<int> zones(mesh.bodies.size());
    for (const Zones::Zone& zone : contacts.closed_zones()) {
      const ContactNode& node = contacts.nodes()[zone.max_force_node];
      for (const int e : {node.element, node.opposite}) ++zones[mesh.elements[e].body];
    }
    const auto is_free = [&](int body) { return zones[body] <= count(solution.structure.motions.of_body[body]); };
    for (const auto& [bodies, nodes] : closed) {
      covers[bodies].is_determinate &= is_free(bodies.first) || is_free(bodies.second) || !solution.is_output(step);
      std::map<int, double> lengths;
      for (const int e : elements_under(contacts.pairing, nodes)) {
        Cover::Side& side = covers[bodies].sides[mesh.elements[e].body];
        side.elements.insert(e);
        side.most = std::max(side.most, lengths[mesh.elements[e].body] += mesh.elements[e].length);
      }
    }
  }
  return covers;
}

}  // namespace

std::vector<int> elements_under(const Pairing& pairing, const std::vector<int>& nodes) {
  std::set<int> elements;
  for (const int i : nodes) elements.insert({pairing.nodes[i].element, pairing.nodes[i].opposite});
  const auto presses = [&](int i) { return std::binary_search(nodes.begin(), nodes.end(), i); };
  for (const ContactSample& sample : pairing.samples) {
    if (presses(sample.xi < 0.5 ? sample.first : sample.second)) elements.insert(sample.element);
  }
  return {elements.begin(), elements.end()};
}

ContactPaths::ContactPaths(const SolutionHistory& solution)
    : travels(solution.model.pairs.size()),
      on_path(solution.model.mesh.elements.size()),
      near_path(on_path.size()),
      indented(on_path.size()) {
  const Mesh& mesh = solution.model.mesh;
  const Vector& damage = solution.damage(solution.size() - 1);
  for (const ContactSample& sample : solution.bonds().samples) {
    if (damage.size() > 0 && sample.of(damage) > 0) near_path[sample.element] = true;
  }
  for (const auto& [bodies, cover] : covers_of(solution, true)) {
    const auto is_passed = [&](const auto& side) { return side.second.is_passed(mesh); };
    if (std::ranges::none_of(cover.sides, is_passed)) continue;
    for (const auto& [body, side] : cover.sides) {
      for (const int e : side.elements) mark_around(mesh, e, beside_path * side.most, near_path);
    }
  }
  for (const auto& [bodies, cover] : covers_of(solution, false)) {
    bool any = false;
    for (const auto& [body, side] : cover.sides) {
      const bool passes = side.is_passed(mesh);
      if (!passes && !is_long(mesh, side.scratched)) continue;
      any = true;
      for (const int e : passes ? side.elements : side.scratched) on_path[e] = true;
    }
    if (!any) continue;
    for (const int pair : cover.pairs) travels[pair] = true;
    for (const auto& [body, side] : cover.sides) {
      for (const int e : side.elements) mark_around(mesh, e, beside_path * side.most, near_path);
      for (const int e : side.scratched) {
        if (cover.is_determinate) mark_around(mesh, e, mesh.elements[e].length, indented);
      }
    }
  }
}

}  // namespace sgbem
