#include "SGBEMFirstPicture.h"

#include <vtkCallbackCommand.h>
#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSettings.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSmartPointer.h>
#include <vtkWeakPointer.h>
#include <vtk_jsoncpp.h>

#include <set>
#include <sstream>
#include <utility>

#include "SGBEMPreset.h"

namespace sgbem::plugin {
namespace {

constexpr const char* ColorArray = "PictureColor";  ///< the cell array of RGB colours on the ports Setup and LeftOut

/// Colours a display by ContactStatus. Sets up the lookup table first, or ParaView's colour editor would fill it in.
void StyleOutline(vtkSMProxy* display, unsigned int port) {
  vtkSMProxy* colours = vtkNew<vtkSMTransferFunctionManager>()->GetColorTransferFunction(
      "ContactStatus", display->GetSessionProxyManager());
  if (vtkSMPropertyHelper(colours, "IndexedLookup").GetAsInt() == 0) {
    Json::Value preset;
    std::istringstream(StatusPreset) >> preset;
    vtkSMSettings::DeserializeFromJSON(colours, preset);
    colours->UpdateVTKObjects();
  }
  vtkSMPropertyHelper(display, "LineWidth").Set(port == 0 ? 3.0 : 6.0);
  vtkSMPVRepresentationProxy::SafeDownCast(display)->SetScalarColoring("ContactStatus", vtkDataObject::POINT);
}

/// Adds the last status, "bonded", to the legend once a source has a bond. The preset leaves it out.
void OfferBondedStatus(vtkSMSourceProxy* source) {
  vtkSMProxy* colours = vtkNew<vtkSMTransferFunctionManager>()->GetColorTransferFunction(
      "ContactStatus", source->GetSessionProxyManager());
  vtkSMPropertyHelper labels(colours, "Annotations");
  const unsigned int size = labels.GetNumberOfElements();
  if (source->GetDataInformation(2)->GetRowDataInformation()->GetArrayInformation("DamageDissipation") == nullptr ||
      size == 0 || std::string_view(labels.GetAsString(size - 2)) == "4")
    return;
  labels.SetNumberOfElements(size + 2);
  labels.Set(size, "4");
  labels.Set(size + 1, "bonded");
  colours->UpdateVTKObjects();
}

/// Sets the visibility of the chart's columns that are not yet in `known`. Shows the contact forces or, in a model
/// without contact, the forces on the tagged edges.
void StyleHistory(vtkSMProxy* display, vtkSMSourceProxy* source, std::set<std::string>& known) {
  vtkPVDataSetAttributesInformation* columns = source->GetDataInformation(2)->GetRowDataInformation();
  std::vector<std::string> names(columns->GetNumberOfArrays());
  for (int c = 0; c < columns->GetNumberOfArrays(); ++c) names[c] = columns->GetArrayInformation(c)->GetName();
  const auto isContact = [](const std::string& name) {
    return name.starts_with("NormalForce_") || name.starts_with("ShearForce_");
  };
  const bool anyContact = std::any_of(names.begin(), names.end(), isContact);
  if (known.empty()) {
    vtkSMPropertyHelper(display, "UseIndexForXAxis").Set(0);
    vtkSMPropertyHelper(display, "XArrayName").Set("Time");
  }
  for (const std::string& name : names) {
    if (!known.insert(name).second) continue;
    const bool shown = anyContact ? isContact(name) : name.starts_with("Force");
    vtkSMPropertyHelper(display, "SeriesVisibility").SetStatus(name.c_str(), shown ? "1" : "0");
  }
}

/// Makes a colour bar invisible if it belongs to `ColorArray`, whose values are RGB colours and need no scale. ParaView
/// shows a colour bar for every coloured display, again on each Apply, so hiding it once would not be enough.
void BlankLegendOfOwnColours(vtkSMProxy* legend) {
  const char* table = legend->GetSessionProxyManager()->GetProxyName(
      "lookup_tables", vtkSMPropertyHelper(legend, "LookupTable").GetAsProxy());
  if (table == nullptr || !std::string_view(table).starts_with(std::string(ColorArray) + ".")) return;
  for (const char* name : {"TitleOpacity", "LabelOpacity", "DrawAnnotations", "ScalarBarThickness", "DrawTickMarks",
                           "DrawTickLabels", "AddRangeLabels"})
    vtkSMPropertyHelper(legend, name).Set(0);
  legend->UpdateVTKObjects();
}

bool HasOwnColours(vtkSMSourceProxy* source, unsigned int port) {
  const std::string_view name = source != nullptr ? source->GetXMLName() : "";
  return (name == "SGBEMDXFReader" && port == 1) || (name == "SGBEMContact" && port == 3);
}

/// Sets a display's colours or chart series once its source has data. Earlier, ParaView would report missing arrays.
class ResultStyler : public vtkCommand {
 public:
  static void Watch(vtkSMProxy* display, vtkSMSourceProxy* source, unsigned int port) {
    const auto styler = vtk::TakeSmartPointer(new ResultStyler());
    styler->Display = display;
    styler->Port = port;
    source->AddObserver(vtkCommand::UpdateDataEvent, styler);
    styler->Execute(source, 0, nullptr);
  }

