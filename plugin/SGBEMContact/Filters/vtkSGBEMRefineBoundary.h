#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Divides an outline into a graded boundary mesh. Tags, bodies and the stored set-up pass through. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMRefineBoundary : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMRefineBoundary* New();
  vtkTypeMacro(vtkSGBEMRefineBoundary, vtkSGBEMAlgorithm);

 protected:
  vtkSGBEMRefineBoundary() : vtkSGBEMAlgorithm("SGBEMRefineBoundary", 1) {}

  int RequestData(vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};
