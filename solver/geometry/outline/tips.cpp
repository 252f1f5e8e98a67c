#include "solver/geometry/outline/tips.h"

#include <set>

#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// Maximum slope (0.1 degrees) at which a corner's face counts as lying flat on the opposite edge. Over one element the
/// face then rises by less than a typical indentation, so the neighbouring nodes also constrain the corner.
constexpr double max_flat_slope = 1.7e-3;
/// Two convex corners get a contact constraint only if all four adjacent faces slope away from the common tangent by at
/// least this sine (5 degrees). With a flatter face, the corners could slide past each other without touching.
constexpr double min_corner_slope = 0.09;
/// Maximum penetration of a corner, as a fraction of its body's extent along the normal. A corner that is further
/// behind a face belongs to a part that reaches past the face, and is not an interference.
constexpr double max_corner_penetration = 0.21;
/// Two constraints on one corner are duplicates if their normals differ by less than this angle, in radians.
constexpr double normal_tolerance = 1e-4;

/// Whether a node is a convex corner or the end of an open line. On the axis of revolution, only a cone's apex counts.
bool is_convex_corner(const Mesh& mesh, const Mesh::Node& node) {
  if (mesh.revolved && node.position.x == 0) {
    const bool continues = node.after >= 0 && !mesh.is_on_axis(node.after);
    if (!continues && node.before < 0) return false;  // an open line that starts along the axis
    if (!continues || node.before < 0 || mesh.is_on_axis(node.before))
      return (continues ? mesh.arc_normal(node.after, 0) : mesh.arc_normal(node.before, 1)).x > max_flat_slope;
  }
  return node.before < 0 || node.after < 0 || (node.corner && node.turn > 0);
}

/// Returns the unit tangents along which the two faces leave a corner. At the end of an open line they are equal.
std::array<Vec2, 2> flanks(const Mesh& mesh, const Mesh::Node& node) {
  const Vec2 back = node.before < 0 ? Vec2{} : -left(mesh.arc_normal(node.before, 1));
  const Vec2 ahead = node.after < 0 ? back : left(mesh.arc_normal(node.after, 0));
  return {node.before < 0 ? ahead : back, ahead};
}

double slope_from(const std::array<Vec2, 2>& flanks, Vec2 normal) {
  return -std::max(dot(flanks[0], normal), dot(flanks[1], normal));
}

class TipFinder {
 public:
  TipFinder(const Mesh& mesh, int corner)
      : mesh_(mesh), corner_(corner), node_(mesh.nodes[corner]), flanks_(flanks(mesh, node_)) {}

  std::vector<Tip> find(const std::vector<int>& other) const {
    std::vector<Tip> tips;
    double nearest = infinity;
    for (const int face : other) {
      const std::array<int, 2>& ends = mesh_.elements[face].nodes;
      if (ends[0] == corner_ || ends[1] == corner_) continue;
      const Span span = span_of(mesh_, face);
      nearest =
          std::min(nearest, distance_to_segment(node_.place, mesh_.end(face, 0), mesh_.end(face, 1)) + span.sag());
      const std::optional<Tip> tip = tip_on_face(face, span);
      const auto same = [&](const Tip& found) {
        return norm(found.normal - tip->normal) < normal_tolerance && std::abs(found.gap - tip->gap) <= mesh_.tolerance;
      };
      if (tip && std::none_of(tips.begin(), tips.end(), same)) tips.push_back(*tip);
    }
    // If the corner initially penetrates the other body, constrain it only against that body's nearest surface.
    std::erase_if(tips, [&](const Tip& tip) {
      return tip.gap < -mesh_.tolerance && (-tip.gap > nearest + mesh_.tolerance || is_on_far_side(tip));
    });
    return tips;
  }

 private:
  bool is_on_far_side(const Tip& tip) const {
    const Mesh::Body& body = mesh_.bodies[node_.body];
    double extent = 0;
    for (int i = body.first_node; i < body.first_node + body.nodes; ++i)
      extent = std::max(extent, dot(node_.place - mesh_.nodes[i].place, tip.normal));
    return -tip.gap > max_corner_penetration * extent || is_beyond_body(mesh_, tip.face, -tip.gap);
  }

