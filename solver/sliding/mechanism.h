#pragma once

#include "solver/sliding/flexibility.h"
#include "solver/sliding/moving_bonds.h"
#include "solver/sliding/proximity.h"
#include "solver/sliding/traces.h"
#include "solver/sliding/turned_loads.h"

namespace sgbem {

/// What stays fixed through a run in large sliding.
struct Mechanism {
  /// Throws if a pair has only rigid sides, or a body cannot be factored.
  Mechanism(const Structure& structure, BodyCache& cache, const Reporter& progress)
      : structure(structure),
        model(structure.model),
        carriers(structure),
        loads(structure, carriers),
        strides(model),
        proximity(structure, strides),
        bonds(structure),
        traces(model, bonds.fills),
        bodies(factor_bodies(structure, cache, progress)),
        flexibility(structure, carriers, bodies),
        body_loads(structure, bodies) {
    for (int body = 0; body < count(model.mesh.bodies); ++body) radii.push_back(nodal_mass(model.mesh, body).radius);
  }
  Mechanism(const Mechanism&) = delete;
  Mechanism& operator=(const Mechanism&) = delete;
  ~Mechanism() = default;

  /// The bodies of a contact node's own and opposite side.
  std::array<int, 2> bodies_of(const ContactNode& node) const {
    return {model.mesh.elements[node.element].body, model.mesh.elements[node.opposite].body};
  }

  const Structure& structure;
  const Model& model;
  const Carriers carriers;
  const TurnedLoads loads;
  const Strides strides;
  const Proximity proximity;
  const MovingBonds bonds;
  const Traces traces;
  const std::vector<std::shared_ptr<const ElasticBody>> bodies;
  const Flexibility flexibility;
  const BodyLoads body_loads;
  std::vector<double> radii;  ///< of gyration, by body
};

}  // namespace sgbem
