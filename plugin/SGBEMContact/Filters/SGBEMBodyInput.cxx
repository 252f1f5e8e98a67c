#include "SGBEMBodyInput.h"

#include <vtkCellData.h>
#include <vtkDataSet.h>
#include <vtkPointData.h>

#include <vtkDataArray.h>
#include <set>

#include "SGBEMOutput.h"
#include "solver/base/text.h"

namespace sgbem::plugin {
namespace {

[[noreturn]] void RefuseInput(const std::string& why) {
  throw Error("The input of SGBEMInterior " + why + ". Connect it straight to the Boundary output of SGBEMContact.");
}

vtkDataArray* Required(vtkFieldData* data, const char* name, int components, vtkIdType tuples) {
  vtkDataArray* array = data->GetArray(name);
  if (array == nullptr || array->GetNumberOfComponents() != components || array->GetNumberOfTuples() < tuples) {
    RefuseInput("lacks the array " + in_quotes(name));
  }
  return array;
}

Vec2 VectorAt(vtkDataArray* array, vtkIdType i) { return {array->GetComponent(i, 0), array->GetComponent(i, 1)}; }

std::vector<Vec2> ReadVectors(vtkFieldData* data, const char* name, int first, int size) {
  vtkDataArray* array = Required(data, name, 3, first + size);
  std::vector<Vec2> values(size);
  for (int i = 0; i < size; ++i) values[i] = VectorAt(array, first + i);
  return values;
}

/// Zeros if there is no such array.
template <int Width>
std::array<double, Width> ReadRow(vtkFieldData* data, const char* name, int body) {
  std::array<double, Width> row{};
  if (data->HasArray(name) != 0) Required(data, name, Width, body + 1)->GetTuple(body, row.data());
  return row;
}

PlaneModel ReadPlaneModel(vtkFieldData* data) {
  if (data->HasArray(AxisymmetricArray) != 0) return PlaneModel::axisymmetric;
  return Required(data, PlaneStressArray, 1, 1)->GetTuple1(0) != 0 ? PlaneModel::stress : PlaneModel::strain;
}

/// The axis has no cells. Where an outline ends on it, it goes on from the next point down at which one starts.
void CloseOnAxis(Shape& shape) {
  const std::set<int> reached(shape.next.begin(), shape.next.end());
  for (int i = 0; i < shape.size(); ++i) {
    if (shape.next[i] >= 0) continue;
    for (int j = 0; j < shape.size(); ++j) {
      const Vec2 point = shape.points[j];
      const bool isNearer = shape.next[i] < 0 || point.y > shape.points[shape.next[i]].y;
      if (!reached.contains(j) && point.x == 0 && point.y < shape.points[i].y && isNearer) shape.next[i] = j;
    }
  }
}

/// Reads the elements of the points from `first` on.
void ReadCells(vtkDataSet* input, int first, BodyInput& body) {
  Shape& shape = body.Outline;
  vtkDataArray* tractions = Required(input->GetCellData(), "Traction", 3, input->GetNumberOfCells());
  vtkDataArray* numbers = Required(input->GetCellData(), "Body", 1, input->GetNumberOfCells());
  shape.next.assign(shape.size(), -1);
  body.Values.tractions.resize(shape.size());
  vtkNew<vtkIdList> ids;
  for (vtkIdType c = 0; c < input->GetNumberOfCells(); ++c) {
    input->GetCellPoints(c, ids);
    const auto isOwn = [&](vtkIdType point) { return point >= first && point < first + shape.size(); };
    if (ids->GetNumberOfIds() != 2 || !std::all_of(ids->begin(), ids->end(), isOwn)) continue;
    shape.next[ids->GetId(0) - first] = static_cast<int>(ids->GetId(1) - first);
    body.Values.tractions[ids->GetId(0) - first] = body.Frame.rotate_back(VectorAt(tractions, c));
    body.Number = static_cast<int>(numbers->GetTuple1(c));
  }
  if (shape.axis) CloseOnAxis(shape);
  if (contains(shape.next, -1) || std::set(shape.next.begin(), shape.next.end()).size() != shape.points.size())
    RefuseInput("does not hold whole outlines");
  for (int e = 0; e < shape.size(); ++e) {
    if (!std::isnormal(norm(shape.along(e)))) RefuseInput("has an element without a length");
  }
}

BodyInput ReadBody(vtkDataSet* input, int index) {
  vtkFieldData* fields = input->GetFieldData();
  const auto row = ReadRow<4>(fields, ElasticBodiesArray, index);
  if (!(row[0] >= 0 && row[1] >= 3 && row[0] + row[1] <= static_cast<double>(input->GetNumberOfPoints()) && row[2] > 0))
    RefuseInput("does not hold whole outlines");
  const int first = static_cast<int>(row[0]);
  const int size = static_cast<int>(row[1]);
  vtkPointData* points = input->GetPointData();
  const auto frame = ReadRow<5>(fields, PlacementsArray, index);
  const auto loads = ReadRow<8>(fields, BodyLoadsArray, index);
  BodyInput body{
      {ReadVectors(points, "ReferencePosition", first, size)},
      {row[2], row[3]},
      ReadPlaneModel(fields),
      {ReadVectors(points, "Displacement", first, size),
       ReadVectors(points, points->HasArray(FictitiousArray) != 0 ? FictitiousArray : "Displacement", first, size),
       {},
       {{loads[0], loads[1]}, loads[2], loads[3]},
       {{loads[4], loads[5]}, loads[6], loads[7]}},
      {{frame[0], frame[1]}, {frame[2], frame[3]}, frame[4]}};
  if (body.Plane == PlaneModel::axisymmetric) body.Outline.axis = 0;
  ReadCells(input, first, body);
  for (int i = 0; i < size; ++i) {
    for (Vec2* value : {&body.Values.displacement[i], &body.Values.fictitious[i]})
      *value = body.Frame.rotate_back(*value - body.Frame.displacement(body.Outline.points[i]));
  }
  return body;
}

}  // namespace

BoundaryInput ReadBoundary(vtkDataSet* input) {
  if (input == nullptr) RefuseInput("is not polydata");
  if (input->GetNumberOfPoints() == 0) return {};
  const vtkIdType bodies = Required(input->GetFieldData(), ElasticBodiesArray, 4, 0)->GetNumberOfTuples();
  BoundaryInput boundary{{}, Required(input->GetFieldData(), ScaleArray, 1, 1)->GetTuple1(0)};
  for (int b = 0; b < bodies; ++b) boundary.Bodies.push_back(ReadBody(input, b));
  return boundary;
}

}  // namespace sgbem::plugin
