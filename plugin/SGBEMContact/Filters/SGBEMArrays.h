#pragma once

#include <vtkSmartPointer.h>

#include "solver/filter.h"

class vtkAbstractArray;
class vtkDataObject;

// Copies data between VTK's objects and the solver's.
namespace sgbem::plugin {

/// Returns one block for a data set. For a composite, the first block holds only its field data, and its leaves follow.
std::vector<DataSet> ToBlocks(vtkDataObject* data, bool fieldsOnly = false);

vtkSmartPointer<vtkAbstractArray> ToVTK(const Array& array);

/// Fills an empty vtkPolyData or vtkTable.
void ToVTK(const DataSet& data, vtkDataObject* output);

}  // namespace sgbem::plugin
