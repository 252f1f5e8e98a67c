#pragma once

#include "solver/driver/adapt/indicators.h"

namespace sgbem {

/// Everything that a run reports: each history column at each output time, and each regular peak of the stress. The
/// same quantities can be read from another solution of the model, on any mesh and with any steps.
class Quantities {
 public:
  struct Quantity {
    const std::string* name = nullptr;  ///< of the history column, or of the output array that has the peak
    double value = 0;
    double scale = 0;      ///< the largest value of its kind, which makes its error relative
    double allowance = 1;  ///< the allowed error over the tolerance; infinite if the tolerance does not cover it
    double order = 0;      ///< its error falls at least like the element size to this power
    int output = 0;        ///< the index of the output time
    int column = -1;       ///< of the history, or -1 for a peak
    const StressPeaks::Peak* peak = nullptr;
    double step_per_relaxation = 0;  ///< for the viscous dissipation: the mean step over the relaxation time
    double hidden_by_steps = 0;      ///< an absolute error of the steps that a comparison may not show
    bool is_due_to_corners = false;  ///< whether the `frictional_corners` set the order

    bool is_cusp() const { return peak != nullptr && peak->is_cusp(); }
  };

  /// Identifies a quantity across runs: its name and output time, and for a peak its body, tag and sign.
  using Key = std::tuple<std::string, int, Geometry::Side, bool>;

  explicit Quantities(const MeshedRun& meshed);

  /// Returns each quantity's value in another solution, or NaN if that solution ended before the quantity's time.
  Vector values_in(const SolutionHistory& other, const GeneratedMesh& meshing) const;

  /// Returns the elements on which a quantity depends most, or none if it depends on the whole mesh.
  std::vector<int> elements_of(const Quantity& quantity) const;
  double tolerance() const { return solution_.model.setup.error_tolerance; }
  Key key_of(const Quantity& quantity) const;
  /// Returns the quantity's name, and its position or time, for a message.
  std::string describe(const Quantity& quantity) const;

  std::vector<Quantity> all;

 private:
  void add_history();
  /// Returns the value of a peak on another mesh, whose `element` contains its place. `stress` gives the nodal values,
  /// and `is_recovered` tells the recovered cusps.
  double peak_in(const StressPeaks::Peak& peak, const Mesh& mesh, int element, const std::function<double(int)>& stress,
                 const std::function<bool(int)>& is_recovered) const;

  const MeshedRun& meshed_;
  const SolutionHistory& solution_;
  const std::vector<int> outputs_;  ///< the step of each output time
  std::vector<std::string> field_names_;
};

}  // namespace sgbem
