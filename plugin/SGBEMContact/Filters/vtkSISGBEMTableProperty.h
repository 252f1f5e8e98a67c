#pragma once

#include <vtkSIStringVectorProperty.h>

#include "vtkSGBEMFiltersModule.h"

/**
 * Sends a table to the filter cell by cell. ParaView would send it row by row, and silently drop the cells of an
 * incomplete last row.
 */
class VTKSGBEMFILTERS_EXPORT vtkSISGBEMTableProperty : public vtkSIStringVectorProperty {
 public:
  static vtkSISGBEMTableProperty* New();
  vtkTypeMacro(vtkSISGBEMTableProperty, vtkSIStringVectorProperty);

 protected:
  vtkSISGBEMTableProperty() = default;

  bool ReadXMLAttributes(vtkSIProxy* proxy, vtkPVXMLElement* element) override;
};
