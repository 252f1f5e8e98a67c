#include <filesystem>

#include "solver/api/arrays.h"
#include "solver/api/filters.h"
#include "solver/input/files/bytes.h"
#include "solver/input/files/dxf.h"
#include "solver/input/files/gmsh.h"

namespace sgbem {
namespace {

/// The ErrorTolerance that the readers store. A drawing or a finite element mesh describes only the shape, not our
/// elements.
constexpr double stored_tolerance = 0.005;
/// The colour, on the port LeftOut, of a dashed curve, which was never meant as an outline.
constexpr std::array<std::uint8_t, 3> annotation_colour{125, 130, 145};
constexpr std::array<std::uint8_t, 3> fault_colour{255, 65, 50};  ///< the colour of a solid curve that bounds no part

void store(const std::string& property, double value, DataSet& data) {
  data.field_data.push_back(single_value(stored_prefix + property, value));
}

DataSet drawing_arrays(const Drawing& drawing) {
  const int size = count(drawing.points);
  DataSet data{
      make_array("", size, [&](int i) {
        return std::array{drawing.points[i].x, drawing.points[i].y, drawing.heights.empty() ? 0 : drawing.heights[i]};
      }).numbers};
  data.point_data.push_back(make_array(corner_array, size, [&](int i) -> int { return drawing.corner_mark(i); }));
  std::vector<std::string> tags, others;
  for (const auto* cells : {&drawing.lines, &drawing.surfaces}) {
    for (const Drawing::Cell& cell : *cells) {
      add_cell(data, cells == &drawing.lines ? DataSet::polyline : DataSet::polygon, cell.points);
      tags.push_back(cell.tag);
      others.push_back(as_lines(cell.other_tags));
    }
  }
  data.cell_data.push_back(make_array("Tag", tags));
  data.cell_data.push_back(make_array(other_tags_array, others));
  return data;
}

DataSet plane_arrays(const Drawing& drawing) {
  DataSet data = drawing_arrays(drawing);
  data.field_data.push_back(single_value(own_numbers_array, 1));
  store("FormatVersion", find_property("FindContacts")->format, data);
  store("ErrorTolerance", stored_tolerance, data);
  return data;
}

/// Surfaces beside the volumes share the next free number.
DataSet solid_arrays(const Drawing& skin) {
  DataSet data = drawing_arrays(skin);
  const auto add = [&](const char* name, const auto& value) {
    data.cell_data.push_back(make_array(name, count(skin.surfaces), [&](int i) { return value(skin.surfaces[i]); }));
  };
  add(face_array, [](const Drawing::Cell& cell) { return cell.face; });
  store("FormatVersion", find_property("FaceNames")->format, data);
  if (!skin.from_surfaces) return data;
  int highest = 0;
  for (const Drawing::Cell& cell : skin.surfaces) highest = std::max(highest, cell.body.value_or(0));
  add("Body", [&](const Drawing::Cell& cell) { return cell.body.value_or(highest + 1); });
  add(body_names_array, [](const Drawing::Cell& cell) { return as_lines(cell.body_names); });
  add(shared_array, [](const Drawing::Cell& cell) { return cell.shared ? 1 : 0; });
  data.field_data.push_back(single_value(own_numbers_array, 1));
  return data;
}

/// Loose ends are vertices, so that even the narrowest gap is visible.
DataSet left_out_arrays(const DxfOutlines& outlines) {
  using LeftOut = DxfOutlines::LeftOut;
  std::vector<LeftOut> cells;
  for (const Vec2 end : outlines.loose_ends) cells.push_back({{end}, "", "", "a loose end"});
  cells.insert(cells.end(), outlines.left_out.begin(), outlines.left_out.end());
  std::stable_partition(cells.begin(), cells.end(), [](const LeftOut& cell) { return cell.points.size() == 1; });
  DataSet data;
  for (const LeftOut& cell : cells)
    add_cell(data, cell.points.size() == 1 ? DataSet::vertex : DataSet::polyline, cell.points, 0);
  for (const auto& column :
       {std::pair{"Layer", &LeftOut::layer}, {"EntityHandle", &LeftOut::handle}, {"Reason", &LeftOut::reason}})
    data.cell_data.push_back(make_array(column.first, count(cells), [&](int i) { return cells[i].*column.second; }));
  data.cell_data.push_back(make_array(
      colour_array, count(cells), [&](int i) { return cells[i].is_annotation ? annotation_colour : fault_colour; }));
  return data;
}

/// A filter that reads a file. The file's name starts each message.
class Reader : public Filter {
 public:
  Array information(const std::string& name) override {
    return name == "Summary" ? single_value(name, summary_) : Filter::information(name);
  }

 protected:
  using Filter::Filter;

  /// Fills the outputs, the summary and the warnings. It may throw.
  virtual void read(std::vector<DataSet>& outputs, std::vector<std::string>& notes) = 0;

