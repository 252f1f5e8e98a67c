#include "vtkSGBEMDXFReader.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>

#include <filesystem>

#include "SGBEMArrays.h"
#include "SGBEMPicture.h"
#include "SGBEMProperties.h"
#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/files/bytes.h"
#include "solver/input/files/dxf.h"

using namespace sgbem;
using namespace sgbem::plugin;

namespace {

constexpr std::array<unsigned char, 3> Grey{125, 130, 145};
constexpr std::array<unsigned char, 3> Red{255, 65, 50};

/// Loose ends are vertices, so that a gap shows however narrow it is.
void WriteLeftOut(const DxfOutlines& outlines, vtkPolyData* output) {
  std::vector<DxfOutlines::LeftOut> cells;
  for (const Vec2 end : outlines.loose_ends) cells.push_back({{end}, "", "", "a loose end"});
  cells.insert(cells.end(), outlines.left_out.begin(), outlines.left_out.end());
  std::vector<Vec2> points;
  vtkNew<vtkCellArray> vertices;
  vtkNew<vtkCellArray> lines;
  for (const DxfOutlines::LeftOut& cell : cells) {
    vtkCellArray* array = cell.points.size() == 1 ? vertices : lines;
    array->InsertNextCell(count(cell.points));
    for (const Vec2 point : cell.points) {
      array->InsertCellPoint(count(points));
      points.push_back(point);
    }
  }
  SetPoints(output, Vectors("Points", count(points), [&](int i) { return points[i]; }));
  output->SetVerts(vertices);
  output->SetLines(lines);
  using LeftOut = DxfOutlines::LeftOut;
  for (const auto& [name, text] :
       {std::pair{"Layer", &LeftOut::layer}, {"EntityHandle", &LeftOut::handle}, {"Reason", &LeftOut::reason}})
    output->GetCellData()->AddArray(
        Scalars<vtkStringArray>(name, count(cells), [&, text = text](int i) { return cells[i].*text; }));
  output->GetCellData()->AddArray(Tuples<vtkUnsignedCharArray>(
      ColorArray, count(cells), [&](int i) { return cells[i].is_annotation ? Grey : Red; }));
}

DxfSettings SettingsOf(const Properties& properties) {
  DxfSettings settings{.join_tolerance = properties.Number("JoinTolerance", 0), .scale = properties.Number("Scale", 1)};
  settings.close_on_axis = properties.Number("CloseOnAxis", 0) != 0;
  const Table layers = properties.Cells("Layers");
  if (!layers.empty()) settings.layers.emplace();
  for (int i = 0; i + 1 < count(layers); i += 2) {
    if (layers[i + 1] != "0") settings.layers->push_back(layers[i]);
  }
  const Table fills = properties.Cells("FillPoints");
  for (int i = 0; i + 1 < count(fills); i += 2) {
    const std::optional<double> x = plain_number(fills[i]);
    const std::optional<double> y = plain_number(fills[i + 1]);
    if (!x || !y) throw Error("FillPoints has (" + fills[i] + ", " + fills[i + 1] + "). Give finite numbers.");
    settings.fill_points.push_back({*x, *y});
  }
  return settings;
}

}  // namespace

struct vtkSGBEMDXFReader::State {
  std::pair<std::string, std::filesystem::file_time_type> Version;
  std::optional<Dxf> Drawing;
  std::string Fault;
  vtkNew<vtkStringArray> LayerInfo;

  Table UsualLayers() const {
    Table cells;
    for (int k = 0; this->Drawing && k < count(this->Drawing->layers()); ++k)
      cells.insert(cells.end(),
                   {this->Drawing->layers()[k].name, this->Drawing->layers()[k].selected_by_default ? "1" : "0"});
    return cells;
  }
};

vtkStandardNewMacro(vtkSGBEMDXFReader);

vtkSGBEMDXFReader::vtkSGBEMDXFReader() : Kept(std::make_unique<State>()) { this->SetNumberOfOutputPorts(2); }

vtkSGBEMDXFReader::~vtkSGBEMDXFReader() = default;

void vtkSGBEMDXFReader::AddFillPoint(double x, double y) {
  for (const double value : {x, y}) this->AddCell("FillPoints", exact_text(value).c_str());
}

void vtkSGBEMDXFReader::LoadIfChanged() {
  State& kept = *this->Kept;
  std::error_code missing;
  const std::pair version(this->FileName(), std::filesystem::last_write_time(this->FileName(), missing));
  if (version == kept.Version && kept.Drawing) return;
  // Layers that nobody chose were only the last file's usual ones.
  if (this->Settings->Cells("Layers") == kept.UsualLayers()) this->Settings->Values.erase("Layers");
  kept.Version = version;
  kept.Drawing.reset();
  kept.Fault = Attempt([&] { kept.Drawing.emplace(read_bytes(version.first)); });
}

vtkStringArray* vtkSGBEMDXFReader::GetLayerInfo() {
  this->LoadIfChanged();
  this->Kept->LayerInfo->Reset();
  for (const std::string& cell : this->Kept->UsualLayers()) this->Kept->LayerInfo->InsertNextValue(cell);
  return this->Kept->LayerInfo;
}

const char* vtkSGBEMDXFReader::GetUnits() {
  this->LoadIfChanged();
  const std::optional<Dxf>& drawing = this->Kept->Drawing;
  return drawing && !drawing->units().empty() ? drawing->units().c_str() : "not stated";
}

void vtkSGBEMDXFReader::Read(vtkInformationVector* outputs, std::vector<std::string>& warnings) {
  this->LoadIfChanged();
  if (!this->Kept->Drawing) throw Error(this->Kept->Fault);
  const DxfOutlines outlines = this->Kept->Drawing->outlines(SettingsOf(*this->Settings));
  const std::vector<Drawing::Cell>& lines = outlines.drawing.lines;
  vtkPolyData* output = vtkPolyData::GetData(outputs, 0);
  WriteCells(outlines.drawing, output);
  Store("FindContacts", 1, output);
  vtkCellData* data = output->GetCellData();
  data->AddArray(Scalars<vtkIntArray>("Body", count(lines), [&](int i) { return lines[i].body.value_or(0); }));
  data->AddArray(Scalars<vtkStringArray>("Layer", count(lines), [&](int i) { return lines[i].tag; }));
  data->AddArray(Tags("EntityHandle", outlines.handles, true));
  WriteLeftOut(outlines, vtkPolyData::GetData(outputs, 1));
  this->Summary = outlines.summary;
  warnings = outlines.warnings;
  if (!outlines.failure.empty()) throw Error(outlines.failure);
}
