#include "solver/post/results/cusps.h"

namespace sgbem {
namespace {

struct Stencil {
  std::array<int, cusp_stencil_size> nodes{};
  std::array<double, cusp_stencil_size> depths{};  ///< the distances from the end into the zone
  double outer_weight = 1;  ///< of the first node, in the pressure at the end; the second has the rest
};

/// Returns the contact nodes at an end, unless the state changes among those in the zone.
std::optional<Stencil> stencil_at(const Contacts& contacts, const Zones::End& end) {
  const int inward = contacts.zones.neighbour(end.inner, 0) == end.outer ? 1 : 0;
  Stencil stencil{{end.outer, end.inner}, {0, end.end_offset}};
  if (end.is_stick_end) stencil.outer_weight = end.end_offset / contacts.zones.spacing(end.inner, 1 - inward);
  for (int k = 2; k < cusp_stencil_size; ++k) {
    const int before = stencil.nodes[k - 1];
    const int next = stencil.nodes[k] = contacts.zones.neighbour(before, inward);
    if (next < 0 || contacts.is_zone_end_between(before, next)) return std::nullopt;
    stencil.depths[k] = stencil.depths[k - 1] + contacts.zones.spacing(before, inward);
  }
  return stencil;
}

/// Recovers the cusp on one body, given the stencil's mesh nodes on it. The value at the zone's last node is useless.
/// The errors at the next three alternate in sign, so the line through them takes the slope of the outer two, and lies
/// midway between their chord and the middle one.
void recover(const Model& model, const Stencil& stencil, int column, SurfaceStresses& stresses) {
  const auto& nodes = stencil.nodes;
  const auto& depths = stencil.depths;
  const int body = model.mesh.nodes[nodes[0]].body;
  if (model.rigid(body) || std::ranges::adjacent_find(nodes) != nodes.end() ||
      std::ranges::any_of(nodes, [&](int node) { return model.mesh.nodes[node].corner; }))
    return;
  const auto sum = [&](int k) { return stresses.along(nodes[k], column) - stresses.across(nodes[k], column); };
  const auto chord = [&](double depth) {
    return std::lerp(sum(2), sum(4), (depth - depths[2]) / (depths[4] - depths[2]));
  };
  const double deviation = sum(3) - chord(depths[3]);
  const double across =
      std::lerp(stresses.across(nodes[1], column), stresses.across(nodes[0], column), stencil.outer_weight);
  const double change = chord(0) + deviation / 2 + across - stresses.along(nodes[0], column);
  stresses.along(nodes[0], column) += change;
  if (stresses.hoop.size() > 0) stresses.hoop(nodes[0], column) += model.materials[body].poisson * change;
  // A parabola through the three values would differ from the line by about three times their deviation from it.
  stresses.cusp_errors[{column, nodes[0]}] = 3 * std::abs(deviation);
}

}  // namespace

bool has_singular_ends(const Model& model) { return model.setup.relaxation_time > 0 || !model.worn_tags.empty(); }

void recover_cusps(const SolutionHistory& solution, const std::vector<int>& steps, SurfaceStresses& stresses) {
  const Model& model = solution.model;
  if (model.setup.error_tolerance == 0 || has_singular_ends(model)) return;
  for (int column = 0; column < count(steps); ++column) {
    const Contacts contacts = solution.near_contacts(steps[column]);
    contacts.zones.measure(contacts.force, contacts.status, max_abs(contacts.force), [&](const Zones::End& end) {
      const std::optional<Stencil> stencil = stencil_at(contacts, end);
      if (!stencil) return;
      for (const int side : {0, 1}) {
        Stencil on_mesh = *stencil;
        for (int& node : on_mesh.nodes) node = mesh_nodes_of(model, contacts.nodes()[node])[side];
        recover(model, on_mesh, column, stresses);
      }
    });
  }
}

}  // namespace sgbem
