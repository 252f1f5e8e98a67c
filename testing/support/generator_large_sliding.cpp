// Random models with large rolling or sliding. Sizes are about 1, and the lowest modulus is 1.
#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {

Case Generator::make_travel() {
  Setup& setup = model_.setup;
  setup.sliding = chance(0.7) ? Sliding::large : Sliding::automatic;
  setup.number_of_steps = chance(0.3) ? integer(1, 4) : integer(5, 30);
  setup.plane_model = chance(0.8) ? PlaneModel::strain : PlaneModel::stress;
  setup.relaxation_time = chance(0.75) ? 0 : log_uniform(1e-3, 0.03);
  if (chance(0.4)) setup.initial_state = InitialState::equilibrium;
  setup.list_all_steps = true;
  if (chance(0.015)) setup.error_tolerance = uniform(0.05, 0.1);
  size_factor_ = chance(0.6) ? uniform(0.25, 0.4) : 1;
  add_travel_curves();
  constexpr std::array families{&Generator::wheel,     &Generator::wheel,   &Generator::slider, &Generator::bearing,
                                &Generator::eccentric, &Generator::journal, &Generator::hook,   &Generator::disc_pair};
  (this->*families[integer(0, count(families) - 1)])();
  limit_stiffness();
  choose_open_lines();
  if (chance(0.15)) {
    for (const int cell : {0, 1}) add(setup.wear, {setup.contacts[cell], exact_text(log_uniform(1e-4, 0.02))});
  } else if (chance(0.15)) {
    use_contact_search();
  }
  return model_;
}

/// Reduces the high moduli, since a contact between two stiff bodies would be too narrow for any affordable mesh of its
/// long path. Only body 1 may stay stiff, and only if no body is rigid.
void Generator::limit_stiffness() {
  Table& materials = model_.setup.materials;
  const bool has_rigid = contains(materials, "rigid");
  for (int cell = 1; cell < count(materials); cell += 3) {
    if (materials[cell] != "rigid" && (has_rigid || materials[cell - 1] != "body:1"))
      materials[cell] = exact_text(std::pow(std::stod(materials[cell]), 0.1));
  }
}

/// Adds two load curves. "on" reaches 1 at once or at t = 0.1. "way" then rises to 1, and may pause or reverse.
void Generator::add_travel_curves() {
  Table& curves = model_.setup.load_curves;
  add(curves, {"on", "0", chance(0.4) ? "1" : "0", "on", "0.1", "1", "way", "0", "0", "way", "0.1", "0"});
  const int knots = integer(1, 3);
  const int furthest = integer(1, knots);
  for (int k = 1; k <= knots; ++k)
    add(curves, {"way", exact_text(0.1 + 0.9 * k / knots), exact_text(k == furthest ? 1 : uniform(0, 1))});
}

/// Adds an annular disc with the tags "rim" and "hub", each followed by the body's number. An elastic hub is a grip.
void Generator::add_disc(int body, Vec2 centre, double radius, double size, bool rigid) {
  const Vec2 spoke = rotated({radius, 0}, uniform(0, 2 * pi));
  const double other = size * uniform(0.7, 1.3);
  Pen(model_.drawing, centre + spoke, body)
      .arc(centre, pi, numbered("rim", body), size, other)
      .arc(centre, pi, numbered("rim", body), other, size);
  add_circle(model_.drawing, centre, radius * uniform(0.3, 0.6), numbered("hub", body), 18, body);
  if (!rigid) add(model_.setup.boundary_conditions, {numbered("hub", body), "grip", ""});
}

/// Adds body 1, a fixed block whose top has the tags "road1" and "road2", and undulates down to y = -`wave_height`.
void Generator::add_road(double from, double to, double size, double wave_height) {
  Pen pen(model_.drawing, {from, -1}, 1);
  pen.line({to, -1}, "ground", 0.5);
  const int pieces = static_cast<int>((to - from) / size);
  const int change = integer(pieces / 3, 2 * pieces / 3);
  const double wavenumber = uniform(1, 3);
  for (int k = pieces; k >= 0; --k) {
    const double x = std::lerp(from, to, 1.0 * k / pieces);
    const Vec2 next{x, wave_height * (std::cos(wavenumber * x) - 1) / 2};
    pen.line(next, k == pieces ? "side" : (k < change ? "road1" : "road2"), 0.4, k == pieces ? size : 0.4);
  }
  pen.close("side", size, 0.4);
  add(model_.setup.boundary_conditions, {"ground", "fixed", ""});
}

