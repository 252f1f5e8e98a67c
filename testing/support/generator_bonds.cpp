// Random models with bonds and power-law compliance. Sizes and the lowest modulus are about 1, displacements 1e-3.
#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {

Case Generator::make_bonds() {
  if (chance(0.2)) {
    make();
    for (int row = 0; row < count(model_.setup.contacts); row += 4) add_exponent(row);
    return model_;
  }
  choose_steps();
  Setup& setup = model_.setup;
  if (chance(0.2)) setup.sliding = Sliding::large;
  constexpr std::array families{&Generator::laminate, &Generator::laminate, &Generator::fibre, &Generator::coating,
                                &Generator::junction};
  (this->*families[integer(0, count(families) - 1)])();
  for (int row = 0; row < count(setup.contacts); row += 4) {
    if (chance(0.3)) add_exponent(row);
  }
  add_options();
  choose_open_lines();
  return model_;
}

/// Gives a row of Contacts a power law, with a penetration of 1e-6 to 1e-3 at a pressure of 1e-3.
void Generator::add_exponent(int row) {
  Table& contacts = model_.setup.contacts;
  const double exponent = chance(0.1) ? 1 : log_uniform(1, 6);
  contacts[row + 3] = exact_text(1e-3 / std::pow(log_uniform(1e-6, 1e-3), exponent));
  add(model_.setup.compliance_exponents, {contacts[row], contacts[row + 1], exact_text(exponent)});
}

void Generator::add_bond(std::string first, std::string second, bool may_slide) {
  if (chance(0.5)) std::swap(first, second);
  const bool breaks = chance(0.75);
  const double strength = log_uniform(5e-5, 3e-3);
  const double separation = log_uniform(5e-5, 5e-3);
  const bool equal_modes = chance(0.4);
  const std::array strengths{strength, strength * (equal_modes ? 1 : log_uniform(0.4, 3))};
  const std::array separations{separation, separation * (equal_modes ? 1 : log_uniform(0.5, 4))};
  const auto stiffness = [&](int mode) {
    return chance(0.5) ? "" : exact_text(strengths[mode] / separations[mode] * log_uniform(1, 1000));
  };
  add(model_.setup.bonds, {first, second, stiffness(0), may_slide && chance(0.1) ? "0" : stiffness(1)});
  if (breaks) {
    add(model_.setup.bond_strengths, {first, second, exact_text(strength), exact_text(strength * separation / 2),
                                      exact_text(strengths[1]), exact_text(strengths[1] * separations[1] / 2)});
  }
  add_pair(first, second, friction() / 2);
}

/// Prescribes only displacements and a rotation, so that a part that debonds carries no unbalanced load.
void Generator::prescribe_motion(const std::string& tag, bool is_rigid) {
  if (!is_rigid) add(model_.setup.boundary_conditions, {tag, "grip", ""});
  load(tag, "uy", uniform(-2e-3, 4e-3), chance(0.5) ? "press" : "sway");
  load(tag, "ux", uniform(-5e-3, 5e-3), "sway");
  if (chance(0.5)) load(tag, "rotation", uniform(-2e-3, 2e-3), "press");
}

/// Bonded layers of different widths. The top interface may have a crack at its left end.
void Generator::laminate() {
  const int layers = integer(2, 3);
  double bottom = 0;
  bool is_rigid = false;
  for (int body = 1; body <= layers; ++body) {
    const double half = chance(0.5) ? 1 : uniform(0.6, 1.4);
    const double top = bottom + log_uniform(0.1, 1);
    const double size = uniform(0.05, 0.2);
    Pen pen(model_.drawing, {-half, bottom}, body);
    if (body == layers && chance(0.5)) {
      pen.line({uniform(-0.4, 0), bottom}, "crack", size);
      add_pair("crack", numbered("top", body - 1), friction() / 2);
    }
    pen.line({half, bottom}, numbered("foot", body), size * uniform(0.3, 1), size)
        .line({half, top}, "side", size)
        .line({-half, top}, numbered("top", body), size * uniform(0.5, 1.5))
        .close("side", size);
    is_rigid = add_material(body, !is_rigid && (body == 1 || body == layers));
    // In large sliding, the slightest tilt would squeeze out a layer that lies between two sliding bonds.
    const bool may_slide = model_.setup.sliding != Sliding::large || !contains(model_.setup.bonds, "0");
    if (body > 1) add_bond(numbered("foot", body), numbered("top", body - 1), may_slide);
    bottom = top;
  }
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
  prescribe_motion(numbered("top", layers), is_rigid);
}

