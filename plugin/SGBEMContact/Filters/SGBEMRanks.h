#pragma once

#include <vtkSmartPointer.h>

#include <vector>

class vtkAlgorithm;
class vtkDataObject;

// Inputs that are spread over the ranks of an MPI job.
namespace sgbem::plugin {

/// Whether there are several MPI ranks, and an upstream filter distributes its cells among them. Otherwise each rank
/// can request the whole input, without communication.
bool HasDistributedInput(vtkAlgorithm* filter);

/// All-gather: returns on every rank a multiblock data set with one block per rank's piece. All ranks must call this.
vtkSmartPointer<vtkDataObject> GatherPieces(vtkDataObject* own);

/// Returns the ranks' pieces if `data` is a result of `GatherPieces`, and otherwise `data` as the only piece.
std::vector<vtkDataObject*> PiecesOf(vtkDataObject* data);

}  // namespace sgbem::plugin
