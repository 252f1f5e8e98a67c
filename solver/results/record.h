#pragma once

#include <vector>
#include "solver/interface/interface.h"
#include "solver/results/replay.h"

namespace sgbem {

/// The steps of a run in small sliding. Of each it keeps the little from which any field can be recovered.
class Record final : public Replay {
 public:
  struct Step {
    State fictitious;  ///< of v
    State actual;      ///< of u; empty without viscosity
    LawState laws;
  };

  Record(const Interface& interface, const InterfaceLaws& laws);

  /// What each step will add, with its row of the history. It is measured on a blank step.
  static double bytes_per_step(const Structure& structure, const Pairing& pairing, const LawState& laws);

  /// A step that is not `listed` gets no row. Throws if there is no room for more.
  void add(const Instant& now, bool listed);

  const std::vector<Step>& steps() const { return steps_; }
  /// The states of some steps: of u if `actual`, and else of v.
  States states(const std::vector<int>& steps, bool actual) const;

  const std::vector<ContactEdge>& edges() const override { return interface.pairing.edges; }
  Contacts contacts(int step) const override;
  const Pairing& bonds() const override { return interface.pairing; }
  const Vector& damage(int step) const override { return steps_[step].laws.bond.damage; }
  Vector gaps(int step, const ConstMatrixView& displacement) const override;
  Vector clearance(int step) const override { return interface.clearance.at(times()[step]); }
  StepFields fields(const std::vector<int>& steps) const override;
  SurfaceStresses stresses(const std::vector<int>& steps, const Bodies::Fields& fields) const override {
    return stresses_of(states(steps, false), fields);
  }
  Cycling cycling(const std::vector<int>& steps) const override;
  bool is_on_the_way(int step) const override;
  Wear deepest_wear(int pair) const override;

  const Interface& interface;
  const InterfaceLaws& laws;

 private:
  SurfaceStresses stresses_of(const States& states, const Bodies::Fields& fields) const;

  Zones zones_;
  ContactSurface on_surface_;
  std::vector<Step> steps_;
};

}  // namespace sgbem
