#pragma once

#include "solver/api/arrays.h"
#include "solver/driver/solid/run.h"

namespace sgbem::solid {

/// Field array of the port Boundary. For each body, it holds its first element, its number of elements, its shear
/// modulus and Poisson's ratio, and its `VolumeLoad` for the stress and for the displacement. Four consecutive
/// triangles are an element's `sub_triangles`.
constexpr const char* solid_bodies_array = "SolidBodies";
constexpr int solid_body_width = 14;  ///< the components of that array

/// Point arrays: the tractions of the consistent forces, and with viscosity those of the actual displacement alone.
constexpr const char* consistent_array = "ConsistentTraction";
constexpr const char* elastic_array = "ElasticTraction";  ///< see `consistent_array`

/// Returns the ports Boundary and Contact. `scale` magnifies the displacement and the wear in their points.
std::array<DataSet, 2> frame_arrays(const Run& run, const Frames& frames, const Frame& frame, double scale,
                                    bool text_tags);

Table answer(const Run& run, Frames& frames, const Table& query, double cycle_period);

/// Throws if a run has failed before this time.
void require_solved(const Run& run, double time);
bool has_solved(const Run& run, double time);

}  // namespace sgbem::solid
