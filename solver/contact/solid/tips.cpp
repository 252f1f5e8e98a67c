// A mortar node has the mean gap over its hat function. Where the faces rise from an edge or a corner, that gap is
// still open when the tip has long touched. The tip therefore gets a constraint of its own, along the normal of the
// face.
#include "solver/contact/solid/mortar.h"

namespace sgbem::solid {
namespace {

/// The least slope at which a face rises from a tip. Between flat faces it is well below the elastic strains. It grows
/// with the elements' curvature, which makes their slopes uncertain.
constexpr double min_flat_tip_slope = 2e-4, min_curved_tip_slope = 0.02;

/// A tip lies over a face if it is less than this fraction of the face's element beside it.
constexpr double max_tip_overhang = 0.01;

/// The directions in which a body's surface leaves a node.
struct Star {
  int point = -1;
  std::vector<Vec3> along_edges;
  std::vector<Vec3> across_sharp_edges;
  std::vector<Vec3> areas;  ///< the normal of each adjacent element times its share of the node's area
  Vec3 normal;
  double bulge = 0;  ///< the largest of the adjacent elements
};

double bulge_of(const Mesh::Element& element) { return element.shape.sag() / element.radius; }

bool is_apex(const Mesh& mesh, int point) {
  const Mesh::Point& own = mesh.points[point];
  const std::optional<Primitive>& surface = mesh.faces[own.face].surface;
  return surface && surface->b != 0 &&
         norm(tangential(mesh.nodes[own.node] - surface->origin, surface->axis)) <
             max_tip_overhang * mesh.elements[own.location.element].size();
}

/// Returns the stars of the nodes of some elements that lie on a convex edge or at the apex of a cone.
std::map<int, Star> sharp_nodes(const Mesh& mesh, const std::set<int>& elements) {
  const auto is_sharp = [&](const Mesh::Element& element, int edge) {
    return mesh.bodies[element.body].closed ? element.kinks[edge] > 0 : element.kinks[edge] != 0;
  };
  const auto lies_on = [](int node, int edge) { return node % 3 == edge || node == (edge + 1) % 3; };
  std::map<int, Star> stars;
  for (const int e : elements) {
    const Mesh::Element& element = mesh.elements[e];
    for (int k = 0; k < 18; ++k) {
      if (lies_on(k / 3, k % 3) && (is_sharp(element, k % 3) || is_apex(mesh, element.points[k / 3])))
        stars[element.nodes[k / 3]].point = element.points[k / 3];
    }
  }
  for (int e = 0; e < count(mesh.elements) && !stars.empty(); ++e) {
    const Mesh::Element& element = mesh.elements[e];
    for (int k = 0; k < 6; ++k) {
      const auto found = stars.find(element.nodes[k]);
      if (found == stars.end()) continue;
      Star& star = found->second;
      const auto [by_s, by_t] = element.shape.tangents(reference_nodes[k]);
      const Vec3 normal = unit(cross(by_s, by_t));
      star.normal += normal;
      star.bulge = std::max(star.bulge, bulge_of(element));
      star.areas.push_back(element.area / (k < 3 ? 12 : 4) * normal);
      for (int edge = 0; edge < 3; ++edge) {
        const Vec2 step = reference_nodes[(edge + 1) % 3] - reference_nodes[edge];
        const Vec3 along = unit(step.x * by_s + step.y * by_t);
        if (!lies_on(k, edge)) continue;
        if (is_sharp(element, edge)) star.across_sharp_edges.push_back(cross(normal, along));
        if (k < 3) star.along_edges.push_back(k == edge ? along : -along);
        if (k >= 3) star.along_edges.insert(star.along_edges.end(), {along, -along});
      }
    }
  }
  return stars;
}

/// Whether a node is a tip against a face with the normal `up`.
bool is_tip(const Star& star, const Mesh::Element& opposite, Vec3 up) {
  const double min_tip_slope = std::min(min_flat_tip_slope + star.bulge + bulge_of(opposite), min_curved_tip_slope);
  const auto least_slope = [&](const std::vector<Vec3>& directions) {
    double least = directions.empty() ? 0 : infinity;
    for (const Vec3 direction : directions) least = std::min(least, dot(direction, up));
    return least;
  };
  const double along = least_slope(star.along_edges);
  return along > min_tip_slope ||
         (along > -std::sin(max_normal_mismatch) && least_slope(star.across_sharp_edges) > min_tip_slope);
}

void add_tip(const Mesh& mesh, ContactNode node, PairingEntries& entries) {
  const int index = count(entries.nodes);
  const std::array<int, 6>& points = mesh.elements[node.opposite.element].points;
  const NodalValues shapes = shape_functions(node.opposite.at);
  entries.means[0].push_back({index, node.point, 1});
  for (int a = 0; a < 6; ++a) entries.means[1].push_back({index, points[a], shapes[a]});
  for (int i = 0; i < 3; ++i) {
    add_entries(entries.point_forces, node.point, 3 * index + i, node.axes[i]);
    for (int a = 0; a < 6; ++a) add_entries(entries.point_forces, points[a], 3 * index + i, -shapes[a] * node.axes[i]);
  }
  entries.samples.push_back({node.pair, node.side, node.point, {index, index, index}, {1}});
  entries.samples.push_back({node.pair,
                             1 - node.side,
                             points[std::ranges::max_element(shapes) - shapes.begin()],
                             {index, index, index},
                             {1}});
  node.resultants = node.axes;
  entries.nodes.push_back(node);
}

}  // namespace

void add_tip_nodes(const Model& model, int pair, Depths& depths, PairingEntries& entries) {
  const Mesh& mesh = model.mesh;
  std::map<std::array<int, 2>, std::array<std::set<int>, 2>> by_bodies;
  for (const auto& [e, f] : model.facing[pair]) {
    auto& sides = by_bodies[{mesh.elements[e].body, mesh.elements[f].body}];
    sides[0].insert(e);
    sides[1].insert(f);
  }
  for (const auto& [bodies, sides] : by_bodies) {
    for (int side = 0; side < 2 && bodies[0] != bodies[1]; ++side) {
      const SurfaceSearch search(mesh, {sides[1 - side].begin(), sides[1 - side].end()});
      for (const auto& [node, star] : sharp_nodes(mesh, sides[side])) {
        const SurfaceSearch::Hit foot = search.closest(mesh.nodes[node]);
        const Vec3 offset = mesh.nodes[node] - mesh.position(foot);
        const Vec3 normal = mesh.normal(foot);
        // An open surface faces the tip's body, which is closed since both cannot be rigid.
        const double sign = mesh.bodies[bodies[1 - side]].closed || dot(normal, star.normal) < 0 ? 1 : -1;
        const Vec3 up = sign * normal;
        const double gap = sign * mesh.height(foot, mesh.nodes[node]);
        const Location own = mesh.points[star.point].location;
        if (norm(tangential(offset, up)) > max_tip_overhang * (mesh.elements[foot.element].size() + std::abs(gap)) ||
            !is_tip(star, mesh.elements[foot.element], up) || depths.is_behind(own.element, foot.element, gap))
          continue;
        double area = 0;
        for (const Vec3 part : star.areas) area += std::abs(dot(part, up));
        add_tip(mesh,
                {pair, side, star.point, own, foot, {up, up.tangents()[0], up.tangents()[1]}, {}, area, gap, true},
                entries);
      }
    }
  }
}

}  // namespace sgbem::solid
