#include "solver/bem/structure/restricted_forces.h"

#include "solver/base/range.h"

namespace sgbem {

std::vector<RestrictedForces> restrict_to_bodies(const Mesh& mesh, const Sparse& nodal_forces) {
  const int m = static_cast<int>(nodal_forces.cols() / 2);
  std::vector<RestrictedForces> sides(mesh.bodies.size());
  std::vector<Entries> entries(sides.size());
  std::vector<int> positions(nodal_forces.rows(), -1);
  for (int i = 0; i < m; ++i) {
    for (const int component : {0, 1}) {
      for (Sparse::InnerIterator force(nodal_forces, component * m + i); force; ++force) {
        const int body = mesh.nodes[force.row() / 2].body;
        RestrictedForces& side = sides[body];
        if (side.nodes.empty() || side.nodes.back() != i) {
          side.nodes.push_back(i);
          side.rows.insert(side.rows.end(), {i, m + i});
        }
        int& position = positions[force.row()];
        if (position < 0) {
          position = count(side.components);
          side.components.push_back(static_cast<int>(force.row()) - 2 * mesh.bodies[body].first_node);
        }
        entries[body].push_back({position, count(side.rows) - 2 + component, force.value()});
      }
    }
  }
  for (int body = 0; body < count(sides); ++body)
    sides[body].forces = to_sparse(entries[body], count(sides[body].components), count(sides[body].rows));
  return sides;
}

}  // namespace sgbem
