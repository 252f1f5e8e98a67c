#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/error.h"
#include "solver/model/schema.h"

namespace sgbem {

/// The tidied cells of one row of a table.
struct Row {
  int index = 0;      ///< from 0, counting empty rows
  std::string place;  ///< "Contacts, row 2"
  std::vector<std::string> cells;

  /// The number in a column, or `blank` if the cell is empty. `meaning` names it in the message.
  double number(int column, const std::string& meaning, std::optional<double> blank = {}) const;

  /// As `number`, and it must not be negative.
  double amount(int column, const std::string& meaning, std::optional<double> blank = {}) const;
};

/// A fault in one row.
class RowError : public Error {
 public:
  RowError(const std::string& message, std::string table, int first, int width)
      : Error(message), table(std::move(table)), first(first), width(width) {}

  std::string table;
  int first;  ///< of the row's cells
  int width;
};

/// Calls `read` for each row that is not empty. Any error becomes a `RowError`, with the row's place before its
/// message.
void for_each_row(const std::string& name, const Table& table, const std::function<void(const Row&)>& read);

/// The cells of the columns "tag" and "body" in a table, which name tags or bodies.
std::vector<std::string> named_tags(const std::string& name, const Table& table);

/// The index of the tag that a cell names: exactly, or else as the same number or in other capitals. -1 if none.
int match_tag(const std::vector<std::string>& tags, const std::string& cell);

/// As `match_tag`, but throws if there is none.
int find_tag(const std::vector<std::string>& tags, const std::string& cell);

}  // namespace sgbem
