#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Fills the elastic bodies of vtkSGBEMContact's Boundary port with triangles, displacement and stress. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMInterior : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMInterior* New();
  vtkTypeMacro(vtkSGBEMInterior, vtkSGBEMAlgorithm);

 protected:
  vtkSGBEMInterior() : vtkSGBEMAlgorithm("SGBEMInterior", 1) {}

  /** The requested piece passes through, since the Boundary port has everything in its first piece. */
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override { return 1; }
  int RequestData(vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};
