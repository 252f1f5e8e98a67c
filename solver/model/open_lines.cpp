#include "solver/model/pairs.h"

#include "solver/geometry/outline/element_search.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// The minimum |n1 . n2| at which a partner element's normal indicates which side of the open line it is on.
constexpr double min_alignment_cosine = 0.3;

/// The evidence from one partner body about which way an open line's normal should point.
struct OrientationVotes {
  std::array<bool, 2> faced{};  ///< whether a partner element directly faces the line's front [0] or back [1]
  double nearest = infinity;    ///< the distance to the closest other element, which decides if none faces it
  bool nearest_is_in_front = true;
};

void add_vote(const Mesh& mesh, const ElementSearch& line, ThicknessCache& depths, int partner,
              OrientationVotes& votes) {
  const Vec2 middle = mesh.on_chord(partner, 0.5);
  const int e = line.nearest(middle);
  const Vec2 offset = middle - mesh.on_chord(e, closest_xi(middle, mesh.end(e, 0), mesh.end(e, 1)));
  const Vec2 normal = mesh.elements[e].normal;
  const double alignment = dot(normal, mesh.elements[partner].normal);
  const bool aligned = std::abs(alignment) >= min_alignment_cosine;
  const double depth = dot(offset, normal) * (alignment > 0 ? 1 : -1);  // how far the line is behind the partner
  if (aligned && depths.is_beyond_body(partner, depth)) return;
  const bool opposite = std::abs(cross(offset, normal)) <= std::abs(dot(offset, normal)) + mesh.tolerance;
  if (aligned && opposite && depth <= mesh.tolerance) {
    votes.faced[alignment < 0 ? 0 : 1] = true;
  } else if (norm(offset) < votes.nearest) {
    votes.nearest = norm(offset);
    votes.nearest_is_in_front = aligned ? alignment < 0 : dot(offset, normal) > 0;
  }
}

/// Sets faced[0] if elements of sides[1] face the front of the open line `body`, and faced[1] if they face its back.
void vote(const Mesh& mesh, int body, const Pair::Sides& sides, std::array<bool, 2>& faced) {
  std::vector<int> line = sides[0];
  std::erase_if(line, [&](int e) { return mesh.elements[e].body != body; });
  if (line.empty()) return;
  const ElementSearch candidates(mesh, line);
  ThicknessCache depths(mesh);
  std::vector<OrientationVotes> by_body(mesh.bodies.size());
  for (const int partner : sides[1]) {
    if (mesh.elements[partner].body != body)
      add_vote(mesh, candidates, depths, partner, by_body[mesh.elements[partner].body]);
  }
  for (OrientationVotes& votes : by_body) {
    if (!votes.faced[0] && !votes.faced[1] && votes.nearest < infinity)
      votes.faced[votes.nearest_is_in_front ? 0 : 1] = true;
    faced = {faced[0] || votes.faced[0], faced[1] || votes.faced[1]};
  }
}

}  // namespace

bool orient_open_lines(Outline& outline, const Model& model) {
  const Mesh& mesh = model.mesh;
  bool changed = false;
  for (int body = 0; body < count(outline.bodies); ++body) {
    std::vector<Loop>& loops = outline.bodies[body].loops;
    if (loops[0].closed()) continue;
    std::array<bool, 2> faced{};
    for (const Pair& pair : model.pairs) {
      for (const int side : {0, 1})
        vote(mesh, body, {mesh.tagged(pair.tags[side]), mesh.tagged(pair.tags[1 - side])}, faced);
    }
    if (model.setup.find_contacts) {
      Pair::Sides all;
      for (int e = 0; e < count(mesh.elements); ++e) {
        if (!mesh.is_on_axis(e)) all[model.rigid(mesh.elements[e].body) ? 0 : 1].push_back(e);
      }
      vote(mesh, body, all, faced);
    }
    if (!faced[1]) continue;
    if (faced[0]) loops.push_back(loops[0]);
    loops.back().reverse();
    changed = true;
  }
  return changed;
}

}  // namespace sgbem
