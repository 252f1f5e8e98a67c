#pragma once

#include <map>

#include "testing/support/sketch.h"

namespace sgbem::test {

/// Returns a model of the studies with a tolerance. The seeds cycle through the six families. A model has at most eight
/// steps in small sliding, and friction coefficients of at most 0.8.
Case study_model(unsigned seed);
std::string study_family(unsigned seed);

/// The limits at which a study stops a solve. All but the last stop it at the same point on every machine.
struct Limits {
  int elements = 0;
  double work = infinity;  ///< the sum of the number of elements over all progress reports, about one per step
  int cycles = std::numeric_limits<int>::max();
  double seconds = infinity;  ///< of the processor
};

struct LimitedSolve {
  /// After a stop, that of the best complete cycle, or the first steps of the first. Nothing if no step was solved.
  std::optional<Solution> solution;
  bool was_stopped = false;
};

LimitedSolve solve_within(const Case& model, const Limits& limits);

double processor_seconds();

/// Returns the positions of the singular points that a solution's summary lists. Cusps and reversals of the slip
/// are the ends of zones, and exempt only a few nodes.
std::vector<Vec2> listed_singular_points(const Solution& solution, bool with_zone_ends = true);

/// Returns the radius around a singular point within which a study compares no peaks: 6% of the distance to the
/// next corner of that body, and at least four elements. That is a little more than the zone that the tolerance
/// exempts.
double exempt_radius(const Mesh& mesh, Vec2 singular_point);

bool is_exempt(const Mesh& mesh, Vec2 point, const std::vector<Vec2>& singular_points);

/// Returns a column of the history at an output step.
double at_output_step(const Solution& solution, const std::string& column, int step);

/// The search for the extreme value of one sign of a quantity, within a circle on one body.
struct PeakSearch {
  double PointResult::*quantity = nullptr;
  double sign = 1;
  int body_number = 0;
  Vec2 centre;
  double radius = 0;

  /// Returns the peak's magnitude, or 0 if no value has its sign. Values are interpolated along the elements.
  double in(const Mesh& mesh, const Frame& frame) const;
};

/// Collects the cases of a study by their outcome.
class Outcomes {
 public:
  void add(const std::string& outcome, const std::string& name) { names_[outcome].push_back(name); }
  int number(const std::string& outcome) const { return names_.contains(outcome) ? count(names_.at(outcome)) : 0; }
  /// Returns a line for each outcome, with its number of cases, and their names unless the outcome is "agree".
  std::string report() const;

 private:
  std::map<std::string, std::vector<std::string>> names_;
};

}  // namespace sgbem::test
