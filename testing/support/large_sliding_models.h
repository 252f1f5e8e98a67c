#pragma once

#include "testing/support/sketch.h"

// Test models with large rolling or sliding.

namespace sgbem::test {

/// The part of a surface over which a contact travels.
struct ContactPath {
  double before = 0;  ///< the length behind the initial contact point
  double after = 0;   ///< the length ahead of that point
  double size = 0;    ///< the element size
};

/// Adds a wheel that touches the origin from above, or from below if `side` is -1. Its rim has the tag `name`, and its
/// bore, of 0.4 times its radius, the tag `name`_hub. Its contact path extends toward +x.
void add_wheel(Drawing& drawing, const std::string& name, double radius, ContactPath path, double side = 1);

/// Adds a block below y = 0 with the tags "track" and "ground". It is `margin` deep, and overhangs the path by as much.
void add_track(Drawing& drawing, ContactPath path, double margin);

/// Returns a steel wheel on a steel track. Its hub carries the vertical `load` and the horizontal force -`traction`,
/// and is rotated so as to roll through `distance`.
Case driven_wheel(double radius, double load, double friction, double traction, ContactPath path, double distance);

/// Returns a 40 x 2 cantilever whose 30 degree ramp, "hook", is pushed by 6 over a rigid catch, which deflects it by 1.
Case snap_fit(double friction, double size);

}  // namespace sgbem::test
