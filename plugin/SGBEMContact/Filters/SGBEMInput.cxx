#include "SGBEMInput.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkCompositeDataSet.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkStringArray.h>

#include <span>

#include "SGBEMCellOrder.h"
#include "SGBEMExodus.h"
#include "SGBEMRanks.h"
#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/partitions.h"
#include "solver/geometry/outline/surfaces.h"
#include "solver/input/files/bytes.h"

namespace sgbem::plugin {
namespace {

std::string ValueText(vtkAbstractArray* array, vtkIdType index) {
  const vtkVariant value = array->GetVariantValue(index);
  return value.IsNumeric() ? exact_text(value.ToDouble()) : std::string(value.ToString());
}

Properties StoredArrays(vtkDataObject* data) {
  Properties stored;
  for (vtkFieldData* fields : AllFieldData(data)) {
    for (int a = 0; a < fields->GetNumberOfArrays(); ++a) {
      vtkAbstractArray* array = fields->GetAbstractArray(a);
      const std::string name = array->GetName() != nullptr ? array->GetName() : "";
      if (!name.starts_with(StoredPrefix)) continue;
      const auto [entry, added] = stored.Values.try_emplace(name.substr(StoredPrefix.size()));
      for (vtkIdType i = 0; added && i < array->GetNumberOfValues(); ++i) entry->second.push_back(ValueText(array, i));
    }
  }
  return stored;
}

bool IsReadable(const Properties& stored) {
  if (!stored.Values.contains("FormatVersion")) return true;
  const double version = plain_number(stored.Text("FormatVersion")).value_or(0);
  return version >= 1 && version <= FormatVersion && version == std::floor(version);
}

std::string ChooseArray(const std::vector<vtkDataSet*>& blocks, const std::string& property,
                        const Properties& properties, const std::vector<std::string>& usual) {
  std::vector<std::string> present;
  for (vtkDataSet* block : blocks) {
    for (int a = 0; a < block->GetCellData()->GetNumberOfArrays(); ++a) {
      const char* name = block->GetCellData()->GetArrayName(a);
      if (name != nullptr && std::find(present.begin(), present.end(), name) == present.end())
        present.emplace_back(name);
    }
  }
  const std::string asked = properties.Text(property);
  const bool automatic = asked.empty() || lower(asked) == "automatic";
  for (const std::string& name : automatic ? usual : std::vector{asked}) {
    if (std::find(present.begin(), present.end(), name) != present.end()) return name;
  }
  if (automatic) return "";
  throw Error(property + " is " + in_quotes(asked) + ", but the input has no such cell array. " +
              (present.empty() ? "It has none at all: add one, or leave " + property + " blank."
                               : "Name one of " + join(present) + ", or leave it blank."));
}

bool HasCellArray(const std::vector<vtkDataSet*>& blocks, const std::string& name) {
  return std::any_of(blocks.begin(), blocks.end(),
                     [&](vtkDataSet* block) { return block->GetCellData()->HasArray(name.c_str()) != 0; });
}

void WarnOfUnknownNames(const Properties& stored, Input& input) {
  const std::vector<std::string>& names = Properties::Names();
  for (const auto& [name, cells] : stored.Values) {
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    input.Warnings.push_back("The model stores " + in_quotes(std::string(StoredPrefix) + name) +
                             ", but there is no property " + in_quotes(name) + ", so it is ignored. Did you mean " +
                             nearest_name(name, names) + "?");
  }
}

/// Gmsh saves only the curves of physical groups, unless it is told to save all, points included.
void WarnOfReversedGroupOne(const std::vector<vtkDataSet*>& blocks, Input& input) {
  const auto hasTag = [&](const std::string& tag) {
    return std::any_of(input.Cells.lines.begin(), input.Cells.lines.end(),
                       [&](const Drawing::Cell& line) { return line.tag == tag; });
  };
  const auto hasVertex = [](vtkDataSet* block) {
    return block->GetNumberOfCells() > 0 && block->GetCellType(0) == VTK_VERTEX;
  };
  if (input.TagArray != "CellEntityIds" || !hasTag("1") || !hasTag(no_tag) ||
      std::any_of(blocks.begin(), blocks.end(), hasVertex))
    return;
  input.Warnings.emplace_back(
      "Some lines have the tag -1, which Gmsh also gives a reversed curve of the physical group 1. They count as "
      "untagged. If "
      "they belong to that group, take the minus sign out of its definition, or give it another number.");
}

void AddOtherTag(Drawing::Cell& cell, const std::string& tag) {
  if (!tag.empty() && tag != cell.tag && !contains(cell.other_tags, tag)) cell.other_tags.push_back(tag);
}

/// Reads the cells of one data set.
class BlockReader {
 public:
  BlockReader(vtkDataSet* block, Input& input, Drawing& cells)
      : Block(block),
        Cells(cells),
        Offset(count(cells.points)),
        Tags(this->Array(input.TagArray)),
        Bodies(this->Array(input.BodyArray)),
        OtherTags(input.TagArray == "Tag" ? this->Array(OtherTagsArray) : nullptr),
        Shared(this->Array(SharedArray)),
        Ghosts(this->Array(vtkDataSetAttributes::GhostArrayName())) {
    input.TextTags |= this->Tags != nullptr && this->Tags->IsNumeric() == 0;
    cells.from_surfaces |= this->Shared != nullptr;
  }

