#pragma once

#include <Eigen/Geometry>

#include "solver/input/cad/cad_curve.h"
#include "solver/input/files/dxf_records.h"

// The geometry of individual DXF entities.
namespace sgbem::dxf {

using Transform = Eigen::Affine3d;

/// The curves of an entity in its local plane z = 0, and the transform from there to the enclosing block or drawing.
struct EntityGeometry {
  std::vector<CadCurve> curves;
  Transform transform = Transform::Identity();
  double z_range = 0;  ///< the range of local z over the entity's points; 0 if they lie in the plane
  double width = 0;    ///< the largest width of a polyline, of which `curves` are the centre line
};

/// Returns an entity's geometry, or nothing if it is not a curve. `vertices` are the VERTEX records of a POLYLINE.
std::optional<EntityGeometry> geometry_of(const Record& entity, const std::vector<Record>& vertices);

/// Returns the point whose x, y and z have the group codes `code`, `code` + 10 and `code` + 20.
Eigen::Vector3d point_of(const Record& record, int code);

/// Returns the transform from an entity's object coordinate system to world axes. Mirrored entities have the normal -z.
Transform object_to_world(const Record& entity);

}  // namespace sgbem::dxf
