#include "solver/bem/structure/structure.h"
#include "solver/bem/structure/stiffness.h"

namespace sgbem {

Structure::Structure(Model checked)
    : model(std::move(checked)),
      supports(find_supports(model)),
      motions(model, supports),
      loads(model, supports),
      probes(make_probes(model, supports, loads)) {
  loads.amplitudes(0);  // reports errors in the input tables before the expensive factorisation
}

BlasThreads blas_threads_for(const Structure& structure, Eigen::Index order) {
  const Model& model = structure.model;
  for (int body = 0; body < count(model.mesh.bodies); ++body) {
    if (!model.rigid(body) && is_compressed(model.mesh.bodies[body].nodes, model.mesh.revolved)) return BlasThreads(0);
  }
  return BlasThreads(order);
}

}  // namespace sgbem
