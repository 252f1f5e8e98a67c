#include "solver/bem/structure/structure.h"

namespace sgbem {

Structure::Structure(Model checked)
    : model(std::move(checked)),
      supports(find_supports(model)),
      motions(model, supports),
      loads(model, supports),
      probes(make_probes(model, supports, loads)) {
  loads.amplitudes(0);  // reports errors in the input tables before the expensive factorisation
}

}  // namespace sgbem
