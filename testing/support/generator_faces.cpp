// Random models in which faces meet faces.
#include "solver/base/text.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {

/// The sizes at the ends of a contact edge's half.
std::pair<double, double> Generator::grading(double width) {
  const double coarse = width / uniform(3, 9);
  const double fine = coarse / (chance(0.4) ? 1 : log_uniform(1, 1e3));
  return chance(0.5) ? std::pair(fine, coarse) : std::pair(coarse, fine);
}

/// A block with its lowest point at `foot`, flat or curved below.
void Generator::add_block(int body, Vec2 foot, double width, double height, bool curved) {
  const auto [middle, end] = grading(width);
  const double side = std::min(width, height) / uniform(2, 5);
  const double radius = width * log_uniform(2, 100);
  const double angle = std::asin(width / 2 / radius);
  const Vec2 centre = foot + Vec2{0, radius};
  Pen pen(model_.drawing, curved ? centre + turned({0, -radius}, -angle) : foot - Vec2{width / 2, 0}, body);
  if (curved) {
    pen.arc(centre, angle, name("foot", body), end, middle).arc(centre, angle, name("foot", body), middle, end);
  } else {
    pen.line(foot, name("foot", body), end, middle).line(foot + Vec2{width / 2, 0}, name("foot", body), middle, end);
  }
  const auto [top_middle, top_end] = grading(width);
  pen.line(foot + Vec2{width / 2, height}, name("right", body), side)
      .line(foot + Vec2{0, height}, name("top", body), top_end, top_middle)
      .line(foot + Vec2{-width / 2, height}, name("top", body), top_middle, top_end)
      .close(name("left", body), side);
}

void Generator::add_base(double width) {
  add_block(1, {0, -width / 2}, width, width / 2, false);
  add_material(1, true);
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
}

/// Presses a block and sways it. A force sways it only as far as friction and its width can bear.
void Generator::drive(int body, double width, double height, double gap, double least_friction, bool steady) {
  const std::string top = name("top", body);
  const double strain = log_uniform(1e-5, 3e-3);
  const double way = uniform(0, 1);
  if (way < 0.4) {
    add(model_.setup.boundary_conditions,
        {top, "uy", exact_text(-gap - strain * width) + "*press*1.5 + " + exact_text(strain * width / 5) + "*t"});
    load(top, "ux", strain * width * log_uniform(0.1, 10), "sway");
    return;
  }
  load(top, "fy", -strain * width, "press");
  if (way < 0.7 || !steady) {
    load(name("left", body), "ux", strain * width * log_uniform(0.1, 10), "sway");
  } else {
    load(top, "fx", strain * width * uniform(0, 0.9) * std::min(least_friction, 0.3 * width / height), "press*sway");
  }
}

/// Each block is narrower than the one below, so it can always carry the load down.
void Generator::stack(int bodies) {
  double width = 10;
  double level = 0;
  double gaps = 0;
  double least_friction = infinity;
  bool flat = true;
  add_base(width);
  for (int body = 2; body <= bodies; ++body) {
    const double narrower = chance(0.25) ? width : width * uniform(0.6, 0.95);
    const double gap = chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
    const double height = narrower * uniform(0.15, 0.6);
    const bool curved = chance(0.4);
    add_block(body, {uniform(-0.2, 0.2) * (width - narrower) / bodies, level + gap}, narrower, height, curved);
    add_material(body, false);
    const double mu = friction();
    add_pair(name("foot", body), name("top", body - 1), mu);
    // Blocks in between are sometimes guided, and sometimes held by contact alone.
    if (body < bodies && chance(0.3)) load(name("right", body), "ux", log_uniform(1e-5, 1e-2), "sway");
    least_friction = std::min(least_friction, mu);
    flat = flat && !curved;
    width = narrower;
    level += gap + height;
    gaps += gap;
  }
  drive(bodies, width, level, gaps, least_friction, flat);
}

void Generator::pads(int bodies) {
  const double pitch = 10.0 / (bodies - 1);
  add_base(10);
  for (int body = 2; body <= bodies; ++body) {
    const double width = pitch * uniform(0.4, 0.9);
    const double height = width * uniform(0.3, 1);
    const double gap = chance(0.6) ? 0 : log_uniform(1e-5, 1e-2);
    const bool curved = chance(0.5);
    const double mu = friction();
    add_block(body, {-5 + pitch * (body - 1.5), gap}, width, height, curved);
    add_material(body, false);
    add_pair(name("foot", body), "top1", mu);
    drive(body, width, height, gap, mu, !curved);
  }
}

/// A fixed outer ring, and inside it rings with clearance or interference. A force in any direction drives the last.
void Generator::rings(int bodies) {
  double radius = 10;
  for (int body = 1; body <= bodies; ++body) {
    const double fit = body == 1 || chance(0.2) ? 0 : (chance(0.6) ? -1 : 1) * radius * log_uniform(1e-5, 2e-3);
    add_circle(model_.drawing, {}, radius + fit, name("rim", body), whole(24, 48), body);
    radius *= uniform(0.6, 0.85);
    const double coarse = radius * uniform(0.15, 0.3);
    const double fine = coarse / (chance(0.4) ? 1 : log_uniform(1, 1e3));
    Pen(model_.drawing, turned({radius, 0}, uniform(0, 2 * pi)), body)
        .arc({}, 0.5, name("bore", body), fine, coarse)
        .arc({}, 2 * pi - 1, name("bore", body), coarse)
        .arc({}, 0.5, name("bore", body), coarse, fine);
    add_material(body, body == 1);
    if (body > 1) add_pair(name("rim", body), name("bore", body - 1), friction());
  }
  add(model_.setup.boundary_conditions, {"rim1", "fixed", ""});
  const double force = radius * log_uniform(1e-5, 3e-3);
  load(name("bore", bodies), "fx", force * uniform(-1, 1), "sway");
  load(name("bore", bodies), "fy", force * uniform(-1, 1), "press");
}

}  // namespace sgbem::test
