#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/range.h"

namespace sgbem {

/// A named array of numbers or texts, with `components` values in each tuple.
struct Array {
  /// The type that a front end should store. All numbers are held as doubles here.
  enum class Type { real, integer, byte, text };

  std::string name;
  Type type = Type::real;
  int components = 1;
  std::vector<double> numbers;     ///< tuple after tuple; empty for the type `text`
  std::vector<std::string> texts;  ///< empty for all other types

  int size() const { return type == Type::text ? count(texts) : count(numbers); }
  int tuples() const { return size() / components; }
};

struct Arrays : std::vector<Array> {
  /// Returns the array of that name, or null.
  const Array* find(const std::string& name) const {
    const auto found = std::ranges::find(*this, name, &Array::name);
    return found == end() ? nullptr : &*found;
  }
};

/// The input or output of a filter: points, cells and named arrays, laid out like a VTK unstructured grid. A table has
/// only `row_data`. In an output, the vertices come first, then the lines, and then the polygons.
struct DataSet {
  /// The cell types of outputs. An input may use any of VTK's type numbers.
  enum CellType : std::uint8_t { vertex = 1, line = 3, polyline = 4, triangle = 5, polygon = 7 };

  std::vector<double> points;  ///< x, y and z of each point
  std::vector<std::uint8_t> cell_types;
  std::vector<int> offsets{0};  ///< cell i has the points connectivity[offsets[i]] to connectivity[offsets[i + 1] - 1]
  std::vector<int> connectivity;
  Arrays point_data, cell_data, field_data, row_data;

  // Only an input data set uses the remaining members.
  bool single_precision = false;          ///< whether the coordinates were stored as floats
  int partition = 0;                      ///< the MPI rank that the block came from
  std::optional<std::string> block_name;  ///< set if the block belongs to a composite data set; it may be empty

  int point_count() const { return count(points) / 3; }
  int cell_count() const { return count(cell_types); }
};

}  // namespace sgbem
