#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/error.h"
#include "solver/geometry/outline/drawing.h"
#include "solver/model/model.h"
#include "solver/post/results/frame.h"
#include "solver/post/results/history.h"

// The solver's public interface: this header and the names that it reaches. All other headers are internal.
//
// Threads. Separate solvers may solve at the same time. One solver, with its copies, must be used by one thread at a
// time, since it keeps the factored bodies. A solution and its copies may be read from any number of threads, also
// while their solver works on another model; calls of `frame` take turns. `Progress` is called on the thread that
// solves.
//
// OpenBLAS has one thread count for the whole process. While any solver works on small matrices it is 1, and afterwards
// it is put back. So other code in the process should not set it during a solve.
namespace sgbem {

struct BodyCache;

/// The steps that were solved. Fields are recovered when they are asked for.
class Solution {
 public:
  struct Data;
  explicit Solution(std::shared_ptr<Data> data) : data_(std::move(data)) {}

  const Model& model() const;
  const History& history() const;
  const Polylines& boundary() const;
  const Polylines& contact() const;

  /// Reasons not to trust the answer, if there are any.
  const std::vector<std::string>& warnings() const;

  /// The relative error to expect in the history's forces and elastic displacements, from 0 to 1. With a tolerance it
  /// also covers the steps, the peaks of stress and the lengths of the zones.
  double estimated_error() const;

  /// A few lines for people: the size of the run, its error and its singular points.
  const std::string& summary() const;

  /// Why the steps end early. It is empty if they reach the end time.
  const std::string& failure() const;

  /// The fields at a time: interpolated between steps, and the nearest end's outside them. There are none after the
  /// last good step of a run that failed. Ruiz and SWT cover `cycle_period` before the time, or all of it if that is 0.
  std::optional<Frame> frame(double time, double cycle_period = 0) const;

 private:
  std::shared_ptr<Data> data_;
};

/// Solves models, and keeps the factored bodies: a later model that differs only in loads, friction or steps neither
/// assembles nor factors. With a tolerance it starts from the last mesh, and keeps that if it is still good enough.
class Solver {
 public:
  /// Gets the fraction of the work that is done. Returning false stops the run, which then counts as failed.
  using Progress = std::function<bool(double)>;

  Solver();

  /// Throws `Error` if the input is bad or not even the first step can be solved.
  Solution solve(const Drawing& drawing, const Setup& setup, const Progress& progress = {});

  /// How many bodies this solver has factored.
  int factorisations() const;

  /// With a tolerance, it is told of each round before that starts: its number from 1, and its elements. It may be
  /// empty.
  std::function<void(int round, int elements)> on_round;

 private:
  struct Kept;
  std::shared_ptr<Kept> kept_;
};

}  // namespace sgbem
