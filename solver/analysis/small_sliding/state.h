#pragma once

#include "solver/base/dense.h"

namespace sgbem {

/// The lengths of a state vector's three blocks: contact forces, free rigid motions and load factors.
struct StateLayout {
  int forces = 0;
  int motions = 0;
  int amplitudes = 0;

  int size() const { return forces + motions + amplitudes; }
};

/// The state vector: the contact forces, the free rigid motions and the load amplitudes, stacked. Every field is linear
/// in it. If `Dense` is a matrix, each column is one state.
template <typename Dense>
class BasicState {
 public:
  BasicState() = default;
  explicit BasicState(StateLayout layout, Eigen::Index columns = 1)
      : all(Dense::Zero(layout.size(), columns)), layout_(layout) {}

  auto forces() { return all.topRows(layout_.forces); }
  auto forces() const { return all.topRows(layout_.forces); }
  auto motions() { return all.middleRows(layout_.forces, layout_.motions); }
  auto motions() const { return all.middleRows(layout_.forces, layout_.motions); }
  auto amplitudes() { return all.bottomRows(layout_.amplitudes); }
  auto amplitudes() const { return all.bottomRows(layout_.amplitudes); }

  Dense all;

 private:
  StateLayout layout_;
};

using State = BasicState<Vector>;
using States = BasicState<Matrix>;

/// The linear functionals of a state that each step needs. They are evaluated without recovering the fields.
struct LinearOutputs {
  Vector conjugates;  ///< per load factor: the generalised displacement or reaction conjugate to it in work
  Vector probes;
};

}  // namespace sgbem
