#include "solver/adapt/paths.h"

#include <map>
#include <set>

namespace sgbem {
namespace {

/// A contact travels over a side if it covers this many times as much of it in the run as it ever does at once.
constexpr double least_travel = 1.5;

}  // namespace

std::vector<int> elements_under(const Model& model, const Pairing& pairing, const std::vector<int>& nodes) {
  std::set<int> elements;
  for (const int i : nodes) elements.insert({pairing.nodes[i].element, pairing.nodes[i].opposite});
  const auto presses = [&](int i) { return std::binary_search(nodes.begin(), nodes.end(), i); };
  for (const Sample& sample : pairing.samples) {
    if (presses(sample.xi < 0.5 ? sample.first : sample.second)) elements.insert(sample.element);
  }
  std::erase_if(elements, [&](int e) { return !model.needs_nodes(e); });
  return {elements.begin(), elements.end()};
}

Paths::Paths(const Replay& replay)
    : travels(replay.model.pairs.size()), on_path(replay.model.mesh.elements.size()), touched(on_path.size()) {
  const Mesh& mesh = replay.model.mesh;
  struct Cover {
    std::set<int> elements;
    double most = 0;  ///< the greatest length at one time
  };
  std::map<std::array<int, 2>, Cover> covers;  // by pair and body
  for (int step = 0; step < replay.size() && replay.model.slides_far(); ++step) {
    const Contacts contacts = replay.contacts(step);
    std::map<int, std::vector<int>> closed;
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      if (contacts.force[i] > 0) closed[contacts.nodes()[i].pair].push_back(i);
    }
    for (const auto& [pair, nodes] : closed) {
      std::map<int, double> lengths;
      for (const int e : elements_under(replay.model, contacts.pairing, nodes)) {
        lengths[mesh.elements[e].body] += mesh.elements[e].length;
        covers[{pair, mesh.elements[e].body}].elements.insert(e);
      }
      for (const auto& [body, length] : lengths)
        covers[{pair, body}].most = std::max(covers[{pair, body}].most, length);
    }
  }
  for (const auto& [key, cover] : covers) {
    double length = 0;
    for (const int e : cover.elements) length += mesh.elements[e].length;
    if (length < least_travel * cover.most) continue;
    travels[key[0]] = true;
    for (const int e : cover.elements) on_path[e] = true;
  }
  for (const auto& [key, cover] : covers) {
    for (const int e : cover.elements) touched[e] = touched[e] || travels[key[0]];
  }
}

}  // namespace sgbem
