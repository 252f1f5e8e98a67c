#include "vtkSMSGBEMStoredDomain.h"

#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMStringVectorProperty.h>

#include "solver/filter.h"

namespace {

std::vector<std::string> StoredCells(vtkSMProperty* property) {
  const vtkSMPropertyHelper stored(property->GetParent(), "StoredSetup");
  std::vector<std::string> cells;
  for (unsigned int i = 0; i + 1 < stored.GetNumberOfElements(); i += 2) {
    if (std::string_view(stored.GetAsString(i)) == property->GetXMLName())
      cells.emplace_back(stored.GetAsString(i + 1));
  }
  return cells;
}

}  // namespace

vtkStandardNewMacro(vtkSMSGBEMStoredDomain);

int vtkSMSGBEMStoredDomain::ReadXMLAttributes(vtkSMProperty* property, vtkPVXMLElement* element) {
  this->Default = element->GetAttributeOrEmpty("default");
  return this->Superclass::ReadXMLAttributes(property, element);
}

int vtkSMSGBEMStoredDomain::SetDefaultValues(vtkSMProperty* property, bool unchecked) {
  std::vector<std::string> cells = StoredCells(property);
  if (cells.empty() && property->GetRepeatable() == 0) cells.push_back(this->Default);
  if (auto* strings = vtkSMStringVectorProperty::SafeDownCast(property)) {
    if (property->GetRepeatable() == 0) cells.resize(1);
    unchecked ? strings->SetUncheckedElements(cells) : strings->SetElements(cells);
    return 1;
  }
  // An invalid stored value becomes NaN or -1, so that the filter reports an error instead of solving with a default.
  double number = property->IsA("vtkSMDoubleVectorProperty") != 0 ? std::nan("") : -1;
  try {
    number = sgbem::stored_number(property->GetXMLName(), cells);
  } catch (const sgbem::Error& error) {
    vtkErrorMacro(<< error.what());
  }
  vtkSMPropertyHelper helper(property);
  helper.SetUseUnchecked(unchecked);
  helper.Set(number);
  return 1;
}
