// Random axisymmetric models, and models with body loads. The lowest modulus is 1, and strains are about 1e-3.
#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {

Case Generator::make_revolved() {
  choose_steps();
  Setup& setup = model_.setup;
  setup.plane_model = PlaneModel::axisymmetric;
  if (chance(0.2)) setup.sliding = Sliding::large;
  constexpr std::array families{&Generator::disc_stack,    &Generator::disc_stack, &Generator::sleeves,
                                &Generator::sleeves,       &Generator::cone,       &Generator::taper,
                                &Generator::barrel_in_ring};
  if (line_choices_.chance(0.08)) {
    ball();
  } else {
    (this->*families[integer(0, count(families) - 1)])();
    choose_open_lines();
  }
  add_options();
  // The wear coefficients of `add_options` suit small slips, so reduce them for the barrel.
  for (int cell = 1; cell < count(setup.wear) && contains(setup.contacts, "barrel"); cell += 2)
    setup.wear[cell] = exact_text(std::stod(setup.wear[cell]) / 1000);
  if (setup.bonds.empty() && setup.wear.empty() && chance(0.1)) use_contact_search();
  return model_;
}

Case Generator::make_loaded() {
  if (chance(0.15)) {
    make_travel();
    add(model_.setup.body_loads, {"*", "by", exact_text(-log_uniform(1e-6, 1e-4)) + "*on"});
    add(model_.setup.body_loads, {"*", "expansion", exact_text(uniform(-2e-4, 2e-4)) + "*way"});
    return model_;
  }
  choose_steps();
  rings(integer(2, 4));
  add_body_loads(10);
  if (chance(0.5)) add(model_.setup.body_loads, {"*", "bx", exact_text(uniform(-1e-4, 1e-4)) + "*sway"});
  add_options();
  choose_open_lines();
  return model_;
}

/// Adds random weight, centrifugal load and thermal expansion. `radius` is the outer radius of the model.
void Generator::add_body_loads(double radius) {
  Table& loads = model_.setup.body_loads;
  const Table& materials = model_.setup.materials;
  if (chance(0.5)) add(loads, {"*", "by", exact_text(-log_uniform(1e-6, 1e-4)) + (chance(0.5) ? "*press" : "")});
  if (chance(0.5)) add(loads, {"*", "spin", exact_text(log_uniform(1e-5, 2e-3) / (radius * radius)) + "*sway^2"});
  for (int cell = 0; cell < count(materials); cell += 3) {
    if (materials[cell + 1] != "rigid" && chance(0.4))
      add(loads,
          {materials[cell], "expansion", exact_text(uniform(-1e-3, 1e-3) / radius) + (chance(0.7) ? "*sway" : "")});
  }
}

/// Adds a disc or washer with the inner radius `foot.x`. Its lower edge may be curved, and an edge on the axis omitted.
void Generator::add_washer(int body, Vec2 foot, double width, double height, bool curved) {
  const auto [inner, outer] = graded_sizes(2 * width);
  const double side = std::min(width, height) / uniform(2, 5);
  const double radius = width * log_uniform(4, 200);
  Pen pen(model_.drawing, foot, body);
  if (curved) {
    pen.arc(foot + Vec2{0, radius}, std::asin(width / radius), numbered("foot", body), inner / 2, outer / 2);
  } else {
    pen.line(foot + Vec2{width, 0}, numbered("foot", body), inner / 2, outer / 2);
  }
  const auto [top_inner, top_outer] = graded_sizes(width);
  pen.line(foot + Vec2{width, height}, numbered("rim", body), side)
      .line(foot + Vec2{0, height}, numbered("top", body), top_outer, top_inner);
  if (foot.x > 0 || chance(0.5)) pen.close(numbered("bore", body), side);
}

