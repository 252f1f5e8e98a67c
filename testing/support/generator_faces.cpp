// Random models with conforming or smoothly curved contact surfaces.
#include "solver/base/text.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {

/// Returns the element sizes at the two ends of a graded edge.
std::pair<double, double> Generator::graded_sizes(double width) {
  const double coarse = width / uniform(3, 9);
  const double fine = coarse / (chance(0.4) ? 1 : log_uniform(1, 1e3));
  return chance(0.5) ? std::pair(fine, coarse) : std::pair(coarse, fine);
}

/// Adds a block with a flat or curved lower edge, whose lowest point is `foot`.
void Generator::add_block(int body, Vec2 foot, double width, double height, bool curved) {
  const auto [middle, end] = graded_sizes(width);
  const double side = std::min(width, height) / uniform(2, 5);
  const double radius = width * log_uniform(2, 100);
  const double angle = std::asin(width / 2 / radius);
  const Vec2 centre = foot + Vec2{0, radius};
  Pen pen(model_.drawing, curved ? centre + rotated({0, -radius}, -angle) : foot - Vec2{width / 2, 0}, body);
  if (curved) {
    pen.arc(centre, angle, numbered("foot", body), end, middle).arc(centre, angle, numbered("foot", body), middle, end);
  } else {
    pen.line(foot, numbered("foot", body), end, middle)
        .line(foot + Vec2{width / 2, 0}, numbered("foot", body), middle, end);
  }
  const auto [top_middle, top_end] = graded_sizes(width);
  pen.line(foot + Vec2{width / 2, height}, numbered("right", body), side)
      .line(foot + Vec2{0, height}, numbered("top", body), top_end, top_middle)
      .line(foot + Vec2{-width / 2, height}, numbered("top", body), top_middle, top_end)
      .close(numbered("left", body), side);
}

void Generator::add_base(double width) {
  add_block(1, {0, -width / 2}, width, width / 2, false);
  add_material(1, true);
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
}

/// Loads a block vertically and horizontally. A horizontal force stays below the limits for sliding and toppling.
void Generator::load_block(int body, double width, double height, double gap, double min_friction, bool is_stable) {
  const std::string top = numbered("top", body);
  const double strain = log_uniform(1e-5, 3e-3);
  const double load_choice = uniform(0, 1);
  if (load_choice < 0.4) {
    add(model_.setup.boundary_conditions,
        {top, "uy", exact_text(-gap - strain * width) + "*press*1.5 + " + exact_text(strain * width / 5) + "*t"});
    load(top, "ux", strain * width * log_uniform(0.1, 10), "sway");
    return;
  }
  load(top, "fy", -strain * width, "press");
  if (load_choice < 0.7 || !is_stable) {
    load(numbered("left", body), "ux", strain * width * log_uniform(0.1, 10), "sway");
  } else {
    load(top, "fx", strain * width * uniform(0, 0.9) * std::min(min_friction, 0.3 * width / height), "press*sway");
  }
}

/// A stack of blocks. None is wider than the one below it, so that the stack is stable.
void Generator::stack(int bodies) {
  double width = 10;
  double elevation = 0;
  double gaps = 0;
  double min_friction = infinity;
  bool flat = true;
  add_base(width);
  for (int body = 2; body <= bodies; ++body) {
    const double narrower = chance(0.25) ? width : width * uniform(0.6, 0.95);
    const double gap = chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
    const double height = narrower * uniform(0.15, 0.6);
    const bool curved = chance(0.4);
    add_block(body, {uniform(-0.2, 0.2) * (width - narrower) / bodies, elevation + gap}, narrower, height, curved);
    add_material(body, false);
    const double mu = friction();
    add_pair(numbered("foot", body), numbered("top", body - 1), mu);
    // Intermediate blocks either have a prescribed horizontal displacement, or are restrained by contact alone.
    if (body < bodies && chance(0.3)) load(numbered("right", body), "ux", log_uniform(1e-5, 1e-2), "sway");
    min_friction = std::min(min_friction, mu);
    flat = flat && !curved;
    width = narrower;
    elevation += gap + height;
    gaps += gap;
  }
  load_block(bodies, width, elevation, gaps, min_friction, flat);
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
    add_pair(numbered("foot", body), "top1", mu);
    load_block(body, width, height, gap, mu, !curved);
  }
}

/// Nested rings with clearance or interference. The outermost is fixed, and a force acts on the innermost.
void Generator::rings(int bodies) {
  double radius = 10;
  for (int body = 1; body <= bodies; ++body) {
    const double radial_offset =
        body == 1 || chance(0.2) ? 0 : (chance(0.6) ? -1 : 1) * radius * log_uniform(1e-5, 2e-3);
    add_circle(model_.drawing, {}, radius + radial_offset, numbered("rim", body), integer(24, 48), body);
    radius *= uniform(0.6, 0.85);
    const double coarse = radius * uniform(0.15, 0.3);
    const double fine = coarse / (chance(0.4) ? 1 : log_uniform(1, 1e3));
    Pen(model_.drawing, rotated({radius, 0}, uniform(0, 2 * pi)), body)
        .arc({}, 0.5, numbered("bore", body), fine, coarse)
        .arc({}, 2 * pi - 1, numbered("bore", body), coarse)
        .arc({}, 0.5, numbered("bore", body), coarse, fine);
    add_material(body, body == 1);
    if (body > 1) add_pair(numbered("rim", body), numbered("bore", body - 1), friction());
  }
  add(model_.setup.boundary_conditions, {"rim1", "fixed", ""});
  const double force = radius * log_uniform(1e-5, 3e-3);
  load(numbered("bore", bodies), "fx", force * uniform(-1, 1), "sway");
  load(numbered("bore", bodies), "fy", force * uniform(-1, 1), "press");
}

}  // namespace sgbem::test
