#pragma once

#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// One entry of a sparse matrix in triplet (coordinate) format.
struct Entry {
  int row;
  int column;
  double value;
};

using Entries = std::vector<Entry>;

/// Appends the 2D vector of node or element i = `item` to a column, in rows 2 i (x) and 2 i + 1 (y), skipping zeros.
inline void add_vector(Entries& entries, int item, int column, Vec2 value) {
  for (const int axis : {0, 1}) {
    if (value[axis] != 0) entries.push_back({2 * item + axis, column, value[axis]});
  }
}

/// The abscissae of the two-point Gauss-Legendre rule on [0, 1]. Both weights are 1/2.
constexpr double gauss_points[] = {0.21132486540518713, 0.7886751345948129};  // NOLINT(modernize-avoid-c-arrays)

}  // namespace sgbem
