#include "vtkSGBEMInterior.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <set>

#include "SGBEMArrays.h"
#include "SGBEMOutput.h"
#include "SGBEMTriangles.h"
#include "solver/core/text.h"
#include "solver/interior/interior.h"
#include "solver/interior/points.h"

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

std::vector<Vec2> ReadVectors(vtkFieldData* data, const char* name, int first, int size) {
  vtkDataArray* array = Required(data, name, 3, first + size);
  std::vector<Vec2> values(size);
  for (int i = 0; i < size; ++i) values[i] = {array->GetComponent(first + i, 0), array->GetComponent(first + i, 1)};
  return values;
}

/// One elastic body of the input. What is the same at all times comes first.
struct BodyInput {
  Shape Outline;
  Material Elastic;
  PlaneModel Plane = PlaneModel::strain;
  Interior::Boundary Values;  ///< in its own axes
  Placement Frame;
  int Number = 0;
};

Placement ReadPlacement(vtkFieldData* data, int body) {
  if (data->HasArray(PlacementsArray) == 0) return {};
  std::array<double, 5> row{};
  Required(data, PlacementsArray, 5, body + 1)->GetTuple(body, row.data());
  return {{row[0], row[1]}, {row[2], row[3]}, row[4]};
}

BodyInput ReadBody(vtkDataSet* input, const std::array<double, 4>& row, const Placement& placement) {
  if (!(row[0] >= 0 && row[1] >= 3 && row[0] + row[1] <= static_cast<double>(input->GetNumberOfPoints()) &&
        row[2] > 0)) {
    RefuseInput("does not hold whole outlines");
  }
  const int first = static_cast<int>(row[0]);
  const int size = static_cast<int>(row[1]);
  vtkPointData* points = input->GetPointData();
  BodyInput body{{ReadVectors(points, "ReferencePosition", first, size), {}},
                 {row[2], row[3]},
                 Required(input->GetFieldData(), PlaneStressArray, 1, 1)->GetTuple1(0) != 0 ? PlaneModel::stress
                                                                                            : PlaneModel::strain};
  int firstCell = -1;
  vtkNew<vtkIdList> ids;
  for (int c = 0; c < input->GetNumberOfCells(); ++c) {
    input->GetCellPoints(c, ids);
    if (ids->GetNumberOfIds() != 2 || ids->GetId(0) != first + count(body.Outline.next) || ids->GetId(1) < first ||
        ids->GetId(1) >= first + size) {
      continue;
    }
    if (firstCell < 0) firstCell = c;
    body.Outline.next.push_back(static_cast<int>(ids->GetId(1) - first));
  }
  if (std::set(body.Outline.next.begin(), body.Outline.next.end()).size() != body.Outline.points.size()) {
    RefuseInput("does not hold whole outlines");
  }
  for (int e = 0; e < size; ++e) {
    if (!std::isnormal(norm(body.Outline.along(e)))) RefuseInput("has an element without a length");
  }
  body.Values = {
      ReadVectors(points, "Displacement", first, size),
      ReadVectors(points, points->HasArray(FictitiousArray) != 0 ? FictitiousArray : "Displacement", first, size),
      ReadVectors(input->GetCellData(), "Traction", firstCell, size)};
  body.Frame = placement;
  for (int i = 0; i < size; ++i) {
    for (Vec2* value : {&body.Values.displacement[i], &body.Values.fictitious[i]})
      *value = placement.turn_back(*value - placement.displacement(body.Outline.points[i]));
    body.Values.tractions[i] = placement.turn_back(body.Values.tractions[i]);
  }
  body.Number = static_cast<int>(Required(input->GetCellData(), "Body", 1, firstCell + 1)->GetTuple1(firstCell));
  return body;
}

/// A body with its points, triangles and factors.
struct FilledBody {
  explicit FilledBody(const BodyInput& input)
      : Source(input),
        Inner(interior_points(input.Outline)),
        Fields(input.Outline, input.Elastic, input.Plane, this->Inner),
        Cells(Triangulate(input.Outline, this->Inner)) {}

  bool Fits(const BodyInput& input) const {
    return input.Outline == this->Source.Outline && input.Elastic == this->Source.Elastic &&
           input.Plane == this->Source.Plane;
  }

  BodyInput Source;
  std::vector<Vec2> Inner;
  Interior Fields;
  Triangulation Cells;
};

/// The points and triangles of all bodies at one time.
struct Filling {
  double Scale = 1;
  std::vector<Vec2> Positions, Displacements, Shown;
  std::vector<Stress> Stresses;
  vtkNew<vtkCellArray> Triangles;
  std::vector<int> Bodies;

