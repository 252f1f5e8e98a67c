#pragma once

#include <deque>
#include "solver/analysis/large_sliding/large_sliding_state.h"
#include "solver/analysis/large_sliding/multibody_system.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The steps of a run in large sliding. Of each it keeps the placements, the contacts, and the forces from which the
/// fields are recovered. None of that grows with the nodes that nothing loads.
class LargeSlidingHistory final : public SolutionHistory {
 public:
  /// What acts on the bodies, in their own axes. A field is linear in it.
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
      leans,
      parts
    };
    std::array<Eigen::SparseVector<double>, parts> of;
  };

  struct Step {
    std::vector<Placement> placements;
    std::shared_ptr<const ContactState> touch;
    Loading fictitious;
    Loading actual;  ///< empty without viscosity
    Eigen::SparseVector<double> contact_shear;
    Entries law_changes;  ///< the new value of each history variable (row) at each point (column) where it has changed
    double stored = 0;    ///< the energy that forces in the plane have a part in
    double strides = 0;   ///< how many the bodies have made so far
  };

  explicit LargeSlidingHistory(const MultibodySystem& system);

  /// It takes the weights out of the position's pairing. Throws if there is no room for more.
  void add(const LargeSlidingState& now, bool listed);

  const Step& step(int step) const { return steps_[step]; }
  /// With the actual displacement.
  Pose pose(int step) const;

  const std::vector<ContactEdge>& edges() const override { return system.broad_phase.edges(); }
  Contacts contacts(int step) const override;
  const Pairing& bonds() const override { return system.bonds.drawn; }
  std::vector<const Pairing*> pairings() const override;
  LawState law_state(int step) const override;
  Vector gaps(int step, const ConstMatrixView& /*displacement*/) const override { return steps_[step].touch->gap; }
  Vector clearance(int step) const override { return steps_[step].touch->clearance; }
  StepFields fields(const std::vector<int>& steps) const override { return fields_of(steps, &Step::fictitious); }
  SurfaceStresses stresses(const std::vector<int>& steps, const Bodies::Fields& fields) const override {
    return stresses_of(steps, &Step::fictitious, fields);
  }
  FatigueFields fatigue_fields(const std::vector<int>& steps) const override;
  bool is_on_the_way(int /*step*/) const override { return false; }
  bool lasts(int step) const override;
  bool is_representative(int step) const override { return is_output(step); }

  const MultibodySystem& system;

 private:
  Loading loading_of(const LargeSlidingState& now, const ContactSurface& surface) const;
  Flexibility::Response response_to(const Loading& loading) const;
  Matrix gathered(const std::vector<int>& steps, Loading Step::*loading, Loading::Part part) const;
  StepFields fields_of(const std::vector<int>& steps, Loading Step::*loading) const;
  SurfaceStresses stresses_of(const std::vector<int>& steps, Loading Step::*loading,
                              const Bodies::Fields& fields) const;
  void require_room(const Step& step);

  Sparse reaction_tractions_;
  std::deque<Step> steps_;
  Pose last_pose_;
  Matrix wear_weights_;
  double unchecked_bytes_ = 0;
  mutable LawState replayed_;  ///< the history variables after the first `replayed_steps_` steps
  mutable int replayed_steps_ = 0;
};

}  // namespace sgbem
