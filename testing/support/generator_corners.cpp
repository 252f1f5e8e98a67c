// Random models with corners, cracks, and curves that are given as points.
#include "solver/base/text.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {
namespace {

/// The direction at an angle above the level, to the right or to the left.
Vec2 rightward(double angle) { return turned({1, 0}, angle); }
Vec2 leftward(double angle) { return turned({-1, 0}, -angle); }

}  // namespace

/// Each side chooses its own, so that they can differ a thousandfold.
double Generator::tip_size() { return log_uniform(3e-4, 0.3); }

/// Body 1, whose "top1" leaves the origin in two directions.
void Generator::add_seat(Vec2 left_flank, Vec2 right_flank) {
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

/// Body 2, whose corner is `gap` above the origin.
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

/// Presses by a displacement or by a force, and sways.
void Generator::push(const std::string& tag, double gap) {
  const double depth = log_uniform(1e-4, 1e-2);
  if (chance(0.6)) {
    load(tag, "uy", -gap - depth, "press*1.5");
  } else {
    load(tag, "fy", -depth / 5, "press");
  }
  const double sway = depth * log_uniform(0.03, 3);
  load(tag, "ux", sway, "sway");
  if (tag == "top2") load("left2", "ux", sway, "sway");  // or else it would topple
}

void Generator::wedge() {
  const double gap = chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
  const double angle = radians(uniform(2, 80));
  add_seat({-1, 0}, {1, 0});
  add_indenter(leftward(angle), rightward(chance(0.4) ? angle : radians(uniform(2, 80))), gap);
  push("top2", gap);
}

/// On a flat, or with its face on the ridge of a roof.
void Generator::tilted_block() {
  const double gap = chance(0.7) ? 0 : log_uniform(1e-5, 1e-2);
  const double tilt = log_uniform(3e-3, pi / 4);
  if (chance(0.6)) {
    add_seat({-1, 0}, {1, 0});
    add_indenter(leftward(pi / 2 - tilt), rightward(tilt), gap);
  } else {
    const double slope = radians(uniform(3, 45));
    const double lean = slope * uniform(-0.8, 0.8);
    add_seat(leftward(-slope), rightward(-slope));
    add_indenter(leftward(-lean), rightward(lean), gap);
  }
  push("top2", gap);
}

/// A corner that is sharper than its notch, or that fits it.
void Generator::notch() {
  const double left = radians(uniform(10, 55));
  const double right = radians(uniform(10, 55));
  const double sharper = chance(0.3) ? 0 : radians(uniform(1, 25));
  add_seat(leftward(left), rightward(right));
  add_indenter(leftward(left + sharper), rightward(right + (chance(0.2) ? 0 : sharper)), 0);
  push("top2", 0);
}

/// A slanted edge crack in a block that is squeezed, pulled and sheared.
void Generator::crack() {
  const Vec2 tip = uniform(2, 5) * rightward(uniform(-0.7, 0.7));
  const double coarse = uniform(0.3, 0.6);
  const double fine = coarse / log_uniform(1, 300);
  const double unlike = chance(0.5) ? 1 : log_uniform(0.3, 3);
  Pen(model_.drawing, {0, -5}, 1)
      .line({10, -5}, "foot1", 1)
      .line({10, 5}, "right1", 1)
      .line({0, 5}, "top1", 1)
      .line({0, 0}, "left1", 1, coarse)
      .line(tip, "upper", coarse, fine)
      .line({0, 0}, "lower", unlike * fine, unlike * coarse)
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

/// A turned ellipse, given as points that crowd toward its lowest one. Its bore drives it.
void Generator::cam() {
  const double a = uniform(2.5, 4);
  const double b = a * uniform(0.5, 1);
  const double turn = uniform(0, pi);
  const double lowest = std::atan2(-b * std::cos(turn), -a * std::sin(turn));
  const auto place = [&](double angle) { return turned({a * std::cos(angle), b * std::sin(angle)}, turn); };
  const int number = whole(60, 90);
  const double crowding = 1 - log_uniform(0.01, 0.5);
  const double shift = uniform(0, 1);
  std::vector<Vec2> points;
  for (int i = 0; i <= number; ++i) {
    const double even = 2 * pi * (i % number + shift) / number;
    points.push_back(place(lowest + even - crowding * std::sin(even)) - place(lowest));
  }
  add_seat({-1, 0}, {1, 0});
  model_.drawing.add_line(points, "foot2", 2);
  add_circle(model_.drawing, -place(lowest), b / 2, "bore2", 24, 2);
  add_material(2, model_.setup.materials[1] != "rigid");
  add_pair("foot2", "top1", friction());
  push("bore2", 0);
}

}  // namespace sgbem::test