/// A stack of discs or washers, which may be bonded.
void Generator::disc_stack() {
  const int bodies = integer(2, 4);
  const double bore = chance(0.65) ? 0 : log_uniform(0.01, 1000);
  double width = 5;
  double elevation = 0;
  double gaps = 0;
  add_washer(1, {bore, -3}, width, 3, false);
  add_material(1, true);
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
  for (int body = 2; body <= bodies; ++body) {
    width *= chance(0.25) ? 1 : uniform(0.6, 0.95);
    const bool bonded = chance(0.15);
    const double gap = bonded || chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
    const double height = width * uniform(0.3, 1.2);
    add_washer(body, {bore, elevation + gap}, width, height, !bonded && chance(0.4));
    add_material(body, false);
    if (bonded) {
      add_bond(numbered("foot", body), numbered("top", body - 1), false);
    } else {
      add_pair(numbered("foot", body), numbered("top", body - 1), friction());
    }
    elevation += gap + height;
    gaps += gap;
  }
  const std::string top = numbered("top", bodies);
  const double strain = log_uniform(1e-5, 2e-3);
  const double load_choice = uniform(0, 1);
  if (load_choice < 0.6 && chance(0.4)) add(model_.setup.boundary_conditions, {top, "grip", ""});
  if (load_choice < 0.35) {
    add(model_.setup.boundary_conditions,
        {top, "uy", exact_text(-gaps - strain * width) + "*press*1.5 + " + exact_text(strain) + "*t"});
  } else {
    load(top, load_choice < 0.6 ? "fy" : "pressure",
         load_choice < 0.6 ? -strain * pi * width * (width + 2 * bore) : strain, "press");
  }
  if (chance(0.5)) add_body_loads(bore + 5);
}

/// Nested tubes with clearance or interference. The innermost may be a solid shaft, or all may be thin-walled.
void Generator::sleeves() {
  const int bodies = integer(2, 4);
  double radius = chance(0.4) ? 0 : log_uniform(0.3, 300);
  for (int body = 1; body <= bodies; ++body) {
    const double radial_offset = body == 1 || chance(0.2) ? 0 : (chance(0.3) ? 1 : -1) * log_uniform(1e-5, 3e-3);
    const double outer = radius + uniform(0.3, 2);
    const double half = chance(0.4) ? 3 : uniform(1.5, 3);
    add_rectangle(model_.drawing, {radius + radial_offset, -half}, {outer, half},
                  {numbered("foot", body), numbered("rim", body), numbered("top", body), numbered("bore", body)},
                  uniform(0.15, 0.4), body);
    const bool is_rigid = add_material(body, body == 1);
    if (body > 1) add_pair(numbered("bore", body), numbered("rim", body - 1), friction() / 2);
    load(numbered("foot", body), "uy", body == 1 ? 0 : log_uniform(1e-4, 1e-2), "sway");
    if (body == 1 && radius > 0 && chance(0.5))
      load("bore1", is_rigid ? "ux" : "pressure", 1e-3 / std::max(1.0, is_rigid ? 1 : radius), "press");
    radius = outer;
  }
  if (chance(0.7)) add_body_loads(radius);
}

/// A blunt cone on a flat.
void Generator::cone() {
  const double size = log_uniform(2e-3, 0.1);
  Pen(model_.drawing, {0, -4}, 1)
      .line({5, -4}, "ground", 1)
      .line({5, 0}, "rim1", 1)
      .line({0, 0}, "top1", 0.8, size * uniform(0.5, 2));
  Pen(model_.drawing, {0, 0}, 2)
      .line({2, log_uniform(0.005, 0.2)}, "foot2", size, 0.4)
      .line({2, 2}, "rim2", 0.5)
      .line({0, 2}, "top2", 0.5);
  add_material(2, !add_material(1, true));
  add(model_.setup.boundary_conditions, {"ground", "fixed", ""});
  add_pair("foot2", "top1", friction() / 2);
  if (chance(0.5)) {
    load("top2", "uy", -log_uniform(1e-4, 1e-2), "press");
  } else {
    load("top2", "fy", -log_uniform(1e-5, 3e-3), "press");
    if (chance(0.5)) add(model_.setup.body_loads, {"top2", "by", exact_text(-log_uniform(1e-6, 1e-4))});
  }
}

