// The critical angles are those of plane wedges; see M. L. Williams, Journal of Applied Mechanics 19 (1952) 526-528.
#include "solver/post/solid/singular_edges.h"

#include "solver/base/text.h"

namespace sgbem::solid {
namespace {

/// An edge counts as singular only this far beyond its critical angle, in radians. Nearer, the exponent is below 0.06.
constexpr double angle_margin = 0.2;

constexpr double clamped_free_angle = 1;  ///< the critical interior angle between a clamped and a free face

/// Two bodies end together if the other's edge is within this fraction of an element.
constexpr double flush_fraction = 0.1;

/// A support is a roller if its direction is within this angle of the normal.
constexpr double roller_angle = 0.05;

enum class Hold { free, roller, clamped };

Hold hold_of(const SolutionHistory& solution, int point) {
  const Mesh::Point& own = solution.mesh.points[point];
  Hold hold = Hold::free;
  for (const Constraint& constraint : solution.interface.structure.supports.constraints[own.node]) {
    if (constraint.point == point)
      hold =
          std::max(hold, norm(cross(constraint.direction, own.normal)) < roller_angle ? Hold::roller : Hold::clamped);
  }
  return hold;
}

int point_across(const Mesh& mesh, const Mesh::Element& element, int edge) {
  const Mesh::Element& other = mesh.elements[element.neighbours[edge]];
  return other.points[std::ranges::find(other.nodes, element.nodes[3 + edge]) - other.nodes.begin()];
}

}  // namespace

SingularEdges::SingularEdges(const SolutionHistory& solution, const Depths& depths) : solution_(solution) {
  for (int e = 0; e < count(mesh_.elements); ++e) {
    for (int edge = 0; edge < 3; ++edge) {
      if (mesh_.elements[e].neighbours[edge] > e && !solution.model.material_of(e).rigid()) add_edge(e, edge);
    }
  }
  add_indenters(depths);
}

/// A roller is a plane of symmetry, which doubles the angle.
void SingularEdges::add_edge(int element, int edge) {
  const Mesh::Element& own = mesh_.elements[element];
  const int across = point_across(mesh_, own, edge);
  const std::array holds{hold_of(solution_, own.points[3 + edge]), hold_of(solution_, across)};
  double critical = holds[0] == holds[1] ? pi : clamped_free_angle;
  if (contains(holds, Hold::roller)) critical = holds[0] == holds[1] && own.kinks[edge] == 0 ? pi : pi / 2;
  if (pi - own.kinks[edge] < critical + angle_margin) return;
  const char* const cause = own.kinks[edge] < 0 ? "a re-entrant edge" : "the border of a support";
  for (const int k : {edge, (edge + 1) % 3, 3 + edge})
    sources_.push_back({own.nodes[k], -1, -1, {own.face, mesh_.points[across].face}, cause});
}

/// A convex edge that is pressed on a face is singular, unless it lies in a plane of symmetry or the face ends there
/// too.
void SingularEdges::add_indenters(const Depths& depths) {
  std::map<int, int> free_edges;  // the face beyond, by point
  for (const Mesh::Element& element : mesh_.elements) {
    for (int edge = 0; edge < 3; ++edge) {
      const bool is_open = element.neighbours[edge] < 0;
      if (!is_open &&
          (element.kinks[edge] <= 0 || hold_of(solution_, point_across(mesh_, element, edge)) == Hold::roller))
        continue;
      for (const int k : {edge, (edge + 1) % 3, 3 + edge})
        free_edges[element.points[k]] = is_open ? element.face : mesh_.elements[element.neighbours[edge]].face;
    }
  }
  for (const Sample& sample : solution_.pairing.samples) {
    const ContactNode& node = solution_.pairing.nodes[sample.nodes[0]];
    const auto beyond = free_edges.find(sample.point);
    if (node.is_tip ? node.point != sample.point : beyond == free_edges.end()) continue;
    const Mesh::Point& point = mesh_.points[sample.point];
    const int other = (node.side == sample.side ? node.opposite : node.own).element;
    const SurfaceSearch& search = depths.bodies[mesh_.elements[other].body];
    const Vec3 normal = mesh_.normal(node.side == sample.side ? node.opposite : node.own);
    const auto is_parallel = [&](int e) {
      return dot(mesh_.normal({e, reference_centre}), normal) > std::cos(max_normal_mismatch);
    };
    const SurfaceSearch::Hit foot = search.closest(mesh_.nodes[point.node], infinity, is_parallel);
    if (foot.element < 0) continue;
    const auto is_side = [&](int e) {
      return mesh_.faces[mesh_.elements[e].face].region != mesh_.faces[mesh_.elements[other].face].region;
    };
    const bool is_flush =
        search.closest(mesh_.position(foot), flush_fraction * std::sqrt(point.area), is_side).element >= 0;
    const bool is_unlike_bond = node.is_bonded && solution_.model.material_of(node.own.element) !=
                                                      solution_.model.material_of(node.opposite.element);
    if (is_flush && !node.is_tip && !is_unlike_bond) continue;
    sources_.push_back({point.node,
                        sample.nodes[0],
                        foot.element,
                        {point.face, node.is_tip ? point.face : beyond->second},
                        node.is_bonded ? "the border of a bond" : "a sharp edge in contact"});
  }
}

std::vector<bool> SingularEdges::exempt_nodes(const StoredStep& step) const {
  std::vector<bool> is_singular(mesh_.nodes.size());
  for (const Source& source : sources_) {
    if (source.contact_node >= 0 && !step.is_closed(source.contact_node)) continue;
    is_singular[source.node] = true;
    if (source.opposite < 0) continue;
    const auto distance = [&](int node) { return norm(mesh_.nodes[node] - mesh_.nodes[source.node]); };
    is_singular[std::ranges::min(mesh_.elements[source.opposite].nodes, {}, distance)] = true;
  }
  std::vector<bool> is_exempt = is_singular;
  for (const Mesh::Element& element : mesh_.elements) {
    if (std::ranges::none_of(element.nodes, [&](int node) { return is_singular[node]; })) continue;
    for (const int node : element.nodes) is_exempt[node] = true;
  }
  return is_exempt;
}

std::vector<std::string> SingularEdges::descriptions() const {
  std::map<std::pair<int, int>, std::vector<const Source*>> by_faces;
  for (const Source& source : sources_) {
    if (source.contact_node < 0 || std::ranges::any_of(solution_.steps, [&](const StoredStep& step) {
          return step.is_closed(source.contact_node);
        }))
      by_faces[std::minmax(source.faces[0], source.faces[1])].push_back(&source);
  }
  std::vector<std::string> lines;
  for (const auto& [faces, sources] : by_faces) {
    Vec3 centre;
    for (const Source* source : sources) centre += mesh_.nodes[source->node] / count(sources);
    const Source* middle =
        std::ranges::min(sources, {}, [&](const Source* source) { return norm(mesh_.nodes[source->node] - centre); });
    lines.push_back(point_text(mesh_.nodes[middle->node]) + ", " + middle->cause);
  }
  return lines;
}

}  // namespace sgbem::solid
