#include "solver/filter.h"

#include <set>
#include <utility>

#include "solver/api/arrays.h"
#include "solver/api/filters.h"
#include "solver/base/platform/threads.h"

namespace sgbem {

std::string number_cell(double value) { return exact_text(value); }

std::unique_ptr<Filter> Filter::create(const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [known, make] : {std::pair{"SGBEMContact", &make_contact_filter},
                                    {"SGBEMRefineBoundary", make_refine_filter},
                                    {"SGBEMInterior", make_interior_filter},
                                    {"SGBEMOverlay", make_overlay_filter},
                                    {"SGBEMDXFReader", make_dxf_reader},
                                    {"SGBEMGmshReader", make_gmsh_reader}}) {
    if (name == known) return make();
    names.emplace_back(known);
  }
  throw Error("There is no filter " + in_quotes(name) + ". The filters are " + join(names) + ".");
}

void Filter::set_input(std::vector<DataSet> blocks) {
  input_ = std::move(blocks);
  ++input_version_;
  ++version_;
}

std::shared_ptr<const DataSet> Filter::output(int port, double time) {
  if (port < 0 || port >= count(ports))
    throw Error("There is no port " + std::to_string(port) + ". The ports are " + join(ports) + ", numbered from 0.");
  if (std::isnan(time)) throw Error("The time is not a number. Pass a time from 0 to EndTime.");
  const UsableThreads threads;
  const bool has_changed = properties != last_properties_;
  version_ += has_changed ? 1 : 0;
  update(port, time);
  if (has_changed) last_properties_ = properties;
  if (!outputs_[port]) outputs_[port] = std::make_shared<DataSet>();
  return outputs_[port];
}

void Filter::update(int /*port*/, double /*time*/) {
  if (std::exchange(executed_version_, version_) == version_) return;
  warnings.clear();
  stopped = false;
  std::vector<DataSet> outputs(ports.size());
  report(attempt([&] { execute(outputs); }));
  for (int port = 0; port < count(ports); ++port) outputs_[port] = std::make_shared<DataSet>(std::move(outputs[port]));
}

Array Filter::information(const std::string& name) {
  if (name == "Ports") return make_array(name, ports);
  if (name == "LastError") return single_value(name, error);
  if (name == "LastWarnings") return single_value(name, warnings);
  if (name == "StoredSetup") return make_array(name, stored_pairs(input_));
  if (name == "Stopped") return single_value(name, stopped ? 1 : 0);
  throw Error("This filter has no information " + in_quotes(name) + ".");
}

std::string Filter::attempt(const std::function<void()>& work) {
  try {
    work();
    return "";
  } catch (const std::bad_alloc&) {
    return "The memory ran out. Use fewer elements or steps, or close other programs.";
  } catch (const std::exception& exception) {
    return exception.what();
  }
}

void Filter::report(const std::string& message) {
  error = message;
  if (on_message && !message.empty()) on_message(message, true);
}

void Filter::warn(const std::string& message) {
  warnings += message + "\n";
  if (on_message) on_message(message, false);
}

bool Filter::proceed(double fraction, const std::string& stage) {
  stopped = stopped || (on_progress && !on_progress(fraction, stage));
  return !stopped;
}

std::shared_ptr<const CellInput> OutlineFilter::cells() {
  const std::tuple key{input_version_, properties.cells("TagArray"), properties.cells("BodyArray")};
  if (key != cells_key_) {
    auto read = std::make_shared<const CellInput>(read_cells(input_, properties));
    if (!cells_ || *read != *cells_) cells_ = std::move(read);
    cells_key_ = key;
  }
  return cells_;
}

Array OutlineFilter::information(const std::string& name) {
  if (name != "InputTags") return Filter::information(name);
  std::set<std::string> found;
  attempt([&] {  // invalid input gives no tags here; executing the filter reports the error
    for (const Drawing::Cell& line : cells()->is_solid ? cells()->drawing.surfaces : cells()->drawing.lines) {
      found.insert(line.tag);
      found.insert(line.other_tags.begin(), line.other_tags.end());
    }
  });
  std::vector<std::string> tags(found.begin(), found.end());
  std::sort(tags.begin(), tags.end(), tag_less);
  return single_value(name, join(tags));
}

}  // namespace sgbem
