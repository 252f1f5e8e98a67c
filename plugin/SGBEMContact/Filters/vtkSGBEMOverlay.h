#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Makes the lines that the layout of sgbem.show draws over the stress. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMOverlay : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMOverlay* New();
  vtkTypeMacro(vtkSGBEMOverlay, vtkSGBEMAlgorithm);

 protected:
  vtkSGBEMOverlay() : vtkSGBEMAlgorithm("SGBEMOverlay", 1) {}

  /** The requested piece passes through, since the input has everything in its first piece. */
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override { return 1; }
};
