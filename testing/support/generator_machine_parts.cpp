#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/generator_parts.h"

namespace sgbem::test {
namespace {

/// A vertex of a polygon, which a fillet may round off.
struct Vertex {
  Vec2 at;
  std::string tag = "free";  ///< of the straight edge that starts here
  double radius = 0;
  std::string fillet_tag = "free";
};

Vertex fillet(Vec2 at, double radius, const std::string& next_tag = "free", const std::string& fillet_tag = "free") {
  return {at, next_tag, radius, fillet_tag};
}

/// Returns a circle as a fully rounded square, clockwise for a hole.
std::vector<Vertex> circle(Vec2 centre, double radius, const std::string& tag, bool is_hole = false) {
  std::vector<Vertex> square;
  for (const Vec2 corner : {Vec2{1, 1}, Vec2{-1, 1}, Vec2{-1, -1}, Vec2{1, -1}})
    square.push_back(fillet(centre + radius * corner, radius, tag, tag));
  if (is_hole) std::ranges::reverse(square);
  return square;
}

/// Builds one machine part. Body 1 is the one that may be drawn apart.
class PartGenerator : RandomStream {
 public:
  PartGenerator(unsigned seed, const PartVariation& variation)
      : RandomStream(seed), seed_(seed), variation_(variation) {}

  MachinePart make() {
    const std::vector<std::pair<const char*, void (PartGenerator::*)()>> kinds{
        {"shoulder", &PartGenerator::shoulder}, {"bracket", &PartGenerator::bracket},
        {"rack", &PartGenerator::rack},         {"thread", &PartGenerator::thread},
        {"head", &PartGenerator::head},         {"lug", &PartGenerator::lug},
        {"dovetail", &PartGenerator::dovetail}, {"key", &PartGenerator::key},
        {"roller", &PartGenerator::roller},     {"shrink_fit", &PartGenerator::shrink_fit}};
    setup().error_tolerance = 0.01;
    setup().number_of_steps = integer(1, 4);
    setup().plane_model = chance(0.5) ? PlaneModel::strain : PlaneModel::stress;
    setup().friction_coefficient = chance(0.3) ? 0 : dimension(0.08, 0.4, 0.01);
    units_per_mm_ = std::array{1e4, 1e6, 1e13}[integer(0, 2)];
    stress_ = dimension(20, 80);
    ramp_ = chance(0.75) ? "t" : "min(2*t, 1.5 - t)";
    const auto& [name, build] = kinds[seed_ % kinds.size()];
    part_.kind = name;
    (this->*build)();
    return part_;
  }

 private:
  Setup& setup() { return part_.model.setup; }
  static void add(Table& table, std::initializer_list<std::string> row) { table.insert(table.end(), row); }

  /// Returns a random multiple of `step`, as a designer would choose it.
  double dimension(double low, double high, double step = 0.1) { return step * std::round(uniform(low, high) / step); }

  double shank(double width) {
    part_.has_shank = true;
    return variation_.shank_factor * std::ceil(width * log_uniform(3, 15));
  }

  void revolve(double fraction) {
    if (chance(fraction)) setup().plane_model = PlaneModel::axisymmetric;
  }

  /// Returns the area of the section from x = 0 to x = `width`.
  double section(double width) { return setup().is_revolved() ? pi * width * width : width; }

  /// In half of the models, moves body 1 by `gap`. Must be called before that body is drawn.
  void draw_apart(Vec2 gap) {
    if (chance(0.5) && !variation_.touching) part_.gap = gap;
  }

  void hold(const std::string& tag, const char* kind) { add(setup().boundary_conditions, {tag, kind, "0"}); }
  void fix(const std::string& tag, const char* kind = "fixed") { add(setup().boundary_conditions, {tag, kind, ""}); }
  void load(const std::string& tag, const char* kind, double size, const std::string& ramp = "") {
    add(setup().boundary_conditions, {tag, kind, to_text(size) + "*" + (ramp.empty() ? ramp_ : ramp)});
  }
  void pair(const std::string& first, const std::string& second) { add(setup().contacts, {first, second, "", ""}); }

  /// Returns the tag of a body's edges on x = 0, which is the axis or a symmetry plane.
  std::string centre_line(int body) {
    if (setup().is_revolved()) return "axis";
    std::string tag = "symmetry" + std::to_string(body);
    hold(tag, "ux");
    return tag;
  }

  /// Makes a body of aluminium or bronze in some models. The default is steel.
  void choose_material(int body) {
    if (chance(0.5)) return;
    const bool is_aluminium = chance(0.5);
    add(setup().materials,
        {"body:" + std::to_string(body), is_aluminium ? "70000" : "110000", is_aluminium ? "0.33" : "0.35"});
  }

