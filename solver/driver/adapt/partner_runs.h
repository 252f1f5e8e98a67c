#pragma once

#include <atomic>
#include <future>

#include "solver/driver/adapt/comparison.h"

namespace sgbem {

/// The solves on a coarser mesh with which a `Comparison` measures an answer: one with the answer's steps and, if the
/// solution depends on them, one with other steps. They need nothing of the answer, so they can run beside its solve.
class PartnerRuns {
 public:
  /// The answer divides each step of `timeline` into `step_parts`. `model` has no mesh.
  PartnerRuns(Model model, GeneratedMesh meshing, const Timeline& timeline, int step_parts, BodyCache& cache);
  ~PartnerRuns() { is_cancelled_ = true; }

  /// Starts the solves on another thread.
  void start();
  /// Waits for the solves, or makes them if they were not started. Throws only if `report` stops them.
  Comparison compare(const Quantities& quantities, const ProgressCallback& report);

 private:
  void solve(const ProgressCallback& report);
  /// Returns null if the mesh is too coarse to be solved.
  std::unique_ptr<const BareRun> run_with(int step_parts, const ProgressCallback& report) const;

  Model model_;
  const GeneratedMesh meshing_;
  const Timeline& timeline_;
  const int step_parts_;
  BodyCache& cache_;
  int other_parts_ = 2 * step_parts_;
  std::unique_ptr<const BareRun> partner_, retimed_;
  std::atomic<bool> is_cancelled_ = false;
  std::atomic<double> done_ = 0;
  std::future<void> background_;  ///< the last member, since its destructor waits for the thread that uses the others
};

}  // namespace sgbem
