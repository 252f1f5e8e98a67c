#include "vtkSGBEMReader.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <filesystem>

#include "SGBEMArrays.h"
#include "SGBEMInput.h"
#include "solver/base/range.h"

using namespace sgbem;
using namespace sgbem::plugin;

namespace {

/// A drawing's points only describe its shape, and so do those of a mesh that was made for finite elements.
constexpr double StoredTolerance = 0.005;

}  // namespace

vtkSGBEMReader::vtkSGBEMReader() { this->SetNumberOfInputPorts(0); }

std::string vtkSGBEMReader::FileName() const {
  const Table cells = this->Settings->Cells("FileName");
  return cells.empty() ? "" : cells[0];
}

int vtkSGBEMReader::RequestData(vtkInformation* /*request*/, vtkInformationVector** /*inputs*/,
                                vtkInformationVector* outputs) {
  this->Summary.clear();
  this->LastWarnings.clear();
  std::vector<std::string> warnings;
  const std::string fault = Attempt([&] { this->Read(outputs, warnings); });
  const std::string place =
      (this->FileName().empty() ? "FileName" : std::filesystem::path(this->FileName()).filename().string()) + ": ";
  for (std::string& warning : warnings) warning.insert(0, place);
  this->Warn(warnings);
  this->Report(fault.empty() ? "" : place + fault);
  return 1;
}

void vtkSGBEMReader::Store(const std::string& property, double value, vtkPolyData* output) {
  output->GetFieldData()->AddArray(Scalars(std::string(StoredPrefix) + property, 1, [&](int) { return value; }));
}

void vtkSGBEMReader::WriteCells(const Drawing& drawing, vtkPolyData* output) {
  const int size = count(drawing.points);
  SetPoints(
      output, Tuples("Points", size, [&](int i) {
        return std::array{drawing.points[i].x, drawing.points[i].y, drawing.heights.empty() ? 0 : drawing.heights[i]};
      }));
  output->GetPointData()->AddArray(
      Scalars<vtkIntArray>(CornerArray, size, [&](int i) -> int { return drawing.corner_mark(i); }));
  std::vector<std::string> tags;
  std::vector<std::vector<std::string>> others;
  const auto cellsOf = [&](const std::vector<Drawing::Cell>& cells) {
    auto array = vtkSmartPointer<vtkCellArray>::New();
    for (const Drawing::Cell& cell : cells) {
      array->InsertNextCell(count(cell.points));
      for (const int point : cell.points) array->InsertCellPoint(point);
      tags.push_back(cell.tag);
      others.push_back(cell.other_tags);
    }
    return array;
  };
  output->SetLines(cellsOf(drawing.lines));
  output->SetPolys(cellsOf(drawing.surfaces));
  output->GetCellData()->AddArray(Tags("Tag", tags, true));
  output->GetCellData()->AddArray(TagLists(OtherTagsArray, others));
  output->GetFieldData()->AddArray(Scalars<vtkIntArray>(OwnNumbersArray, 1, [](int) { return 1; }));
  Store("FormatVersion", FormatVersion, output);
  Store("ErrorTolerance", StoredTolerance, output);
}
