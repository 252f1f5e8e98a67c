#include "solver/geometry/outline/mesh.h"

#include <map>

#include "solver/geometry/curve.h"
#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {
namespace {

/// Returns per point 1 for a corner, -1 for smooth, 0 if unknown. If the two adjacent edges disagree, "corner" wins.
std::vector<std::int8_t> marks_of(const Loop& loop) {
  std::vector<std::int8_t> marks(loop.points.size());
  for (int i = 0; i < count(loop.edges); ++i) {
    for (const int end : {0, 1}) {
      std::int8_t& mark = marks[(i + end) % count(marks)];
      if (mark <= 0 && loop.edges[i].marks[end] != 0) mark = loop.edges[i].marks[end];
    }
  }
  return marks;
}

/// Converts the tag names of edges to the tag indices of elements.
class Tagger {
 public:
  Tagger(const Outline& outline, Mesh& mesh) : mesh_(mesh), lengths_(mesh.tags.size()) {
    for (int i = 0; i < count(mesh.tags); ++i) index_[mesh.tags[i]] = i;
    for (const BodyOutline& body : outline.bodies) {
      for (const Loop& loop : body.loops) {
        for (int i = 0; i < count(loop.edges); ++i) {
          for (const int tag : indices(loop.edges[i])) lengths_[tag] += norm(loop.end_of(i) - loop.points[i]);
        }
      }
    }
    if (index_.contains(no_tag)) lengths_[index_[no_tag]] = infinity;
  }

  Mesh::Element tags_for(const Loop::Edge& edge) {
    if (edge.other_tags.empty()) return {.tag = index_.at(edge.tag)};
    std::vector<int> tags = indices(edge);
    const int shown = *std::ranges::min_element(tags, {}, [&](int tag) { return lengths_[tag]; });
    std::erase(tags, shown);
    std::sort(tags.begin(), tags.end());
    const auto [entry, added] = sets_.try_emplace(tags, count(mesh_.other_tags));
    if (added) mesh_.other_tags.push_back(tags);
    return {.tag = shown, .others = entry->second};
  }

 private:
  std::vector<int> indices(const Loop::Edge& edge) const {
    std::vector<int> tags{index_.at(edge.tag)};
    for (const std::string& name : edge.other_tags) tags.push_back(index_.at(name));
    return tags;
  }

  Mesh& mesh_;
  std::map<std::string, int> index_;
  std::vector<double> lengths_;
  std::map<std::vector<int>, int> sets_;
};

void add_loop(Mesh& mesh, const Loop& loop, Tagger& tagger, double corner_angle) {
  const Polyline polyline(loop.points, loop.closed(), marks_of(loop), mesh.rounding);
  const Curve curve = fit_curve(polyline, corner_angle);
  const int body = count(mesh.bodies);
  const int first = count(mesh.nodes);
  for (int i = 0; i < count(loop.points); ++i) {
    const double turn = corner_angle == 0 && !curve.corner[i] ? 0 : polyline.turning_angle[i];
    mesh.nodes.push_back({loop.points[i] - mesh.origin, loop.points[i], body, -1, -1, turn, curve.corner[i]});
  }
  for (int i = 0; i < count(loop.edges); ++i)
    add_element(mesh, {first + i, first + (i + 1) % count(loop.points)}, tagger.tags_for(loop.edges[i]),
                curve.tilts[i]);
}

}  // namespace

void add_element(Mesh& mesh, std::array<int, 2> nodes, const Mesh::Element& tagged, std::array<double, 2> tilts) {
  Mesh::Node& from = mesh.nodes[nodes[0]];
  Mesh::Node& to = mesh.nodes[nodes[1]];
  const Vec2 along = to.place - from.place;
  from.after = to.before = count(mesh.elements);
  mesh.elements.push_back({nodes, from.body, tagged.tag, norm(along), unit(along), -left(unit(along)),
                           Span({}, along, tilts).curvature(), tilts, tagged.others});
}

Vec2 node_normal(const Mesh& mesh, const Mesh::Node& node) {
  if (node.before < 0) return mesh.arc_normal(node.after, 0);
  if (node.after < 0) return mesh.arc_normal(node.before, 1);
  const Vec2 sum = mesh.arc_normal(node.before, 1) + mesh.arc_normal(node.after, 0);
  return norm(sum) > angle_tolerance ? unit(sum) : -mesh.elements[node.before].tangent;
}

Vec2 Mesh::on_arc(int element, double xi) const { return span_of(*this, element).at(xi); }

Vec2 Mesh::arc_normal(int element, double xi) const {
  const Element& e = elements[element];
  return e.tilts == std::array{0.0, 0.0} ? e.normal : Span({}, e.length * e.tangent, e.tilts).normal(xi);
}

Vec2 Mesh::centre_of_curvature(int element) const {
  return on_arc(element, 0.5) - arc_normal(element, 0.5) / elements[element].curvature;
}

double Mesh::arc_length(int element) const {
  return Span({}, {elements[element].length, 0}, elements[element].tilts).length();
}

Vec2 Mesh::arc_centroid(int element) const { return span_of(*this, element).centroid(); }

std::vector<int> Mesh::tags_of(int element) const {
  std::vector<int> all = other_tags[elements[element].others];
  all.insert(all.begin(), elements[element].tag);
  return all;
}

int Mesh::body_with(int tag) const {
  const std::vector<int> found = tagged(tag);
  return !found.empty() && elements[found.front()].body == elements[found.back()].body ? elements[found[0]].body : -1;
}

std::vector<int> Mesh::tagged(int tag) const {
  std::vector<int> found;
  for (int e = 0; e < count(elements); ++e) {
    if (has_tag(e, tag)) found.push_back(e);
  }
  return found;
}

Mesh make_mesh(const Outline& outline, double corner_angle) {
  Mesh mesh{outline.bodies[0].loops[0].points[0], outline.height, outline.rounding, outline.tolerance, outline.tags()};
  mesh.revolved = outline.revolved;
  Tagger tagger(outline, mesh);
  for (const BodyOutline& body : outline.bodies) {
    const int first_node = count(mesh.nodes);
    const int first_element = count(mesh.elements);
    for (const Loop& loop : body.loops) add_loop(mesh, loop, tagger, corner_angle);
    mesh.bodies.push_back({body.number, first_node, count(mesh.nodes) - first_node, first_element,
                           count(mesh.elements) - first_element, body.thickness});
  }
  for (Mesh::Node& node : mesh.nodes) node.normal = node_normal(mesh, node);
  return mesh;
}

}  // namespace sgbem