  void Read() {
    Drawing& drawing = this->Cells;
    auto* pointSet = vtkPointSet::SafeDownCast(this->Block);
    if (pointSet != nullptr && pointSet->GetNumberOfPoints() > 0 && pointSet->GetPoints()->GetDataType() == VTK_FLOAT) {
      drawing.precision = std::numeric_limits<float>::epsilon();
    }
    for (vtkIdType p = 0; p < this->Block->GetNumberOfPoints(); ++p) {
      const double* xyz = this->Block->GetPoint(p);
      drawing.points.push_back({xyz[0], xyz[1]});
      drawing.heights.push_back(xyz[2]);
    }
    this->ReadCorners();
    for (vtkIdType c = 0; c < this->Block->GetNumberOfCells(); ++c) this->ReadCell(c);
  }

 private:
  void ReadCorners() {
    this->Cells.corners.resize(this->Cells.points.size());
    vtkAbstractArray* array = this->Block->GetPointData()->GetAbstractArray(CornerArray);
    if (array == nullptr) return;
    const vtkIdType points = this->Block->GetNumberOfPoints();
    if (array->IsNumeric() == 0 || array->GetNumberOfValues() != points) {
      throw Error(
          "The point array \"Corner\" must have one number for each point: 1 for a corner, -1 for a smooth point, or "
          "0. Mend it, or give it another name.");
    }
    for (vtkIdType p = 0; p < points; ++p) {
      const double mark = array->GetVariantValue(p).ToDouble();
      if (mark != 0 && std::abs(mark) != 1) {
        throw Error("The point array \"Corner\" is " + to_text(mark) + " at " +
                    to_text(this->Cells.points[this->Offset + p]) +
                    ". Use 1 for a corner, -1 for a smooth point, and 0 where CornerAngle should decide.");
      }
      this->Cells.corners[this->Offset + p] = static_cast<std::int8_t>(mark);
    }
  }

  vtkAbstractArray* Array(const std::string& name) const {
    vtkAbstractArray* array = name.empty() ? nullptr : this->Block->GetCellData()->GetAbstractArray(name.c_str());
    if (array != nullptr &&
        (array->GetNumberOfComponents() != 1 || array->GetNumberOfTuples() < this->Block->GetNumberOfCells())) {
      throw Error("The cell array " + in_quotes(name) + " has " + std::to_string(array->GetNumberOfValues()) +
                  " values for " + std::to_string(this->Block->GetNumberOfCells()) +
                  " cells. Give each cell exactly one.");
    }
    return array;
  }

  [[noreturn]] void Refuse(vtkIdType cell, const std::string& why) const {
    const vtkIdType point = this->Ids->GetId(0);
    const bool exists = point >= 0 && point < this->Block->GetNumberOfPoints();
    throw Error("Cell " + std::to_string(cell) + " of the input" +
                (exists ? ", at " + to_text(this->Cells.points[this->Offset + point]) + "," : "") + " " + why);
  }

