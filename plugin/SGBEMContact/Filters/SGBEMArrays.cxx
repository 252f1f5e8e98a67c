#include "SGBEMArrays.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDataObjectTree.h>
#include <vtkDataObjectTreeIterator.h>
#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>

#include "SGBEMRanks.h"

namespace sgbem::plugin {
namespace {

Array ToArray(vtkAbstractArray* source, const std::string& name) {
  Array array{name, Array::Type::real, std::max(1, source->GetNumberOfComponents())};
  const vtkIdType size = source->GetNumberOfValues();
  if (auto* numbers = vtkDataArray::SafeDownCast(source)) {
    if (source->GetDataType() == VTK_INT) array.type = Array::Type::integer;
    array.numbers.resize(size);
    for (vtkIdType i = 0; i < numbers->GetNumberOfTuples(); ++i)
      numbers->GetTuple(i, &array.numbers[i * array.components]);
    return array;
  }
  array.type = Array::Type::text;
  for (vtkIdType i = 0; i < size; ++i) {
    const vtkVariant value = source->GetVariantValue(i);
    array.texts.push_back(value.IsNumeric() ? number_cell(value.ToDouble()) : std::string(value.ToString()));
  }
  return array;
}

/// VTK marks the global numbers and the polynomial degrees as attributes, while the solver finds them by their names.
Arrays ToArrays(vtkFieldData* fields) {
  Arrays arrays;
  for (int a = 0; fields != nullptr && a < fields->GetNumberOfArrays(); ++a) {
    if (const char* name = fields->GetArrayName(a)) arrays.push_back(ToArray(fields->GetAbstractArray(a), name));
  }
  auto* attributes = vtkDataSetAttributes::SafeDownCast(fields);
  if (auto* ids = vtkPointData::SafeDownCast(fields) != nullptr ? attributes->GetGlobalIds() : nullptr)
    arrays.push_back(ToArray(ids, "GlobalIds"));
  if (auto* degrees = attributes != nullptr ? attributes->GetHigherOrderDegrees() : nullptr)
    arrays.push_back(ToArray(degrees, "HigherOrderDegrees"));
  return arrays;
}

DataSet ToDataSet(vtkDataObject* object, bool fieldsOnly) {
  DataSet data{.field_data = ToArrays(object->GetFieldData())};
  auto* source = vtkDataSet::SafeDownCast(object);
  if (source == nullptr || fieldsOnly) return data;
  data.points.resize(3 * source->GetNumberOfPoints());
  for (vtkIdType p = 0; p < source->GetNumberOfPoints(); ++p) source->GetPoint(p, &data.points[3 * p]);
  auto* pointSet = vtkPointSet::SafeDownCast(source);
  data.single_precision =
      pointSet != nullptr && !data.points.empty() && pointSet->GetPoints()->GetDataType() == VTK_FLOAT;
  vtkNew<vtkIdList> ids;
  for (vtkIdType c = 0; c < source->GetNumberOfCells(); ++c) {
    data.cell_types.push_back(source->GetCellType(c));
    if (data.cell_types.back() != VTK_EMPTY_CELL) {
      source->GetCellPoints(c, ids);
      data.connectivity.insert(data.connectivity.end(), ids->begin(), ids->end());
    }
    data.offsets.push_back(count(data.connectivity));
  }
  data.point_data = ToArrays(source->GetPointData());
  data.cell_data = ToArrays(source->GetCellData());
  return data;
}

/// Maps each data set to the name of its block. A data set's own name overrides that of its list of partitions.
std::map<vtkDataSet*, std::string> BlockNames(vtkDataObject* data) {
  std::map<vtkDataSet*, std::string> names;
  auto* tree = vtkDataObjectTree::SafeDownCast(data);
  if (tree == nullptr) return names;
  const auto walker = vtk::TakeSmartPointer(tree->NewTreeIterator());
  walker->VisitOnlyLeavesOff();
  for (walker->InitTraversal(); walker->IsDoneWithTraversal() == 0; walker->GoToNextItem()) {
    const char* name =
        walker->HasCurrentMetaData() != 0 ? walker->GetCurrentMetaData()->Get(vtkCompositeDataSet::NAME()) : nullptr;
    if (name == nullptr) continue;
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(walker->GetCurrentDataObject())) names[block] = name;
  }
  return names;
}

template <typename Target, typename Value>
vtkSmartPointer<vtkAbstractArray> CopyOf(const Array& array, const std::vector<Value>& values) {
  auto copy = vtkSmartPointer<Target>::New();
  copy->SetName(array.name.c_str());
  copy->SetNumberOfComponents(array.components);
  copy->SetNumberOfTuples(count(values) / array.components);
  std::copy(values.begin(), values.end(), copy->GetPointer(0));
  return copy;
}

/// Returns a name with XML's entities for the characters that ParaView's writers of .csv and .vtt files do not escape.
std::string Escaped(const std::string& name) {
  static const std::map<char, std::string> entities{{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}};
  std::string text;
  for (const char c : name) text += entities.contains(c) ? entities.at(c) : std::string{c};
  return text;
}

void AddArrays(const Arrays& arrays, vtkFieldData* fields) {
  fields->AllocateArrays(count(arrays));  // avoids reallocating the list for each new array
  for (const Array& array : arrays) fields->AddArray(ToVTK(array));
}

}  // namespace

