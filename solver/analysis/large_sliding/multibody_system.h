#pragma once

#include "solver/analysis/large_sliding/broad_phase.h"
#include "solver/analysis/large_sliding/flexibility.h"
#include "solver/analysis/large_sliding/moving_bonds.h"
#include "solver/analysis/large_sliding/recession.h"
#include "solver/analysis/large_sliding/rotated_loads.h"

namespace sgbem {

/// The bodies, frames, loads and search structures that stay constant throughout a large-sliding analysis.
struct MultibodySystem {
  /// Throws if a pair has only rigid sides, or a body cannot be factored.
  MultibodySystem(const Structure& structure, BodyCache& cache, const ProgressCallback& progress)
      : structure(structure), bodies(factor_bodies(structure, cache, progress)) {
    for (int body = 0; body < count(model.mesh.bodies); ++body) radii.push_back(nodal_mass(model.mesh, body).radius);
  }
  MultibodySystem(const MultibodySystem&) = delete;

  /// Returns the bodies on a contact node's own side and on the opposite side.
  std::array<int, 2> bodies_of(const ContactNode& node) const {
    return {model.mesh.elements[node.element].body, model.mesh.elements[node.opposite].body};
  }

  /// Returns the damage of each node that was bonded in the reference configuration.
  Vector damage(const LawState& state) const { return state[Variable::damage].tail(bonds.drawn.size()); }

  const Structure& structure;
  const Model& model = structure.model;
  const CorotationalFrames body_frames{structure};
  const RotatedLoads loads{structure, body_frames};
  const MotionLimits motion_limits{model};
  const BroadPhase broad_phase{structure, motion_limits};
  const MovingBonds bonds{structure};
  const MaterialPoints points{model.mesh, bonds.drawn};
  const Recession recession{model, points, bonds.adhesive_thickness};
  const std::vector<std::shared_ptr<const ElasticBody>> bodies;
  const Flexibility flexibility{structure, body_frames, bodies};
  const BodyLoads body_loads{structure, bodies};
  std::vector<double> radii;  ///< each body's radius of gyration
};

}  // namespace sgbem
