#pragma once

#include <vector>

#include "solver/base/vec2.h"

namespace sgbem {

/// One entry of a sparse matrix.
struct Entry {
  int row;
  int column;
  double value;
};

using Entries = std::vector<Entry>;

/// Adds a vector to a column whose rows are the x and y of nodes or of elements.
inline void add_vector(Entries& entries, int item, int column, Vec2 value) {
  for (const int axis : {0, 1}) {
    if (value[axis] != 0) entries.push_back({2 * item + axis, column, value[axis]});
  }
}

/// Gauss's two points on [0, 1], each with the weight 1/2.
constexpr double gauss_points[] = {0.21132486540518713, 0.7886751345948129};  // NOLINT(modernize-avoid-c-arrays)

}  // namespace sgbem
