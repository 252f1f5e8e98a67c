#include "vtkSGBEMRefineBoundary.h"

#include <vtkCellData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include "SGBEMArrays.h"
#include "SGBEMInput.h"
#include "solver/model/signed_tags.h"

namespace sgbem::plugin {
namespace {

void WriteOutline(const Outline& outline, const Input& input, vtkPolyData* output) {
  std::vector<Vec2> points;
  std::vector<std::array<int, 2>> lines;
  std::vector<std::string> tags;
  std::vector<std::vector<std::string>> others;
  std::vector<int> bodies;
  std::vector<int> shared;
  std::vector<int> corners;
  for (const BodyOutline& body : outline.bodies) {
    for (const Loop& loop : body.loops) {
      for (int i = 0; i < count(loop.edges); ++i) {
        lines.push_back({count(points) + i, count(points) + (i + 1) % count(loop.points)});
        tags.push_back(loop.edges[i].tag);
        others.push_back(loop.edges[i].other_tags);
        bodies.push_back(body.number);
        shared.push_back(loop.edges[i].shared ? 1 : 0);
        corners.push_back(loop.edges[i].marks[0] > 0 ? 1 : -1);
      }
      if (!loop.closed()) corners.push_back(1);
      points.insert(points.end(), loop.points.begin(), loop.points.end());
    }
  }
  SetPoints(output, Vectors(
                        "Points", count(points), [&](int i) { return points[i]; }, outline.height));
  SetLines(output, lines);
  output->GetPointData()->AddArray(
      Scalars<vtkIntArray>(CornerArray, count(corners), [&](int i) { return corners[i]; }));
  vtkCellData* data = output->GetCellData();
  // Under the usual names and under the input's, which a stored set-up may use.
  for (const std::string& name : {std::string("Tag"), input.TagArray}) {
    if (!name.empty()) data->AddArray(Tags(name, tags, input.TextTags));
  }
  for (const std::string& name : {std::string("Body"), input.BodyArray}) {
    if (!name.empty()) data->AddArray(Scalars<vtkIntArray>(name, count(lines), [&](int i) { return bodies[i]; }));
  }
  if (std::any_of(others.begin(), others.end(), [](const auto& list) { return !list.empty(); }))
    data->AddArray(TagLists(OtherTagsArray, others));
  if (outline.from_surfaces)
    data->AddArray(Scalars<vtkIntArray>(SharedArray, count(lines), [&](int i) { return shared[i]; }));
}

}  // namespace
}  // namespace sgbem::plugin

vtkStandardNewMacro(vtkSGBEMRefineBoundary);

int vtkSGBEMRefineBoundary::RequestData(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                        vtkInformationVector* outputs) {
  vtkDataObject* data = vtkDataObject::GetData(inputs[0]);
  vtkPolyData* output = vtkPolyData::GetData(outputs);
  for (vtkFieldData* fields : sgbem::plugin::AllFieldData(data)) {
    for (int a = 0; a < fields->GetNumberOfArrays(); ++a) {
      if (output->GetFieldData()->HasArray(fields->GetArrayName(a)) == 0)
        output->GetFieldData()->AddArray(fields->GetAbstractArray(a));
    }
  }
  vtkDataObject* whole = this->WholeInput(inputs);
  if (IsLaterPiece(outputs->GetInformationObject(0))) return 1;
  this->Report(Attempt([&] {
    const auto read = this->Read(whole);
    const sgbem::plugin::Input& input = *read;
    const sgbem::Refinement settings = this->Settings->ToRefinement();
    const sgbem::Outline outline = read_outline(strip_tag_signs(input.Cells, sgbem::column_of(settings.sizes, 3, 0)));
    sgbem::plugin::WriteOutline(refine(outline, settings), input, output);
  }));
  return 1;
}
