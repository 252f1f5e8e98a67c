#pragma once

#include "solver/bem/interior/interior.h"

class vtkDataSet;

namespace sgbem::plugin {

/// One elastic body of the input. What is the same at all times comes first.
struct BodyInput {
  Shape Outline;
  Material Elastic;
  PlaneModel Plane = PlaneModel::strain;
  Interior::Boundary Values;  ///< in its own axes
  Placement Frame;
  int Number = 0;
};

/// The Boundary output of SGBEMContact, as SGBEMInterior needs it.
struct BoundaryInput {
  std::vector<BodyInput> Bodies;
  double Scale = 1;
};

/// Throws if the input is anything else.
BoundaryInput ReadBoundary(vtkDataSet* input);

}  // namespace sgbem::plugin