  std::optional<Tip> tip_on_face(int face, const Span& span) const {
    const double foot = span.foot(node_.place);
    const double xi = std::clamp(foot, 0.0, 1.0);
    const int end = xi > 0.5 ? 1 : 0;
    const Mesh::Node& far = mesh_.nodes[mesh_.elements[face].nodes[end]];
    const double to_end = std::abs(foot - end) * mesh_.elements[face].length;
    if (is_convex_corner(mesh_, far) && (foot != xi || to_end <= mesh_.tolerance)) {
      if (const std::optional<Tip> tip = tip_on_corner(face, end, far)) return tip;
    }
    // In a notch, each face also constrains a corner that projects up to one element beyond the face's end.
    const bool in_notch = far.corner && !is_convex_corner(mesh_, far);
    if (foot != xi && to_end > (in_notch ? mesh_.elements[face].length : mesh_.tolerance)) return std::nullopt;
    const Vec2 normal = -span.normal(xi);
    const double slope = slope_from(flanks_, normal);
    if (slope < -max_flat_slope) return std::nullopt;
    return Tip{corner_, face, xi, normal, dot(span.at(xi) - node_.place, normal), slope};
  }

  std::optional<Tip> tip_on_corner(int face, int end, const Mesh::Node& far) const {
    const std::array<Vec2, 2> other_flanks = flanks(mesh_, far);
    const double gap = norm(far.place - node_.place);
    const Vec2 direction = gap > mesh_.tolerance ? far.place - node_.place : common_bisector(other_flanks);
    if (direction == Vec2{}) return std::nullopt;
    const Vec2 normal = unit(direction);
    const double slope = std::min(slope_from(flanks_, normal), slope_from(other_flanks, -normal));
    if (slope < min_corner_slope) return std::nullopt;
    return Tip{corner_, face, 1.0 * end, normal, gap, slope, true};
  }

  /// For two coincident corners, returns the bisector of the intersection of their normal cones, not normalised.
  Vec2 common_bisector(const std::array<Vec2, 2>& other_flanks) const {
    const std::array all{-flanks_[0], -flanks_[1], other_flanks[0], other_flanks[1]};
    Vec2 widest = 2 * all[0];
    for (const Vec2 a : all) {
      for (const Vec2 b : all) widest = norm(a + b) < norm(widest) ? a + b : widest;
    }
    return widest;
  }

  const Mesh& mesh_;
  int corner_;
  const Mesh::Node& node_;
  std::array<Vec2, 2> flanks_;
};

}  // namespace

bool Tip::is_pointed() const { return slope > max_flat_slope; }

std::vector<Tip> find_tips(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other) {
  std::set<int> corners;
  for (const int e : edge) {
    for (const int node : mesh.elements[e].nodes) {
      if (is_convex_corner(mesh, mesh.nodes[node])) corners.insert(node);
    }
  }
  std::vector<Tip> tips;
  for (const int corner : corners) {
    for (const Tip& tip : TipFinder(mesh, corner).find(other)) tips.push_back(tip);
  }
  return tips;
}

std::vector<Chamfer> find_chamfers(const Mesh& mesh, const std::vector<Tip>& tips) {
  std::vector<Chamfer> chamfers(mesh.elements.size());
  for (const Tip& tip : tips) {
    const Mesh::Node& corner = mesh.nodes[tip.corner];
    for (const int which : {0, 1}) {
      int e = which == 0 ? corner.before : corner.after;
      if (tip.is_pointed() || e < 0 || -dot(flanks(mesh, corner)[which], tip.normal) <= max_flat_slope) continue;
      for (;; e = mesh.neighbour(e, which)) {
        chamfers[e] = is_sharp(corner) ? Chamfer::sharp : Chamfer::shallow;
        if (mesh.nodes[mesh.elements[e].nodes[which]].corner || mesh.elements[e].curvature != 0) break;
      }
    }
  }
  return chamfers;
}

}  // namespace sgbem
