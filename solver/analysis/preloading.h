#pragma once

#include "solver/analysis/stepper.h"
#include "solver/model/model.h"

namespace sgbem {

/// Repeats each attempt of another stepper with other offsets, until the preloaded contacts carry their forces. It
/// stores the offsets in the model's `Preload`s, from which both kinematics and all results read them.
class PreloadingStepper final : public Stepper {
 public:
  PreloadingStepper(const Model& model, Stepper& stepper) : model_(model), stepper_(stepper) {}

  bool limits_motion() const override { return stepper_.limits_motion(); }
  bool start() override;
  StepState& state() override { return stepper_.state(); }
  Attempt attempt(const Step& step) override;
  std::pair<const Pairing&, const Vector&> attempted_forces() const override { return stepper_.attempted_forces(); }
  void accept(const Step& step, bool jumped) override;

 private:
  class Search;

  const Model& model_;
  Stepper& stepper_;
  Matrix stiffness_;           ///< the latest derivative of the preloads' forces by their interferences
  Vector forces_, attempted_;  ///< of the preloads, in the last accepted step and in the last attempt
};

}  // namespace sgbem
