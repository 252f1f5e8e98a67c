#pragma once

#include <Eigen/Geometry>

#include "solver/input/cad/stroke.h"
#include "solver/input/files/dxf_records.h"

// The geometry of single entities.
namespace sgbem::dxf {

using Placement = Eigen::Affine3d;

/// The curves of an entity, in a plane z = 0 of its own.
struct Figure {
  std::vector<Stroke> strokes;
  Placement placement = Placement::Identity();
  double rise = 0;  ///< how far the entity's own points leave that plane
};

/// Nothing for an entity that is no curve. `vertices` are those that follow a POLYLINE.
std::optional<Figure> figure_of(const Record& entity, const std::vector<Record>& vertices);

/// The point whose x has this code.
Eigen::Vector3d point_of(const Record& record, int code);

/// From the axes of an entity's plane to those of the drawing. A mirrored entity has its normal along -z.
Placement plane_of(const Record& entity);

}  // namespace sgbem::dxf
