// Every header path that solver/solve.h reached in a release.
#include "solver/core/error.h"
#include "solver/core/placement.h"
#include "solver/core/range.h"
#include "solver/core/vec2.h"
#include "solver/laws/status.h"
#include "solver/model/formula.h"
#include "solver/model/load_curve.h"
#include "solver/outline/drawing.h"
#include "solver/outline/mesh.h"
#include "solver/outline/outline.h"
#include "solver/results/frame.h"
#include "solver/results/history.h"

// These paths are still real headers.
#include <solver/model/body_load.h>
#include <solver/model/material.h>
#include <solver/model/model.h>
#include <solver/model/setup.h>

int main() {
  const sgbem::Placement quarter_turn({}, {}, sgbem::pi / 2);
  const bool rotates = norm(quarter_turn.turn({1, 0}) - sgbem::Vec2{0, 1}) < 1e-15;
  return rotates && sgbem::read_load_curves({"ramp", "0", "2"}).at("ramp")->points.at(0) == 2 ? 0 : 1;
}
