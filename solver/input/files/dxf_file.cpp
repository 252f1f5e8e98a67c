#include "solver/input/files/dxf_file.h"

#include <utility>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/files/bytes.h"

namespace sgbem::dxf {
namespace {

/// The names of the length units, indexed by the header variable $INSUNITS.
constexpr std::array unit_names{"",
                                "inches",
                                "feet",
                                "miles",
                                "millimetres",
                                "centimetres",
                                "metres",
                                "kilometres",
                                "microinches",
                                "mils",
                                "yards",
                                "angstroms",
                                "nanometres",
                                "micrometres",
                                "decimetres",
                                "decametres",
                                "hectometres",
                                "gigametres",
                                "astronomical units",
                                "light years",
                                "parsecs",
                                "US survey feet",
                                "US survey inches",
                                "US survey yards",
                                "US survey miles"};

/// Prefixes of the conventional names of dashed linetypes, for files that give no pattern.
constexpr std::array dashed_prefixes{"center", "centre", "dash",   "hidden",  "phantom",
                                     "dot",    "divide", "border", "acad_iso"};

constexpr unsigned frozen_flag = 1;    ///< Bit of a LAYER's group 70: the layer is frozen.
constexpr unsigned external_flag = 4;  ///< Bit of a BLOCK's group 70: the block is an external reference.

std::string key_of(std::string_view name) { return lower(std::string(name)); }

/// Returns whether an LTYPE's pattern is interrupted. Group 73 counts its elements, and each group 49 is the length of
/// one: positive for a dash, zero for a dot, and negative for a gap.
bool has_gaps(const Record& linetype) {
  const auto is_dash = [](const Group& group) { return group.code == 49 && group.number() > 0; };
  return linetype.number(73) > std::max(1, static_cast<int>(std::ranges::count_if(linetype.groups, is_dash)));
}

class Parser {
 public:
  explicit Parser(std::string bytes) : bytes_(std::move(bytes)) {
    encoding_.unicode = !RecordReader::is_binary(bytes_) && normalise_unicode(bytes_);
    layer_of("0");
  }

  File run() {
    RecordReader reader(bytes_);
    bool has_entities = false;
    while (std::optional<Record> record = reader.next()) {
      if (record->type == "vertex" && polyline_) {
        count_curves(1);
        vertices_.push_back(std::move(*record));
        continue;
      }
      if (polyline_) add_entity(*std::exchange(polyline_, std::nullopt));
      read(std::move(*record));
      has_entities |= section_ == "entities";
    }
    if (!has_entities || section_ == "entities" || section_ == "blocks") {
      throw Error(has_entities || !section_.empty()
                      ? "It ends in the middle of a section. Copy or export it again."
                      : "It has no section ENTITIES, so it is no DXF drawing. Export it again.");
    }
    finish_layers();
    return std::move(file_);
  }

 private:
  void read(Record record) {
    if (record.type == "section" || record.type == "endsec") {
      section_ = record.type == "section" ? key_of(record.text(2)) : "";
      block_ = section_ == "entities" ? &file_.model : nullptr;
      if (section_ == "header") read_header(record);
    } else if (section_ == "tables") {
      // Some programs list their linetypes by name alone, without a pattern.
      if (record.type == "ltype" && !record.text(73).empty()) dashed_[key_of(record.text(2))] = has_gaps(record);
      if (record.type == "layer") read_layer(record);
    } else if (section_ == "blocks" && (record.type == "block" || record.type == "endblk")) {
      block_ = record.type == "block" ? &file_.blocks[key_of(record.text(2))] : nullptr;
      if (block_ != nullptr) *block_ = {point_of(record, 10), record.has_flag(70, external_flag)};
    } else if (block_ != nullptr && record.type == "polyline") {
      polyline_ = std::move(record);
      vertices_.clear();
    } else if (block_ != nullptr && record.type != "seqend") {
      add_entity(record);
    }
  }

  void read_header(const Record& header) {
    for (int k = 1; k < count(header.groups); ++k) {
      if (header.groups[k - 1].code != 9) continue;
      const std::string variable = key_of(header.groups[k - 1].value);
      const Group& value = header.groups[k];
      if (variable == "$acadver") encoding_.unicode |= key_of(value.value) >= "ac1021";
      if (variable == "$dwgcodepage") encoding_.code_page = value.value;
      if (variable == "$insunits" && value.number() >= 0 && value.number() < count(unit_names))
        file_.units = unit_names[static_cast<int>(value.number())];
    }
  }

