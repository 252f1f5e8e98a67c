#pragma once

#include "solver/stepping/far_nodes.h"
#include "solver/stepping/stepper.h"

namespace sgbem {

/// Takes steps on the nodes near contact alone. If any other would close, it selects more and takes the step again. So
/// the answer is that of all nodes.
class NearStepper {
 public:
  NearStepper(std::shared_ptr<const Selection> all, int sudden_increments);

  /// As in `Stepper`.
  Instant start();
  Instant advance(const Instant& old, double time, double tau);
  bool jumps_from(const Instant& old) const { return stepper_->jumps_from(old); }

 private:
  Instant attempt(const Instant* old, const std::function<Instant()>& step);
  void select(const Vector& gaps, int more);

  std::shared_ptr<const Selection> all_;
  int sudden_increments_;
  bool is_long_;
  std::vector<bool> chosen_;
  std::shared_ptr<const Selection> near_;
  std::optional<Stepper> stepper_;
  std::optional<FarNodes> far_;
};

}  // namespace sgbem
