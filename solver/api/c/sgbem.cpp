#include "solver/sgbem.h"

#include <deque>

#include "solver/api/arrays.h"
#include "solver/filter.h"

namespace sgbem {
namespace {

thread_local std::string last_error;

/// A data set in the C layout. It keeps alive everything that the pointers refer to.
class View {
 public:
  explicit View(std::shared_ptr<const DataSet> source) : source_(std::move(source)) {
    const DataSet& own = *source_;
    data = {own.points.size() / 3,   own.points.data(),       own.cell_types.size(),   own.cell_types.data(),
            own.offsets.data(),      own.connectivity.data(), view_of(own.point_data), view_of(own.cell_data),
            view_of(own.field_data), view_of(own.row_data)};
  }

  sgbem_data data{};

 private:
  sgbem_arrays view_of(const Arrays& arrays) {
    std::vector<sgbem_array>& views = arrays_.emplace_back();
    for (const Array& array : arrays) {
      std::vector<const char*>& texts = texts_.emplace_back();
      for (const std::string& text : array.texts) texts.push_back(text.c_str());
      views.push_back({array.name.c_str(), static_cast<int>(array.type), array.components,
                       static_cast<size_t>(array.size()), array.numbers.data(), texts.data()});
    }
    return {views.size(), views.data()};
  }

  std::shared_ptr<const DataSet> source_;
  std::deque<std::vector<sgbem_array>> arrays_;
  std::deque<std::vector<const char*>> texts_;
};

template <typename Value>
Value* non_null(Value* pointer, const std::string& name) {
  if (pointer == nullptr) throw Error(name + " is NULL. Pass a valid pointer.");
  return pointer;
}

template <typename Value>
std::vector<Value> copy_of(const Value* values, size_t size, const std::string& name) {
  if (size > std::numeric_limits<int>::max())
    throw Error(name + " has " + std::to_string(size) + " values, which is too many. Check its count.");
  return size == 0 ? std::vector<Value>() : std::vector<Value>(non_null(values, name), values + size);
}

Table texts_of(const char* const* texts, size_t size, const std::string& name) {
  Table cells;
  for (const char* text : copy_of(texts, size, name)) cells.emplace_back(text != nullptr ? text : "");
  return cells;
}

Arrays arrays_of(const sgbem_arrays& given) {
  Arrays arrays;
  for (const sgbem_array& array : copy_of(given.arrays, given.count, "arrays")) {
    const std::string place = "array " + in_quotes(non_null(array.name, "The name of an array"));
    if (array.type < SGBEM_REAL || array.type > SGBEM_TEXT || array.components < 1 ||
        array.size % array.components != 0)
      throw Error("The " + place +
                  " is invalid. Give it an sgbem_type, at least one component, and a whole number of tuples.");
    const bool is_text = array.type == SGBEM_TEXT;
    arrays.push_back({array.name, static_cast<Array::Type>(array.type), array.components,
                      copy_of(array.numbers, is_text ? 0 : array.size, "The member numbers of the numeric " + place),
                      texts_of(array.texts, is_text ? array.size : 0, "The member texts of the " + place)});
  }
  return arrays;
}

DataSet data_set_of(const sgbem_data& given) {
  if (given.row_data.count > 0) throw Error("The input is a table. Pass points and cells, such as the port Boundary.");
  DataSet data{copy_of(given.points, std::max(given.point_count, 3 * given.point_count), "points"),
               copy_of(given.cell_types, given.cell_count, "cell_types")};
  if (given.cell_count > 0) data.offsets = copy_of(given.offsets, given.cell_count + 1, "offsets");
  if (data.offsets[0] != 0 || !std::ranges::is_sorted(data.offsets))
    throw Error("offsets must start at 0, and never decrease.");
  data.connectivity = copy_of(given.connectivity, data.offsets.back(), "connectivity");
  data.point_data = arrays_of(given.point_data);
  data.cell_data = arrays_of(given.cell_data);
  data.field_data = arrays_of(given.field_data);
  data.single_precision = given.single_precision != 0;
  data.partition = given.partition;
  if (given.block_name != nullptr) data.block_name = given.block_name;
  return data;
}

DataSet schema_table(const std::vector<Property>& properties) {
  const Table types{"number", "integer", "flag", "choice", "text", "table"};
  const auto column = [&](const char* name, auto value) {
    return make_array(name, count(properties), [&](int i) { return value(properties[i]); });
  };
  return {.row_data = {{column("Name", [](const Property& p) { return p.name; }),
                        column("Type", [&](const Property& p) { return types[static_cast<int>(p.type)]; }),
                        column("Default", [](const Property& p) { return p.default_value; }),
                        column("Choices", [](const Property& p) { return as_lines(p.choices); }),
                        column("Columns", [](const Property& p) { return as_lines(p.columns); }),
                        column("Format", [](const Property& p) { return p.format; })}}};
}

/// Turns every exception into a status.
template <typename Work>
sgbem_status guarded(const Work& work) noexcept {
  last_error.clear();
  try {
    try {
      work();
      return SGBEM_OK;
    } catch (const std::exception& error) {
      last_error = error.what();
      return dynamic_cast<const Stopped*>(&error) != nullptr ? SGBEM_STOPPED : SGBEM_ERROR;
    }
  } catch (...) {
    last_error = "Internal error";  // short enough to need no memory
    return SGBEM_ERROR;
  }
}

}  // namespace
}  // namespace sgbem

using namespace sgbem;