/// A conical plug in its seat.
void Generator::taper() {
  const double flare = log_uniform(0.1, 2);
  const double size = uniform(0.08, 0.3);
  Pen(model_.drawing, {1, 0}, 1)
      .line({5, 0}, "ground", 0.6)
      .line({5, 2}, "rim1", 0.6)
      .line({1 + flare, 2}, "top1", 0.6, size)
      .close("seat", size);
  const Vec2 low = lerp({1, 0}, {1 + flare, 2}, uniform(0.1, 0.3));
  const Vec2 high = lerp({1, 0}, {1 + flare, 2}, uniform(0.7, 1.3));
  Pen(model_.drawing, {0, low.y}, 2)
      .line(low, "foot2", 0.3)
      .line(high, "plug", size * uniform(0.5, 1.5))
      .line({0, high.y}, "top2", 0.3);
  const bool is_rigid = add_material(2, !add_material(1, true));
  add(model_.setup.boundary_conditions, {"ground", "fixed", ""});
  add_pair("plug", "seat", friction() / 3);
  load("top2", chance(0.5) ? "uy" : "fy", -log_uniform(1e-4, 3e-3) * flare, "press");
  if (!is_rigid && chance(0.5)) add_body_loads(5);
}

/// A barrel that is pushed through a ring with a slight interference.
void Generator::barrel_in_ring() {
  Setup& setup = model_.setup;
  setup.sliding = chance(0.7) ? Sliding::large : Sliding::automatic;
  const double radius = log_uniform(0.7, 10);
  const double size = uniform(0.03, 0.06);
  const double barrel_radius = log_uniform(5, 30);
  const double half_angle = std::asin(0.6 / barrel_radius);
  const Vec2 centre{radius + log_uniform(3e-4, 2e-3) - barrel_radius, 0.7};
  const Vec2 start = centre + rotated({barrel_radius, 0}, -half_angle);
  Pen(model_.drawing, {radius, 0}, 1)
      .line({radius + 1.5, 0}, "ground", size, 0.4)
      .line({radius + 1.5, 3}, "rim1", 0.4)
      .line({radius, 3}, "top1", 0.4, size)
      .close("bore1", size);
  Pen barrel(model_.drawing, {0, start.y}, 2);
  barrel.line(start, "foot2", 0.4, size).arc(centre, 2 * half_angle, "barrel", size * uniform(0.7, 1.3));
  barrel.line({0, barrel.here().y}, "top2", size, 0.4);
  add_material(2, !add_material(1, true));
  limit_stiffness();
  add(setup.boundary_conditions, {"ground", "fixed", ""});
  add_pair("barrel", "bore1", friction() / 4);
  load("top2", "uy", uniform(0.2, 1.5), "press");
  if (chance(0.5)) add_body_loads(radius + 1.5);
}

/// A hemisphere on a flat or in a spherical cup, above it or below it. One of the two is a rigid open line.
void Generator::ball() {
  const double up = chance(0.7) ? 1 : -1;
  const double size = log_uniform(3e-3, 0.03);
  Pen(model_.drawing, {0, 0}, 2).arc({0, up}, up * pi / 2, "foot2", size, 0.25).line({0, up}, "top2", 0.25);
  Pen base(model_.drawing, {0, 0}, 1);
  if (chance(0.6)) {
    base.line({1.5, 0}, "top1", size * uniform(0.5, 2), 0.3);
  } else {
    const double radius = log_uniform(1.2, 10);
    base.arc({0, up * radius}, up * uniform(0.6, 1.2) / radius, "top1", size * uniform(0.5, 2), 0.2);
  }
  base.line({base.here().x, -up}, "rim1", 0.3).line({0, -up}, "ground", 0.3);
  const int rigid = integer(1, 2);
  add_material(3 - rigid, false);
  add(model_.setup.materials, {numbered("body:", rigid), "rigid", ""});
  add(model_.setup.boundary_conditions, {"ground", "fixed", ""});
  add_pair("foot2", "top1", friction() / 2);
  const double depth = log_uniform(3e-4, 5e-3);
  const bool by_force = chance(0.5);
  load("top2", by_force ? "fy" : "uy", -up * (by_force ? std::pow(depth, 1.5) : depth), "press");
  redraw_as_open_line(rigid);
}

Case random_revolved(unsigned seed) { return Generator(seed).make_revolved(); }
Case random_loaded(unsigned seed) { return Generator(seed).make_loaded(); }

}  // namespace sgbem::test
