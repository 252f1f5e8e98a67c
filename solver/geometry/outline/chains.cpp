#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// A corner of this many degrees ends an edge. It is just under the default CornerAngle.
constexpr double sharp_degrees = 24.9;

}  // namespace

bool is_tag_end(const Mesh& mesh, const Mesh::Node& node) {
  return node.before < 0 || node.after < 0 || !mesh.elements[node.before].has_tags_of(mesh.elements[node.after]);
}

bool is_sharp(const Mesh::Node& node) {
  return node.before < 0 || node.after < 0 || (node.corner && std::abs(node.turn) > radians(sharp_degrees));
}

std::array<int, 2> nodes_around(const Mesh& mesh, int element, double length) {
  std::array<int, 2> ends = mesh.elements[element].nodes;
  for (const int which : {0, 1}) {
    double passed = mesh.elements[element].length;
    for (int e = element; passed < length && !mesh.nodes[ends[which]].corner; passed += mesh.elements[e].length) {
      e = mesh.neighbour(e, which);
      ends[which] = mesh.elements[e].nodes[which];
    }
  }
  return ends;
}

std::vector<std::vector<int>> chains(const Mesh& mesh, const std::vector<int>& elements, bool end_at_corners) {
  std::vector<bool> waiting(mesh.elements.size());
  for (const int e : elements) waiting[e] = true;
  const auto linked = [&](int e, int which) {
    const int next = mesh.neighbour(e, which);
    return next >= 0 && waiting[next] && !(end_at_corners && is_sharp(mesh.nodes[mesh.elements[e].nodes[which]]));
  };
  std::vector<std::vector<int>> result;
  for (const bool rings : {false, true}) {
    for (const int start : elements) {
      if (!waiting[start] || (!rings && linked(start, 0))) continue;
      result.emplace_back();
      for (int e = start;; e = mesh.neighbour(e, 1)) {
        result.back().push_back(e);
        waiting[e] = false;
        if (!linked(e, 1)) break;
      }
    }
  }
  return result;
}

}  // namespace sgbem