  void Execute(vtkObject* caller, unsigned long /*event*/, void* /*callData*/) override {
    auto* source = vtkSMSourceProxy::SafeDownCast(caller);
    const vtkSmartPointer<vtkCommand> alive = this;
    if (this->Display == nullptr) return source->RemoveObserver(this);
    if (HasOwnColours(source, this->Port)) {
      const bool isEmpty = source->GetDataInformation(this->Port)->GetNumberOfCells() == 0;
      vtkSMPropertyHelper(this->Display, "ColorArrayName")
          .SetInputArrayToProcess(vtkDataObject::CELL, isEmpty ? "" : ColorArray);
    } else if (source->GetDataInformation(2)->GetNumberOfRows() == 0) {
      return;
    } else if (this->Port == 2) {
      StyleHistory(this->Display, source, this->Columns);
    } else {
      if (!std::exchange(this->IsStyled, true)) StyleOutline(this->Display, this->Port);
      OfferBondedStatus(source);
    }
    this->Display->UpdateVTKObjects();
  }

 private:
  vtkWeakPointer<vtkSMProxy> Display;
  unsigned int Port = 0;
  std::set<std::string> Columns;
  bool IsStyled = false;
};

void StyleDisplay(vtkSMProxy* display) {
  vtkSMPropertyHelper input(display, "Input");
  auto* source = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
  const std::string_view name = source != nullptr ? source->GetXMLName() : "";
  const unsigned int port = input.GetOutputPort();
  const bool isShape = display->IsA("vtkSMPVRepresentationProxy") != 0;
  const bool isChart = std::string_view(display->GetXMLName()) == "XYChartRepresentation";
  if (isShape && HasOwnColours(source, port)) {
    ShowOwnColours(display);
    if (name == "SGBEMDXFReader") ResultStyler::Watch(display, source, port);
    display->UpdateVTKObjects();
  } else if (name == "SGBEMContact" && (port == 2 ? isChart : isShape)) {
    // Plot the table's rows. While the table is empty, ParaView would default to its field data.
    if (isChart) vtkSMPropertyHelper(display, "AttributeType").Set(vtkDataObject::ROW);
    display->UpdateVTKObjects();
    ResultStyler::Watch(display, source, port);
  }
}

void OnRegister(vtkObject* caller, unsigned long /*event*/, void* /*clientData*/, void* callData) {
  const auto* registered = static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(callData);
  if (registered->Type != vtkSMProxyManager::RegisteredProxyInformation::PROXY ||
      vtkSMSessionProxyManager::SafeDownCast(caller)->GetInLoadXMLState())
    return;
  const std::string_view group = registered->GroupName;
  if (group == "scalar_bars") BlankLegendOfOwnColours(registered->Proxy);
  if (group == "representations" && registered->Proxy->GetProperty("Input") != nullptr) StyleDisplay(registered->Proxy);
}

}  // namespace

void ShowOwnColours(vtkSMProxy* display) {
  vtkSMPropertyHelper(display, "ColorArrayName").SetInputArrayToProcess(vtkDataObject::CELL, ColorArray);
  vtkSMPropertyHelper(display, "MapScalars").Set(0);
  vtkSMPropertyHelper(display, "LineWidth").Set(2.0);
  vtkSMPropertyHelper(display, "PointSize").Set(9.0);
  vtkSMPropertyHelper(display, "Ambient").Set(1.0);
  vtkSMPropertyHelper(display, "Diffuse").Set(0.0);
}

void StyleNewDisplays(vtkSMSessionProxyManager* manager) {
  static vtkNew<vtkCallbackCommand> observer;
  observer->SetCallback(OnRegister);
  if (manager->HasObserver(vtkCommand::RegisterEvent, observer) == 0)
    manager->AddObserver(vtkCommand::RegisterEvent, observer);
}

}  // namespace sgbem::plugin
