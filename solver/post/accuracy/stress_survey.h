#pragma once

#include "solver/post/accuracy/singular_points.h"
#include "solver/post/results/interior_stress.h"

namespace sgbem {

/// Finds the highest stress on edges or throughout bodies, outside the exempt zones of the singular points.
class StressSurvey {
 public:
  struct Region {
    std::vector<int> nodes;
    std::vector<int> bodies;  ///< those whose interior belongs to it
  };

  struct Step {
    int index = 0;
    StepStress stress;
    std::vector<Regularity> regularity;
    std::vector<ExemptZone> zones;
    std::map<int, double> cusp_errors;  ///< by node: the predicted error of a recovered cusp
  };

  struct Highest {
    double value = 0;
    Vec2 position;  ///< in the drawing
    int node = -1;  ///< the nearest one; -1 if the whole region is exempt
    bool is_inside = false;
    bool is_on_flank = false;  ///< whether it lies at the rim of an exempt zone, toward which the stress rises
    int step = 0;
  };

  StressSurvey(const SolutionHistory& solution, const Singularities& singularities)
      : interior(solution), solution_(solution), singularities_(singularities) {}

  /// Returns the elastic part of a tag's edges if `tag` is not -1, and otherwise the whole of the elastic bodies.
  Region region(int tag, const std::vector<int>& bodies) const;
  static StressMeasure measure_of(const Watch& watch) {
    return watch.is_tension ? &Stress::tension : &Stress::von_mises;
  }

  void for_each(const std::vector<int>& steps, const std::function<void(const Step&)>& visit) const;
  Highest highest(const Step& step, const Region& region, StressMeasure measure);
  /// Returns the highest stress in any of the steps. The interior is searched in a few of the most loaded ones.
  Highest highest(const std::vector<int>& steps, const Region& region, StressMeasure measure);
  /// Returns those of the steps in which the boundary of the region has the highest stresses or tractions.
  std::vector<int> most_loaded(const std::vector<int>& steps, const Region& region, StressMeasure measure, int most);

  InteriorStress interior;

 private:
  Highest highest_inside(const Step& step, int body, StressMeasure measure, double rival);

  const SolutionHistory& solution_;
  const Singularities& singularities_;
};

}  // namespace sgbem
