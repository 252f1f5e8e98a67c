#pragma once

#include <functional>
#include <map>
#include <optional>

#include "solver/model/setup.h"

namespace sgbem {

/// The newest format of model files. Each format only adds properties, so older files are read unchanged.
constexpr int newest_format = 3;

/// The definition of one property of a filter. The XML, the Python module and the reference are tested against these.
struct Property {
  enum class Type { number, integer, flag, choice, text, table };

  std::string name;
  int format = 0;  ///< the first file format that can store the property; 0 if it is never stored
  Type type = Type::number;
  double default_value = 0;          ///< the default of a number, integer, flag or choice; texts and tables are empty
  std::vector<std::string> choices;  ///< the names of the values 0, 1, ...
  std::vector<std::string> columns;  ///< a table's column names; a row never gains a column in a later release
  Table Setup::*table = nullptr;     ///< the member of `Setup` that a table defines, if any
  std::function<void(Setup&, double)> assign;  ///< stores a non-table property's value in `Setup`; may be empty

  /// The value that the cells stand for: one number of the right type, or the name of a choice. Otherwise nothing.
  std::optional<double> parse(const Table& cells) const;
};

/// The properties of every filter, by the filter's name.
const std::map<std::string, std::vector<Property>>& schema();

/// The property of that name in any filter, or null.
const Property* find_property(const std::string& name);

/// Values of properties as text cells. A property that is absent has its default.
struct Properties : std::map<std::string, Table> {
  Table cells(const std::string& name) const { return contains(name) ? at(name) : Table(); }
  /// The first cell, without surrounding spaces.
  std::string text(const std::string& name) const;
  /// The value of a number, integer, flag or choice. Throws if the cell holds no such value.
  double number(const std::string& name) const;

  /// Builds the set-up; throws on an invalid number. With `tables_only`, reads only the tables, and never throws.
  Setup setup(bool tables_only = false) const;
};

}  // namespace sgbem
