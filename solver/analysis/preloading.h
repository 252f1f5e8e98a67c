#pragma once

#include "solver/analysis/stepper.h"
#include "solver/model/model.h"

namespace sgbem {

/// What the search for preloads needs of a plane or a solid model.
struct PreloadedModel {
  const std::vector<Preload>& preloads;
  const std::vector<Condition>& conditions;
  const std::vector<std::string>& tags;
  std::vector<double> stiffnesses;  ///< by preload: an upper estimate of its contact's stiffness
  double size = 0;                  ///< the diagonal of the model's bounding box
};

PreloadedModel preloaded(const Model& model);

/// Repeats each attempt of another stepper with other offsets, until the preloaded contacts carry their forces. It
/// stores the offsets in the model's `Preload`s, from which both kinematics and all results read them.
class PreloadingStepper final : public Stepper {
 public:
  PreloadingStepper(PreloadedModel model, Stepper& stepper) : model_(std::move(model)), stepper_(stepper) {}

  bool limits_motion() const override { return stepper_.limits_motion(); }
  bool start() override;
  StepState& state() override { return stepper_.state(); }
  Attempt attempt(const Step& step) override;
  double attempted_force(int tag) const override { return stepper_.attempted_force(tag); }
  void accept(const Step& step, bool jumped) override;

 private:
  class Search;

  PreloadedModel model_;
  Stepper& stepper_;
  Matrix stiffness_;           ///< the latest derivative of the preloads' forces by their interferences
  Vector forces_, attempted_;  ///< of the preloads, in the last accepted step and in the last attempt
};

}  // namespace sgbem
