#include "solver/api/arrays.h"
#include "solver/api/filters.h"

namespace sgbem {
namespace {

/// Where several blocks store a property, the first one counts.
Properties stored_arrays(const std::vector<DataSet>& blocks) {
  Properties stored;
  for (const DataSet& block : blocks) {
    for (const Array& array : block.field_data) {
      if (!array.name.starts_with(stored_prefix)) continue;
      const auto [entry, is_new] = stored.try_emplace(array.name.substr(std::string_view(stored_prefix).size()));
      for (int i = 0; is_new && i < array.size(); ++i) entry->second.push_back(value_text(array, i));
    }
  }
  return stored;
}

bool has_known_format(const Properties& stored) {
  const double version = stored.contains("FormatVersion") ? plain_number(stored.text("FormatVersion")).value_or(0) : 1;
  return version >= 1 && version <= newest_format && version == std::floor(version);
}

}  // namespace

Properties stored_setup(const std::vector<DataSet>& blocks) {
  Properties stored = stored_arrays(blocks);
  if (!has_known_format(stored)) return {};
  stored.erase("FormatVersion");
  return stored;
}

Table stored_pairs(const std::vector<DataSet>& blocks) {
  Table pairs;
  for (const auto& [name, cells] : stored_setup(blocks)) {
    for (const std::string& cell : cells) pairs.insert(pairs.end(), {name, cell});
  }
  return pairs;
}

double stored_number(const std::string& property, const Table& cells) {
  const Property& definition = *find_property(property);
  if (const std::optional<double> number = definition.parse(cells)) return *number;
  throw Error("The stored set-up gives " + (stored_prefix + property) + " the value " + in_quotes(join(cells)) +
              ", which it cannot take" +
              (definition.choices.empty() ? "" : ": its choices are " + join(definition.choices)) + ". Set " +
              property + " in the panel, or mend the file.");
}

std::vector<std::string> check_stored_setup(const std::vector<DataSet>& blocks) {
  const Properties stored = stored_arrays(blocks);
  if (!has_known_format(stored)) {
    throw Error(
        "The input's stored set-up has SGBEM_FormatVersion " + in_quotes(stored.text("FormatVersion")) +
        ", but this plugin reads versions 1 to " + std::to_string(newest_format) +
        ". Install a newer SGBEM Contact, or remove the SGBEM_ field arrays with Pass Arrays and fill in the panel.");
  }
  std::vector<std::string> names{"FormatVersion"};
  for (const auto& [filter, properties] : schema()) {
    for (const Property& property : properties) {
      if (property.format > 0) names.push_back(property.name);
    }
  }
  std::vector<std::string> warnings;
  for (const auto& [name, cells] : stored) {
    if (contains(names, name)) continue;
    warnings.push_back("The model stores " + in_quotes(stored_prefix + name) + ", but there is no property " +
                       in_quotes(name) + ", so it is ignored. Did you mean " + nearest_name(name, names) + "?");
  }
  return warnings;
}

}  // namespace sgbem
