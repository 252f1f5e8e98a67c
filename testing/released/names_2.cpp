// Uses the names that version 1.1 added to those of names.cpp. It must keep compiling and passing as it is.
#include <iostream>

#include "solver/solve.h"

namespace {

using namespace sgbem;

int failures = 0;

void check(bool holds, int line) {
  if (holds) return;
  std::cerr << "The check in line " << line << " failed.\n";
  ++failures;
}

#define CHECK(...) check(__VA_ARGS__, __LINE__)

bool near(double a, double b) { return std::abs(a - b) < 1e-5 * (1 + std::abs(b)); }
bool near(Vec2 a, Vec2 b) { return near(a.x, b.x) && near(a.y, b.y); }

void values() {
  const Placement placement({1, 0}, {0, 2}, pi / 2);
  CHECK(placement.pivot().x == 1 && placement.shift().y == 2 && placement.angle() == pi / 2);
  CHECK(near(placement.turn({1, 0}), {0, 1}) && near(placement.turn_back({0, 1}), {1, 0}));
  CHECK(near(placement({2, 0}), {1, 3}) && near(placement.source_of({1, 3}), {2, 0}));
  CHECK(Placement().displacement({1, 1}) == Vec2{});
  CHECK(BodyLoad{.force = {}, .spin = 0, .expansion = 0} == BodyLoad());
  Box box;
  box.add({});
  CHECK(box.distance({3, 4}) == 5 && contains(std::vector{1, 2}, 2) && Status::bonded == 4);
  const Error& stopped = Stopped("stop");
  CHECK(stopped.what() == std::string("stop"));

  const Material material = Material::from_young(5, 0.25, PlaneModel::axisymmetric);
  CHECK(near(material.young(), 5) && near(material.lame(), 2) && near(material.surface_stress(1, 0, -0.25), 5));
  const LoadCurves curves = read_load_curves({"ramp", "0", "0", "ramp", "1", "1"});
  CHECK(Formula("ramp", curves).curves()[0] == curves.at("ramp").get());
  int number = 13;
  using Kind = Condition::Kind;
  for (const Kind kind : {Kind::grip, Kind::bx, Kind::by, Kind::spin, Kind::expansion}) {
    CHECK(static_cast<int>(kind) == number++);
  }
}

/// A unit square on another, which stands on a rigid line. All three start at x = 0.
Drawing drawing() {
  Drawing result;
  result.add_line({{0, 2}, {0, 1}, {1, 1}, {1, 2}}, "upper", 1);
  result.add_line({{1, 2}, {0, 2}}, "top", 1);
  result.add_line({{0, 1}, {0, 0}, {1, 0}, {1, 1}}, "lower", 2);
  result.add_line({{1, 1}, {0, 1}}, "seat", 2);
  result.add_line({{0, 0}, {2, 0}}, "floor", 3);
  result.lines[1].other_tags = {"lid"};
  result.corners = {1};
  CHECK(result.corner_mark(0) == 1 && result.corner_mark(1) == 0 && !result.signed_tags);
  return result;
}

Setup setup() {
  CHECK(Setup().sliding == Sliding::automatic && Setup().error_tolerance == 0 && !Setup().is_revolved());
  return {.youngs_modulus = 1000,
          .poissons_ratio = 0,
          .materials = {"floor", "rigid", ""},
          .boundary_conditions = {"top", "grip", "", "top", "ux", "0", "top", "fy", "-t", "top", "rotation", "0"},
          .contacts = {"lower", "floor", "0.5", "1e6"},
          .number_of_steps = 2,
          .list_all_steps = false,
          .error_tolerance = 0,
          .edge_names = {"foot", "0.5", "1.01"},
          .find_contacts = false,
          .pivots = {"top", "0.5", "2"},
          .sliding = Sliding::small,
          .bonds = {"foot", "seat", "1e5", ""},
          .bond_strengths = {"foot", "seat", "10", "5", "", ""},
          .compliance_exponents = {"lower", "floor", "2"},
          .body_loads = {"body:2", "by", "-3 * t"}};
}

void outlines_and_meshes() {
  Outline outline = read_shapes(drawing(), 100, true);
  outline.revolved = true;
  CHECK(outline.bodies[0].names.empty());
  CHECK(named_bodies(outline, outline.tags(), "seat") == std::vector{1});
  Loop::Edge edge{.tag = "a", .shared = false, .marks = {1, -1}, .other_tags = {}};
  edge.add_tag("b");
  edge.add_tag("c", true);
  CHECK(edge.has_tag("a") && edge.has_tag("b") && edge.tag == "c");

  const Mesh mesh = make_mesh(outline, 25);
  const int lid = static_cast<int>(std::find(mesh.tags.begin(), mesh.tags.end(), "lid") - mesh.tags.begin());
  const int top = mesh.tagged(lid).at(0);
  const Mesh::Element& element = mesh.elements[top];
  CHECK(mesh.has_tag(top, lid) && count(mesh.tags_of(top)) == 2 && count(mesh.other_tags[element.others]) == 1);
  CHECK(mesh.body_with(lid) == 0 && element.has_tags_of(element) && element.tilts[0] == 0);
  CHECK(mesh.revolved && near(mesh.area(top), pi) && near(mesh.tributary_area(top, 1), pi / 3));
  CHECK(near(mesh.girth(element.nodes[0]), 2 * pi) && near(mesh.girth(top, 0.5), pi));
  CHECK(near(mesh.girth_at(mesh.end(top, 1)), 0) && mesh.is_on_axis(mesh.neighbour(top, 1)));
}

void inspect(const Model& model) {
  CHECK(model.setup.*setup_tables.at("Pivots") == setup().pivots && model.setup.output_time(1) == 0.5);
  CHECK(model.has_body_loads() && model.has_bonds() && model.has_breaking_bonds() && !model.has_sliding_bond(1));
  CHECK(!model.slides_far() && !model.has_plain_contacts() && model.wear_of(0) == 0 && model.needs_nodes(0));
  const int top = model.conditions[0].tag;
  CHECK(model.is_grip(top) && model.pivots.at(top).y == 2);
  const Condition& weight = model.conditions.back();
  CHECK(weight.is_body_load() && weight.bodies == std::vector{1});

  const Pair& contact = model.pairs[0];
  const Pair::Sides& sides = contact.sides;
  CHECK(contact.names[1] == "floor" && !contact.found && contact.has(1, sides[1][0]) && count(contact.pieces) == 1);
  CHECK(contact.exponent == 2 && near(contact.penetration(4), 0.002) && near(contact.stiffness_at(4), 2000));
  const Bond bond = model.pairs[1].bond.value();
  CHECK(bond.stiffness[0] == 1e5 && bond.strength[1] == 10 && bond.toughness[0] == 5);
  CHECK(bond.can_break() && !bond.slides() && bond.reach(0) == 1);
}

void solutions() {
  Solver solver;
  const Solution solution = solver.solve(drawing(), setup());
  inspect(solution.model());
  CHECK(near(solution.history()["NormalForce_lower_floor"].back(), 4));
  CHECK(solution.estimated_error() <= 1 && !solution.summary().empty());
  const Frame frame = solution.frame(1).value();
  CHECK(frame.nodal_forces.size() == frame.boundary.size() && frame.placements.empty());
  CHECK(frame.body_loads[1].force.y == -3 && frame.fictitious_body_loads[1] == frame.body_loads[1]);
  CHECK(frame.contact[0].damage == 0 && frame.contact[0].hoop_stress == 0);
  CHECK(point_scalars[10].value == &PointResult::damage && point_scalars[11].value == &PointResult::hoop_stress);

  Setup adaptive = setup();
  adaptive.error_tolerance = 0.05;
  adaptive.sliding = Sliding::large;
  int rounds = 0;
  solver.on_round = [&](int round, int elements) { CHECK(round == ++rounds && elements > 0); };
  CHECK(count(solver.solve(drawing(), adaptive).frame(1).value().placements) == 3 && rounds > 0);
}

}  // namespace

int main() {
  try {
    values();
    outlines_and_meshes();
    solutions();
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 1;
  }
  return failures == 0 ? 0 : 1;
}
