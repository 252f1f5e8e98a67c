#pragma once

#include "solver/api/results.h"

namespace sgbem::solid {

struct BodyCache;

/// Solves solid models, and keeps their factored bodies for the next one.
class Solver {
 public:
  Solver();

  /// Throws `Error` if the input is invalid or the first step fails.
  std::unique_ptr<Results> solve(const Drawing& drawing, const Setup& setup, const sgbem::Solver::Progress& progress);

  int factorisations() const;

 private:
  std::shared_ptr<BodyCache> cache_;
};

/// The port Setup of a solid model, and the choices of the panel. Invalid rows are left out.
struct Preview {
  Preview(const Drawing& drawing, const Setup& setup);

  DataSet picture;
  std::vector<std::string> tags;
  std::vector<int> body_numbers;
};

/// SGBEMInterior on a solid model. It keeps its triangles while the mesh and the plane stay the same.
class Sections {
 public:
  Sections();

  static bool applies_to(const std::vector<DataSet>& blocks);

  /// Returns the fields on the plane. `proceed` receives the progress, and may throw.
  DataSet of(const DataSet& boundary, const Properties& properties, const std::function<void(double)>& proceed);

 private:
  struct Kept;
  std::shared_ptr<Kept> kept_;
};

}  // namespace sgbem::solid