/// A circular fibre in a square matrix, whose edges have the displacements of a uniform strain.
void Generator::fibre() {
  const double radius = uniform(0.3, 0.7);
  add_rectangle(model_.drawing, {-1, -1}, {1, 1}, {"edge", "edge", "edge", "edge"}, uniform(0.15, 0.3), 1);
  add_circle(model_.drawing, {}, radius, "hole", integer(24, 70), 1);
  add_circle(model_.drawing, {}, radius, "fibre", integer(24, 70), 2);
  add(model_.setup.materials, {"body:1", "1", exact_text(uniform(0, 0.45))});
  if (add_material(2, true)) add(model_.setup.boundary_conditions, {"fibre", "fixed", ""});
  load("edge", "ux", uniform(-3e-3, 3e-3), "sway*x");
  load("edge", "uy", uniform(-2e-3, 3e-3), chance(0.5) ? "press*y" : "press*x");
  add_bond("hole", "fibre", true);
  if (chance(0.2)) load("hole", "offset", uniform(-1e-3, 3e-4), "press");
}

/// A rigid roller on a coating that is bonded to a substrate.
void Generator::coating() {
  const double thickness = log_uniform(0.01, 0.2);
  const double size = uniform(0.01, 0.03);
  for (const auto& [body, low, high] : {std::tuple{1, -1.0, -thickness}, {2, -thickness, 0.0}}) {
    const double contact_size = size * uniform(0.8, 1.3);
    Pen pen(model_.drawing, {-1, low}, body);
    pen.line({0, low}, numbered("foot", body), 0.2, body == 1 ? 0.2 : contact_size)
        .line({1, low}, numbered("foot", body), body == 1 ? 0.2 : contact_size, 0.2)
        .line({1, high}, "side", 0.2)
        .line({0, high}, numbered("top", body), 0.2, contact_size)
        .line({-1, high}, numbered("top", body), contact_size, 0.2)
        .close("side", 0.2);
  }
  add(model_.setup.materials, {"body:1", exact_text(log_uniform(1, 10)), "0.3", "body:2",
                               exact_text(log_uniform(1, 10)), "0.2", "body:3", "rigid", ""});
  add_circle(model_.drawing, {0, 3}, 3, "roller", 40, 3);
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
  load("roller", "uy", -uniform(1e-3, 5e-3), "press");
  load("roller", "ux", uniform(0, 2e-3), "sway");
  add_bond("foot2", "top1", false);
  add_pair("roller", "top2", friction() / 2);
}

/// Two blocks side by side under a third, all bonded to each other.
void Generator::junction() {
  const double middle = uniform(-0.4, 0.4);
  add_rectangle(model_.drawing, {-1, -1}, {middle, 0}, {"ground", "wall1", "top1", "side"}, uniform(0.07, 0.25), 1);
  add_rectangle(model_.drawing, {middle, -1}, {1, 0}, {"ground", "side", "top2", "wall2"}, uniform(0.07, 0.25), 2);
  add_rectangle(model_.drawing, {-1, 0}, {1, 0.6}, {"foot", "side", "top", "side"}, uniform(0.07, 0.25), 3);
  for (const int body : {1, 2}) add_material(body, false);
  add(model_.setup.boundary_conditions, {"ground", "fixed", ""});
  prescribe_motion("top", add_material(3, true));
  for (const auto& [first, second] : {std::pair{"wall1", "wall2"}, {"top1", "foot"}, {"top2", "foot"}})
    add_bond(first, second, true);
}

Case random_bonds(unsigned seed) { return Generator(seed).make_bonds(); }

}  // namespace sgbem::test
