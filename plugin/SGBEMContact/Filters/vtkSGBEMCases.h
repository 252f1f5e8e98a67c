#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Solves the cases of a sweep, distributed over the ranks. Its output has the history of each case as a block. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMCases : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMCases* New();
  vtkTypeMacro(vtkSGBEMCases, vtkSGBEMAlgorithm);

 protected:
  vtkSGBEMCases();

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};
