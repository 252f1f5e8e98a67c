#include "solver/api/filters.h"

#include <span>

#include "solver/api/arrays.h"
#include "solver/geometry/outline/topology.h"
#include "solver/geometry/solid/skin.h"
#include "solver/input/files/bytes.h"

namespace sgbem {
namespace {

using Blocks = std::vector<const DataSet*>;

/// The bits of vtkGhostType that mark a cell as a duplicate of another partition's (1), as refined (8) or as hidden
/// (32).
constexpr int ignored_ghosts = 1 | 8 | 32;

std::vector<std::string> cell_array_names(const std::vector<DataSet>& blocks) {
  std::vector<std::string> names;
  for (const DataSet& block : blocks) {
    for (const Array& array : block.cell_data) {
      if (!contains(names, array.name)) names.push_back(array.name);
    }
  }
  return names;
}

std::string choose_array(const std::vector<std::string>& present, const std::string& property,
                         const Properties& properties, const std::vector<std::string>& defaults) {
  const std::string asked = properties.text(property);
  const bool automatic = asked.empty() || lower(asked) == "automatic";
  for (const std::string& name : automatic ? defaults : std::vector{asked}) {
    if (contains(present, name)) return name;
  }
  if (automatic) return "";
  throw Error(property + " is " + in_quotes(asked) + ", but the input has no such cell array. " +
              (present.empty() ? "It has none at all: add one, or leave " + property + " blank."
                               : "Name one of " + join(present) + ", or leave it blank."));
}

/// Gmsh saves only the curves of physical groups, unless it is told to save everything, which includes vertices.
void warn_of_reversed_group_one(const std::vector<DataSet>& blocks, CellInput& input) {
  const auto has_tag = [&](const std::string& tag) {
    return std::ranges::count(input.drawing.lines, tag, &Drawing::Cell::tag) > 0;
  };
  const auto has_vertex = [](const DataSet& block) {
    return block.cell_count() > 0 && block.cell_types[0] == DataSet::vertex;
  };
  if (input.tag_array != "CellEntityIds" || !has_tag("1") || !has_tag(no_tag) ||
      std::ranges::any_of(blocks, has_vertex))
    return;
  input.warnings.emplace_back(
      "Some lines have the tag -1, which Gmsh also gives a reversed curve of the physical group 1. They count as "
      "untagged. If they belong to that group, take the minus sign out of its definition, or give it another number.");
}

void add_other_tag(Drawing::Cell& cell, const std::string& tag) {
  if (!tag.empty() && tag != cell.tag && !contains(cell.other_tags, tag)) cell.other_tags.push_back(tag);
}

/// Appends the points and cells of one block to a drawing.
class BlockReader {
 public:
  BlockReader(const DataSet& block, CellInput& input, Drawing& drawing)
      : block_(block),
        drawing_(drawing),
        first_point_(count(drawing.points)),
        tags_(cell_array(input.tag_array)),
        bodies_(cell_array(input.body_array)),
        other_tags_(input.tag_array == "Tag" ? cell_array(other_tags_array) : nullptr),
        shared_(cell_array(shared_array)),
        faces_(cell_array(face_array)),
        body_names_(cell_array(body_names_array)),
        ghosts_(cell_array("vtkGhostType")),
        degrees_(block.cell_data.find("HigherOrderDegrees")) {
    input.text_tags |= tags_ != nullptr && tags_->type == Array::Type::text;
    drawing.from_surfaces |= shared_ != nullptr;
  }

  void read() {
    if (block_.single_precision) drawing_.precision = std::numeric_limits<float>::epsilon();
    for (int i = 0; i < count(block_.points); i += 3) {
      drawing_.points.push_back({block_.points[i], block_.points[i + 1]});
      drawing_.heights.push_back(block_.points[i + 2]);
    }
    read_corners();
    for (int cell = 0; cell < block_.cell_count(); ++cell) read_cell(cell);
  }

 private:
  void read_corners() {
    drawing_.corners.resize(drawing_.points.size());
    const Array* marks = block_.point_data.find(corner_array);
    if (marks == nullptr) return;
    if (marks->type == Array::Type::text || marks->size() != block_.point_count()) {
      throw Error(
          "The point array \"Corner\" must have one number for each point: 1 for a corner, -1 for a smooth point, or "
          "0. Mend it, or give it another name.");
    }
    for (int p = 0; p < marks->size(); ++p) {
      const double mark = marks->numbers[p];
      if (mark != 0 && std::abs(mark) != 1) {
        throw Error("The point array \"Corner\" is " + to_text(mark) + " at " +
                    to_text(drawing_.points[first_point_ + p]) +
                    ". Use 1 for a corner, -1 for a smooth point, and 0 where CornerAngle should decide.");
      }
      drawing_.corners[first_point_ + p] = static_cast<std::int8_t>(mark);
    }
  }