  /// Draws an arc that turns by `angle`, or a straight edge if that is 0. As in a DXF polyline, only the ends are
  /// rounded, so an arc stays circular but is no longer exactly tangent to its neighbours.
  void draw_edge(int body, Vec2 from, Vec2 to, double angle, const std::string& tag) {
    const auto drawn = [&](Vec2 p) {
      return Vec2{std::round(p.x * units_per_mm_), std::round(p.y * units_per_mm_)} / units_per_mm_ +
             (body == 1 ? part_.gap : Vec2{});
    };
    std::vector<Vec2> points{drawn(from), drawn(to)};
    if (norm(to - from) < 1e-9) return;
    if (angle != 0) {
      const Vec2 centre = lerp(points[0], points[1], 0.5) + left(points[1] - points[0]) / (2 * std::tan(angle / 2));
      const int segments = 2 + static_cast<int>(std::abs(angle) / radians(7));
      for (int k = 1; k < segments; ++k)
        points.insert(points.end() - 1, centre + rotated(points[0] - centre, angle * k / segments));
    }
    Drawing& drawing = part_.model.drawing;
    drawing.add_line(points, tag, body);
    drawing.corners.push_back(0);
    drawing.corners.resize(drawing.points.size() - 1, -1);
    drawing.corners.push_back(0);
    if (body == 1 && !contains(part_.moved_tags, tag)) part_.moved_tags.push_back(tag);
  }

  /// Draws a closed loop, with the body to its left.
  void draw(int body, const std::vector<Vertex>& loop) {
    const int n = count(loop);
    std::vector<std::array<Vec2, 2>> ends;
    std::vector<double> angles;
    for (int i = 0; i < n; ++i) {
      const Vec2 in = unit(loop[i].at - loop[(i + n - 1) % n].at);
      const Vec2 out = unit(loop[(i + 1) % n].at - loop[i].at);
      angles.push_back(angle_between(in, out));
      const double setback = loop[i].radius * std::tan(std::abs(angles[i]) / 2);
      ends.push_back({loop[i].at - setback * in, loop[i].at + setback * out});
    }
    for (int i = 0; i < n; ++i) {
      // Fillets that use up the edge between them must share their end point exactly.
      if (norm(ends[(i + 1) % n][0] - ends[i][1]) < 1e-9) ends[(i + 1) % n][0] = ends[i][1];
      if (loop[i].radius == 0) ends[i][1] = ends[i][0];
    }
    for (int i = 0; i < n; ++i) {
      draw_edge(body, ends[i][0], ends[i][1], angles[i], loop[i].fillet_tag);
      draw_edge(body, ends[i][1], ends[(i + 1) % n][0], 0, loop[i].tag);
    }
  }

  /// A stepped bar or shaft in tension, with a shoulder fillet and perhaps a U-groove.
  void shoulder() {
    revolve(0.5);
    const double w = dimension(4, 15);
    const double wide = dimension(1.3 * w, 2 * w);
    const double end = 3 * w + shank(2 * w);
    std::vector<Vertex> bar{{{0, -2 * wide}, "base"}, {{wide, -2 * wide}}, {{wide, 0}}};
    bar.push_back(fillet({w, 0}, (wide - w) * uniform(0.1, 0.9)));
    if (chance(0.5)) {
      const double r = dimension(0.05 * w, 0.15 * w);
      const double floor = w - r * uniform(1.2, 2);
      bar.insert(bar.end(),
                 {{{w, 2 * w}}, fillet({floor, 2 * w}, r), fillet({floor, 2 * w + 2 * r}, r), {{w, 2 * w + 2 * r}}});
    }
    bar.insert(bar.end(), {{{w, end}, "pull"}, {{0, end}, centre_line(1)}});
    draw(1, bar);
    choose_material(1);
    hold("base", "uy");
    load("pull", "fy", stress_ * section(w));
  }

  /// An angle bracket in bending, with an inner fillet and a hole.
  void bracket() {
    const double t = dimension(5, 20);
    const double height = dimension(3 * t, 5 * t);
    const double reach = dimension(3 * t, 6 * t);
    draw(1, {{{0, 0}, "foot"},
             {{t, 0}},
             fillet({t, height - t}, dimension(0.1 * t, 0.8 * t)),
             {{reach, height - t}, "tip"},
             {{reach, height}},
             fillet({0, height}, chance(0.5) ? t : 0)});
    const Vec2 centre{dimension(2 * t, reach - 0.6 * t), height - t / 2};
    draw(1, circle(centre, dimension(0.1 * t, 0.3 * t), "hole", true));
    fix("foot");
    const double force = stress_ * t * t / (6 * reach);
    load("tip", "fy", -force);
    load("tip", "fx", force * uniform(-1, 1), "t*t");
  }

