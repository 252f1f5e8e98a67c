#pragma once

#include "solver/base/blas.h"
#include "solver/bem/structure/free_motions.h"
#include "solver/bem/structure/probes.h"

namespace sgbem {

/// The data that are constant during a run: the model, its supports, loads, history outputs and free rigid-body
/// motions. They are cheap to build, and independent of the contact pairing.
struct Structure {
  /// Throws if the boundary conditions contradict each other at time 0.
  explicit Structure(Model checked);
  Structure(const Structure&) = delete;
  Structure& operator=(const Structure&) = delete;

  /// The length of a nodal vector, which holds x and y of each node.
  Eigen::Index nodal_size() const { return Eigen::Index{2} * count(model.mesh.nodes); }

  const Model model;
  const Supports supports;
  const FreeMotions motions;
  const Loads loads;
  const Probes probes;
};

/// Returns the BLAS thread guard for work on matrices of this order. If any body is compressed, BLAS gets one thread:
/// the compressed solver is itself parallel, and idle BLAS threads would compete with it for the cores.
BlasThreads blas_threads_for(const Structure& structure, Eigen::Index order);

}  // namespace sgbem
