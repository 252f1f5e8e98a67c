#include "solver/bem/structure/restricted_forces.h"

#include "solver/base/range.h"

namespace sgbem {

RestrictedForces::RestrictedForces(const Sparse& nodal_forces, Eigen::Index first, Eigen::Index size) {
  std::vector<int> positions(size, -1);
  Entries own;
  for (int column = 0; column < nodal_forces.cols(); ++column) {
    for (Sparse::InnerIterator force(nodal_forces, column); force; ++force) {
      const Eigen::Index i = force.row() - first;
      if (i < 0 || i >= size) continue;
      if (positions[i] < 0) positions[i] = count(components), components.push_back(static_cast<int>(i));
      own.push_back({positions[i], column, force.value()});
    }
  }
  forces = to_sparse(own, count(components), nodal_forces.cols());
}

}  // namespace sgbem