/// Presses a tag down by a force, or by a roughly equivalent displacement.
void Generator::press_down(const std::string& tag, double force) {
  const bool by_force = chance(0.7);
  load(tag, by_force ? "fy" : "uy", by_force ? -force : -3 * force, "on");
}

/// A wheel on a road. It is driven, towed, or made to skid.
void Generator::wheel() {
  const double size = size_factor_ * uniform(0.05, 0.1);
  const double distance = uniform(0.5, 2.5);
  const double force = log_uniform(5e-4, 5e-3);
  const double mu = friction() / 2;
  const bool is_driven = mu > 0.2 && chance(0.4);
  add_road(-1, distance + 1, size * uniform(0.7, 1.4), is_driven || chance(0.6) ? 0 : uniform(0, 0.08));
  add_disc(2, {0, 1}, 1, size, add_material(2, !add_material(1, true)));
  if (is_driven) {
    load("hub2", "fy", -force, "on");
    load("hub2", "fx", uniform(-0.8, 0.8) * mu * force, "on*way");
  } else {
    press_down("hub2", force);
    load("hub2", "ux", distance, "way");
  }
  if (!is_driven && chance(0.5)) {
    load("hub2", "moment", 0, "on");
  } else {
    load("hub2", "rotation", -distance * (is_driven ? 1 : uniform(-1, 2)), "way");
  }
  for (const char* road : {"road1", "road2"}) add_pair("rim2", road, mu);
}

/// A slider with a flat or round base. If a displacement presses it down, it may slide off the end of the road.
void Generator::slider() {
  const double size = size_factor_ * uniform(0.05, 0.12);
  const double distance = uniform(1, 3);
  const double force = log_uniform(1e-4, 2e-3);
  const bool is_round = chance(0.5);
  const bool leaves = chance(0.4);
  if (leaves) model_.setup.sliding = Sliding::large;  // in small sliding, a pair that never meets is an error
  add_road(-1.5, leaves ? distance / 2 : distance + 1.5, size * uniform(0.7, 1.4), 0);
  const double half_angle = uniform(0.3, 0.8);
  const Vec2 centre{0, 0.5 / std::sin(half_angle)};
  Pen pen(model_.drawing, is_round ? centre + rotated(-centre, -half_angle) : Vec2{-0.5, 0}, 2);
  (is_round ? pen.arc(centre, 2 * half_angle, "foot", size / 2) : pen.line({0.5, 0}, "foot", size))
      .line({0.5, 0.7}, "flank", size, 0.2)
      .line({-0.5, 0.7}, "top", 0.2)
      .close("flank", 0.2, size);
  if (!add_material(2, !add_material(1, true)) && (!leaves || chance(0.5)))
    add(model_.setup.boundary_conditions, {"top", "grip", ""});
  load("top", leaves ? "uy" : "fy", -force, "on");
  // A slider that has left the road must not return, since its corner would collide with the end of the road.
  load("top", "ux", distance, leaves ? "t" : "way");
  for (const char* road : {"road1", "road2"}) add_pair("foot", road, friction() / 3);
}

/// Rollers that are restrained only by contact with two plates, of which the upper one moves.
void Generator::bearing() {
  const int rollers = integer(1, 2);
  const double size = size_factor_ * uniform(0.04, 0.07);
  const double distance = uniform(0.4, 1.5);
  const double mu = uniform(0.1, 1);
  const double last = 1.3 * (rollers - 1);
  model_.setup.sliding = Sliding::large;  // in small sliding, a pair that never meets is an error
  add_road(-0.6, last + distance / 2 + 0.6, 1.3 * size, 0);
  add_material(1, true);
  add_rectangle(model_.drawing, {-0.6 - distance / 2, 1}, {last + 0.6, 1.5}, {"lid", "side2", "top", "side2"}, 2 * size,
                2);
  if (!add_material(2, true)) add(model_.setup.boundary_conditions, {"top", "grip", ""});
  press_down("top", log_uniform(3e-4, 2e-3));
  load("top", "ux", distance, "way");
  for (int body = 3; body < 3 + rollers; ++body) {
    add_circle(model_.drawing, {1.3 * (body - 3), 0.5}, 0.5, numbered("rim", body), static_cast<int>(pi / size), body);
    add_material(body, false);
    for (const char* other : {"lid", "road1", "road2"}) add_pair(numbered("rim", body), other, mu);
  }
}

