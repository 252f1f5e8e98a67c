#include "solver/base/limits.h"

#include "solver/base/error.h"
#include "solver/base/text.h"

namespace sgbem {

void require_element_count(double elements, int limit) {
  if (elements <= limit) return;
  throw Error("The outline has " + exact_text(std::round(elements)) + " elements, and the limit is " +
              std::to_string(limit) + ". Use larger elements away from the contact" +
              (limit == max_model_elements ? ", or let ErrorTolerance choose them." : "."));
}

void require_curve_count(double curves) {
  if (curves <= max_curves) return;
  throw Error("It has more than " + std::to_string(max_curves) +
              " entities and vertices, counting every copy of a block. Save only the outlines of the parts.");
}

void require_mesh_size(int items) {
  if (items <= max_input_points) return;
  throw Error(
      "It has more than " + std::to_string(max_input_points) +
      " nodes or elements. Only the outlines count, so mesh the surfaces coarsely, or only the curves with gmsh -1.");
}

}  // namespace sgbem
