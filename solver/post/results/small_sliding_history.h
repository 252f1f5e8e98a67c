#pragma once

#include <deque>
#include <vector>

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/analysis/small_sliding/working_set.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The solution history in small sliding. For each step it stores only the load factors, the rigid motions, and the
/// forces on the contact nodes that are near enough to touch. Any field can be recovered from those.
class SmallSlidingHistory final : public SolutionHistory {
 public:
  explicit SmallSlidingHistory(const WorkingSet& all);

  /// Returns the memory per step, including its history row, if `nodes` contact nodes are near enough to be solved for.
  static double bytes_per_step(const Structure& structure, int nodes);

  /// Appends a step, with a history row only if `listed`. Throws if memory runs out.
  void add(const SmallSlidingState& now, bool listed);

  /// Returns the steps' states on all contact nodes: of the displacement u if `actual`, else of u + (relaxation time)
  /// du/dt, which gives the stress.
  States states(const std::vector<int>& steps, bool actual) const;

  const std::vector<ContactEdge>& edges() const override { return interface.pairing.edges; }
  Contacts contacts(int step) const override;
  Contacts near_contacts(int step) const override;
  const Pairing& bonds() const override { return interface.pairing; }
  std::vector<const Pairing*> pairings() const override { return {&interface.pairing}; }
  LawState law_state(int step) const override;
  Vector gaps(int step, const ConstMatrixView& displacement) const override;
  Vector clearance(int step) const override { return interface.clearance.at(times()[step]); }
  StepFields fields(const std::vector<int>& steps, bool actual) const override;
  SurfaceStresses nodal_stresses(const std::vector<int>& steps, const Bodies::Fields& fields,
                                 bool actual) const override {
    return stresses_of(states(steps, actual), fields);
  }
  FatigueFields fatigue_fields(const std::vector<int>& steps) const override;
  bool is_linear_in_time(int step) const override;

  const Interface& interface;
  const InterfaceLaws& laws;

 private:
  struct WorkingSetData {
    std::shared_ptr<const WorkingSet> working_set;
    Zones zones;
    Matrix wear_weights;
  };

  struct Step {
    const WorkingSetData* working = nullptr;
    State fictitious;  ///< the forces, rigid motions and load factors that produce u + (relaxation time) du/dt
    State actual;      ///< the forces, rigid motions and load factors that produce the displacement u; empty if elastic
    LawState laws;
    std::vector<std::int8_t> status;
    double stored = 0;  ///< the energy in the compliance and the bonds
  };

  SurfaceStresses stresses_of(const States& states, const Bodies::Fields& fields) const;

  const WorkingSet& all_;
  Zones zones_;
  std::deque<WorkingSetData> selections_;
  ContactSurfaceMaps surface_maps_;
  std::vector<Step> steps_;
};

}  // namespace sgbem