  const Array* cell_array(const std::string& name) const {
    const Array* array = name.empty() ? nullptr : block_.cell_data.find(name);
    if (array != nullptr && (array->components != 1 || array->size() < block_.cell_count())) {
      throw Error("The cell array " + in_quotes(name) + " has " + std::to_string(array->size()) + " values for " +
                  std::to_string(block_.cell_count()) + " cells. Give each cell exactly one.");
    }
    return array;
  }

  int size_of(int cell) const { return block_.offsets[cell + 1] - block_.offsets[cell]; }

  /// The drawing's index of point k of a cell, or -1 if there is no such point.
  int point_of(int cell, int k) const {
    const int point = k < size_of(cell) ? block_.connectivity[block_.offsets[cell] + k] : -1;
    return point >= 0 && point < block_.point_count() ? first_point_ + point : -1;
  }

  [[noreturn]] void refuse(int cell, const std::string& reason) const {
    const int point = point_of(cell, 0);
    throw Error("Cell " + std::to_string(cell) + " of the input" +
                (point >= 0 ? ", at " + to_text(drawing_.points[point]) + "," : "") + " " + reason);
  }

  int required_point(int cell, int k) const {
    if (point_of(cell, k) < 0)
      refuse(cell, "lacks a point. The points are numbered from 0 to " + std::to_string(block_.point_count() - 1) +
                       ". Write the cell again.");
    return point_of(cell, k);
  }

  int whole_number(const Array& array, int cell) const {
    const std::optional<double> value =
        array.type == Array::Type::text ? plain_number(tidy(array.texts[cell])) : array.numbers[cell];
    if (!value || *value != std::floor(*value) || std::abs(*value) > std::numeric_limits<int>::max()) {
      refuse(cell, "has the value " + in_quotes(tidy(value_text(array, cell))) + " in " + in_quotes(array.name) +
                       ". Use whole numbers of up to nine digits, or for tags, names.");
    }
    return static_cast<int>(*value);
  }

  void add(std::vector<Drawing::Cell>& cells, int cell, const std::vector<int>& order) const {
    Drawing::Cell result;
    for (const int k : order) result.points.push_back(required_point(cell, k));
    if (tags_ != nullptr) {
      result.tag =
          tags_->type == Array::Type::text ? tidy(tags_->texts[cell]) : std::to_string(whole_number(*tags_, cell));
      if (result.tag.empty()) result.tag = no_tag;
    }
    const std::string others = other_tags_ != nullptr ? value_text(*other_tags_, cell) : "";
    for (std::string_view rest = others; !rest.empty();) add_other_tag(result, tidy(take_line(rest)));
    if (bodies_ != nullptr) result.body = whole_number(*bodies_, cell);
    result.shared = shared_ != nullptr && whole_number(*shared_, cell) != 0;
    if (faces_ != nullptr) result.face = whole_number(*faces_, cell);
    const std::string names = body_names_ != nullptr ? value_text(*body_names_, cell) : "";
    for (std::string_view rest = names; !rest.empty();) result.body_names.push_back(tidy(take_line(rest)));
    cells.push_back(std::move(result));
  }

  std::optional<std::array<int, 2>> degrees_of(int cell) const {
    if (degrees_ == nullptr || degrees_->components < 2 || (cell + 1) * degrees_->components > count(degrees_->numbers))
      return std::nullopt;
    const double* degrees = &degrees_->numbers[cell * degrees_->components];
    if (!(std::abs(degrees[0]) + std::abs(degrees[1]) <= size_of(cell))) return std::array{0, 0};
    return std::array{static_cast<int>(degrees[0]), static_cast<int>(degrees[1])};
  }

  void read_cell(int cell) {
    const int type = block_.cell_types[cell];
    const bool has_no_extent = type == 0 || type == 2 || size_of(cell) < 2;  // VTK_EMPTY_CELL, VTK_POLY_VERTEX
    if (has_no_extent || (ghosts_ != nullptr && (whole_number(*ghosts_, cell) & ignored_ghosts) != 0)) return;
    std::vector<Vec2> points(size_of(cell));
    for (int k = 0; k < count(points); ++k) points[k] = drawing_.points[required_point(cell, k)];
    if (type == 6) {  // VTK_TRIANGLE_STRIP
      for (int k = 2; k < count(points); ++k) add(drawing_.surfaces, cell, {k - 2, k - 1, k});
      return;
    }
    const CellOutline outline = outline_of_cell(type, points, degrees_of(cell));
    if (outline.kind == CellOutline::Kind::unknown) {
      refuse(cell, "has the VTK type " + std::to_string(type) + " and " + std::to_string(points.size()) +
                       " points. Use lines, triangles, quadrilaterals or polygons whose points lie on their edges: "
                       "no Bezier cells. A volume must be a linear or quadratic tetrahedron, pyramid, prism or brick.");
    }
    if (outline.kind == CellOutline::Kind::volume) return add(drawing_.volumes, cell, outline.order);
    for (const int k : outline.order) {  // the inner nodes of a higher-order edge are smooth
      std::int8_t& mark = drawing_.corners[required_point(cell, k)];
      if (k >= outline.corners && mark == 0) mark = -1;
    }
    add(outline.kind == CellOutline::Kind::line ? drawing_.lines : drawing_.surfaces, cell, outline.order);
  }

