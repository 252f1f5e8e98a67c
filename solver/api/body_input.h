#pragma once

#include "solver/api/data_set.h"
#include "solver/bem/interior/interior.h"
#include "solver/post/results/frame.h"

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
  // Release 1.1 wrote none of the following. They are then zero or empty.
  std::vector<std::array<double, 2>> tilts;  ///< of each element
  std::vector<Stress> stresses;              ///< of each node, in the global axes
  std::vector<bool> is_singular;             ///< of each node
  std::vector<ExemptZone> exempt_zones;
};

/// Throws an error that says why the input of SGBEMInterior is no Boundary port.
[[noreturn]] void refuse_boundary(const std::string& reason);

/// Returns an array of that port, which must have at least so many tuples.
const Array& required_array(const Arrays& arrays, const char* name, int components, int tuples);

/// Reads the elastic bodies from SGBEMContact's Boundary port. Throws if the input is anything else.
std::vector<BodyInput> read_bodies(const std::vector<DataSet>& blocks);

}  // namespace sgbem
