#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/base/placement.h"
#include "solver/base/stress.h"
#include "solver/base/vec2.h"
#include "solver/contact/laws/status.h"
#include "solver/model/body_load.h"

namespace sgbem {

/// The results at one point of an outline.
struct PointResult {
  Vec2 displacement;
  Vec2 fictitious;  ///< displacement + relaxation time * velocity, whose strain gives the Kelvin-Voigt stress
  double pressure = 0;
  double shear = 0;
  double gap = 0;
  double slip = 0;
  double surface_stress = 0;
  double wear_depth = 0;
  double sliding_distance = 0;
  double friction_work = 0;
  double ruiz = 0;
  double swt = 0;
  std::int8_t status = Status::none;
  double damage = 0;
  double hoop_stress = 0;  ///< zero unless the model is axisymmetric
  Stress stress;
  bool is_singular = false;  ///< whether the point lies in the exempt zone of a singular point
};

/// A scalar member of `PointResult`, with the name of its output array.
struct NamedScalar {
  const char* name;
  double PointResult::*value;
};

/// The scalar point arrays of the outputs.
constexpr std::array<NamedScalar, 12> point_scalars{{{"ContactPressure", &PointResult::pressure},
                                                     {"ContactShear", &PointResult::shear},
                                                     {"Gap", &PointResult::gap},
                                                     {"Slip", &PointResult::slip},
                                                     {"SurfaceStress", &PointResult::surface_stress},
                                                     {"WearDepth", &PointResult::wear_depth},
                                                     {"SlidingDistance", &PointResult::sliding_distance},
                                                     {"FrictionWork", &PointResult::friction_work},
                                                     {"Ruiz", &PointResult::ruiz},
                                                     {"SWT", &PointResult::swt},
                                                     {"Damage", &PointResult::damage},
                                                     {"HoopStress", &PointResult::hoop_stress}}};

/// The points and line segments of an output, which are independent of time.
struct Polylines {
  struct Point {
    int node = 0;   ///< the index of the mesh node
    int pair = -1;  ///< on a contact edge: the row of Contacts, or a higher number if FindContacts added the pair
    int side = 0;
    double arc_length = 0;
  };
  struct Line {
    int element = 0;
    std::array<int, 2> points{};
  };

  std::vector<Point> points;
  std::vector<Line> lines;
};

/// The part of a body around a singular point, in which no peak of the stress is reported.
struct ExemptZone {
  int body = 0;
  Vec2 centre;  ///< in the drawing
  double radius = 0;
};

/// The results at one time.
struct Frame {
  std::vector<PointResult> boundary;  ///< by node of the mesh
  std::vector<PointResult> contact;   ///< by point of the contact edges
  std::vector<Vec2> tractions;        ///< the mean traction on each element of the mesh
  std::vector<Vec2> nodal_forces;     ///< on each node of an elastic body, from loads, supports and contact
  /// Per body: the rigid-body part of its displacement in large sliding. Empty in small sliding.
  std::vector<Placement> placements;
  /// Per body, in local axes: the volume loads for the actual displacement u, and for u + (relaxation time) du/dt. Both
  /// are empty without volume loads.
  std::vector<BodyLoad> body_loads, fictitious_body_loads;
  std::vector<ExemptZone> exempt_zones;
};

}  // namespace sgbem
