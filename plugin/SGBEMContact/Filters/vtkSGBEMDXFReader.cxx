#include "vtkSGBEMDXFReader.h"

#include <vtkObjectFactory.h>

#include "solver/filter.h"

vtkStandardNewMacro(vtkSGBEMDXFReader);

void vtkSGBEMDXFReader::AddFillPoint(double x, double y) {
  for (const double value : {x, y}) this->AddCell("FillPoints", sgbem::number_cell(value).c_str());
}