std::vector<DataSet> ToBlocks(vtkDataObject* data, bool fieldsOnly) {
  std::vector<DataSet> blocks;
  if (data == nullptr) return blocks;
  blocks.push_back(ToDataSet(data, fieldsOnly));
  if (data->IsA("vtkCompositeDataSet") == 0) return blocks;
  blocks[0].block_name = "";
  std::map<vtkDataSet*, std::string> names = BlockNames(data);
  const std::vector<vtkDataObject*> pieces = PiecesOf(data);
  for (int rank = 0; rank < count(pieces); ++rank) {
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(pieces[rank])) {
      blocks.push_back(ToDataSet(block, fieldsOnly));
      blocks.back().partition = rank;
      blocks.back().block_name = names[block];
    }
  }
  return blocks;
}

vtkSmartPointer<vtkAbstractArray> ToVTK(const Array& array) {
  if (array.type == Array::Type::text) return CopyOf<vtkStringArray>(array, array.texts);
  if (array.type == Array::Type::integer) return CopyOf<vtkIntArray>(array, array.numbers);
  if (array.type == Array::Type::byte) return CopyOf<vtkUnsignedCharArray>(array, array.numbers);
  return CopyOf<vtkDoubleArray>(array, array.numbers);
}

void ToVTK(const DataSet& data, vtkDataObject* output) {
  AddArrays(data.field_data, output->GetFieldData());
  if (auto* table = vtkTable::SafeDownCast(output)) {
    AddArrays(data.row_data, table->GetRowData());
    for (vtkIdType c = 0; c < table->GetNumberOfColumns(); ++c)
      table->GetColumn(c)->SetName(Escaped(table->GetColumnName(c)).c_str());
    return;
  }
  if (data.points.empty() && data.cell_data.empty()) return;
  auto* polydata = vtkPolyData::SafeDownCast(output);
  vtkNew<vtkPoints> points;
  points->SetData(vtkDataArray::SafeDownCast(CopyOf<vtkDoubleArray>({"Points", Array::Type::real, 3}, data.points)));
  polydata->SetPoints(points);
  std::array<vtkNew<vtkCellArray>, 3> cells;  // by dimension
  const std::vector<vtkIdType> ids(data.connectivity.begin(), data.connectivity.end());
  for (int c = 0; c < data.cell_count(); ++c) {
    const int type = data.cell_types[c];
    cells[type == DataSet::vertex ? 0 : (type <= DataSet::polyline ? 1 : 2)]->InsertNextCell(
        data.offsets[c + 1] - data.offsets[c], ids.data() + data.offsets[c]);
  }
  polydata->SetVerts(cells[0]);
  polydata->SetLines(cells[1]);
  polydata->SetPolys(cells[2]);
  AddArrays(data.point_data, polydata->GetPointData());
  AddArrays(data.cell_data, polydata->GetCellData());
}

}  // namespace sgbem::plugin
