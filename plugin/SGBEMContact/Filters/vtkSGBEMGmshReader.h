#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Reads a plane Gmsh mesh. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMGmshReader : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMGmshReader* New();
  vtkTypeMacro(vtkSGBEMGmshReader, vtkSGBEMAlgorithm);

 protected:
  vtkSGBEMGmshReader() : vtkSGBEMAlgorithm("SGBEMGmshReader", 0) {}
};
