#pragma once

#include "solver/analysis/solid/interface.h"
#include "solver/post/results/history.h"

namespace sgbem::solid {

/// What is kept of an accepted step. Its fields are recovered on demand.
struct StoredStep {
  double time = 0;
  double stored_energy = 0;
  State fictitious, actual;
  Vector jump;
  Vector gap;
  std::vector<std::int8_t> status;
  LawState laws;

  double force(int row) const { return fictitious.all[row]; }
  bool is_closed(int node) const { return status[node] > Status::open; }
};

/// The accepted steps of a solid model, and its history table.
class SolutionHistory {
 public:
  explicit SolutionHistory(const Interface& interface) : interface(interface) {}

  /// Returns the memory that a step takes.
  static double bytes_per_step(const Pairing& pairing);

  /// A step that is not `listed` has no row, and its iterations and residual count toward the next.
  void add(const SmallSlidingState& state, bool listed);

  /// Numbers the pairs, and removes the columns of those detected ones that never touch.
  void finish();

  int size() const { return count(steps); }

  /// Returns the first step that ends at or after `time`, or the last.
  int step_at(double time) const;

  /// Interpolates between two steps, and takes the status of the later one.
  StoredStep at(double time) const;

  /// Returns the steps with the most energy, with the largest relative motion, with each pair's largest force, and the
  /// last. The checks and the error estimate examine these.
  std::vector<int> critical_steps() const;

  /// Returns the sum of a pair's normal forces in a step.
  double normal_force(const StoredStep& step, int pair) const;

  const Interface& interface;
  const Model& model = interface.model;
  const Mesh& mesh = model.mesh;
  const Pairing& pairing = interface.pairing;
  std::vector<StoredStep> steps;
  History table;
  std::vector<int> pair_numbers;  ///< in the outputs, or -1 for a detected pair that never touches

 private:
  struct PairTotals;
  std::vector<PairTotals> totals_of(const SmallSlidingState& state) const;
  double worn_volume(const LawState& laws, int tag) const;
  void add_row(const SmallSlidingState& state);

  std::vector<int> column_pairs_;  ///< by column: its pair, or -1
  int iterations_ = 0;
  double residual_ = 0;
};

}  // namespace sgbem::solid