  const DataSet& block_;
  Drawing& drawing_;
  int first_point_;
  const Array *tags_, *bodies_, *other_tags_, *shared_, *faces_, *body_names_, *ghosts_, *degrees_;
};

/// ParaView's readers give each element block and each side set of an Exodus mesh points of its own. Only the points'
/// global numbers show which of them are the same node.
bool is_exodus(const Blocks& blocks, const std::string& tag_array) {
  return (tag_array == "object_id" || tag_array == "ObjectId") && std::ranges::all_of(blocks, [](const DataSet* block) {
           const Array* ids = block->point_data.find("GlobalIds");
           return block->block_name && (ids == nullptr ? 0 : count(ids->numbers)) == block->point_count();
         });
}

/// The name that the Exodus file gives a block or a side set. Names that the readers invent are left out.
std::string exodus_name(const DataSet& block) {
  const std::string name = tidy(block.block_name.value_or(""));
  const std::string stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return stem == "surface_" || stem == "block_" || name.starts_with("Unnamed ") ? "" : name;
}

/// Merges the points with the same global number and position. Meshes from different files reuse the same numbers.
void merge_exodus_points(const Blocks& blocks, Drawing& drawing) {
  std::map<std::pair<double, Vec3>, int> firsts;
  std::vector<int> merged;
  for (const DataSet* block : blocks) {
    const Array* ids = block->point_data.find("GlobalIds");
    for (int p = 0; p < block->point_count(); ++p) {
      const int point = count(merged);
      const std::pair key(ids->numbers[p], solid::position_of(drawing, point));
      merged.push_back(std::isnan(key.first + norm(key.second)) ? point : firsts.try_emplace(key, point).first->second);
      if (drawing.corners[merged.back()] == 0) drawing.corners[merged.back()] = drawing.corners[point];
    }
  }
  for (auto* cells : {&drawing.lines, &drawing.surfaces, &drawing.volumes}) {
    for (Drawing::Cell& cell : *cells) {
      for (int& point : cell.points) point = merged[point];
    }
  }
}

Drawing read_partition(const Blocks& blocks, CellInput& input) {
  Drawing drawing;
  const bool exodus = is_exodus(blocks, input.tag_array);
  int highest = 0;  // the highest body number in the blocks read so far
  for (const DataSet* block : blocks) {
    const std::array kinds{&drawing.lines, &drawing.surfaces, &drawing.volumes};
    const std::array firsts{count(drawing.lines), count(drawing.surfaces), count(drawing.volumes)};
    BlockReader(*block, input, drawing).read();
    const int offset = block->field_data.find(own_numbers_array) != nullptr ? highest : 0;
    const std::string name = exodus ? exodus_name(*block) : "";
    for (const int kind : {0, 1, 2}) {
      for (Drawing::Cell& cell : std::span(*kinds[kind]).subspan(firsts[kind])) {
        add_other_tag(cell, name);
        const std::optional<int> number = kind == 0 ? cell.body : surface_number(cell);
        if (!number || *number > std::numeric_limits<int>::max() - offset) continue;
        if (offset > 0) cell.body = *number + offset;
        highest = std::max(highest, *number + offset);
      }
    }
  }
  if (exodus) merge_exodus_points(blocks, drawing);
  return drawing;
}

}  // namespace

CellInput read_cells(const std::vector<DataSet>& blocks, const Properties& properties) {
  CellInput input{.warnings = check_stored_setup(blocks)};
  const std::vector<std::string> present = cell_array_names(blocks);
  input.tag_array =
      choose_array(present, "TagArray", properties, {"Tag", "gmsh:physical", "CellEntityIds", "object_id", "ObjectId"});
  input.body_array = choose_array(present, "BodyArray", properties, {"Body"});
  std::map<int, Blocks> by_partition;
  for (const DataSet& block : blocks) by_partition[block.partition].push_back(&block);
  std::vector<Drawing> partitions;
  partitions.reserve(by_partition.size());
  for (const auto& [rank, own] : by_partition) partitions.push_back(read_partition(own, input));
  if (!partitions.empty()) input.drawing = partitions.size() == 1 ? std::move(partitions[0]) : join_pieces(partitions);
  // The array "Tag" may hold Gmsh's signed tags too: SGBEMRefineBoundary copies them there, and keeps Gmsh's array.
  const bool is_gmsh =
      input.tag_array == "Tag" || input.tag_array == "gmsh:physical" || input.tag_array == "CellEntityIds";
  input.drawing.signed_tags = is_gmsh && (contains(present, "gmsh:physical") || contains(present, "CellEntityIds"));
  input.is_solid = solid::is_solid(input.drawing);
  if (!input.is_solid) warn_of_reversed_group_one(blocks, input);
  return input;
}

}  // namespace sgbem
