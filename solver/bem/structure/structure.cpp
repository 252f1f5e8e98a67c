#include "solver/bem/structure/structure.h"

namespace sgbem {

Structure::Structure(Model checked)
    : model(std::move(checked)),
      supports(find_supports(model)),
      motions(model, supports),
      loads(model, supports),
      probes(make_probes(model, supports, loads)) {
  loads.amplitudes(0);  // a fault in the tables should not wait for the factorisation
}

}  // namespace sgbem