/// A disc that rotates about an eccentric pivot, under a flat follower.
void Generator::eccentric() {
  const double size = size_factor_ * uniform(0.06, 0.12);
  const bool rigid = add_material(1, true);
  add_disc(1, {0, -1}, 1, size, rigid);
  add(model_.setup.pivots, {"hub1", exact_text(uniform(-0.3, 0.3)), exact_text(uniform(-1.3, -0.7))});
  load("hub1", "rotation", uniform(-7, 7), "way");
  add_rectangle(model_.drawing, {-1.2, 0}, {1.2, 0.6}, {"face", "side", "top", "side"}, size * uniform(0.8, 1.5), 2);
  if (!add_material(2, !rigid)) add(model_.setup.boundary_conditions, {"top", "grip", ""});
  load("top", "fy", -log_uniform(3e-4, 3e-3), "on");
  add_pair("rim1", "face", friction() / 3);
}

/// A journal bearing: a shaft with clearance or interference rotates in a ring, and friction makes it climb the wall.
void Generator::journal() {
  const double size = size_factor_ * uniform(0.1, 0.18);
  const double clearance = chance(0.3) ? -log_uniform(1e-4, 2e-3) : log_uniform(1e-3, 0.1);
  add_circle(model_.drawing, {}, 1.6, "ground", 30, 1);
  add_circle(model_.drawing, {}, 1, "bore", static_cast<int>(2 * pi / size * uniform(0.8, 1.2)), 1);
  add(model_.setup.boundary_conditions, {"ground", "fixed", ""});
  add_disc(2, {0, -std::max(clearance, 0.0)}, 1 - clearance, size, add_material(2, !add_material(1, true)));
  load("hub2", "fy", -log_uniform(3e-4, 5e-3), "on");
  load("hub2", "fx", 0, "on");
  load("hub2", "rotation", uniform(-4, 4), "way");
  add_pair("rim2", "bore", friction() / 4);
}

/// A snap fit: the ramp of a cantilever is pushed over a square or round catch.
void Generator::hook() {
  const double size = size_factor_ * uniform(0.02, 0.04);
  const double length = uniform(2, 4);
  const double run = 0.2 / std::tan(uniform(0.3, 0.7));
  const double lift = uniform(0.02, 0.015 * length + 0.02);
  Pen(model_.drawing, {-length, 0}, 1)
      .line({0, 0}, "arm", 0.1, 2 * size)
      .line({0, -0.2}, "hook", size)
      .line({0.1, -0.2}, "hook", size)
      .line({0.1 + run, 0}, "hook", size)
      .line({0.1 + run, 0.25}, "arm", 0.1)
      .line({-length, 0.25}, "arm", 0.1)
      .close("root", 0.06);
  const double start = 0.2 + run / 2;
  const double top = lift - 0.2;
  if (chance(0.5)) {
    add_rectangle(model_.drawing, {start, top - 0.3}, {start + 0.3, top}, {"ground", "catch", "catch", "catch"}, size,
                  2);
  } else {
    add_circle(model_.drawing, {start + 0.2, top - 0.2}, 0.2, "catch", static_cast<int>(1.2 / size), 2);
    add_circle(model_.drawing, {start + 0.2, top - 0.2}, 0.08, "ground", 16, 2);
  }
  add(model_.setup.materials, {"body:1", "1", exact_text(uniform(0, 0.45))});
  add_material(2, true);
  add(model_.setup.boundary_conditions, {"ground", "fixed", "", "root", "grip", ""});
  load("root", "ux", start + 0.6, "t");
  add_pair("hook", "catch", friction() / 4);
}

/// Two discs in rolling contact. One is driven, and the other is braked or rotates at a different speed.
void Generator::disc_pair() {
  const double size = size_factor_ * uniform(0.06, 0.11);
  const double radius = uniform(0.5, 1);
  const double force = log_uniform(5e-4, 4e-3);
  const double mu = friction() / 2;
  const double angle = uniform(0.5, 3);
  const bool rigid = add_material(1, true);
  add_disc(1, {0, -1}, 1, size, rigid);
  add_disc(2, {0, radius}, radius, size * uniform(0.6, 1), add_material(2, !rigid));
  load("hub1", "rotation", angle, "way");
  load("hub2", "fy", -force, "on");
  if (mu > 0 && chance(0.6)) {
    load("hub2", "moment", uniform(-0.8, 0.8) * mu * force * radius, "on*way");
  } else {
    load("hub2", "rotation", -angle / radius * uniform(0.5, 1.5), "way");
  }
  add_pair("rim1", "rim2", mu);
}

Case random_travel(unsigned seed) { return Generator(seed).make_travel(); }

}  // namespace sgbem::test
