#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/error.h"
#include "solver/geometry/outline/drawing.h"
#include "solver/model/schema.h"
#include "solver/model/setup.h"

namespace sgbem {

/// One row of an input table, with each cell normalised by `tidy`.
struct Row {
  int index = 0;      ///< from 0, counting empty rows
  std::string place;  ///< for error messages, such as "Contacts, row 2"
  std::vector<std::string> cells;

  /// Returns the number in a column, or `blank` if the cell is empty. Otherwise throws, calling the value `meaning`.
  double number(int column, const std::string& meaning, std::optional<double> blank = {}) const;

  /// Returns the number in a column, or `blank` if the cell is empty. Throws if it is no number or is negative.
  double non_negative(int column, const std::string& meaning, std::optional<double> blank = {}) const;
  /// The same for a number that must not be zero either.
  double positive(int column, const std::string& meaning, std::optional<double> blank = {}) const;
};

/// An input error that can be attributed to one row of a table.
class RowError : public Error {
 public:
  RowError(const std::string& message, std::string table, int first, int width)
      : Error(message), table(std::move(table)), first(first), width(width) {}

  std::string table;
  int first;  ///< the index of the row's first cell in the table
  int width;  ///< the number of cells in a row
};

/// Calls `read` for each non-empty row. Rethrows any `Error` as a `RowError`, with `Row::place` before the message.
void for_each_row(const std::string& name, const Table& table, const std::function<void(const Row&)>& read);

/// Throws if the table has a row.
inline void refuse_rows(const std::string& name, const Table& table, const std::string& reason) {
  for_each_row(name, table, [&](const Row&) { throw Error(reason); });
}

/// Returns the cells in the columns "tag" and "body" of the table property `name`.
std::vector<std::string> referenced_tags(const std::string& name, const Table& table);

/// Returns the index of the tag equal to `cell`, or else equal numerically or ignoring case; -1 if there is none.
int match_tag(const std::vector<std::string>& tags, const std::string& cell);

/// Returns the index of the tag equal to `cell`, or else equal numerically or ignoring case. Throws if there is none.
int find_tag(const std::vector<std::string>& tags, const std::string& cell);

/// Gmsh writes -13 for a curve or surface that belongs to physical group 13 with reversed orientation. If the drawing
/// has such signed tags, replaces -n by n wherever `names` contains n but not -n. The tag -1 (no tag) is kept.
Drawing strip_tag_signs(Drawing drawing, const std::vector<std::string>& names);

/// Returns the cells of all the set-up's tables that refer to a tag or a body.
std::vector<std::string> referenced_tags(const Setup& setup);

}  // namespace sgbem
