#include "solver/model/open_lines.h"

#include "solver/geometry/outline/candidates.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/thickness.h"

namespace sgbem {
namespace {

/// An edge tells a side of the line if the cosine between their normals is at least this.
constexpr double least_alignment = 0.3;

/// What the partners of one line say about its outside.
struct Votes {
  std::array<bool, 2> faced{};  ///< whether one looks straight at its present outside, and at its back
  double nearest = infinity;    ///< of the others, which decide if none does
  bool nearest_is_outside = true;
};

void add_vote(const Mesh& mesh, const Candidates& line, Depths& depths, int partner, Votes& votes) {
  const Vec2 middle = mesh.on_chord(partner, 0.5);
  const int e = line.nearest(middle);
  const Vec2 apart = middle - mesh.on_chord(e, nearest_xi(middle, mesh.end(e, 0), mesh.end(e, 1)));
  const Vec2 normal = mesh.elements[e].normal;
  const double alignment = dot(normal, mesh.elements[partner].normal);
  const bool aligned = std::abs(alignment) >= least_alignment;
  const double depth = dot(apart, normal) * (alignment > 0 ? 1 : -1);  // of the line behind the partner
  if (aligned && depths.is_beyond_body(partner, depth)) return;
  const bool opposite = std::abs(cross(apart, normal)) <= std::abs(dot(apart, normal)) + mesh.tolerance;
  if (aligned && opposite && depth <= mesh.tolerance) {
    votes.faced[alignment < 0 ? 0 : 1] = true;
  } else if (norm(apart) < votes.nearest) {
    votes.nearest = norm(apart);
    votes.nearest_is_outside = aligned ? alignment < 0 : dot(apart, normal) > 0;
  }
}

/// Marks whether the partners face the present outside of the line, and its back.
void vote(const Mesh& mesh, int body, const Pair::Sides& sides, std::array<bool, 2>& faced) {
  std::vector<int> line = sides[0];
  std::erase_if(line, [&](int e) { return mesh.elements[e].body != body; });
  if (line.empty()) return;
  const Candidates candidates(mesh, line);
  Depths depths(mesh);
  std::vector<Votes> by_body(mesh.bodies.size());
  for (const int partner : sides[1]) {
    if (mesh.elements[partner].body != body)
      add_vote(mesh, candidates, depths, partner, by_body[mesh.elements[partner].body]);
  }
  for (Votes& votes : by_body) {
    if (!votes.faced[0] && !votes.faced[1] && votes.nearest < infinity)
      votes.faced[votes.nearest_is_outside ? 0 : 1] = true;
    faced = {faced[0] || votes.faced[0], faced[1] || votes.faced[1]};
  }
}

}  // namespace

bool face_partners(Outline& outline, const Model& model) {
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