  int layer_of(std::string_view name) {
    const auto [entry, added] = layers_.try_emplace(key_of(name.empty() ? "0" : name), count(file_.layers));
    if (added) file_.layers.push_back({std::string(name)});
    if (count(file_.layers) > max_layers)
      throw Error("It has more than " + std::to_string(max_layers) + " layers. Save only those with the parts.");
    return entry->second;
  }

  void read_layer(const Record& record) {
    const int index = layer_of(record.text(2));
    file_.layers[index].off = record.number(62) < 0;
    file_.layers[index].frozen = record.has_flag(70, frozen_flag);
    linetypes_[index] = key_of(record.text(6));
  }

  bool is_dashed(const std::string& linetype) const {
    if (const auto defined = dashed_.find(linetype); defined != dashed_.end()) return defined->second;
    return std::ranges::any_of(dashed_prefixes, [&](const char* start) { return linetype.starts_with(start); });
  }

  void finish_layers() {
    for (const auto& [layer, linetype] : linetypes_) file_.layers[layer].dashed = is_dashed(linetype);
    std::vector<std::string> names;
    for (const File::Layer& layer : file_.layers) names.push_back(layer.name);
    file_.guessed_code_page = !decode_names(names, encoding_);
    for (int k = 0; k < count(names); ++k) file_.layers[k].name = names[k];
  }

  File::LineStyle line_style_of(const Record& record) const {
    const std::string linetype = key_of(record.text(6));
    if (linetype.empty() || linetype == "bylayer") return File::LineStyle::by_layer;
    if (linetype == "byblock") return File::LineStyle::by_block;
    return is_dashed(linetype) ? File::LineStyle::dashed : File::LineStyle::solid;
  }

  static File::Insert insert_of(const Record& record) {
    const Eigen::AngleAxisd rotation(radians(record.number(50)), Eigen::Vector3d::UnitZ());
    return {key_of(record.text(2)),
            object_to_world(record) * Eigen::Translation3d(point_of(record, 10)) * rotation,
            {record.number(41, 1), record.number(42, 1), record.number(43, 1)},
            {std::max(1.0, std::floor(record.number(70))), std::max(1.0, std::floor(record.number(71)))},
            {record.number(44), record.number(45)}};
  }

  void count_curves(int number) {
    curve_count_ += number;
    require_curve_count(curve_count_);
  }

  void add_entity(const Record& record) {
    const bool in_paper_space = record.number(67) == 1 && block_ == &file_.model;
    if (in_paper_space || record.number(60) == 1) return;
    const auto is_point = [](const Group& group) { return group.code == 10 || group.code == 11; };
    const bool has_points = record.type == "spline" || record.type == "lwpolyline";
    count_curves(has_points ? static_cast<int>(std::ranges::count_if(record.groups, is_point)) : 1);
    const std::string handle = in_quotes(record.text(5));  // this also repairs invalid characters
    File::Entity entity{record.type, handle.substr(1, handle.size() - 2), layer_of(record.text(8)),
                        line_style_of(record)};
    try {
      entity.geometry = geometry_of(record, vertices_);
      if (record.type == "insert") entity.insert = insert_of(record);
    } catch (const Error& error) {
      entity.fault = error.what();
      entity.geometry.emplace();
    }
    block_->entities.push_back(std::move(entity));
  }

  std::string bytes_;
  Encoding encoding_;
  File file_;
  std::string section_;
  File::Block* block_ = nullptr;
  std::optional<Record> polyline_;  ///< a POLYLINE whose vertices are still being read
  std::vector<Record> vertices_;
  std::map<std::string, int> layers_;
  std::map<int, std::string> linetypes_;  ///< the name of each layer's linetype, by layer index
  std::map<std::string, bool> dashed_;
  int curve_count_ = 0;
};

}  // namespace

File parse(std::string bytes) { return Parser(std::move(bytes)).run(); }

}  // namespace sgbem::dxf
