#include "solver/model/signed_tags.h"

#include <set>

#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {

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
  for (auto* cells : {&drawing.lines, &drawing.surfaces}) {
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