  /// A rack with a pressure angle of 20 degrees and an unloaded overhang. A pressure or a pin loads one flank.
  void rack() {
    const double m = dimension(2, 6, 0.5);  // the module
    const double slope = std::tan(radians(20));
    const double root_radius = m * uniform(0.2, 0.38);
    const double back = -dimension(3 * m, 5 * m);
    const double end = 3 * pi * m + shank(-back);
    std::vector<Vertex> rack{{{-2 * pi * m, back}, "back"}, {{3 * pi * m, back}}, {{end, back}}, {{end, -1.25 * m}}};
    for (const int tooth : {1, 0, -1}) {
      const auto flank = [&](int side, double y) { return Vec2{tooth * pi * m + side * (pi * m / 4 - slope * y), y}; };
      rack.insert(rack.end(), {fillet(flank(1, -1.25 * m), root_radius),
                               {flank(1, m)},
                               {flank(-1, m), tooth == 0 ? "flank" : "free"},
                               fillet(flank(-1, -1.25 * m), root_radius)});
    }
    rack.push_back({{-2 * pi * m, -1.25 * m}});
    draw(2, rack);
    fix("back");
    if (chance(0.3)) return load("flank", "pressure", stress_ / 2);
    const Vec2 centre = Vec2{-pi * m / 4, 0} + m / 2 * unit({-1, slope});
    draw_apart({-dimension(0.1 * m, 0.3 * m), 0});
    draw(1, circle(centre, m / 2, "pin"));
    draw(1, circle(centre, m / 5, "bore", true));
    choose_material(1);
    fix("bore", "grip");
    load("bore", "fx", stress_ * m / 8);
    pair("pin", "flank");
  }

  /// A bolt in tension and its nut, with two to four turns of a 60 degree thread as rings.
  void thread() {
    revolve(1);
    const double p = dimension(1, 3, 0.25);  // the pitch
    const double mean = dimension(3 * p, 5 * p);
    const int turns = integer(2, 4);
    // A point on the lower (-1) or upper (1) flank of a turn, at a height above the pitch line that is given in
    // pitches.
    const auto flank = [&](int turn, int side, double height) {
      return Vec2{mean + height * p, p * (turn + side * (0.25 - height * std::tan(pi / 6)))};
    };
    const double core = mean - 0.3 * p;
    const double end = -2 * p - shank(2 * core);
    const double root_radius = p * uniform(0.11, 0.144);
    draw_apart({0, 0.02 * p});
    std::vector<Vertex> bolt{{{0, end}, "pull"}, {{core, end}}};
    for (int turn = 0; turn < turns; ++turn) {
      const Vec2 root = flank(turn, -1, turn == 0 ? -0.3 : -std::sqrt(3) / 4);
      bolt.insert(bolt.end(), {fillet(root, root_radius, "bolt"), {flank(turn, -1, 0.3)}, {flank(turn, 1, 0.3)}});
    }
    const Vec2 top = flank(turns - 1, 1, -0.3);
    bolt.insert(bolt.end(), {{top}, {{0, top.y}, "axis"}});
    draw(1, bolt);
    const double outside = dimension(1.6 * mean, 2 * mean);
    const Vec2 backlash{0, 0.04 * p};
    std::vector<Vertex> nut{{{mean - 0.18 * p, -p}},
                            {{mean + 0.6 * p, -p}, "seat"},
                            {{outside, -p}},
                            {{outside, top.y}},
                            {{mean + 0.36 * p, top.y}}};
    for (int turn = turns - 1; turn >= 0; --turn) {
      nut.insert(nut.end(), {{flank(turn, -1, 0.36), "nut"}, {flank(turn, -1, -0.18)}});
      if (turn > 0)
        nut.insert(nut.end(), {{flank(turn - 1, 1, -0.18) + backlash}, {flank(turn - 1, 1, 0.36) + backlash}});
    }
    draw(2, nut);
    choose_material(2);
    hold("seat", "uy");
    load("pull", "fy", -stress_ * section(core));
    pair("bolt", "nut");
  }

