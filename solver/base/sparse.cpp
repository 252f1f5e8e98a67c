#include "solver/base/sparse.h"

namespace sgbem {

Sparse to_sparse(const Entries& entries, Eigen::Index rows, Eigen::Index columns) {
  Sparse matrix(rows, columns);
  if (entries.empty()) return matrix;
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const Entry& entry : entries) triplets.emplace_back(entry.row, entry.column, entry.value);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  return matrix;
}

}  // namespace sgbem
