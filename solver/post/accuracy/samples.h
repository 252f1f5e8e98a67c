#pragma once

#include "solver/post/results/solution_history.h"

namespace sgbem {

/// The elastic fields of a few steps, from which the error of a run is judged. Matrices have a column for each step.
struct Samples {
  Samples(const SolutionHistory& solution, std::vector<int> chosen);

  int size() const { return count(steps); }
  double time(int k) const { return solution.times()[steps[k]]; }
  Contacts contacts(int k) const { return solution.contacts(steps[k]); }
  Vec2 displacement(int node, int k) const { return vector_at(fields.displacement, node, k); }

  const SolutionHistory& solution;
  const Model& model;
  const std::vector<int> steps;
  const StepFields fields;
  const Matrix strained;  ///< the displacement less the free expansion
  Matrix energies;        ///< by body, twice the strain energy
  Vector deformations;    ///< by body, the largest of that beside its mean translation and rotation
  double energy = 0;      ///< the largest of their sum, with that of compliant contacts

 private:
  void measure_body(int body);
};

}  // namespace sgbem
