#include "solver/model/edges.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

/// Two edges count as coincident if they overlap by less than this fraction of the smallest body's size (a shrink fit).
constexpr double coincidence_tolerance = 1e-3;
/// The maximum distance of an EdgeNames point from the origin, in model units, so that squared distances stay finite.
constexpr double max_point_distance = 1e60;

struct BodyProjection {
  int element = 0;
  double xi = 0;
  double distance = infinity;
  double height = 0;  ///< the signed normal distance of the point from the element; negative inside the body
};

std::vector<int> whole_edge(const Mesh& mesh, int element) {
  const auto next = [&](int e, int direction) {
    const Mesh::Node& node = mesh.nodes[mesh.elements[e].nodes[direction]];
    const auto is_line = [&](int f) { return mesh.elements[f].tilts == std::array{0.0, 0.0}; };
    const bool ends = node.corner || is_tag_end(mesh, node) || is_line(node.before) != is_line(node.after);
    return ends ? -1 : mesh.neighbour(e, direction);
  };
  int first = element;
  while (next(first, 0) >= 0 && next(first, 0) != element) first = next(first, 0);
  std::vector<int> elements{first};
  for (int e = next(first, 1); e >= 0 && e != first; e = next(e, 1)) elements.push_back(e);
  return elements;
}

/// Returns the closest-point projection of `place` onto each body's boundary.
std::vector<BodyProjection> project_onto_bodies(const Mesh& mesh, Vec2 place) {
  std::vector<BodyProjection> projections(mesh.bodies.size());
  for (int e = 0; e < count(mesh.elements); ++e) {
    BodyProjection& best = projections[mesh.elements[e].body];
    const Span span = span_of(mesh, e);
    if (distance_to_segment(place, mesh.end(e, 0), mesh.end(e, 1)) - span.sag() > best.distance + mesh.tolerance)
      continue;
    const double xi = std::clamp(span.foot(place), 0.0, 1.0);
    const double axis_penalty = mesh.is_on_axis(e) ? 4 * mesh.tolerance : 0;
    const BodyProjection p{e, xi, norm(place - span.at(xi)) + axis_penalty, dot(place - span.at(xi), span.normal(xi))};
    // Of equidistant elements, prefer the one with the larger normal distance (at a corner), and then the one whose
    // material lies on the side of the point (at a crack).
    const bool tie = std::abs(p.distance - best.distance) <= mesh.tolerance;
    const auto rank = [&](const auto& f) { return std::abs(f.height) + (f.height < 0 ? 2 * mesh.tolerance : 0); };
    if (tie ? rank(p) > rank(best) : p.distance < best.distance) best = p;
  }
  return projections;
}

}  // namespace

EdgeHit closest_edge(const Mesh& mesh, Vec2 position) {
  const std::vector<BodyProjection> projections = project_onto_bodies(mesh, position - mesh.origin);
  double inside_bias = infinity;
  for (const Mesh::Body& body : mesh.bodies) {
    Box box;
    for (int i = body.first_node; i < body.first_node + body.nodes; ++i) box.add(mesh.nodes[i].place);
    inside_bias = std::min(inside_bias, coincidence_tolerance * box.diagonal());
  }
  const auto rank = [&](const BodyProjection& p) {
    if (!mesh.bodies[mesh.elements[p.element].body].closed()) return p.distance;
    return p.distance + (p.height < 0 ? -inside_bias : inside_bias) / 2;
  };
  const BodyProjection& best = *std::ranges::min_element(projections, {}, rank);
  const auto is_on_edge = [&](const BodyProjection& p) { return p.distance <= mesh.tolerance; };
  return {whole_edge(mesh, best.element), best.element, best.xi, std::ranges::count_if(projections, is_on_edge) > 1};
}

void name_edges(Outline& outline, const Setup& setup) {
  std::optional<Mesh> mesh;
  std::vector<Loop::Edge*> edges;  // by element
  for_each_row("EdgeNames", setup.edge_names, [&](const Row& row) {
    if (row.cells[0].empty()) throw Error("the name is missing. Write one, such as \"top\".");
    const Vec2 position{row.number(1, "x"), row.number(2, "y")};
    if (!(norm(position) < max_point_distance))
      throw Error("the point " + to_text(position) + " is too far out. Give one near the edge.");
    if (!mesh) {
      mesh = make_mesh(outline, setup.corner_angle);
      for (BodyOutline& body : outline.bodies) {
        for (Loop& loop : body.loops) {
          for (Loop::Edge& edge : loop.edges) edges.push_back(&edge);
        }
      }
    }
    const EdgeHit hit = closest_edge(*mesh, position);
    if (hit.ambiguous) {
      throw Error("the point " + to_text(position) +
                  " lies on the edges of two bodies. Move it a little into the one that you mean.");
    }
    for (const int e : hit.elements) edges[e]->add_tag(row.cells[0], true);
  });
}

}  // namespace sgbem
