#pragma once

#include "solver/api/data_set.h"
#include "solver/bem/interior/interior.h"

namespace sgbem {

/// One elastic body on the Boundary port of SGBEMContact.
struct BodyInput {
  Shape shape;
  Material material;
  PlaneModel plane = PlaneModel::strain;
  Interior::Boundary values;  ///< in the body's own axes
  Placement placement;
  double scale = 1;  ///< DeformationScale
  int number = 0;
};

/// Reads the elastic bodies from SGBEMContact's Boundary port. Throws if the input is anything else.
std::vector<BodyInput> read_bodies(const std::vector<DataSet>& blocks);

}  // namespace sgbem
