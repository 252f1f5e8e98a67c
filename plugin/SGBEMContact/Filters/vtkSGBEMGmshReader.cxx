#include "vtkSGBEMGmshReader.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include "solver/input/files/bytes.h"
#include "solver/input/files/gmsh.h"

vtkStandardNewMacro(vtkSGBEMGmshReader);

void vtkSGBEMGmshReader::Read(vtkInformationVector* outputs, std::vector<std::string>& warnings) {
  const sgbem::GmshCells cells = sgbem::read_gmsh(sgbem::read_bytes(this->FileName()));
  WriteCells(cells.drawing, vtkPolyData::GetData(outputs));
  this->Summary = cells.summary;
  warnings = cells.warnings;
}
