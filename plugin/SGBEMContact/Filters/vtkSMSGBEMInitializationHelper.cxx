#include "vtkSMSGBEMInitializationHelper.h"

#include <vtkMultiProcessController.h>
#include <vtkMultiProcessStream.h>
#include <vtkObjectFactory.h>
#include <vtkProcessModule.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSmartPointer.h>

#include "SGBEMFirstPicture.h"
#include "vtkSMSGBEMStoredDomain.h"

namespace {

/// Broadcasts a string property from rank 0. With symmetric MPI, only that rank's input has the stored set-up.
void TakeFromFirstRank(vtkSMProperty* property) {
  auto* strings = vtkSMStringVectorProperty::SafeDownCast(property);
  std::vector<std::string> elements = strings->GetElements();
  vtkMultiProcessStream stream;
  stream << static_cast<unsigned int>(elements.size());
  for (const std::string& element : elements) stream << element;
  vtkMultiProcessController::GetGlobalController()->Broadcast(stream, 0);
  unsigned int size = 0;
  stream >> size;
  elements.resize(size);
  for (std::string& element : elements) stream >> element;
  strings->SetElements(elements);
}

}  // namespace

vtkStandardNewMacro(vtkSMSGBEMInitializationHelper);

void vtkSMSGBEMInitializationHelper::PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement* /*hint*/,
                                                         vtkMTimeType createdAt) {
  sgbem::plugin::StyleNewDisplays(proxy->GetSessionProxyManager());
  if (proxy->GetProperty("Input") == nullptr) return;  // a reader has no input to take a set-up from
  if (auto* input = vtkSMSourceProxy::SafeDownCast(vtkSMPropertyHelper(proxy, "Input").GetAsProxy()))
    input->UpdatePipeline();
  proxy->UpdatePropertyInformation(proxy->GetProperty("StoredSetup"));
  if (vtkProcessModule::GetSymmetricMPIMode()) TakeFromFirstRank(proxy->GetProperty("StoredSetup"));
  const auto properties = vtk::TakeSmartPointer(proxy->NewPropertyIterator());
  for (properties->Begin(); properties->IsAtEnd() == 0; properties->Next()) {
    vtkSMProperty* property = properties->GetProperty();
    auto* stored = property->FindDomain<vtkSMSGBEMStoredDomain>();
    if (stored != nullptr && property->GetMTime() <= createdAt) stored->SetDefaultValues(property, false);
  }
  proxy->UpdateVTKObjects();
}