  int WholeNumber(vtkAbstractArray* array, vtkIdType cell) const {
    const std::string text = tidy(ValueText(array, cell));
    const std::optional<double> value = plain_number(text);
    if (!value || *value != std::floor(*value) || std::abs(*value) > std::numeric_limits<int>::max()) {
      this->Refuse(cell, "has the value " + in_quotes(text) + " in " + in_quotes(array->GetName()) +
                             ". Use whole numbers of up to nine digits, or for tags, names.");
    }
    return static_cast<int>(*value);
  }

  /// The drawing's number for a point of the cell that is being read.
  int Point(vtkIdType cell, int k) const {
    const vtkIdType point = k < this->Ids->GetNumberOfIds() ? this->Ids->GetId(k) : -1;
    if (point < 0 || point >= this->Block->GetNumberOfPoints())
      this->Refuse(cell, "lacks a point. Write the file again.");
    return this->Offset + static_cast<int>(point);
  }

  void Add(std::vector<Drawing::Cell>& cells, vtkIdType cell, const std::vector<int>& order) const {
    Drawing::Cell result;
    for (const int k : order) result.points.push_back(this->Point(cell, k));
    if (this->Tags != nullptr) {
      result.tag = this->Tags->IsNumeric() != 0 ? std::to_string(this->WholeNumber(this->Tags, cell))
                                                : tidy(ValueText(this->Tags, cell));
      if (result.tag.empty()) result.tag = no_tag;
    }
    const std::string others = this->OtherTags != nullptr ? ValueText(this->OtherTags, cell) : "";
    for (std::string_view rest = others; !rest.empty();) AddOtherTag(result, tidy(take_line(rest)));
    if (this->Bodies != nullptr) result.body = this->WholeNumber(this->Bodies, cell);
    result.shared = this->Shared != nullptr && this->WholeNumber(this->Shared, cell) != 0;
    cells.push_back(std::move(result));
  }

  /// Hidden cells are no material, and a duplicate is another piece's to bring.
  bool IsIgnored(vtkIdType cell) const {
    constexpr int ignored =
        vtkDataSetAttributes::HIDDENCELL | vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::REFINEDCELL;
    const int type = this->Block->GetCellType(cell);
    return type == VTK_EMPTY_CELL || type == VTK_POLY_VERTEX ||
           (this->Ghosts != nullptr && (this->Ghosts->GetVariantValue(cell).ToInt() & ignored) != 0);
  }

  std::optional<std::array<int, 2>> Degrees(vtkIdType cell) const {
    vtkDataArray* array = this->Block->GetCellData()->GetHigherOrderDegrees();
    if (array == nullptr || array->GetNumberOfComponents() < 2 || cell >= array->GetNumberOfTuples())
      return std::nullopt;
    return std::array{static_cast<int>(array->GetComponent(cell, 0)), static_cast<int>(array->GetComponent(cell, 1))};
  }

  void ReadCell(vtkIdType cell) {
    Drawing& drawing = this->Cells;
    if (this->IsIgnored(cell)) return;
    this->Block->GetCellPoints(cell, this->Ids);
    std::vector<Vec2> points(this->Ids->GetNumberOfIds());
    if (points.size() < 2) return;
    for (int k = 0; k < count(points); ++k) points[k] = drawing.points[this->Point(cell, k)];
    const int type = this->Block->GetCellType(cell);
    if (type == VTK_TRIANGLE_STRIP) {
      for (int k = 2; k < count(points); ++k) this->Add(drawing.surfaces, cell, {k - 2, k - 1, k});
      return;
    }
    const CellOutline outline = OutlineOfCell(type, points, this->Degrees(cell));
    if (outline.Shape == CellOutline::Kind::Unknown) {
      this->Refuse(cell,
                   "has the VTK type " + std::to_string(type) + " and " + std::to_string(points.size()) +
                       " points. Use lines, triangles, quadrilaterals or polygons whose points lie on their edges: "
                       "no Bezier cells and no volumes.");
    }
    for (const int k : outline.Order) {  // the inner points of an edge of higher order
      std::int8_t& mark = drawing.corners[this->Point(cell, k)];
      if (k >= outline.Corners && mark == 0) mark = -1;
    }
    this->Add(outline.Shape == CellOutline::Kind::Line ? drawing.lines : drawing.surfaces, cell, outline.Order);
  }

