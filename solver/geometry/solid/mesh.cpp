#include "solver/geometry/solid/mesh.h"

#include <map>
#include <set>

#include "solver/base/error.h"
#include "solver/base/heartbeat.h"
#include "solver/base/text.h"
#include "solver/geometry/solid/faces.h"
#include "solver/geometry/solid/search.h"

namespace sgbem::solid {
namespace {

/// The smallest angle, in radians, at which two primitives meet in a sharp edge. A free-form face is known less well,
/// so its edges need half of CornerAngle.
constexpr double min_kink = 0.02;

std::vector<std::string> sorted_tags(const Shells& shells) {
  std::set<std::string> found;
  for (const Shell& shell : shells.bodies) {
    for (const Facet& facet : shell.facets) found.insert(facet.tags.begin(), facet.tags.end());
  }
  std::vector<std::string> tags(found.begin(), found.end());
  std::ranges::sort(tags, tag_less);
  return tags;
}

void add_body(const Shells& shells, const Shell& shell, double corner_angle, Mesh& mesh) {
  const Faces faces(shells, shell, corner_angle);
  const std::vector<std::array<Vec3, 6>> positions = curved_facets(shells, shell, faces, corner_angle);
  const int body = count(mesh.bodies);
  Mesh::Body& range = mesh.bodies.emplace_back(
      Mesh::Body{shell.number, !shell.hole, count(mesh.nodes), 0, count(mesh.elements), count(shell.facets)});
  std::map<std::pair<int, int>, int> nodes;  // by a corner twice, or by the corners of an edge
  std::vector<int> element_of(shell.facets.size());
  for (int f = 0; f < count(faces.facets); ++f) {
    Mesh::Face face{.body = body, .surface = faces.surfaces[f]};
    for (const std::string& tag : shell.facets[faces.facets[f][0]].tags)
      face.tags.push_back(static_cast<int>(std::ranges::find(mesh.tags, tag) - mesh.tags.begin()));
    std::map<int, int> points;
    for (const int facet : faces.facets[f]) {
      Mesh::Element element{.face = count(mesh.faces), .body = body, .facet = facet};
      const std::array<int, 3>& corners = shell.facets[facet].corners;
      std::array<Vec3, 6> own;
      for (int k = 0; k < 6; ++k) {
        const auto [node, is_new] =
            nodes.try_emplace(std::minmax(corners[k % 3], corners[(k + k / 3) % 3]), count(mesh.nodes));
        if (is_new) mesh.nodes.push_back(positions[facet][k]);
        own[k] = mesh.nodes[element.nodes[k] = node->second];
        element.points[k] = points.try_emplace(node->second, count(mesh.points)).first->second;
        if (element.points[k] < count(mesh.points)) continue;
        face.points.push_back(element.points[k]);
        mesh.points.push_back({node->second, element.face});
      }
      element.shape = Triangle(own);
      face.elements.push_back(element_of[facet] = count(mesh.elements));
      mesh.elements.push_back(element);
    }
    mesh.faces.push_back(std::move(face));
  }
  range.nodes = count(nodes);
  for (int f = 0; f < count(shell.facets); ++f) {
    for (int k = 0; k < 3; ++k)
      mesh.elements[element_of[f]].neighbours[k] = faces.twins[f][k] < 0 ? -1 : element_of[faces.twins[f][k] / 3];
  }
}

void require_positive_jacobians(const Mesh& mesh) {
  for (const Mesh::Element& element : mesh.elements) {
    const Vec3 mean = element.shape.area_normal(reference_centre);
    const auto is_inverted = [&](Vec2 node) { return dot(element.shape.area_normal(node), mean) <= 0; };
    if (std::ranges::none_of(reference_nodes, is_inverted)) continue;
    throw Error("The element at " + point_text(element.centre()) +
                " is inverted: one of its curved edges crosses another. Use smaller elements along the curved edge, or "
                "let the mesher optimise its quadratic elements.");
  }
}

void set_normals(Mesh& mesh) {
  for (const Mesh::Element& element : mesh.elements) {
    for (int k = 0; k < 6; ++k)
      mesh.points[element.points[k]].normal += unit(element.shape.area_normal(reference_nodes[k]));
  }
  for (Mesh::Point& point : mesh.points) {
    const std::optional<Primitive>& surface = mesh.faces[point.face].surface;
    const Vec3 position = mesh.nodes[point.node];
    const bool is_apex = surface && surface->b != 0 &&
                         norm(tangential(position - surface->origin, surface->axis)) <
                             min_kink * mesh.elements[point.location.element].size();
    point.normal = surface && !is_apex ? surface->normal(position) : unit(point.normal);
  }
}

void find_sharp_edges(Mesh& mesh, double corner_angle) {
  Groups regions(count(mesh.faces));
  for (int e = 0; e < count(mesh.elements); ++e) {
    Mesh::Element& element = mesh.elements[e];
    for (int k = 0; k < 3; ++k) {
      if (element.neighbours[k] < 0) continue;
      const Mesh::Element& other = mesh.elements[element.neighbours[k]];
      const auto middle = std::ranges::find(other.nodes, element.nodes[3 + k]) - other.nodes.begin();
      const Vec3 own = mesh.normal({e, reference_nodes[3 + k]});
      const Vec3 beyond = mesh.normal({element.neighbours[k], reference_nodes[middle]});
      const bool is_exact = mesh.faces[element.face].surface && mesh.faces[other.face].surface;
      const double angle = angle_between(own, beyond);
      if (angle < std::max(min_kink, is_exact ? 0 : corner_angle / 2) ||
          (other.face == element.face && angle < pi / 3)) {
        regions.join(element.face, other.face);
      } else {
        const Vec3 along = mesh.nodes[element.nodes[(k + 1) % 3]] - mesh.nodes[element.nodes[k]];
        element.kinks[k] = std::copysign(angle, dot(cross(own, beyond), along));
      }
    }
  }
  for (int f = 0; f < count(mesh.faces); ++f) mesh.faces[f].region = regions.find(f);
}

void sort_tags_by_area(Mesh& mesh) {
  std::vector<double> areas(mesh.tags.size());
  for (const Mesh::Element& element : mesh.elements) {
    for (const int tag : mesh.faces[element.face].tags)
      areas[tag] += mesh.tags[tag] == no_tag ? infinity : element.area;
  }
  for (Mesh::Face& face : mesh.faces) std::ranges::stable_sort(face.tags, {}, [&](int tag) { return areas[tag]; });
}

/// Throws if an edge passes through an element of its own body, with which it shares no node.
void require_no_self_intersection(const Mesh& mesh, int body) {
  const SurfaceSearch search(mesh, mesh.elements_of(body));
  for (const int e : mesh.elements_of(body)) {
    const Mesh::Element& own = mesh.elements[e];
    search.within(own.centre(), own.radius, [&](int f) {
      const Mesh::Element& other = mesh.elements[f];
      if (std::ranges::any_of(own.nodes, [&](int node) { return contains(other.nodes, node); })) return;
      for (int half = 0; half < 6; ++half) {
        const Vec3 from = mesh.nodes[own.nodes[3 + half / 2]];
        const Vec3 along = mesh.nodes[own.nodes[(half + 1) / 2 % 3]] - from;
        for (int sub = 0; sub < 4; ++sub) {
          const std::array<Vec3, 3> corners = corners_of(mesh, f, sub);
          const double at = crossing(corners, from, along);
          const double rise = std::abs(dot(along, unit(area_vector(corners))));
          if (at < 0 || at > 1 || std::max(at, 1 - at) * rise <= mesh.tolerance + other.shape.sag()) continue;
          throw Error("The surface of body " + std::to_string(mesh.bodies[body].number) +
                      " intersects or touches itself at " + point_text(from + at * along) +
                      ". Mend the shape there, or unite overlapping solids before meshing.");
        }
      }
    });
  }
}

}  // namespace

std::vector<int> Mesh::tagged(int tag) const {
  std::vector<int> found;
  for (const Face& face : faces) {
    if (contains(face.tags, tag)) found.insert(found.end(), face.elements.begin(), face.elements.end());
  }
  return found;
}

int Mesh::body_with(int tag) const {
  std::set<int> found;
  for (const Face& face : faces) {
    if (contains(face.tags, tag)) found.insert(face.body);
  }
  return found.size() == 1 ? *found.begin() : -1;
}

Vec3 Mesh::normal(const Location& place) const {
  const Element& element = elements[place.element];
  const std::optional<Primitive>& surface = faces[element.face].surface;
  return surface ? surface->normal(element.shape.at(place.at)) : unit(element.shape.area_normal(place.at));
}

double Mesh::height(const Location& place, Vec3 point) const {
  const std::optional<Primitive>& surface = faces[elements[place.element].face].surface;
  return surface ? surface->height(point) : dot(point - position(place), normal(place));
}

void measure(Mesh& mesh) {
  for (int b = 0; b < count(mesh.bodies); ++b) {
    Mesh::Body& body = mesh.bodies[b];
    const Vec3 origin = mesh.nodes[body.first_node];
    Vec3 volume_moment, area_moment;
    for (const int e : mesh.elements_of(b)) {
      Mesh::Element& element = mesh.elements[e];
      mesh.integrate(e, [&](Vec3 position, Vec3 normal, double weight, const NodalValues&) {
        const double cone = weight * dot(position - origin, normal) / 3;
        element.area += weight;
        area_moment += weight * (position - origin);
        body.volume += body.closed ? cone : 0;
        volume_moment += 0.75 * cone * (position - origin);
      });
      body.area += element.area;
      for (int k = 0; k < 6; ++k) {
        element.radius = std::max(element.radius, norm(mesh.nodes[element.nodes[k]] - element.centre()));
        mesh.points[element.points[k]].area += element.area / (k < 3 ? 12 : 4);
        mesh.points[element.points[k]].location = {e, reference_nodes[k]};
      }
    }
    body.centroid = origin + (body.closed ? volume_moment / body.volume : area_moment / body.area);
    for (const int node : index_range(body.nodes, body.first_node))
      body.size = std::max(body.size, 2 * norm(mesh.nodes[node] - body.centroid));
    mesh.size = std::max(mesh.size, body.size);
    for (int other = 0; other < b; ++other)
      mesh.size = std::max(mesh.size, norm(body.centroid - mesh.bodies[other].centroid));
  }
}

Mesh make_mesh(const Shells& shells, double corner_angle) {
  Mesh mesh{.tags = sorted_tags(shells), .rounding = shells.rounding, .tolerance = shells.tolerance};
  for (const Shell& shell : shells.bodies) {
    add_body(shells, shell, radians(corner_angle), mesh);
    poll_progress();
  }
  require_positive_jacobians(mesh);
  measure(mesh);
  set_normals(mesh);
  find_sharp_edges(mesh, radians(corner_angle));
  sort_tags_by_area(mesh);
  for (int body = 0; body < count(mesh.bodies); ++body) {
    require_no_self_intersection(mesh, body);
    if (!mesh.bodies[body].closed || mesh.bodies[body].volume > mesh.tolerance * mesh.bodies[body].area) continue;
    throw Error("The closed surface at " + point_text(mesh.nodes[mesh.bodies[body].first_node]) +
                " encloses no volume. Remove it, or give it a thickness.");
  }
  return mesh;
}

}  // namespace sgbem::solid
