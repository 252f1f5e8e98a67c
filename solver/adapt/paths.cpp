#include "solver/adapt/paths.h"

#include <map>
#include <set>

namespace sgbem {
namespace {

/// A contact travels over a side if it covers this many times as much of it in the run as it ever does at once.
constexpr double least_travel = 1.5;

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

std::set<int> all_under(const Pairing& pairing, const std::vector<int>& nodes) {
  std::set<int> elements;
  for (const int i : nodes) elements.insert({pairing.nodes[i].element, pairing.nodes[i].opposite});
  const auto presses = [&](int i) { return std::binary_search(nodes.begin(), nodes.end(), i); };
  for (const Sample& sample : pairing.samples) {
    if (presses(sample.xi < 0.5 ? sample.first : sample.second)) elements.insert(sample.element);
  }
  return elements;
}

/// What the contacts between two bodies cover in a run.
struct Cover {
  struct Side {
    std::set<int> elements;
    double most = 0;  ///< the greatest length at one time
  };

  std::set<int> pairs;
  std::map<int, Side> sides;  ///< by body
};

std::map<std::pair<int, int>, Cover> covers_of(const Replay& replay) {
  const Mesh& mesh = replay.model.mesh;
  std::map<std::pair<int, int>, Cover> covers;
  for (int step = 0; step < replay.size() && replay.model.slides_far(); ++step) {
    const Contacts contacts = replay.contacts(step);
    std::map<std::pair<int, int>, std::vector<int>> closed;
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (contacts.force[i] <= 0) continue;
      const std::pair<int, int> bodies =
          std::minmax(mesh.elements[node.element].body, mesh.elements[node.opposite].body);
      closed[bodies].push_back(i);
      covers[bodies].pairs.insert(node.pair);
    }
    for (const auto& [bodies, nodes] : closed) {
      std::map<int, double> lengths;
      for (const int e : all_under(contacts.pairing, nodes)) {
        Cover::Side& side = covers[bodies].sides[mesh.elements[e].body];
        side.elements.insert(e);
        side.most = std::max(side.most, lengths[mesh.elements[e].body] += mesh.elements[e].length);
      }
    }
  }
  return covers;
}

}  // namespace

std::vector<int> elements_under(const Model& model, const Pairing& pairing, const std::vector<int>& nodes) {
  std::set<int> elements = all_under(pairing, nodes);
  std::erase_if(elements, [&](int e) { return !model.needs_nodes(e); });
  return {elements.begin(), elements.end()};
}

Paths::Paths(const Replay& replay)
    : travels(replay.model.pairs.size()), on_path(replay.model.mesh.elements.size()), touched(on_path.size()) {
  const Mesh& mesh = replay.model.mesh;
  for (const auto& [bodies, cover] : covers_of(replay)) {
    bool any = false;
    for (const auto& [body, side] : cover.sides) {
      double length = 0;
      for (const int e : side.elements) length += mesh.elements[e].length;
      if (length < least_travel * side.most) continue;
      any = true;
      for (const int e : side.elements) on_path[e] = true;
    }
    if (!any) continue;
    for (const int pair : cover.pairs) travels[pair] = true;
    for (const auto& [body, side] : cover.sides) {
      for (const int e : side.elements) mark_around(mesh, e, beside_path * side.most, touched);
    }
  }
}

}  // namespace sgbem
