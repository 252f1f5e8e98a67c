#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// Degrees. A corner with a larger turning angle is sharp. The value is just below the default CornerAngle.
constexpr double min_sharp_angle = 24.9;

}  // namespace

bool is_tag_end(const Mesh& mesh, const Mesh::Node& node) {
  return node.before < 0 || node.after < 0 || !mesh.elements[node.before].has_tags_of(mesh.elements[node.after]);
}

bool is_sharp(const Mesh::Node& node) {
  return node.before < 0 || node.after < 0 || (node.corner && std::abs(node.turn) > radians(min_sharp_angle));
}

std::array<int, 2> nodes_around(const Mesh& mesh, int element, double length) {
  std::array<int, 2> ends = mesh.elements[element].nodes;
  for (const int which : {0, 1}) {
    double covered = mesh.elements[element].length;
    for (int e = element; covered < length && !mesh.nodes[ends[which]].corner; covered += mesh.elements[e].length) {
      e = mesh.neighbour(e, which);
      ends[which] = mesh.elements[e].nodes[which];
    }
  }
  return ends;
}

std::vector<std::vector<int>> chains(const Mesh& mesh, const std::vector<int>& elements, bool end_at_corners) {
  std::vector<bool> unvisited(mesh.elements.size());
  for (const int e : elements) unvisited[e] = true;
  const auto linked = [&](int e, int which) {
    const int next = mesh.neighbour(e, which);
    return next >= 0 && unvisited[next] && !(end_at_corners && is_sharp(mesh.nodes[mesh.elements[e].nodes[which]]));
  };
  std::vector<std::vector<int>> result;
  for (const bool rings : {false, true}) {
    for (const int start : elements) {
      if (!unvisited[start] || (!rings && linked(start, 0))) continue;
      result.emplace_back();
      for (int e = start;; e = mesh.neighbour(e, 1)) {
        result.back().push_back(e);
        unvisited[e] = false;
        if (!linked(e, 1)) break;
      }
    }
  }
  return result;
}

}  // namespace sgbem
