#include "solver/post/checks/wear_depth.h"

#include "solver/base/text.h"
#include "solver/post/checks/bending.h"

namespace sgbem {
namespace {

/// The maximum wear depth, as a fraction of the contact's width and of the wall's thickness. The bodies keep their
/// unworn shape, so the slopes of the scar and the stiffness of the wall err by about this fraction.
constexpr double max_wear_fraction = 0.05;

const std::string wear_remedy =
    "The bodies keep their unworn stiffness, so stop earlier, or draw the worn shape and go on from there.";

struct WallWear {
  double depth = 0;
  double thickness = infinity;
  int element = 0;
};

/// Returns the place at which the largest fraction of a wall is worn away. A wedge is no wall: wear only blunts it.
WallWear most_worn_wall(const SolutionHistory& solution, const MaterialPoints& points, const LawState& laws) {
  const Vector& integrals = laws[Variable::wear_integral];
  WallWear worst;
  for (int k = 0; k < integrals.size(); ++k) {
    for (const int e : {points.points[k].element, points.points[k].opposite}) {
      if (integrals[k] == 0 || e < 0 || !is_wall(solution.model.mesh, solution.far_sides, e)) continue;
      const WallWear own{solution.model.wear_of(e) * integrals[k], solution.far_sides[e].thickness, e};
      if (own.depth / own.thickness > worst.depth / worst.thickness) worst = own;
    }
  }
  return worst;
}

std::string describe(const Model& model, const WallWear& wear) {
  return model.body_name(model.mesh.elements[wear.element].body) + ": the wear at " +
         to_text(model.mesh.origin + model.mesh.on_arc(wear.element, 0.5));
}

}  // namespace

std::string deep_wear(const SolutionHistory& solution, int pair, double width) {
  const auto [depth, node] = solution.deepest_wear(pair);
  if (depth <= max_wear_fraction * width) return "";
  return solution.model.pairs[pair].place + ": the wear at " + to_text(solution.model.mesh.nodes[node].position) +
         " is " + to_text(depth) + " deep, no longer small beside the contact's width of " + to_text(width) + ". " +
         wear_remedy;
}

std::string worn_wall(const SolutionHistory& solution) {
  const WallWear wear = most_worn_wall(solution, solution.points, solution.law_state(solution.size() - 1));
  if (wear.depth <= max_wear_fraction * wear.thickness) return "";
  return describe(solution.model, wear) + " is " + to_text(wear.depth) +
         " deep, no longer small beside the body's thickness of " + to_text(wear.thickness) + " there. " + wear_remedy;
}

void require_remaining_wall(const SolutionHistory& solution, const MaterialPoints& points, const StepState& now) {
  const WallWear wear = most_worn_wall(solution, points, now.laws);
  if (wear.depth < wear.thickness) return;
  throw Error(describe(solution.model, wear) + " passes through the body's thickness of " + to_text(wear.thickness) +
              " by t = " + to_text(now.time) + ". Stop earlier, or check the wear coefficient and WearScale.");
}

}  // namespace sgbem
