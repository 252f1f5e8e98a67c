#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/error.h"
#include "solver/model/schema.h"

namespace sgbem {

/// One row of an input table, with each cell normalised by `tidy`.
struct Row {
  int index = 0;      ///< from 0, counting empty rows
  std::string place;  ///< for error messages, such as "Contacts, row 2"
  std::vector<std::string> cells;

  /// Returns the number in a column, or `blank` if the cell is empty. Otherwise throws, calling the value `meaning`.
  double number(int column, const std::string& meaning, std::optional<double> blank = {}) const;

  /// Like `number`, but also throws if the value is negative.
  double non_negative(int column, const std::string& meaning, std::optional<double> blank = {}) const;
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

/// Returns the cells in the columns "tag" and "body" of the table property `name`.
std::vector<std::string> referenced_tags(const std::string& name, const Table& table);

/// Returns the index of the tag equal to `cell`, or else equal numerically or ignoring case; -1 if there is none.
int match_tag(const std::vector<std::string>& tags, const std::string& cell);

/// Like `match_tag`, but throws if no tag matches.
int find_tag(const std::vector<std::string>& tags, const std::string& cell);

}  // namespace sgbem
