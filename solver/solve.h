#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/error.h"
#include "solver/geometry/outline/drawing.h"
#include "solver/model/model.h"
#include "solver/post/results/frame.h"
#include "solver/post/results/history.h"

// The solver's public interface: this header and the names that it includes. All other headers are internal.
//
// Threads. Separate solvers may run concurrently. A solver and its copies share the factored bodies, so only one thread
// at a time may use them. A solution and its copies may be read from any number of threads, even while their solver
// works on another model; calls of `frame`, `peak` and `stress_at` are serialised. `Progress` is called on the thread
// that called `solve`.
//
// OpenBLAS has one thread count for the whole process. It is set to 1 while any solver works on small matrices, and
// restored afterwards. Other code in the process should therefore not set it during a solve.
namespace sgbem {

struct BodyCache;

/// The largest value of an output array, away from the singular points.
struct Peak {
  double value = 0;
  Vec2 position;  ///< in the drawing
  double time = 0;
  int body = 0;              ///< its number
  bool is_inside = false;    ///< whether it lies below the surface
  bool is_on_flank = false;  ///< whether it lies at the rim of an exempt zone, toward which the stress rises
};

/// Where and when a `Peak` is sought. By default that is everywhere, and over the run.
struct PeakOptions {
  std::string tag;
  std::string body;  ///< a number, or a tag that lies on the body
  std::optional<double> time;
  double cycle_period = 0;  ///< for Ruiz and SWT
};

/// The result of a solve. Fields are recovered from the stored steps on demand.
class Solution {
 public:
  struct Data;
  explicit Solution(std::shared_ptr<Data> data) : data_(std::move(data)) {}

  const Model& model() const;
  const History& history() const;
  const Polylines& boundary() const;
  const Polylines& contact() const;

  /// Returns the number in the outputs of each of the model's pairs, or -1 for a detected pair that never touches.
  const std::vector<int>& pair_numbers() const;

  /// Returns the warnings about the validity and accuracy of the solution.
  const std::vector<std::string>& warnings() const;

  /// Returns the relative error, from 0 to 1. With an error tolerance, it is the worst measured error that the
  /// tolerance covers. Otherwise it is an estimate for the history's forces and elastic displacements.
  double estimated_error() const;

  /// Returns the measured relative error of each history column, and of the regular peaks of the output arrays of
  /// stress, by name. Without an error tolerance, it lists only the columns that `estimated_error` covers.
  const std::map<std::string, double>& errors() const;

  /// Returns a few lines of text on the size of the run, its estimated error and its singular points.
  const std::string& summary() const;

  /// Returns the reason why the run ended early, or an empty string if it completed.
  const std::string& failure() const;

  /// Returns the fields at `time`, interpolated between steps and clamped to the solved interval. Returns nothing after
  /// the last solved step of a failed run. Ruiz and SWT cover the preceding `cycle_period`, or all time if it is 0.
  std::optional<Frame> frame(double time, double cycle_period = 0) const;

  /// Returns the peak of a scalar point array, or of the magnitude of Displacement. Without a tag, VonMises, MaxShear
  /// and PrincipalStress are sought inside the bodies too. Throws if a name is unknown.
  Peak peak(const std::string& array, const PeakOptions& options = {}) const;

  /// Returns the stress at positions of the drawing, or nothing for a position outside the elastic bodies.
  std::vector<std::optional<Stress>> stress_at(const std::vector<Vec2>& positions, double time) const;

 private:
  std::shared_ptr<Data> data_;
};

/// Solves models and caches the factored bodies, so a later model that differs only in loads, friction or steps needs
/// no assembly or factorisation. With an error tolerance it starts from the previous mesh, and keeps it if adequate.
class Solver {
 public:
  /// Receives the completed fraction of the work. Returning false stops the run, which then counts as failed.
  using Progress = std::function<bool(double)>;

  Solver();

  /// Throws `Error` if the input is invalid or the first step fails.
  Solution solve(const Drawing& drawing, const Setup& setup, const Progress& progress = {});

  /// Returns the number of body factorisations that this solver has performed.
  int factorisations() const;

  /// An optional callback before each adaptive cycle, with the cycle's number (from 1) and its number of elements.
  std::function<void(int round, int elements)> on_round;
  /// An optional callback before each adaptive cycle but the first, with the relative error of the best answer so far.
  std::function<void(double error)> on_error;

 private:
  struct Kept;
  std::shared_ptr<Kept> kept_;
};

}  // namespace sgbem
