#include "solver/model/table.h"

#include <set>

#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/axis.h"

namespace sgbem {

double Row::number(int column, const std::string& meaning, std::optional<double> blank) const {
  const std::string& cell = cells[column];
  if (const std::optional<double> value = cell.empty() ? blank : cell_number(cell)) return *value;
  throw Error(meaning + (cell.empty() ? " is missing." : " is " + in_quotes(cell) + ", which is not a finite number.") +
              " Write one number, such as 0.25 or 2.1e5, without a unit or thousands separators.");
}

double Row::non_negative(int column, const std::string& meaning, std::optional<double> blank) const {
  const double value = number(column, meaning, blank);
  if (value < 0) throw Error(meaning + " is " + in_quotes(cells[column]) + ", but it must not be negative.");
  return value;
}

double Row::positive(int column, const std::string& meaning, std::optional<double> blank) const {
  const double value = number(column, meaning, blank);
  if (value <= 0) throw Error(meaning + " is " + in_quotes(cells[column]) + ", but it must be positive.");
  return value;
}

void for_each_row(const std::string& name, const Table& table, const std::function<void(const Row&)>& read) {
  const std::vector<std::string>& columns = find_property(name)->columns;
  const int width = count(columns);
  for (int first = 0; first < count(table); first += width) {
    Row row{first / width, name + ", row " + std::to_string(first / width + 1), {}};
    for (int i = first; i < std::min(first + width, count(table)); ++i) row.cells.push_back(tidy(table[i]));
    if (std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) { return cell.empty(); })) continue;
    try {
      if (count(table) % width != 0) {
        throw Error("the table has " + std::to_string(table.size()) + " cells, but each row needs " +
                    std::to_string(width) + ": " + join(columns) + ". Write \"\" for a blank cell.");
      }
      read(row);
    } catch (const Error& error) {
      throw RowError(row.place + ": " + error.what(), name, first, width);
    }
  }
}

std::vector<std::string> referenced_tags(const std::string& name, const Table& table) {
  const std::vector<std::string>& columns = find_property(name)->columns;
  std::vector<std::string> cells;
  for (int i = 0; i < count(table); ++i) {
    if (const std::string& column = columns[i % count(columns)]; column == "tag" || column == "body")
      cells.push_back(table[i]);
  }
  return cells;
}

int match_tag(const std::vector<std::string>& tags, const std::string& cell) {
  if (const auto exact = std::find(tags.begin(), tags.end(), cell); exact != tags.end()) {
    return static_cast<int>(exact - tags.begin());
  }
  const std::optional<double> number = plain_number(cell);
  int found = -1;
  for (int i = 0; i < count(tags); ++i) {
    if (number ? plain_number(tags[i]) != number : lower(tags[i]) != lower(cell)) continue;
    if (found >= 0) {
      throw Error(in_quotes(cell) + " could be the tag " + in_quotes(tags[found]) + " or " + in_quotes(tags[i]) +
                  ". Write it exactly as the input does.");
    }
    found = i;
  }
  return found;
}

int find_tag(const std::vector<std::string>& tags, const std::string& cell) {
  const int found = match_tag(tags, cell);
  if (found >= 0) return found;
  std::vector<std::string> given = tags;
  std::erase(given, no_tag);
  const bool has_axis = std::erase(given, axis_tag) > 0;
  throw Error("no edge has the tag " + in_quotes(cell) + ". " +
              (given.empty() ? "The input has no tags: name its edges in EdgeNames."
                             : "The input's tags are " + join(given) + ".") +
              (has_axis ? " Edges on the axis are no boundary, and keep no tag." : ""));
}

Drawing strip_tag_signs(Drawing drawing, const std::vector<std::string>& names) {
  if (!drawing.signed_tags) return drawing;
  std::set<double> named;
  for (const std::string& name : names) {
    const std::string cell = tidy(name);
    if (const std::optional<double> number = plain_number(tidy(cell.substr(cell.find(':') + 1)))) named.insert(*number);
  }
  const auto is_reversed = [&](double number) {
    return number < -1 && named.contains(-number) && !named.contains(number);
  };
  for (auto* cells : {&drawing.lines, &drawing.surfaces, &drawing.volumes}) {
    for (Drawing::Cell& cell : *cells) {
      if (is_reversed(plain_number(cell.tag).value_or(0))) cell.tag.erase(0, 1);
      if (cell.body && is_reversed(*cell.body)) cell.body = -*cell.body;
    }
  }
  return drawing;
}

std::vector<std::string> referenced_tags(const Setup& setup) {
  std::vector<std::string> names;
  for (const auto& [name, member] : setup_tables)
    std::ranges::move(referenced_tags(name, setup.*member), std::back_inserter(names));
  return names;
}

}  // namespace sgbem