  /// The head of a bolt, or a T-head, that is pulled against a plate. The bearing faces end in corners or in radii.
  void head() {
    revolve(0.6);
    const double w = dimension(3, 10);
    const double r = dimension(0.08 * w, 0.2 * w, 0.05);
    const double rim = dimension(1.8 * w, 2.2 * w);
    const double edge_radius = chance(0.6) ? dimension(0.1 * w, 0.2 * w) : 0;
    const double end = -shank(2 * w);
    const double height = dimension(w, 1.6 * w);
    draw_apart({0, dimension(0.1 * w, 2 * w)});
    draw(1, {{{0, end}, "pull"},
             {{w, end}},
             fillet({w, 0}, r, "head"),
             fillet({rim, 0}, edge_radius, "free", "head"),
             {{rim, height}},
             {{0, height}, centre_line(1)}});
    const double bore = 1.05 * w + r;
    const double thickness = dimension(w, 3 * w);
    draw(2, {{{bore, -thickness}, "base"},
             {{4 * w, -thickness}},
             {{4 * w, 0}, "plate"},
             fillet({bore, 0}, edge_radius, "free", "plate")});
    choose_material(2);
    fix("base");
    load("pull", "fy", -stress_ * section(w));
    pair("head", "plate");
  }

  /// Half of a lug on a hollow pin with a clearance. A pin that is drawn apart is concentric with the hole.
  void lug() {
    const double hole = dimension(5, 20, 0.5);
    const double clearance = dimension(0.001 * hole, 0.005 * hole, 0.001);
    const double outer = dimension(1.7 * hole, 2.5 * hole);
    const double end = -outer - shank(2 * outer);
    // The half of a ring about (0, y) that has x > 0, down its inner edge.
    const auto half_hole = [](double y, double r, const std::string& tag, const std::string& next_tag) {
      return std::vector<Vertex>{
          {{0, y + r}, tag}, fillet({r, y + r}, r, tag, tag), fillet({r, y - r}, r, tag, tag), {{0, y - r}, next_tag}};
    };
    const double r = hole - clearance;
    const std::array middle{centre_line(1), centre_line(2)};
    draw_apart({0, -clearance});
    std::vector<Vertex> pin = half_hole(clearance, 0.4 * hole, "bore", middle[0]);
    pin.insert(pin.end(), {{{0, clearance - r}},
                           fillet({r, clearance - r}, r, "pin", "pin"),
                           fillet({r, hole}, r, "pin", "pin"),
                           {{0, hole}, middle[0]}});
    draw(1, pin);
    std::vector<Vertex> lug = half_hole(0, hole, "hole", middle[1]);
    lug.insert(lug.end(), {{{0, end}, "root"}, {{outer, end}}, fillet({outer, outer}, outer), {{0, outer}, middle[1]}});
    draw(2, lug);
    choose_material(2);
    hold("root", "uy");
    load("bore", "fy", stress_ * hole);
    pair("pin", "hole");
  }

  /// Half of a blade's dovetail root in its slot. The flat flanks end in radii.
  void dovetail() {
    const double w = dimension(4, 10);
    const double wide = dimension(1.8 * w, 2.2 * w);
    const double slope = std::tan(radians(dimension(40, 55, 5)));
    const double r = dimension(0.2 * w, 0.33 * w);
    const double c = 0.15 * w;  // the clearance
    const auto flank = [&](double x) { return Vec2{x, (w - x) * slope}; };
    const double bottom = flank(wide).y - 0.8 * w;
    const double end = shank(2 * w);
    draw_apart({0, -dimension(0.2 * c, 0.6 * c, 0.05)});
    draw(1, {{{0, bottom}},
             fillet({wide, bottom}, r),
             fillet(flank(wide), r, "blade", "blade"),
             fillet(flank(w), r),
             {{w, end}, "pull"},
             {{0, end}, centre_line(1)}});
    const double cut = dimension(1.6 * wide, 2.2 * wide);
    draw(2, {{{0, bottom - 3 * w}, "base"},
             {{cut, bottom - 3 * w}, "cut"},
             {{cut, w}},
             {{w + c, w}},
             fillet(flank(w + c), r, "slot", "slot"),
             fillet(flank(wide + c), r),
             fillet({wide + c, bottom - c}, r),
             {{0, bottom - c}, centre_line(2)}});
    choose_material(1);
    hold("base", "uy");
    hold("cut", "ux");
    load("pull", "fy", stress_ * w);
    pair("blade", "slot");
  }

