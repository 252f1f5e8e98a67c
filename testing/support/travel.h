#pragma once

#include "testing/support/sketch.h"

// Models whose bodies roll, turn or slide far.

namespace sgbem::test {

/// The stretch over which a contact travels, and the size of its elements.
struct Path {
  double before = 0;  ///< how far it reaches back from the start
  double after = 0;
  double size = 0;
};

/// A wheel that stands on the origin, with the tags `name` and, on a bore of 0.4 of its radius, `name`_hub. With `way`
/// -1 it hangs below the origin. Its path lies toward +x.
void add_wheel(Drawing& drawing, const std::string& name, double radius, Path path, double way = 1);

/// A block under y = 0 with the tags "track" and "ground", which reaches `margin` beyond its path and as far down.
void add_track(Drawing& drawing, Path path, double margin);

/// A steel wheel on a steel track, pressed by `load` at its hub and turned through `distance`. A pull of -`traction`
/// holds it back.
Case driven_wheel(double radius, double load, double friction, double traction, Path path, double distance);

/// A cantilever "hook", 40 x 2, whose 30 degree ramp is pushed by 6 over the corner of a rigid catch, which lifts it
/// by 1.
Case snap_fit(double friction, double size);

}  // namespace sgbem::test
