#pragma once

#include "solver/base/dense.h"

namespace sgbem {

/// The sizes of a state's parts.
struct StateLayout {
  int forces = 0;
  int motions = 0;
  int amplitudes = 0;

  int size() const { return forces + motions + amplitudes; }
};

/// All that a field depends on: the contact forces, the free rigid motions, and the amplitudes of the load patterns.
/// They are stacked in one vector, since every field is linear in it. As a matrix it has a column for each state.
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

/// The numbers that a step needs of a state without recovering its fields.
struct Readings {
  Vector conjugates;  ///< by load pattern; see `Bodies::conjugates`
  Vector probes;
};

}  // namespace sgbem
