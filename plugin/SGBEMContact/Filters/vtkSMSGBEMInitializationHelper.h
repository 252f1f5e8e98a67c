#pragma once

#include <vtkSMProxyInitializationHelper.h>

#include "vtkSGBEMFiltersModule.h"

/** Initialises a new filter's properties from the set-up in its input's field data, unless the caller has set them. */
class VTKSGBEMFILTERS_EXPORT vtkSMSGBEMInitializationHelper : public vtkSMProxyInitializationHelper {
 public:
  static vtkSMSGBEMInitializationHelper* New();
  vtkTypeMacro(vtkSMSGBEMInitializationHelper, vtkSMProxyInitializationHelper);

  void PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement*, vtkMTimeType createdAt) override;

 protected:
  vtkSMSGBEMInitializationHelper() = default;
};
