#include "vtkSMSGBEMStoredDomain.h"

#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMEnumerationDomain.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMStringVectorProperty.h>

#include "solver/base/error.h"
#include "solver/base/text.h"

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

std::string Choices(vtkSMProperty* property) {
  auto* choices = property->FindDomain<vtkSMEnumerationDomain>();
  std::vector<std::string> names(choices != nullptr ? choices->GetNumberOfEntries() : 0);
  for (unsigned int i = 0; i < names.size(); ++i) names[i] = choices->GetEntryText(i);
  return names.empty() ? "" : ": its choices are " + sgbem::join(names);
}

/// The number that a text stands for: itself, or the choice that it names.
std::optional<double> NumberFor(vtkSMProperty* property, const std::string& text) {
  auto* choices = property->FindDomain<vtkSMEnumerationDomain>();
  for (unsigned int i = 0; choices != nullptr && i < choices->GetNumberOfEntries(); ++i) {
    if (sgbem::lower(choices->GetEntryText(i)) == sgbem::lower(text)) return choices->GetEntryValue(i);
  }
  try {
    const std::optional<double> number = sgbem::cell_number(text);
    const bool whole = number && *number == std::floor(*number) && std::abs(*number) <= std::numeric_limits<int>::max();
    return whole || property->IsA("vtkSMDoubleVectorProperty") != 0 ? number : std::nullopt;
  } catch (const sgbem::Error&) {
    return std::nullopt;
  }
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
  const std::optional<double> number = cells.size() == 1 ? NumberFor(property, sgbem::tidy(cells[0])) : std::nullopt;
  if (!number) {
    vtkErrorMacro("The stored set-up gives SGBEM_" << property->GetXMLName() << " the value "
                                                   << sgbem::in_quotes(sgbem::join(cells)) << ", which it cannot take"
                                                   << Choices(property) << ". Set " << property->GetXMLName()
                                                   << " in the panel, or mend the file.");
  }
  vtkSMPropertyHelper helper(property);
  helper.SetUseUnchecked(unchecked);
  // A value that the filter refuses keeps it from solving some other model instead.
  helper.Set(number.value_or(property->IsA("vtkSMDoubleVectorProperty") != 0 ? std::nan("") : -1));
  return 1;
}
