#pragma once

#include "solver/post/accuracy/singular_points.h"

namespace sgbem {

/// A quantity below this fraction of the largest of its kind is secondary. A secondary peak is not covered, since the
/// cusps beside a contact would otherwise dominate the cost. A secondary field is judged relative to this fraction.
constexpr double secondary_fraction = 0.3;

/// The regular peaks of the boundary stress at the output times: its local extrema outside the exempt zones. The flank
/// of a singular point has no local extremum, and so is no peak.
struct StressPeaks {
  /// A component of the boundary stress, with the name of the output array that shows it.
  struct Field {
    const char* name;
    Matrix SurfaceStresses::*values;
    double scale = 0;  ///< the value that makes its errors relative
  };

  struct Peak {
    int field = 0;
    int column = 0;  ///< of `stresses`, and the index into `steps`
    int node = 0;
    double value = 0;
    double error = 0;      ///< the predicted error of `value`
    double shortfall = 0;  ///< below the highest peak of its sign on the same tag and body; less than `error`
    bool is_cusp = false;
  };

  StressPeaks(const SampledSteps& samples, const Singularities& singularities);

  /// Whether a node has a value of the field. The stress along the edge has two values at a corner.
  static bool has_value(const Mesh& mesh, int field, int node);

  std::vector<Field> fields;
  std::vector<int> steps;    ///< the sampled steps, and the output steps that follow them
  SurfaceStresses stresses;  ///< with a column for each of `steps`
  Vector regular_stress;     ///< per node: the largest magnitude of SurfaceStress while the node is not exempt
  std::vector<Peak> peaks;
  std::vector<int>
      exempt_cusps;  ///< the nodes of the cusps that are the highest peak of their tag, but not of the model
};

/// Returns the predicted error of a smooth nodal peak, given its neighbours' values and their distances from it.
double peak_error(double peak, std::array<double, 2> neighbours, std::array<double, 2> distances);

}  // namespace sgbem