struct sgbem_filter {
  explicit sgbem_filter(const std::string& name)
      : filter(Filter::create(name)),
        definitions(schema().at(name)),
        table(std::make_shared<DataSet>(schema_table(definitions))),
        outputs(filter->ports.size()) {}

  std::unique_ptr<Filter> filter;
  const std::vector<Property>& definitions;
  Properties given;  ///< the properties that the caller has set
  View table;
  std::vector<std::unique_ptr<View>> outputs;
  std::unique_ptr<View> information;
};

int sgbem_interface_version() { return SGBEM_INTERFACE_VERSION; }
const char* sgbem_version() { return SGBEM_VERSION; }
const char* sgbem_last_error() { return last_error.c_str(); }

sgbem_status sgbem_create(const char* name, sgbem_filter** filter) {
  return guarded([&] {
    *non_null(filter, "filter") = nullptr;
    *filter = new sgbem_filter(non_null(name, "name"));
  });
}

void sgbem_destroy(sgbem_filter* filter) { delete filter; }

sgbem_status sgbem_set_property(sgbem_filter* filter, const char* name, const char* const* cells, size_t count) {
  return guarded([&] {
    Table names;
    for (const Property& property : non_null(filter, "filter")->definitions) names.push_back(property.name);
    if (!contains(names, non_null(name, "name")))
      throw Error("This filter has no settable property " + in_quotes(name) + "." +
                  (names.empty() ? "" : " Did you mean " + nearest_name(name, names) + "?"));
    filter->filter->properties[name] = filter->given[name] = texts_of(cells, count, "cells");
    filter->given.erase("Query");  // it is asked only once
  });
}

sgbem_status sgbem_set_input(sgbem_filter* filter, const sgbem_data* blocks, size_t count) {
  return guarded([&] {
    std::vector<DataSet> input;
    for (const sgbem_data& block : copy_of(blocks, count, "blocks")) input.push_back(data_set_of(block));
    Properties& properties = non_null(filter, "filter")->filter->properties;
    properties = filter->given;
    properties.merge(stored_setup(input));
    filter->filter->set_input(std::move(input));
  });
}

sgbem_status sgbem_set_progress(sgbem_filter* filter, sgbem_progress progress, void* context) {
  return guarded([&] {
    non_null(filter, "filter")->filter->on_progress = [=](double fraction, const std::string& stage) {
      return progress == nullptr || progress(fraction, stage.c_str(), context) != 0;
    };
  });
}

sgbem_status sgbem_set_font(sgbem_filter* filter, sgbem_font font, void* context) {
  return guarded([&] {
    non_null(filter, "filter")->filter->font = [=](const std::string& text) {
      size_t triangles = 0;
      const double* xy = font != nullptr ? font(text.c_str(), &triangles, context) : nullptr;
      Filter::Glyphs glyphs(xy != nullptr ? triangles : 0);
      for (size_t k = 0; k < 3 * glyphs.size(); ++k) glyphs[k / 3][k % 3] = {xy[2 * k], xy[2 * k + 1]};
      return glyphs;
    };
    filter->filter->invalidate();
  });
}

sgbem_status sgbem_set_messages(sgbem_filter* filter, sgbem_messages messages, void* context) {
  return guarded([&] {
    non_null(filter, "filter")->filter->on_message = [=](const std::string& message, bool is_error) {
      if (messages != nullptr) messages(message.c_str(), is_error ? 1 : 0, context);
    };
  });
}

sgbem_status sgbem_stored_number(const char* name, const char* const* cells, size_t count, double* number) {
  return guarded([&] {
    if (find_property(non_null(name, "name")) == nullptr) throw Error("There is no property " + in_quotes(name) + ".");
    *non_null(number, "number") = stored_number(name, texts_of(cells, count, "cells"));
  });
}

sgbem_status sgbem_invalidate(sgbem_filter* filter) {
  return guarded([&] { non_null(filter, "filter")->filter->invalidate(); });
}

sgbem_status sgbem_output(sgbem_filter* filter, int port, double time, const sgbem_data** data) {
  return guarded([&] {
    *non_null(data, "data") = nullptr;
    Filter& own = *non_null(filter, "filter")->filter;
    auto view = std::make_unique<View>(own.output(port, time));
    *data = &(filter->outputs[port] = std::move(view))->data;
    if (own.error.empty() || own.ports[port] == "Setup") return;  // the port Setup is valid even if the solve failed
    own.stopped ? throw Stopped(own.error) : throw Error(own.error);
  });
}

sgbem_status sgbem_information(sgbem_filter* filter, const char* name, const sgbem_array** values) {
  return guarded([&] {
    *non_null(values, "values") = nullptr;
    DataSet data{.field_data = {{non_null(filter, "filter")->filter->information(non_null(name, "name"))}}};
    filter->information = std::make_unique<View>(std::make_shared<DataSet>(std::move(data)));
    *values = filter->information->data.field_data.arrays;
  });
}

sgbem_status sgbem_schema(sgbem_filter* filter, const sgbem_data** table) {
  return guarded([&] { *non_null(table, "table") = &non_null(filter, "filter")->table.data; });
}

const sgbem_array* sgbem_find(const sgbem_arrays* arrays, const char* name) {
  for (size_t k = 0; arrays != nullptr && name != nullptr && k < arrays->count; ++k) {
    if (std::string_view(arrays->arrays[k].name) == name) return &arrays->arrays[k];
  }
  return nullptr;
}
