#pragma once

#include <deque>
#include <vector>

#include "solver/analysis/small_sliding/small_sliding_state.h"
#include "solver/analysis/small_sliding/working_set.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The steps of a run in small sliding. Of each it keeps the little from which any field can be recovered, and
/// only for the nodes that took part in it.
class SmallSlidingHistory final : public SolutionHistory {
 public:
  explicit SmallSlidingHistory(const WorkingSet& all);

  /// What each step will add, with its row of the history, if so many contact nodes take part in it.
  static double bytes_per_step(const Structure& structure, int nodes);

  /// A step that is not `listed` gets no row. Throws if there is no room for more.
  void add(const SmallSlidingState& now, bool listed);

  /// The states of some steps: of u if `actual`, and else of v.
  States states(const std::vector<int>& steps, bool actual) const;

  const std::vector<ContactEdge>& edges() const override { return interface.pairing.edges; }
  Contacts contacts(int step) const override;
  Contacts near_contacts(int step) const override;
  const Pairing& bonds() const override { return interface.pairing; }
  std::vector<const Pairing*> pairings() const override { return {&interface.pairing}; }
  LawState law_state(int step) const override;
  Vector gaps(int step, const ConstMatrixView& displacement) const override;
  Vector clearance(int step) const override { return interface.clearance.at(times()[step]); }
  StepFields fields(const std::vector<int>& steps) const override;
  SurfaceStresses stresses(const std::vector<int>& steps, const Bodies::Fields& fields) const override {
    return stresses_of(states(steps, false), fields);
  }
  FatigueFields fatigue_fields(const std::vector<int>& steps) const override;
  bool is_on_the_way(int step) const override;

  const Interface& interface;
  const InterfaceLaws& laws;

 private:
  struct Near {
    std::shared_ptr<const WorkingSet> selection;
    Zones zones;
    Matrix wear_weights;
  };

  struct Step {
    const Near* near = nullptr;
    State fictitious;  ///< of v
    State actual;      ///< of u; empty without viscosity
    LawState laws;
    std::vector<std::int8_t> status;
    double stored = 0;  ///< the energy in the compliance and the bonds
  };

  SurfaceStresses stresses_of(const States& states, const Bodies::Fields& fields) const;

  const WorkingSet& all_;
  Zones zones_;
  std::deque<Near> selections_;
  ContactSurface on_surface_;
  std::vector<Step> steps_;
};

}  // namespace sgbem
