#include "testing/support/large_sliding_models.h"

#include "solver/base/text.h"

namespace sgbem::test {

void add_wheel(Drawing& drawing, const std::string& name, double radius, ContactPath path, double side) {
  const Vec2 centre{0, side * radius};
  const double fine = (path.before + path.after) / radius;
  Pen(drawing, centre + rotated(-centre, -side * path.before / radius))
      .arc(centre, side * fine, name, path.size)
      .arc(centre, side * (pi - fine / 2), name, path.size, radius / 2)
      .arc(centre, side * (pi - fine / 2), name, radius / 2, path.size);
  add_circle(drawing, centre, 0.4 * radius, name + "_hub", 24);
}

void add_track(Drawing& drawing, ContactPath path, double margin) {
  const double coarse = margin / 4;
  Pen(drawing, {-path.before - margin, -margin})
      .line({path.after + margin, -margin}, "ground", coarse)
      .line({path.after + margin, 0}, "side", coarse)
      .line({path.after, 0}, "track", coarse, path.size)
      .line({-path.before, 0}, "track", path.size)
      .line({-path.before - margin, 0}, "track", path.size, coarse)
      .close("side", coarse);
}

Case driven_wheel(double radius, double load, double friction, double traction, ContactPath path, double distance) {
  Case model;
  add_wheel(model.drawing, "wheel", radius, path);
  add_track(model.drawing, path, radius);
  model.setup.boundary_conditions = {"ground",    "fixed",    "",
                                     "wheel_hub", "grip",     "",
                                     "wheel_hub", "fy",       exact_text(-load),
                                     "wheel_hub", "fx",       exact_text(-traction) + " * min(1, 20 * t)",
                                     "wheel_hub", "rotation", exact_text(-distance / radius) + " * t"};
  model.setup.contacts = {"wheel", "track", exact_text(friction), ""};
  model.setup.sliding = Sliding::large;
  return model;
}

Case snap_fit(double friction, double size) {
  Case model;
  const double run = 1.5 * std::sqrt(3.0);
  Pen(model.drawing, {0, 0})
      .line({37, 0}, "arm", 2 * size, size)
      .line({37, -1.5}, "hook", size / 2)
      .line({37.4, -1.5}, "hook", size / 2)
      .line({37.4 + run, 0}, "hook", size / 2)
      .line({37.4 + run, 2}, "arm", size)
      .line({0, 2}, "arm", size, 2 * size)
      .close("root", size);
  const double start = 37.4 + run / 1.5 + 0.2;
  add_rectangle(model.drawing, {start, -4}, {start + 2, -0.5}, {"catch", "catch", "catch", "catch"}, 4);
  model.setup.youngs_modulus = 2500;
  model.setup.materials = {"catch", "rigid", ""};
  model.setup.boundary_conditions = {"root", "grip", "", "root", "ux", "6 * t", "catch", "fixed", ""};
  model.setup.contacts = {"hook", "catch", exact_text(friction), ""};
  model.setup.number_of_steps = 30;
  return model;
}

}  // namespace sgbem::test
