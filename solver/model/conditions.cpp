#include "solver/model/conditions.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/model/pairs.h"

namespace sgbem {
namespace {

using Kind = Condition::Kind;
using Action = LoadKind::Action;

/// The maximum magnitude of a condition's value, in model units. Larger values would overflow in the energies.
constexpr double max_condition_value = 1e60;

Kind read_kind(const std::string& cell, bool is_body_table, Space space = Space::plane) {
  std::vector<std::string> names;
  for (const LoadKind& kind : load_kinds()) {
    const bool belongs = (kind.action == Action::body_load) == is_body_table;
    const bool exists = space == Space::solid ? kind.kind != Kind::shear : !kind.needs_solid;
    if (belongs && exists) names.emplace_back(kind.name);
    if (kind.name != lower(cell)) continue;
    if (!exists) {
      throw Error(in_quotes(cell) + (space == Space::solid ? " has no direction on a face. Use tx, ty and tz."
                                                           : " needs a solid model, but the input is plane. Use "
                                                             "the kinds in x and y, rotation or moment."));
    }
    if (belongs) return kind.kind;
    throw Error(in_quotes(cell) + (is_body_table ? " acts on an edge. Move the row to BoundaryConditions."
                                                 : " acts throughout a body. Move the row to BodyLoads."));
  }
  throw Error("the kind " + in_quotes(cell) + " is unknown. The kinds are " + join(names) + ".");
}

Formula read_value(const Row& row, Kind kind, const LoadCurves& curves, Space space) {
  const std::string& cell = row.cells[2];
  if (traits_of(kind).action == Action::constraint) {
    if (cell.empty() || cell_number(cell) == 0.0) return Formula();
    throw Error(in_quotes(name_of(kind)) + " takes no value, but has " + in_quotes(cell) +
                ". Leave it blank, or use ux and uy.");
  }
  if (cell.empty()) throw Error(in_quotes(row.cells[1]) + " has no value. Write a number, such as 0, or a formula.");
  return Formula(cell, curves, space == Space::solid);
}

bool reaches_axis(const Mesh& mesh, int body) {
  const Mesh::Body& range = mesh.bodies[body];
  for (int i = 0; i < range.nodes && mesh.revolved; ++i) {
    if (mesh.circumference(range.first_node + i) == 0) return true;
  }
  return false;
}

/// Throws if the kind or the value of a condition is not allowed on the bodies, or the grip, that carry its tag.
void check_applicable(const Model& model, const Condition& condition, bool gripped, const Row& row) {
  const Kind kind = condition.kind;
  if (kind == Kind::offset) return contact_tags(model).require_contact(condition.tag, "\"offset\"");
  const LoadKind& traits = traits_of(kind);
  const bool is_rigid_kind = traits.axis >= 0 || kind == Kind::fixed;
  const auto refuse = [&](const std::string& reason, const std::string& remedy) {
    throw Error(reason + ", so it cannot take " + in_quotes(row.cells[1]) + ". " + remedy);
  };
  if (traits.is_rotational() && model.mesh.revolved) {
    refuse("a body of revolution cannot turn in its section", "Remove the row, or choose another PlaneModel.");
  }
  const std::string use_rigid_kinds = "Use fixed, ux, uy, rotation, fx, fy or moment";
  for (const int e : model.mesh.tagged(condition.tag)) {
    const int body = model.mesh.elements[e].body;
    const bool rigid = model.rigid(body);
    if (model.mesh.revolved && (rigid || gripped) && kind == Kind::fx)
      refuse("a rigid body or a grip of revolution has no free radial motion", "Prescribe ux instead.");
    if (rigid && kind == Kind::ux && cell_number(row.cells[2]) != 0.0 && reaches_axis(model.mesh, body))
      refuse(model.body_name(body) + " is rigid and reaches the axis", "Only a ring can change its radius.");
    if (rigid && !is_rigid_kind) {
      refuse(model.body_name(body) + " is rigid",
             use_rigid_kinds + (kind == Kind::grip ? ", and Pivots for the point that it turns about." : "."));
    }
    if (gripped && !is_rigid_kind && kind != Kind::grip)
      refuse("the tag " + in_quotes(row.cells[0]) + " is a grip", use_rigid_kinds + ".");
    if (traits.is_rotational() && !rigid && !gripped) {
      refuse(model.body_name(body) + " is elastic",
             "Give the tag a row of the kind \"grip\", make the body rigid in Materials, or write the load as a "
             "formula in x and y.");
    }
    if ((rigid || gripped || traits.action == Action::resultant) && condition.value.varies_in_space()) {
      throw Error(in_quotes(row.cells[1]) + " is one value for the whole " +
                  (rigid ? "rigid body" : (gripped ? "grip" : "tag")) + ", but " + in_quotes(row.cells[2]) +
                  " uses x or y. Use only t" + (rigid || gripped ? "." : ", or give a traction."));
    }
  }
  if ((kind == Kind::moment || kind == Kind::grip) && model.mesh.body_with(condition.tag) < 0) {
    throw Error("the tag " + in_quotes(row.cells[0]) + " lies on several bodies. Give a " + name_of(kind) +
                " to a tag on one body.");
  }
}

/// Calls `read` for each row of BoundaryConditions, but skips rows that only prescribe ux = 0 or un = 0 on the axis.
void for_each_condition(const Model& model, const std::vector<std::string>& on_axis,
                        const std::function<void(const Row&, int tag, Kind)>& read) {
  for_each_row("BoundaryConditions", model.setup.boundary_conditions, [&](const Row& row) {
    if (match_tag(model.mesh.tags, row.cells[0]) >= 0 || match_tag(on_axis, row.cells[0]) < 0) {
      const int tag = find_tag(model.mesh.tags, row.cells[0]);
      return read(row, tag, read_kind(row.cells[1], false));
    }
    const Kind kind = read_kind(row.cells[1], false);
    if ((kind == Kind::ux || kind == Kind::un) && cell_number(row.cells[2]) == 0.0) return;
    throw Error("the tag " + in_quotes(row.cells[0]) +
                " lies on the axis, which is no boundary of a body of revolution. Remove the row, or give it to an "
                "edge off the axis.");
  });
}

void check_body_load(const Labels& labels, const std::vector<Material>& materials, const Condition& load, Space space) {
  if (load.value.varies_in_space()) {
    throw Error(in_quotes(name_of(load.kind)) + " is one value for the whole body, but " +
                in_quotes(load.value.text()) + " uses x or y. Use only t.");
  }
  if (load.kind == Kind::bx && space == Space::revolved)
    throw Error("a body of revolution takes no \"bx\", since it would not be the same all round. Use spin, or by.");
  for (const int body : load.bodies) {
    if (!materials[body].rigid()) continue;
    const std::string name = "body " + std::to_string(labels.bodies[body].number) + " is rigid";
    if (traits_of(load.kind).freedom < 0)
      throw Error(name + ", so it cannot take " + in_quotes(name_of(load.kind)) +
                  ". Make it elastic, or remove the row.");
    if (!labels.bodies[body].closed) throw Error(name + " and open, so it has no volume. Close it, or use fx or fy.");
  }
}

bool is_admissible(const Condition& condition, double value) {
  return std::abs(value) < max_condition_value && !(condition.kind == Kind::spin && value < 0);
}

[[noreturn]] double refuse_value(const Condition& condition, double value, double time, const std::string& position) {
  const Formula& formula = condition.value;
  if (condition.kind == Kind::spin && value < 0) {
    throw Error(condition.place + ": \"spin\" is the density times the square of the angular speed, but " +
                in_quotes(formula.text()) + " is negative at t = " + to_text(time) + ". Square the speed.");
  }
  throw Error(condition.place + ": the formula " + in_quotes(formula.text()) + " is not finite, or too large," +
              " at t = " + to_text(time) + (formula.varies_in_space() ? " and " + position : "") +
              ". Guard divisions, roots and logarithms with if, min or max.");
}

}  // namespace

LoadCurves read_load_curves(const Table& table) {
  LoadCurves curves;
  for_each_row("LoadCurves", table, [&](const Row& row) {
    const std::string name = lower(row.cells[0]);
    if (!Formula::is_free_name(name)) {
      throw Error(in_quotes(row.cells[0]) +
                  " cannot name a curve. Use letters, digits and underscores, start with a "
                  "letter, and avoid t, x, y, pi and the names of functions.");
    }
    std::shared_ptr<LoadCurve>& curve = curves[name];
    if (!curve) curve = std::make_shared<LoadCurve>();
    const double value = row.number(2, "the value");
    if (curve->points.try_emplace(row.number(1, "the time"), value).first->second != value) {
      throw Error("the curve " + in_quotes(row.cells[0]) + " already has another value at time " +
                  in_quotes(row.cells[1]) + ". For a jump, use two times that differ slightly.");
    }
  });
  return curves;
}

double checked_value(const Condition& condition, double time, Vec2 position) {
  const double value = condition.value(time, position);
  return is_admissible(condition, value) ? value
                                         : refuse_value(condition, value, time, "(x, y) = " + to_text(position));
}

double checked_solid_value(const Condition& condition, double time, Vec3 position) {
  const double value = condition.value.at(time, position);
  return is_admissible(condition, value) ? value : refuse_value(condition, value, time, point_text(position));
}

void ContactTags::require_contact(int tag, const std::string& what) const {
  if (may_touch(tag)) return;
  throw Error(what + " needs a contact edge, but the tag " + in_quotes(names[tag]) +
              " is in no row of Contacts. Pair it there, or remove this row.");
}

ContactTags contact_tags(const Model& model) {
  return {model.mesh.tags, [&](int tag) {
            const auto is_named = [&](int e) { return is_paired_by_tag(model.mesh, model.pairs, e); };
            return model.setup.find_contacts || std::ranges::any_of(model.mesh.tagged(tag), is_named);
          }};
}

std::vector<double> read_wear(const Setup& setup, const ContactTags& tags, std::vector<int>& worn_tags) {
  std::vector<double> wear(tags.names.size());
  for_each_row("Wear", setup.wear, [&](const Row& row) {
    const int tag = find_tag(tags.names, row.cells[0]);
    tags.require_contact(tag, "wear");
    if (contains(worn_tags, tag))
      throw Error("the tag " + in_quotes(row.cells[0]) + " already has a row. Remove one of the two.");
    worn_tags.push_back(tag);
    wear[tag] = setup.wear_scale * row.non_negative(1, "the Archard coefficient");
  });
  return wear;
}

Condition read_condition(const Row& row, int tag, const LoadCurves& curves, Space space) {
  const Kind kind = read_kind(row.cells[1], tag < 0, space);
  return {row.place, tag, kind, read_value(row, kind, curves, space)};
}

std::vector<Condition> read_body_loads(const Labels& labels, const std::vector<Material>& materials, const Setup& setup,
                                       Space space) {
  if (setup.body_loads.empty()) return {};
  const LoadCurves curves = read_load_curves(setup.load_curves);
  const std::vector<int> elastic = indices_where(materials, [](const Material& material) { return !material.rigid(); });
  std::vector<Condition> loads;
  for_each_row("BodyLoads", setup.body_loads, [&](const Row& row) {
    std::vector<int> bodies = row.cells[0] == "*" ? elastic : labels.named(row.cells[0]);
    loads.emplace_back(read_condition(row, -1, curves, space)).bodies = std::move(bodies);
    check_body_load(labels, materials, loads.back(), space);
  });
  return loads;
}

std::vector<Condition> read_conditions(const Model& model, const std::vector<std::string>& on_axis) {
  const LoadCurves curves = read_load_curves(model.setup.load_curves);
  std::vector<int> grips;
  for_each_condition(model, on_axis, [&](const Row& /*row*/, int tag, Kind kind) {
    if (kind == Kind::grip) grips.push_back(tag);
  });
  std::vector<Condition> conditions;
  for_each_condition(model, on_axis, [&](const Row& row, int tag, Kind /*kind*/) {
    conditions.push_back(read_condition(row, tag, curves, Space::plane));
    check_applicable(model, conditions.back(), contains(grips, tag), row);
  });
  if (model.mesh.revolved) conditions.push_back({"the axis", -1, Kind::ux, Formula()});
  return conditions;
}

}  // namespace sgbem
