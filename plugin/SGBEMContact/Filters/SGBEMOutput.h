#pragma once

#include "solver/solve.h"

class vtkPolyData;
class vtkTable;

namespace sgbem::plugin {

/// Field arrays of the Boundary port that tell SGBEMInterior the rest of the model. The first has a tuple for each
/// elastic body: its first point, its number of points, its shear modulus and its plane-strain Poisson's ratio.
constexpr const char* ElasticBodiesArray = "ElasticBodies";
constexpr const char* PlaneStressArray = "PlaneStress";
constexpr const char* AxisymmetricArray = "Axisymmetric";  ///< it is there only if they are
constexpr const char* ScaleArray = "DeformationScale";

/// The point array of u + chi du/dt. It is there only with viscosity.
constexpr const char* FictitiousArray = "FictitiousDisplacement";

/// The field array of the rigid motions in large sliding. For each elastic body it has the pivot's x and y, the shift
/// along x and y, and the angle.
constexpr const char* PlacementsArray = "Placements";

/// The field array of BodyLoads. For each elastic body it has bx, by, spin and expansion in its own axes: those that go
/// with its displacement, and then those that go with its stress.
constexpr const char* BodyLoadsArray = "BodyLoadLevels";

/// Where a point is drawn: `scale` magnifies what its displacement has beyond the placement.
inline Vec2 Magnified(Vec2 position, Vec2 displacement, const Placement& placement, double scale) {
  const Vec2 carried = placement.displacement(position);
  return position + carried + scale * (displacement - carried);
}

/// Fills the two polydata ports. `scale` magnifies the displacement and the wear in the points.
void WriteFrame(const Solution& solution, const Frame& frame, double scale, bool textTags, vtkPolyData* boundary,
                vtkPolyData* contact);

void WriteHistory(const History& history, vtkTable* table);

}  // namespace sgbem::plugin
