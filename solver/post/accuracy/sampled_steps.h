#pragma once

#include "solver/post/accuracy/formula_errors.h"
#include "solver/post/results/solution_history.h"

namespace sgbem {

/// Whether the solution is path-dependent (friction, viscosity, wear or damage), so that the step size matters.
bool depends_on_path(const Model& model);

/// The elastic fields of the few steps from which a run's error is estimated. Matrices have a column for each step.
struct SampledSteps {
  SampledSteps(const SolutionHistory& solution, std::vector<int> chosen, double largest_force);

  /// Returns these steps and those of the output times, in ascending order.
  std::vector<int> with_outputs() const;
  int size() const { return count(steps); }
  double time(int k) const { return solution.times()[steps[k]]; }
  Contacts contacts(int k) const { return solution.contacts(steps[k]); }
  Vec2 displacement(int node, int k) const { return vector_at(fields.displacement, node, k); }

  const SolutionHistory& solution;
  const Model& model;
  const std::vector<int> steps;
  const StepFields fields;
  const Matrix mechanical_displacement;  ///< the displacement minus the free thermal expansion
  const FormulaErrors formulas;
  const double force_noise;  ///< a contact force below this is round-off
  Matrix energies;           ///< per body: twice the strain energy
  Vector deformations;       ///< per body: the maximum displacement relative to its mean rigid motion
  double energy = 0;         ///< twice the maximum total stored energy, including that of the interfaces

 private:
  void measure_body(int body);
};

}  // namespace sgbem
