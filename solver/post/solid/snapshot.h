#pragma once

#include "solver/bem/solid/interior.h"
#include "solver/post/solid/history.h"

namespace sgbem::solid {

/// The contact results at a point of one side of a pair.
struct ContactPoint {
  double pressure = 0;
  Vec3 shear, traction, slip;
  double gap = 0;
  double wear_integral = 0, sliding_distance = 0, friction_work = 0;
  std::int8_t status = Status::none;

  /// Of several results at one point, the outputs show that with the highest pressure, or else the smallest gap.
  bool outranks(const ContactPoint& other) const {
    return other.status == Status::none ||
           std::pair(std::abs(pressure), -gap) > std::pair(std::abs(other.pressure), -other.gap);
  }
};

/// The solution of the elastic problem under one `State`.
struct ElasticFields {
  Vector displacement;                   ///< on the nodes
  Vector tractions;                      ///< on the points: those that are shown, with the contact's nodal values
  Vector consistent_tractions;           ///< on the points: those whose consistent forces are the solution's
  std::vector<Tensor> stress;            ///< on the points
  std::vector<VolumeLoad> volume_loads;  ///< by body
};

/// All fields of one step.
struct Snapshot {
  /// The fields of the actual displacement u.
  const ElasticFields& actual() const { return viscous ? *viscous : fictitious; }

  /// Returns the identities inside a body, whose stress includes the viscous one.
  Interior interior(const Model& model, int body, const SurfaceSearch& search) const {
    return {model.mesh,
            body,
            search,
            model.materials[body],
            fictitious.displacement,
            fictitious.consistent_tractions,
            fictitious.stress,
            fictitious.volume_loads[body]};
  }

  StoredStep step;
  ElasticFields fictitious;              ///< of u + (relaxation time) du/dt, which has the true forces and stress
  std::optional<ElasticFields> viscous;  ///< of u, if that differs
  std::vector<ContactPoint> samples;     ///< by sample of the pairing
  std::vector<ContactPoint> contact;     ///< by point of the mesh
};

Snapshot snapshot_of(const SolutionHistory& solution, StoredStep step);

/// Calls `visit(index, snapshot)` for each of these steps in turn. It recovers several at once, which is faster.
void for_each_snapshot(const SolutionHistory& solution, const std::vector<int>& steps,
                       const std::function<void(int, const Snapshot&)>& visit);

/// Returns the strain in the plane of an element.
Tensor surface_strain(const Triangle& shape, const Triangle& displacement, Vec2 at);

/// Returns the stress at the nodes of an element, from its own strain and the tractions.
std::array<Tensor, 6> element_stresses(const Model& model, const ElasticFields& fields, int element);

}  // namespace sgbem::solid
