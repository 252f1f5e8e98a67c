#include "testing/support/false_alarms.h"

#include "testing/support/differences.h"

namespace sgbem::test {
namespace {

constexpr double significant_change = 0.02;  ///< the relative change under refinement that justifies a warning
constexpr int max_bisections = 4;            ///< the maximum number of bisections of the contact elements

bool warns_of_mesh(const Outputs& outputs) { return outputs.has_warning("Refine both edges"); }
bool warns_of_motion(const Outputs& outputs) { return outputs.has_warning("The results are off"); }

/// Returns the positions of the nodes that are in contact at any step.
std::vector<Vec2> contact_positions(const Outputs& outputs) {
  const Mesh& mesh = outputs.model.mesh;
  std::vector<Vec2> positions;
  for (int node = 0; node < count(mesh.nodes); ++node) {
    const auto is_closed = [&](const Frame& frame) { return frame.boundary[node].pressure > 0; };
    if (std::ranges::any_of(outputs.frames, is_closed)) positions.push_back(mesh.nodes[node].position);
  }
  return positions;
}

bool is_mesh_too_coarse(const Outputs& outputs) {
  const std::vector<Vec2> positions = contact_positions(outputs);
  double elastic = 0;
  for (const Frame& frame : outputs.frames) elastic = std::max(elastic, elastic_displacement(outputs.model, frame));
  Case finer{{}, outputs.model.setup};
  finer.setup.solver = ContactMethod::automatic;
  Mesh mesh = outputs.model.mesh;
  for (int bisection = 0; bisection < max_bisections; ++bisection) {
    finer.drawing = to_drawing(mesh, [&](int e) {
      const Vec2 middle = mesh.origin + mesh.on_chord(e, 0.5);
      return std::ranges::any_of(
          positions, [&](Vec2 position) { return norm(position - middle) < 1.6 * mesh.elements[e].length; });
    });
    const Solution solution = finer.solve();
    mesh = solution.model().mesh;
    const auto change = [&](std::initializer_list<std::string> starts) {
      return history_difference(finer.setup, outputs.history, solution.history(), starts);
    };
    double largest =
        std::max(change({"Force", "NormalForce", "ShearForce"}).relative(), change({"Displacement"}).change / elastic);
    for (const std::string& name : outputs.history.names) {
      if (name.starts_with("PeakPressure")) largest = std::max(largest, change({name}).relative());
    }
    if (largest > significant_change) return true;
  }
  return false;
}

}  // namespace

bool has_validity_warning(const Outputs& outputs) { return warns_of_mesh(outputs) || warns_of_motion(outputs); }

bool is_false_alarm(const Outputs& outputs, bool passes_audit) {
  return has_validity_warning(outputs) && passes_audit && !(warns_of_mesh(outputs) && is_mesh_too_coarse(outputs));
}

}  // namespace sgbem::test
