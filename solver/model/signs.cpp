#include "solver/model/signs.h"

#include <set>

#include "solver/base/range.h"
#include "solver/base/text.h"

namespace sgbem {

Drawing without_signs(Drawing drawing, const std::vector<std::string>& names) {
  if (!drawing.signed_tags) return drawing;
  std::set<double> named;
  for (const std::string& name : names) {
    const std::string cell = tidy(name);
    if (const std::optional<double> number = plain_number(tidy(cell.substr(cell.find(':') + 1)))) named.insert(*number);
  }
  const auto is_reversed = [&](double number) {
    return number < -1 && named.contains(-number) && !named.contains(number);
  };
  for (auto* cells : {&drawing.lines, &drawing.surfaces}) {
    for (Drawing::Cell& cell : *cells) {
      if (is_reversed(plain_number(cell.tag).value_or(0))) cell.tag.erase(0, 1);
      if (cell.body && is_reversed(*cell.body)) cell.body = -*cell.body;
    }
  }
  return drawing;
}

std::vector<std::string> column_of(const Table& table, int width, int column) {
  std::vector<std::string> cells;
  for (int i = column; i < count(table); i += width) cells.push_back(table[i]);
  return cells;
}

std::vector<std::string> named_tags(const Setup& setup) {
  std::vector<std::string> names;
  for (const auto& column :
       {column_of(setup.materials, 3, 0), column_of(setup.boundary_conditions, 3, 0), column_of(setup.contacts, 4, 0),
        column_of(setup.contacts, 4, 1), column_of(setup.wear, 2, 0), column_of(setup.bonds, 4, 0),
        column_of(setup.bonds, 4, 1), column_of(setup.body_loads, 3, 0)}) {
    names.insert(names.end(), column.begin(), column.end());
  }
  return names;
}

}  // namespace sgbem
