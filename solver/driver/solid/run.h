#pragma once

#include "solver/analysis/timeline.h"
#include "solver/post/solid/frames.h"
#include "solver/post/solid/survey.h"

namespace sgbem::solid {

/// The solution of a solid model on its given mesh, with its checks and its error estimate.
class Run {
 public:
  /// Throws if the model is invalid or its first step fails. A later failure is kept in `failure`.
  Run(Model given, BodyCache& cache, const ProgressCallback& report);

  /// Returns the highest regular stress over these steps.
  Highest highest_stress(const std::vector<int>& steps, const Region& region, TensorMeasure measure) const;

  /// Returns the steps that have a row in the history, and the critical ones.
  std::vector<int> surveyed_steps() const;

  const Structure structure;
  const Model& model = structure.model;
  const Pairing pairing = pair_faces(structure);
  const Timeline timeline;
  const Bodies bodies;
  const Interface interface { bodies, pairing };
  SolutionHistory solution{interface};
  Depths depths{model.mesh};
  const SingularEdges singular{solution, depths};

  std::string failure;  ///< why the run ended early, if it did
  std::vector<std::string> warnings;
  double error = 0;                      ///< the estimated relative error of the forces and the elastic displacements
  std::map<std::string, double> errors;  ///< by history column, and for the surface's peak of VonMises
  std::vector<Highest> watched;          ///< by watch of the model

 private:
  void take_steps(const ProgressCallback& report);
  void examine();
  void add_watches(const ProgressCallback& report);

  /// Returns the estimated relative error of a stress.
  double error_of(const Highest& peak);
};

/// Returns "value at (x, y, z), t = time", and whether that is inside the body or beside a singular edge.
std::string describe(const Highest& peak);

}  // namespace sgbem::solid
