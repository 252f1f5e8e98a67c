#include "solver/model/edges.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/spans.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

/// Edges coincide if they overlap by less than this fraction of the smaller body's size, as in a shrink fit.
constexpr double coincident = 1e-3;

/// No point is further from the drawing than this, so that the squares of distances stay finite.
constexpr double farthest = 1e60;

struct Foot {
  int element = 0;
  double xi = 0;
  double distance = infinity;
  double height = 0;  ///< of the point over the element; negative within the body
};

std::vector<int> whole_edge(const Mesh& mesh, int element) {
  const auto next = [&](int e, int way) {
    const Mesh::Node& node = mesh.nodes[mesh.elements[e].nodes[way]];
    const auto is_line = [&](int f) { return mesh.elements[f].tilts == std::array{0.0, 0.0}; };
    const bool ends = node.corner || is_tag_end(mesh, node) || is_line(node.before) != is_line(node.after);
    return ends ? -1 : mesh.neighbour(e, way);
  };
  int first = element;
  while (next(first, 0) >= 0 && next(first, 0) != element) first = next(first, 0);
  std::vector<int> elements{first};
  for (int e = next(first, 1); e >= 0 && e != first; e = next(e, 1)) elements.push_back(e);
  return elements;
}

/// For each body, its nearest place.
std::vector<Foot> feet_of(const Mesh& mesh, Vec2 place) {
  std::vector<Foot> feet(mesh.bodies.size());
  for (int e = 0; e < count(mesh.elements); ++e) {
    Foot& best = feet[mesh.elements[e].body];
    const Span span = span_of(mesh, e);
    if (distance_to_segment(place, mesh.end(e, 0), mesh.end(e, 1)) - span.sag() > best.distance + mesh.tolerance)
      continue;
    const double xi = std::clamp(span.foot(place), 0.0, 1.0);
    const double last_choice = mesh.is_on_axis(e) ? 4 * mesh.tolerance : 0;
    const Foot foot{e, xi, norm(place - span.at(xi)) + last_choice, dot(place - span.at(xi), span.normal(xi))};
    // Beyond a corner, it is the face that the point is more in front of. At a crack, it is the one on the point's
    // side.
    const bool tie = std::abs(foot.distance - best.distance) <= mesh.tolerance;
    const auto rank = [&](const Foot& f) { return std::abs(f.height) + (f.height < 0 ? 2 * mesh.tolerance : 0); };
    if (tie ? rank(foot) > rank(best) : foot.distance < best.distance) best = foot;
  }
  return feet;
}

}  // namespace

EdgeHit edge_near(const Mesh& mesh, Vec2 position) {
  const std::vector<Foot> feet = feet_of(mesh, position - mesh.origin);
  double slack = infinity;
  for (const Mesh::Body& body : mesh.bodies) {
    Box box;
    for (int i = body.first_node; i < body.first_node + body.nodes; ++i) box.add(mesh.nodes[i].place);
    slack = std::min(slack, coincident * box.diagonal());
  }
  const auto rank = [&](const Foot& foot) {
    if (!mesh.bodies[mesh.elements[foot.element].body].closed()) return foot.distance;
    return foot.distance + (foot.height < 0 ? -slack : slack) / 2;
  };
  const Foot& best =
      *std::min_element(feet.begin(), feet.end(), [&](const Foot& a, const Foot& b) { return rank(a) < rank(b); });
  const auto is_on_it = [&](const Foot& foot) { return foot.distance <= mesh.tolerance; };
  return {whole_edge(mesh, best.element), best.element, best.xi, std::count_if(feet.begin(), feet.end(), is_on_it) > 1};
}

void name_edges(Outline& outline, const Setup& setup) {
  std::optional<Mesh> mesh;
  std::vector<Loop::Edge*> edges;  // by element
  for_each_row("EdgeNames", setup.edge_names, [&](const Row& row) {
    if (row.cells[0].empty()) throw Error("the name is missing. Write one, such as \"top\".");
    const Vec2 position{row.number(1, "x"), row.number(2, "y")};
    if (!(norm(position) < farthest))
      throw Error("the point " + to_text(position) + " is too far out. Give one near the edge.");
    if (!mesh) {
      mesh = make_mesh(outline, setup.corner_angle);
      for (BodyOutline& body : outline.bodies) {
        for (Loop& loop : body.loops) {
          for (Loop::Edge& edge : loop.edges) edges.push_back(&edge);
        }
      }
    }
    const EdgeHit hit = edge_near(*mesh, position);
    if (hit.ambiguous) {
      throw Error("the point " + to_text(position) +
                  " lies on the edges of two bodies. Move it a little into the one that you mean.");
    }
    for (const int e : hit.elements) edges[e]->add_tag(row.cells[0], true);
  });
}

}  // namespace sgbem
