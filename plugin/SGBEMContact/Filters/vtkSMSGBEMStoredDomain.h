#pragma once

#include <vtkSMDomain.h>

#include <string>

#include "vtkSGBEMFiltersModule.h"

/**
 * Gives a property its default: the value stored in the input's field data, or else the XML attribute "default".
 *
 * The property's own XML default must be a value that no user would choose. ParaView ignores an argument that equals
 * that default and omits it from Python states, so the stored value would override the user's.
 */
class VTKSGBEMFILTERS_EXPORT vtkSMSGBEMStoredDomain : public vtkSMDomain {
 public:
  static vtkSMSGBEMStoredDomain* New();
  vtkTypeMacro(vtkSMSGBEMStoredDomain, vtkSMDomain);

  int SetDefaultValues(vtkSMProperty* property, bool unchecked) override;

 protected:
  vtkSMSGBEMStoredDomain() = default;

  int ReadXMLAttributes(vtkSMProperty* property, vtkPVXMLElement* element) override;

 private:
  std::string Default;
};
