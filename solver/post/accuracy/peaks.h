#pragma once

#include "solver/post/accuracy/singular_points.h"
#include "solver/post/results/cusps.h"

namespace sgbem {

/// A peak below this fraction of its field's scale is not covered. That scale is at least this fraction of the largest
/// regular stress of any field.
constexpr double secondary_fraction = 0.3;

/// The regular peaks of the boundary stress: at the examined output times, the highest local extremum of each sign on
/// each edge, outside the exempt zones. The flank of a singular point has no local extremum, and so is no peak.
struct StressPeaks {
  /// A component of the boundary stress, with the name of the output array that shows it.
  struct Field {
    const char* name;
    Matrix SurfaceStresses::*values;
    double scale = 0;                 ///< the value that makes its errors relative
    StressMeasure measure = nullptr;  ///< instead of `values`, for a `Watch`; `name` is then its column
  };

  enum class Shape {
    smooth,
    /// Smooth, but of the first order. In a contact, the value scatters with the position of the zone's ends in their
    /// elements. Beside a corner, which has no value, the stress may still be rising.
    uneven,
    flank,  ///< at the rim of an exempt zone, where the stress is still rising
    recovered_cusp,
    cusp
  };

  struct Peak {
    int field = 0;
    int output = 0;  ///< the index of the output time
    int node = 0;
    double value = 0;
    double error = 0;  ///< the predicted error of `value`
    /// Whether a higher value lies within `polluted_nodes`. Only a finer mesh can tell a shallow peak from an
    /// oscillation on a flank.
    bool is_doubtful = false;
    double shortfall = 0;  ///< below the highest peak, which a finer mesh may prove this one to be; less than `error`
    Shape shape = Shape::smooth;
    /// Whether it is a cusp that the mesh is not refined for. Cusps converge slowly, so that is done only for the
    /// highest peak of each sign, and only in small sliding, where the meshes match.
    bool is_secondary = false;
    bool is_covered = true;      ///< whether the tolerance applies; if not, its error is only measured
    std::optional<Vec2> inside;  ///< the position of a peak inside a body; `node` is then the nearest one

    bool is_cusp() const { return shape >= Shape::recovered_cusp; }
    /// Returns the order of convergence, given that of a smooth peak.
    double order(double if_smooth) const {
      return shape == Shape::smooth ? if_smooth : (shape == Shape::cusp ? 0.5 : 1);
    }
    /// Returns the number of elements on each side that determine the value.
    int reach() const { return is_cusp() ? cusp_stencil_size - 1 : 1; }
  };

  StressPeaks(const SampledSteps& samples, const Singularities& singularities);

  /// Whether a node has a value of the field. The stress along the edge has two values at a corner.
  static bool has_value(const Mesh& mesh, int field, int node);

  std::vector<Field> fields;
  Vector regular_stress;    ///< per node: the largest magnitude of SurfaceStress while the node is not exempt
  std::vector<Peak> peaks;  ///< in the order of their times
};

/// Adds the peaks of the model's `Watch`es, each as a field of its own.
void add_watched_peaks(const SampledSteps& samples, const Singularities& singularities, StressPeaks& peaks);

/// The error of a nodal peak at a cusp, over that of a smooth peak that stands as high above its neighbours. Linear
/// elements show only a part of a peak of the shape -sqrt|s|.
constexpr double cusp_factor = 3;

/// Returns the predicted error of a smooth nodal peak, given its neighbours' values and their distances from it.
double peak_error(double peak, std::array<double, 2> neighbours, std::array<double, 2> distances);

}  // namespace sgbem
