#include "solver/geometry/outline/tips.h"

#include <optional>
#include <set>

#include "solver/geometry/outline/chains.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/spans.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// A face at a smaller slope than this, a tenth of a degree, lies flat. Over an element it rises by less than a contact
/// typically sinks, so the neighbouring nodes answer for its corner.
constexpr double flat_slope = 1.7e-3;

/// Two corners point at each other only if all their faces fall back by this slope. Otherwise they may just pass.
constexpr double corner_slope = 0.09;

/// A corner that lies behind a face by more than this fraction of its body is no interference, but a part that reaches
/// past.
constexpr double deepest_corner = 0.21;

/// Two tips of one corner whose normals differ by less than this many radians are one.
constexpr double same_normal = 1e-4;

/// On an axis of revolution, only the point of a cone is one.
bool is_convex_corner(const Mesh& mesh, const Mesh::Node& node) {
  if (mesh.revolved && node.position.x == 0) {
    const bool goes_on = node.after >= 0 && !mesh.is_on_axis(node.after);
    if (!goes_on || node.before < 0 || mesh.is_on_axis(node.before))
      return (goes_on ? mesh.arc_normal(node.after, 0) : mesh.arc_normal(node.before, 1)).x > flat_slope;
  }
  return node.before < 0 || node.after < 0 || (node.corner && node.turn > 0);
}

/// The directions in which the edges leave a corner. At the end of an open line they are the same.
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

  std::vector<Tip> on(const std::vector<int>& other) const {
    std::vector<Tip> tips;
    double nearest = infinity;
    for (const int face : other) {
      const std::array<int, 2>& ends = mesh_.elements[face].nodes;
      if (ends[0] == corner_ || ends[1] == corner_) continue;
      const Span span = span_of(mesh_, face);
      nearest =
          std::min(nearest, distance_to_segment(node_.place, mesh_.end(face, 0), mesh_.end(face, 1)) + span.sag());
      const std::optional<Tip> tip = toward(face, span);
      const auto same = [&](const Tip& found) {
        return norm(found.normal - tip->normal) < same_normal && std::abs(found.gap - tip->gap) <= mesh_.tolerance;
      };
      if (tip && std::none_of(tips.begin(), tips.end(), same)) tips.push_back(*tip);
    }
    // A corner that is drawn inside the other body leaves it by the nearest way.
    std::erase_if(tips, [&](const Tip& tip) {
      return tip.gap < -mesh_.tolerance && (-tip.gap > nearest + mesh_.tolerance || is_on_far_side(tip));
    });
    return tips;
  }

 private:
  bool is_on_far_side(const Tip& tip) const {
    const Mesh::Body& body = mesh_.bodies[node_.body];
    double extent = 0;
    for (int i = body.first_node; i < body.first_node + body.nodes; ++i) {
      extent = std::max(extent, dot(node_.place - mesh_.nodes[i].place, tip.normal));
    }
    return -tip.gap > deepest_corner * extent || is_beyond_body(mesh_, tip.face, -tip.gap);
  }

  std::optional<Tip> toward(int face, const Span& span) const {
    const double foot = span.foot(node_.place);
    const double xi = std::clamp(foot, 0.0, 1.0);
    const int end = xi > 0.5 ? 1 : 0;
    const Mesh::Node& far = mesh_.nodes[mesh_.elements[face].nodes[end]];
    const double to_end = std::abs(foot - end) * mesh_.elements[face].length;
    if (is_convex_corner(mesh_, far) && (foot != xi || to_end <= mesh_.tolerance)) {
      if (const std::optional<Tip> tip = toward_corner(face, end, far)) return tip;
    }
    // In a notch, each face also bounds the room a little beyond its end.
    const bool in_notch = far.corner && !is_convex_corner(mesh_, far);
    if (foot != xi && to_end > (in_notch ? mesh_.elements[face].length : mesh_.tolerance)) return std::nullopt;
    const Vec2 normal = -span.normal(xi);
    const double slope = slope_from(flanks_, normal);
    if (slope < -flat_slope) return std::nullopt;
    return Tip{corner_, face, xi, normal, dot(span.at(xi) - node_.place, normal), slope};
  }

  std::optional<Tip> toward_corner(int face, int end, const Mesh::Node& far) const {
    const std::array<Vec2, 2> theirs = flanks(mesh_, far);
    const double gap = norm(far.place - node_.place);
    const Vec2 way = gap > mesh_.tolerance ? far.place - node_.place : between(theirs);
    if (way == Vec2{}) return std::nullopt;
    const Vec2 normal = unit(way);
    const double slope = std::min(slope_from(flanks_, normal), slope_from(theirs, -normal));
    if (slope < corner_slope) return std::nullopt;
    return Tip{corner_, face, 1.0 * end, normal, gap, slope, true};
  }

  /// For two corners in one place: the middle of the normals that both fans have.
  Vec2 between(const std::array<Vec2, 2>& theirs) const {
    const std::array all{-flanks_[0], -flanks_[1], theirs[0], theirs[1]};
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

bool Tip::is_pointed() const { return slope > flat_slope; }

std::vector<Tip> find_tips(const Mesh& mesh, const std::vector<int>& edge, const std::vector<int>& other) {
  std::set<int> corners;
  for (const int e : edge) {
    for (const int node : mesh.elements[e].nodes) {
      if (is_convex_corner(mesh, mesh.nodes[node])) corners.insert(node);
    }
  }
  std::vector<Tip> tips;
  for (const int corner : corners) {
    for (const Tip& tip : TipFinder(mesh, corner).on(other)) tips.push_back(tip);
  }
  return tips;
}

std::vector<Chamfer> find_chamfers(const Mesh& mesh, const std::vector<Tip>& tips) {
  std::vector<Chamfer> chamfers(mesh.elements.size());
  for (const Tip& tip : tips) {
    const Mesh::Node& corner = mesh.nodes[tip.corner];
    for (const int which : {0, 1}) {
      int e = which == 0 ? corner.before : corner.after;
      if (tip.is_pointed() || e < 0 || -dot(flanks(mesh, corner)[which], tip.normal) <= flat_slope) continue;
      for (;; e = mesh.neighbour(e, which)) {
        chamfers[e] = is_sharp(corner) ? Chamfer::sharp : Chamfer::shallow;
        if (mesh.nodes[mesh.elements[e].nodes[which]].corner || mesh.elements[e].curvature != 0) break;
      }
    }
  }
  return chamfers;
}

}  // namespace sgbem
