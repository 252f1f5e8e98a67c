#include "vtkSGBEMInterior.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include "SGBEMArrays.h"
#include "SGBEMBodyInput.h"
#include "SGBEMOutput.h"
#include "SGBEMTriangles.h"
#include "solver/bem/interior/points.h"

namespace sgbem::plugin {
namespace {

/// A body with its points, triangles and factors.
struct FilledBody {
  explicit FilledBody(const BodyInput& input)
      : Source(input),
        Outline(with_axis_points(input.Outline)),
        Inner(interior_points(input.Outline)),
        Fields(input.Outline, input.Elastic, input.Plane, this->PointsFrom(input.Outline.size())),
        Cells(Triangulate(this->Outline, this->Inner)) {}

  /// Those of the outline, and then the inner ones.
  std::vector<Vec2> PointsFrom(int first) const {
    std::vector<Vec2> points(this->Outline.points.begin() + first, this->Outline.points.end());
    points.insert(points.end(), this->Inner.begin(), this->Inner.end());
    return points;
  }

  bool Fits(const BodyInput& input) const {
    return input.Outline == this->Source.Outline && input.Elastic == this->Source.Elastic &&
           input.Plane == this->Source.Plane;
  }

  BodyInput Source;
  Shape Outline;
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
    const std::vector<Vec2> points = body.PointsFrom(0);
    this->Positions.insert(this->Positions.end(), points.begin(), points.end());
    this->Displacements.insert(this->Displacements.end(), fields.displacement.begin(), fields.displacement.end());
    this->Stresses.insert(this->Stresses.end(), fields.stress.begin(), fields.stress.end());
    for (const auto& [from, xi] : body.Cells.ExtraPoints) {
      const int to = body.Outline.next[from];
      this->Positions.push_back(lerp(points[from], points[to], xi));
      this->Displacements.push_back(lerp(fields.displacement[from], fields.displacement[to], xi));
      this->Stresses.push_back((1 - xi) * fields.stress[from] + xi * fields.stress[to]);
    }
    for (int i = first; i < count(this->Positions); ++i) {
      this->Displacements[i] =
          input.Frame.displacement(this->Positions[i]) + input.Frame.rotate(this->Displacements[i]);
      this->Shown.push_back(Magnified(this->Positions[i], this->Displacements[i], input.Frame, this->Scale));
      this->Stresses[i] = this->Stresses[i].rotated(input.Frame);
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
  const BoundaryInput boundary = ReadBoundary(input);
  if (input->GetNumberOfPoints() == 0) return;
  this->Kept->Bodies.resize(boundary.Bodies.size());
  Filling filling;
  filling.Scale = boundary.Scale;
  for (int b = 0; b < sgbem::count(boundary.Bodies); ++b) {
    const BodyInput& body = boundary.Bodies[b];
    std::unique_ptr<FilledBody>& filled = this->Kept->Bodies[b];
    if (!filled || !filled->Fits(body)) {
      this->UpdateProgress(static_cast<double>(b) / sgbem::count(boundary.Bodies));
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