  void Add(const FilledBody& body, const BodyInput& input) {
    const int first = count(this->Positions);
    const Interior::Fields fields = body.Fields.evaluate(input.Values);
    this->Positions.insert(this->Positions.end(), input.Outline.points.begin(), input.Outline.points.end());
    this->Positions.insert(this->Positions.end(), body.Inner.begin(), body.Inner.end());
    this->Displacements.insert(this->Displacements.end(), fields.displacement.begin(), fields.displacement.end());
    this->Stresses.insert(this->Stresses.end(), fields.stress.begin(), fields.stress.end());
    for (const auto& [from, xi] : body.Cells.ExtraPoints) {
      const int to = input.Outline.next[from];
      const Stress& a = fields.stress[from];
      const Stress& b = fields.stress[to];
      this->Positions.push_back(lerp(input.Outline.points[from], input.Outline.points[to], xi));
      this->Displacements.push_back(lerp(fields.displacement[from], fields.displacement[to], xi));
      this->Stresses.push_back(
          {std::lerp(a.xx, b.xx, xi), std::lerp(a.yy, b.yy, xi), std::lerp(a.zz, b.zz, xi), std::lerp(a.xy, b.xy, xi)});
    }
    for (int i = first; i < count(this->Positions); ++i) {
      this->Displacements[i] = input.Frame.displacement(this->Positions[i]) + input.Frame.turn(this->Displacements[i]);
      this->Shown.push_back(Magnified(this->Positions[i], this->Displacements[i], input.Frame, this->Scale));
      this->Stresses[i] = this->Stresses[i].turned(input.Frame);
    }
    for (const auto& [a, b, c] : body.Cells.Triangles)
      this->Triangles->InsertNextCell({first + a, first + b, first + c});
    this->Bodies.insert(this->Bodies.end(), body.Cells.Triangles.size(), input.Number);
  }

  void Write(double height, vtkPolyData* output) const {
    const int size = count(this->Positions);
    SetPoints(output, Vectors(
                          "Points", size, [&](int i) { return this->Shown[i]; }, height));
    output->SetPolys(this->Triangles);
    output->GetCellData()->AddArray(
        Scalars<vtkIntArray>("Body", count(this->Bodies), [&](int i) { return this->Bodies[i]; }));
    vtkPointData* data = output->GetPointData();
    data->AddArray(Vectors(
        "ReferencePosition", size, [&](int i) { return this->Positions[i]; }, height));
    data->AddArray(Vectors("Displacement", size, [&](int i) { return this->Displacements[i]; }));
    data->AddArray(Tuples("Stress", size, [&](int i) {
      const Stress& s = this->Stresses[i];
      return std::array{s.xx, s.yy, s.zz, s.xy, 0.0, 0.0};
    }));
    data->SetScalars(Scalars("VonMises", size, [&](int i) { return this->Stresses[i].von_mises(); }));
    data->AddArray(Scalars("MaxShear", size, [&](int i) { return this->Stresses[i].max_shear(); }));
  }
};

}  // namespace
}  // namespace sgbem::plugin

using namespace sgbem::plugin;

struct vtkSGBEMInterior::State {
  std::vector<std::unique_ptr<FilledBody>> Bodies;
  int Factorisations = 0;
};

vtkStandardNewMacro(vtkSGBEMInterior);

vtkSGBEMInterior::vtkSGBEMInterior() : Kept(std::make_unique<State>()) {}

vtkSGBEMInterior::~vtkSGBEMInterior() = default;

int vtkSGBEMInterior::GetFactorisationCount() { return this->Kept->Factorisations; }

/// The piece passes through: the Boundary port has everything in its first.
int vtkSGBEMInterior::RequestUpdateExtent(vtkInformation* /*request*/, vtkInformationVector** /*inputs*/,
                                          vtkInformationVector* /*outputs*/) {
  return 1;
}

void vtkSGBEMInterior::Fill(vtkDataSet* input, vtkPolyData* output) {
  if (input == nullptr) RefuseInput("is not polydata");
  if (input->GetNumberOfPoints() == 0) return;
  vtkDataArray* rows = Required(input->GetFieldData(), ElasticBodiesArray, 4, 0);
  this->Kept->Bodies.resize(rows->GetNumberOfTuples());
  Filling filling;
  filling.Scale = Required(input->GetFieldData(), ScaleArray, 1, 1)->GetTuple1(0);
  for (int b = 0; b < rows->GetNumberOfTuples(); ++b) {
    std::array<double, 4> row{};
    rows->GetTuple(b, row.data());
    const BodyInput body = ReadBody(input, row, ReadPlacement(input->GetFieldData(), b));
    std::unique_ptr<FilledBody>& filled = this->Kept->Bodies[b];
    if (!filled || !filled->Fits(body)) {
      this->UpdateProgress(static_cast<double>(b) / static_cast<double>(rows->GetNumberOfTuples()));
      filled = std::make_unique<FilledBody>(body);
      ++this->Kept->Factorisations;
      if (!filled->Cells.Complete) {
        vtkWarningMacro("The triangles of body "
                        << body.Number
                        << " do not follow all of its outline, though the values at "
                           "their points are right. Use smaller elements along its thin parts and slits.");
      }
    }
    filling.Add(*filled, body);
  }
  filling.Write(input->GetPoint(0)[2], output);
}

int vtkSGBEMInterior::RequestData(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs) {
  this->Report(Attempt([&] { this->Fill(vtkDataSet::GetData(inputs[0]), vtkPolyData::GetData(outputs)); }));
  return 1;
}
