#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Reads a DXF drawing. Its ports are the Outlines of the parts, and the curves that are LeftOut. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMDXFReader : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMDXFReader* New();
  vtkTypeMacro(vtkSGBEMDXFReader, vtkSGBEMAlgorithm);

  void AddFillPoint(double x, double y);
  void ClearFillPoints() { this->ClearCells("FillPoints"); }
  vtkStringArray* GetLayerInfo() { return this->Texts("LayerInfo"); }
  const char* GetUnits() { return this->Text("Units"); }

 protected:
  vtkSGBEMDXFReader() : vtkSGBEMAlgorithm("SGBEMDXFReader", 0) {}
};