  vtkDataSet* Block;
  Drawing& Cells;
  int Offset;
  vtkAbstractArray* Tags;
  vtkAbstractArray* Bodies;
  vtkAbstractArray* OtherTags;
  vtkAbstractArray* Shared;
  vtkAbstractArray* Ghosts;
  vtkNew<vtkIdList> Ids;
};

/// The blocks of one rank's piece as one drawing.
Drawing ReadBlocks(vtkDataObject* piece, Input& input) {
  Drawing drawing;
  const std::optional<ExodusBlocks> exodus = ExodusBlocks::Of(piece, input.TagArray);
  int highest = 0;  // of the body numbers so far
  for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(piece)) {
    const std::array firsts{count(drawing.lines), count(drawing.surfaces)};
    BlockReader(block, input, drawing).Read();
    const int offset =
        block->GetFieldData() != nullptr && block->GetFieldData()->HasArray(OwnNumbersArray) != 0 ? highest : 0;
    for (const int kind : {0, 1}) {
      for (Drawing::Cell& cell : std::span(kind == 0 ? drawing.lines : drawing.surfaces).subspan(firsts[kind])) {
        if (exodus) AddOtherTag(cell, exodus->NameOf(block));
        const std::optional<int> number = kind == 0 ? cell.body : surface_number(cell);
        if (!number || *number > std::numeric_limits<int>::max() - offset) continue;
        if (offset > 0) cell.body = *number + offset;
        highest = std::max(highest, *number + offset);
      }
    }
  }
  if (exodus) exodus->MergePoints(drawing);
  return drawing;
}

}  // namespace

std::vector<vtkFieldData*> AllFieldData(vtkDataObject* data) {
  std::vector<vtkFieldData*> all;
  if (data == nullptr) return all;
  all.push_back(data->GetFieldData());
  if (data->IsA("vtkCompositeDataSet") != 0) {
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(data)) all.push_back(block->GetFieldData());
  }
  std::erase(all, nullptr);
  return all;
}

Properties ReadStoredSetup(vtkDataObject* data) {
  Properties stored = StoredArrays(data);
  if (!IsReadable(stored)) return {};
  stored.Values.erase("FormatVersion");
  return stored;
}

Input ReadInput(vtkDataObject* data, const Properties& properties) {
  const Properties stored = StoredArrays(data);
  if (!IsReadable(stored)) {
    throw Error("The input's stored set-up has SGBEM_FormatVersion " + in_quotes(stored.Text("FormatVersion")) +
                ", but this plugin reads versions 1 to " + std::to_string(FormatVersion) +
                ". Install a newer SGBEM Contact, or "
                "remove the SGBEM_ field arrays with Pass Arrays and fill in the panel.");
  }
  const std::vector<vtkDataSet*> blocks = vtkCompositeDataSet::GetDataSets(data);
  Input input{
      {},
      ChooseArray(blocks, "TagArray", properties, {"Tag", "gmsh:physical", "CellEntityIds", "object_id", "ObjectId"}),
      ChooseArray(blocks, "BodyArray", properties, {"Body"})};
  std::vector<Drawing> pieces;
  for (vtkDataObject* piece : PiecesOf(data)) pieces.push_back(ReadBlocks(piece, input));
  input.Cells = pieces.size() == 1 ? std::move(pieces[0]) : join_pieces(pieces);
  // SGBEMRefineBoundary copies Gmsh's array to "Tag", and keeps both.
  const bool isGmsh = input.TagArray == "Tag" || input.TagArray == "gmsh:physical" || input.TagArray == "CellEntityIds";
  input.Cells.signed_tags = isGmsh && (HasCellArray(blocks, "gmsh:physical") || HasCellArray(blocks, "CellEntityIds"));
  WarnOfUnknownNames(stored, input);
  WarnOfReversedGroupOne(blocks, input);
  return input;
}

}  // namespace sgbem::plugin
