#include "solver/post/accuracy/contact_paths.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// A contact travels over a side if it covers this many times as much of it in the run as it ever does at once. The
/// excess over 1 allows for a stationary zone that shifts a little under a shear load.
constexpr double min_travel_ratio = 1.2;

/// What the contacts between two bodies cover in a run.
struct Cover {
  struct Side {
    std::set<int> elements;
    double longest = 0;      ///< the greatest length that is covered at one time
    std::set<int> indented;  ///< the elements that a corner of the other side touches

    bool is_traversed(const Mesh& mesh) const {
      double length = 0;
      for (const int e : elements) length += mesh.elements[e].length;
      return length >= min_travel_ratio * longest;
    }

    /// Whether a corner has moved along this side. A stationary corner loads up to two elements on either hand.
    bool is_scratched(const Mesh& mesh) const {
      return std::ranges::any_of(chains(mesh, {indented.begin(), indented.end()}, false),
                                 [](const std::vector<int>& chain) { return count(chain) > 2 + 2; });
    }
  };

  std::set<int> pairs;
  std::map<int, Side> sides;  ///< by body
};

/// Returns the cover of each pair of bodies.
std::map<std::pair<int, int>, Cover> covers_of(const SolutionHistory& solution) {
  const Mesh& mesh = solution.model.mesh;
  std::map<std::pair<int, int>, Cover> covers;
  for (int step = 0; step < solution.size(); ++step) {
    const Contacts contacts = solution.contacts(step);
    std::map<std::pair<int, int>, std::vector<int>> closed;
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (contacts.is_bonded(i) ? !solution.model.has_sliding_bond(node.pair) : contacts.force[i] <= 0) continue;
      const std::pair<int, int> bodies =
          std::minmax(mesh.elements[node.element].body, mesh.elements[node.opposite].body);
      closed[bodies].push_back(i);
      covers[bodies].pairs.insert(node.pair);
      if (node.corner < 0) continue;
      const int face = mesh.nodes[node.corner].body == mesh.elements[node.element].body ? node.opposite : node.element;
      covers[bodies].sides[mesh.elements[face].body].indented.insert(face);
    }
    for (const auto& [bodies, nodes] : closed) {
      std::map<int, double> lengths;
      for (const int e : elements_under(contacts.pairing, nodes)) {
        Cover::Side& side = covers[bodies].sides[mesh.elements[e].body];
        side.elements.insert(e);
        side.longest = std::max(side.longest, lengths[mesh.elements[e].body] += mesh.elements[e].length);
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
    : travels(solution.model.pairs.size()), on_path(solution.model.mesh.elements.size()) {
  if (!solution.model.is_large_sliding()) return;
  const Mesh& mesh = solution.model.mesh;
  for (const auto& [bodies, cover] : covers_of(solution)) {
    for (const auto& [body, side] : cover.sides) {
      const bool is_traversed = side.is_traversed(mesh);
      if (!is_traversed && !side.is_scratched(mesh)) continue;
      for (const int e : is_traversed ? side.elements : side.indented) on_path[e] = true;
      for (const int pair : cover.pairs) travels[pair] = true;
    }
  }
}

}  // namespace sgbem