  /// A parallel key that only its two keyways hold, between a fixed shaft and a driven hub, both developed flat.
  void key() {
    const double b = dimension(3, 10, 0.5);  // half the width
    const double h = dimension(0.6 * b, b);  // half the height
    const double c = 0.05 * b;               // the clearance
    const double r = dimension(0.08 * b, 0.15 * b, 0.05);
    const double edge_radius = chance(0.5) ? r : 0;
    std::vector<Vertex> key;
    for (const Vec2 corner : {Vec2{b, h}, Vec2{-b, h}, Vec2{-b, -h}, Vec2{b, -h}})
      key.push_back(fillet(corner, 1.5 * r, "key", "key"));
    draw(1, key);
    for (const int side : {1, -1}) {
      const std::string way = side == 1 ? "shaft" : "hub";
      std::vector<Vertex> block{{{-4 * b, -3 * b}, way + "_back"},
                                {{4 * b, -3 * b}},
                                {{4 * b, -c}},
                                fillet({b, -c}, edge_radius, way, way),
                                fillet({b, -h}, r, way),
                                fillet({-b - c, -h}, r),
                                {{-b - c, -c}},
                                {{-4 * b, -c}}};
      for (Vertex& vertex : block) vertex.at = side * vertex.at;
      draw(side == 1 ? 2 : 3, block);
      pair(way, "key");
    }
    choose_material(3);
    fix("shaft_back");
    fix("hub_back", "grip");
    load("hub_back", "fx", stress_ * h / 2);
  }

  /// A ball or a roller on an elastic or rigid flat. A whole roller is pressed, and then sheared into partial slip.
  void roller() {
    revolve(0.4);
    const double r = dimension(4, 25, 0.5);
    const double friction = setup().friction_coefficient;
    const bool is_whole = chance(0.6) && !setup().is_revolved() && friction > 0;
    const bool is_rigid = chance(0.3);
    // Hertz's force for a peak pressure of 15 times the nominal stress, between steel bodies.
    const double strain = pi * 15 * stress_ / 115000;
    const double force = 15 * stress_ * strain * r * (setup().is_revolved() ? pi * strain * r / 6 : is_whole ? 1 : 0.5);
    draw_apart({0, dimension(0.05 * r, 2 * r)});
    std::vector<Vertex> roller{fillet({r, 0}, r, "roller", "roller"), {{r, r}, "top"}};
    if (is_whole) {
      roller.insert(roller.end(), {{{-r, r}}, fillet({-r, 0}, r, "roller", "roller")});
    } else {
      roller.insert(roller.end(), {{{0, r}, centre_line(1)}, {{0, 0}}});
    }
    draw(1, roller);
    const double from = is_whole ? -2 * r : 0;
    const double depth = dimension(0.5 * r, 2 * r);
    draw(2, {{{from, -depth}, "base"},
             {{2 * r, -depth}},
             {{2 * r, 0}, "flat"},
             {{from, 0}, is_whole || is_rigid ? "free" : centre_line(2)}});
    if (is_rigid) {
      add(setup().materials, {"body:2", "rigid", ""});
    } else {
      choose_material(2);
    }
    fix("base");
    fix("top", "grip");
    load("top", "fy", -force, is_whole ? "min(1, 2*t)" : ramp_);
    if (is_whole) load("top", "fx", uniform(0.3, 0.8) * friction * force, "max(0, 2*t - 1)");
    pair("roller", "flat");
  }

  /// Half of a hub that is shrunk onto a solid or hollow shaft, which runs on without a load.
  void shrink_fit() {
    revolve(1);
    const double r = dimension(8, 30, 0.5);
    const double bore = chance(0.5) ? dimension(0.3 * r, 0.6 * r) : 0;
    const double length = dimension(0.5 * r, 1.2 * r);
    const double outer = dimension(1.5 * r, 2.2 * r);
    const double end = length + shank(2 * r);
    draw(1, {{{bore, 0}, "symmetry1"}, {{r, 0}, "shaft"}, {{r, end}}, {{bore, end}, bore > 0 ? "free" : "axis"}});
    draw(2, {{{r, 0}, "symmetry2"},
             {{outer, 0}},
             {{outer, length}},
             fillet({r, length}, chance(0.6) ? dimension(0.1 * r, 0.3 * r) : 0, "hub", "hub")});
    choose_material(2);
    hold("symmetry1", "uy");
    hold("symmetry2", "uy");
    load("hub", "offset", -r * stress_ / 1e5);
    pair("hub", "shaft");
  }

  unsigned seed_;
  PartVariation variation_;
  MachinePart part_;
  double units_per_mm_ = 1;  ///< the reciprocal of the step to which coordinates are rounded
  double stress_ = 0;        ///< the nominal stress, which scales the loads
  std::string ramp_;         ///< the loads' formula in time
};

}  // namespace

MachinePart machine_part(unsigned seed, const PartVariation& variation) {
  return PartGenerator(seed, variation).make();
}

Case random_machine_part(unsigned seed) { return machine_part(seed).model; }

}  // namespace sgbem::test
