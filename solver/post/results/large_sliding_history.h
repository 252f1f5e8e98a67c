#pragma once

#include <deque>
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The solution history in large sliding. For each step it stores the placements, the contact state, and the sparse
/// forces from which the fields are recovered, so unloaded nodes take no memory.
class LargeSlidingHistory final : public SolutionHistory {
 public:
  /// All loads on the bodies, in their local axes. Every elastic field is a linear function of these.
  struct Loading {
    enum Part {
      loads,
      prescribed,
      contact_forces,
      load_tractions,
      contact_tractions,
      normal_stress,
      shear_stress,
      intensities,
      alignment_angles,
      parts
    };
    std::array<Eigen::SparseVector<double>, parts> of;
  };

  struct Step {
    std::vector<Placement> placements;
    std::shared_ptr<const ContactState> contact_state;
    Loading fictitious;  ///< the loads that produce u + (relaxation time) du/dt, where u is the displacement
    Loading actual;      ///< the loads that produce the actual displacement u; empty without viscosity
    Eigen::SparseVector<double> contact_shear;
    Entries law_changes;  ///< the new value of each history variable (row) at each point (column) where it has changed
    double stored = 0;    ///< the stored energy, without the out-of-plane energy of constrained expansion
    double accumulated_motion = 0;  ///< the relative motion of the bodies so far, in multiples of the limit per step
  };

  explicit LargeSlidingHistory(const MultibodySystem& system);

  /// Appends a step, and frees the weights in `now` that map contact forces to the mesh. Throws if memory runs out.
  void add(const LargeSlidingState& now, bool listed);

  const Step& step(int step) const { return steps_[step]; }
  /// Returns each body's rigid motion and nodal displacements in a step: the actual ones, without the viscous term.
  Pose pose(int step) const;

  const std::vector<ContactEdge>& edges() const override { return system.broad_phase.edges(); }
  Contacts contacts(int step) const override;
  const Pairing& bonds() const override { return system.bonds.drawn; }
  std::vector<const Pairing*> pairings() const override;
  LawState law_state(int step) const override;
  Vector gaps(int step, const ConstMatrixView& /*displacement*/) const override {
    return steps_[step].contact_state->gap;
  }
  Vector clearance(int step) const override { return steps_[step].contact_state->clearance; }
  StepFields fields(const std::vector<int>& steps, bool actual) const override;
  SurfaceStresses nodal_stresses(const std::vector<int>& steps, const Bodies::Fields& fields,
                                 bool actual) const override;
  FatigueFields fatigue_fields(const std::vector<int>& steps) const override;
  bool is_persistent(int step) const override;
  bool is_representative(int step) const override { return is_output(step); }

  const MultibodySystem& system;

 private:
  Loading loading_of(const LargeSlidingState& now, const ContactSurfaceMaps& surface) const;
  Flexibility::Response response_to(const Loading& loading) const;
  const Loading& stored_loading(int step, bool actual) const {
    return actual && model.setup.relaxation_time > 0 ? steps_[step].actual : steps_[step].fictitious;
  }
  Matrix gathered(const std::vector<int>& steps, bool actual, Loading::Part part) const;
  void check_memory(const Step& step);

  Sparse reaction_tractions_;
  std::deque<Step> steps_;
  Pose last_pose_;
  Matrix wear_weights_;
  double unchecked_bytes_ = 0;
  mutable LawState replayed_;  ///< the history variables after the first `replayed_steps_` steps
  mutable int replayed_steps_ = 0;
};

}  // namespace sgbem