  std::string file_name() const { return properties.cells("FileName").empty() ? "" : properties.at("FileName")[0]; }

  std::string summary_;

 private:
  void execute(std::vector<DataSet>& outputs) final {
    summary_.clear();
    std::vector<std::string> notes;
    const std::string fault =
        file_name().empty() ? "It is not set. Name the file to read." : attempt([&] { read(outputs, notes); });
    const std::u8string name = path_of(file_name()).filename().u8string();
    const std::string place = (file_name().empty() ? "FileName" : std::string(name.begin(), name.end())) + ": ";
    for (const std::string& note : notes) warn(place + note);
    if (!fault.empty()) throw Error(place + fault);
  }
};

class GmshReader final : public Reader {
 public:
  GmshReader() : Reader({"Output"}) {}

 private:
  void read(std::vector<DataSet>& outputs, std::vector<std::string>& notes) override {
    const GmshCells cells = read_gmsh(read_bytes(path_of(file_name())));
    outputs[0] = cells.is_solid ? solid_arrays(cells.drawing) : plane_arrays(cells.drawing);
    summary_ = cells.summary;
    notes = cells.warnings;
  }
};

class DxfReader final : public Reader {
 public:
  DxfReader() : Reader({"Outlines", "LeftOut"}) {}

  Array information(const std::string& name) override {
    if (name != "LayerInfo" && name != "Units") return Reader::information(name);
    load();
    if (name == "LayerInfo") return make_array(name, default_layers());
    return single_value(name, file_ && !file_->units().empty() ? file_->units() : "not stated");
  }

 private:
  /// Rows of: the name of a layer, and 1 if it is read by default or else 0.
  Table default_layers() const {
    Table cells;
    for (int k = 0; file_ && k < count(file_->layers()); ++k)
      cells.insert(cells.end(), {file_->layers()[k].name, file_->layers()[k].selected_by_default ? "1" : "0"});
    return cells;
  }

  /// Parses the file, unless its name and modification time are unchanged.
  void load() {
    std::error_code missing;
    const std::pair stamp(file_name(), std::filesystem::last_write_time(path_of(file_name()), missing));
    if (stamp == stamp_ && file_) return;
    // Reset Layers if it equals the previous file's default selection, so that the new file gets its own default.
    if (properties.cells("Layers") == default_layers()) properties.erase("Layers");
    stamp_ = stamp;
    file_.reset();
    load_error_ = attempt([&] { file_.emplace(read_bytes(path_of(stamp.first))); });
  }

  DxfSettings settings() const {
    DxfSettings settings{.join_tolerance = properties.number("JoinTolerance"),
                         .scale = properties.number("Scale"),
                         .close_on_axis = properties.number("CloseOnAxis") != 0};
    const Table layers = properties.cells("Layers");
    if (!layers.empty()) settings.layers.emplace();
    for (int i = 0; i < count(layers); i += 2) {
      if (i + 1 == count(layers) || !plain_number(layers[i + 1]))
        throw Error("Layers has no flag after " + in_quotes(layers[i]) +
                    ". Give rows of: a name, and 1 to read that layer or 0 to skip it.");
      if (layers[i + 1] != "0") settings.layers->push_back(layers[i]);
    }
    const Table fills = properties.cells("FillPoints");
    for (int i = 0; i + 1 < count(fills); i += 2) {
      const std::optional<double> x = plain_number(fills[i]);
      const std::optional<double> y = plain_number(fills[i + 1]);
      if (!x || !y) throw Error("FillPoints has (" + fills[i] + ", " + fills[i + 1] + "). Give finite numbers.");
      settings.fill_points.push_back({*x, *y});
    }
    return settings;
  }

  void read(std::vector<DataSet>& outputs, std::vector<std::string>& notes) override {
    load();
    if (!file_) throw Error(load_error_);
    const DxfOutlines outlines = file_->outlines(settings());
    const std::vector<Drawing::Cell>& lines = outlines.drawing.lines;
    outputs = {plane_arrays(outlines.drawing), left_out_arrays(outlines)};
    store("FindContacts", 1, outputs[0]);
    outputs[0].cell_data.push_back(make_array("Body", count(lines), [&](int i) { return lines[i].body.value_or(0); }));
    outputs[0].cell_data.push_back(make_array("Layer", count(lines), [&](int i) { return lines[i].tag; }));
    outputs[0].cell_data.push_back(make_array("EntityHandle", outlines.handles));
    summary_ = outlines.summary;
    notes = outlines.warnings;
    if (!outlines.failure.empty()) throw Error(outlines.failure);
  }

  std::pair<std::string, std::filesystem::file_time_type> stamp_;
  std::optional<Dxf> file_;
  std::string load_error_;
};

}  // namespace

std::unique_ptr<Filter> make_dxf_reader() { return std::make_unique<DxfReader>(); }
std::unique_ptr<Filter> make_gmsh_reader() { return std::make_unique<GmshReader>(); }

}  // namespace sgbem
