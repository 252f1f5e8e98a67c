// Random models with corners, cracks, and curves that are given as points.
#include "solver/base/text.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {
namespace {

/// These return the unit vector that points to the right or to the left, at an angle above the horizontal.
Vec2 rightward(double angle) { return rotated({1, 0}, angle); }
Vec2 leftward(double angle) { return rotated({-1, 0}, -angle); }

}  // namespace

/// Returns an element size at a corner. The two bodies choose independently, so their sizes can differ a thousandfold.
double Generator::tip_size() { return log_uniform(3e-4, 0.3); }

/// Adds the fixed body 1, whose contact edge "top1" runs from the origin along two unit vectors.
void Generator::add_lower_body(Vec2 left_flank, Vec2 right_flank) {
  const double fine = tip_size();
  const bool flat = left_flank.y == 0 && right_flank.y == 0;
  const Vec2 middle{flat && chance(0.5) ? uniform(-1, 1) * fine : 0, 0};
  Pen(model_.drawing, {-6, -5}, 1)
      .line({6, -5}, "foot1", 1.5)
      .line(5 * right_flank, "right1", 1.5)
      .line(middle, "top1", 1, fine)
      .line(5 * left_flank, "top1", fine, 1)
      .close("left1", 1.5);
  add_material(1, true);
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
}

/// Adds body 2, whose corner is `gap` above the origin, and pairs it with body 1.
void Generator::add_indenter(Vec2 left_flank, Vec2 right_flank, double gap) {
  const double fine = tip_size();
  const Vec2 tip{0, gap};
  const double height = 1 + 3 * std::max(left_flank.y, right_flank.y);
  Pen(model_.drawing, tip, 2)
      .line(tip + 3 * right_flank, "foot2", fine, 0.5)
      .line({3 * right_flank.x, height}, "right2", 0.5)
      .line({3 * left_flank.x, height}, "top2", 0.5)
      .line(tip + 3 * left_flank, "left2", 0.5)
      .close("foot2", 0.5, fine);
  add_material(2, model_.setup.materials[1] != "rigid");
  add_pair("foot2", "top1", friction());
}

/// Presses a tag down by a displacement or a force, and prescribes an alternating horizontal displacement.
void Generator::press_and_sway(const std::string& tag, double gap) {
  const double depth = log_uniform(1e-4, 1e-2);
  if (chance(0.6)) {
    load(tag, "uy", -gap - depth, "press*1.5");
  } else {
    load(tag, "fy", -depth / 5, "press");
  }
  const double sway = depth * log_uniform(0.03, 3);
  load(tag, "ux", sway, "sway");
  if (tag == "top2") load("left2", "ux", sway, "sway");  // prevents toppling
}

void Generator::wedge() {
  const double gap = chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
  const double angle = radians(uniform(2, 80));
  add_lower_body({-1, 0}, {1, 0});
  add_indenter(leftward(angle), rightward(chance(0.4) ? angle : radians(uniform(2, 80))), gap);
  press_and_sway("top2", gap);
}

/// A tilted block with its corner on a flat, or with its face on a ridge.
void Generator::tilted_block() {
  const double gap = chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
  const double tilt = log_uniform(3e-3, pi / 4);
  if (chance(0.6)) {
    add_lower_body({-1, 0}, {1, 0});
    add_indenter(leftward(pi / 2 - tilt), rightward(tilt), gap);
  } else {
    const double slope = radians(uniform(3, 45));
    const double face_angle = slope * uniform(-0.8, 0.8);
    add_lower_body(leftward(-slope), rightward(-slope));
    add_indenter(leftward(-face_angle), rightward(face_angle), gap);
  }
  press_and_sway("top2", gap);
}

/// A corner that is sharper than its notch, or that fits it.
void Generator::notch() {
  const double left = radians(uniform(10, 55));
  const double right = radians(uniform(10, 55));
  const double sharper = chance(0.3) ? 0 : radians(uniform(1, 25));
  add_lower_body(leftward(left), rightward(right));
  add_indenter(leftward(left + sharper), rightward(right + (chance(0.2) ? 0 : sharper)), 0);
  press_and_sway("top2", 0);
}

/// An inclined edge crack in a block under compression, tension and shear.
void Generator::crack() {
  const Vec2 tip = uniform(2, 5) * rightward(uniform(-0.7, 0.7));
  const double coarse = uniform(0.3, 0.6);
  const double fine = coarse / log_uniform(1, 300);
  const double size_ratio = chance(0.5) ? 1 : log_uniform(0.3, 3);
  Pen(model_.drawing, {0, -5}, 1)
      .line({10, -5}, "foot1", 1)
      .line({10, 5}, "right1", 1)
      .line({0, 5}, "top1", 1)
      .line({0, 0}, "left1", 1, coarse)
      .line(tip, "upper", coarse, fine)
      .line({0, 0}, "lower", size_ratio * fine, size_ratio * coarse)
      .close("left1", coarse, 1);
  std::vector<Drawing::Cell>& lines = model_.drawing.lines;  // one chain, so that the faces keep their own points
  for (int i = 0; i < count(lines); ++i) lines[i].points.back() = lines[(i + 1) % count(lines)].points.front();
  add_material(1, false);
  add_pair("upper", "lower", friction());
  add(model_.setup.boundary_conditions, {"foot1", "fixed", ""});
  const double stress = log_uniform(1e-5, 1e-3);
  load("top1", "pressure", stress, chance(0.7) ? "press" : "sway");
  load("top1", "shear", stress * uniform(0, 0.5), "sway");
}

/// A rotated ellipse on a flat, given as points that cluster around its lowest point, and loaded through its bore.
void Generator::cam() {
  const double a = uniform(2.5, 4);
  const double b = a * uniform(0.5, 1);
  const double rotation = uniform(0, pi);
  const double lowest = std::atan2(-b * std::cos(rotation), -a * std::sin(rotation));
  const auto point_at = [&](double angle) { return rotated({a * std::cos(angle), b * std::sin(angle)}, rotation); };
  const int number = integer(60, 90);
  const double clustering = 1 - log_uniform(0.01, 0.5);
  const double shift = uniform(0, 1);
  std::vector<Vec2> points;
  for (int i = 0; i <= number; ++i) {
    const double parameter = 2 * pi * (i % number + shift) / number;
    points.push_back(point_at(lowest + parameter - clustering * std::sin(parameter)) - point_at(lowest));
  }
  add_lower_body({-1, 0}, {1, 0});
  model_.drawing.add_line(points, "foot2", 2);
  add_circle(model_.drawing, -point_at(lowest), b / 2, "bore2", 24, 2);
  add_material(2, model_.setup.materials[1] != "rigid");
  add_pair("foot2", "top1", friction());
  press_and_sway("bore2", 0);
}

}  // namespace sgbem::test
