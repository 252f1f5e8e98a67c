#include "solver/model/model.h"

#include <set>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/axis.h"
#include "solver/geometry/outline/topology.h"
#include "solver/model/conditions.h"
#include "solver/model/edges.h"
#include "solver/model/pairs.h"
#include "solver/model/preloads.h"
#include "solver/model/table.h"
#include "solver/model/watches.h"

namespace sgbem {
namespace {

/// The curves shared by two bodies that differ in material or body load: maps a generated tag to the two body numbers.
using MaterialInterfaces = std::map<std::string, std::pair<int, int>>;

void read_thicknesses(Outline& outline, const Labels& labels, const Setup& setup) {
  const std::vector<double> values =
      read_body_numbers(labels, "Thicknesses", setup.thicknesses, setup.thickness,
                        [&](int, double value) { check_thickness(value, setup.plane_model, "the thickness"); });
  for (int b = 0; b < count(values); ++b) outline.bodies[b].thickness = values[b];
}

/// Merges adjacent surfaces that have the same material, thickness and body loads, unless a pair separates them. Stores
/// the materials and strengths of the merged bodies in `model`, and returns the body loads, renumbered for them.
std::vector<Condition> merge_surfaces(Outline& outline, Model& model, MaterialInterfaces& interfaces) {
  const Setup& setup = model.setup;
  const Labels labels(outline);
  const std::vector<Material> materials = read_materials(labels, setup);
  const std::vector<double> strengths = read_yield_strengths(labels, materials, setup);
  read_thicknesses(outline, labels, setup);
  std::vector<Condition> loads =
      read_body_loads(labels, materials, setup, outline.revolved ? Space::revolved : Space::plane);
  const std::vector<Pair> pairs = read_pairs(labels.tags, setup);
  const auto is_cut = [&](const Loop::Edge& a, const Loop::Edge& b) {
    return std::any_of(pairs.begin(), pairs.end(), [&](const Pair& pair) {
      const auto& [first, second] = pair.names;
      return (a.has_tag(first) && b.has_tag(second)) || (a.has_tag(second) && b.has_tag(first));
    });
  };
  const auto same_material = [&](int a, int b, std::array<Loop::Edge*, 2> edges) {
    const auto is_alike = [&](const Condition& load) { return contains(load.bodies, a) == contains(load.bodies, b); };
    if (materials[a] == materials[b] && strengths[a] == strengths[b] &&
        outline.bodies[a].thickness == outline.bodies[b].thickness && std::all_of(loads.begin(), loads.end(), is_alike))
      return true;
    const std::pair<int, int> numbers = std::minmax(outline.bodies[a].number, outline.bodies[b].number);
    const std::string tag = "bond" + std::to_string(numbers.first) + "_" + std::to_string(numbers.second);
    interfaces[tag] = numbers;
    for (Loop::Edge* edge : edges) edge->add_tag(tag);
    return false;
  };
  const std::vector<int> sources = weld(outline, is_cut, same_material);
  for (const int source : sources) model.materials.push_back(materials[source]);
  for (int b = 0; b < count(sources); ++b)
    watch_body(model.watches, b, outline.bodies[b].number, strengths[sources[b]]);
  for (Condition& load : loads)
    load.bodies = indices_where(sources, [&](int source) { return contains(load.bodies, source); });
  return loads;
}

void require_closed(const Outline& outline, const std::vector<Material>& materials) {
  for (int b = 0; b < count(outline.bodies); ++b) {
    const Loop& line = outline.bodies[b].loops[0];
    if (line.closed() || materials[b].rigid()) continue;
    const bool ends_at_zero = line.points.front().x == 0 && line.points.back().x == 0;
    throw Error("The outline with the tag " + in_quotes(line.edges[0].tag) + " is open: it ends at " +
                to_text(line.points.front()) + " and at " + to_text(line.points.back()) +
                (outline.revolved ? ". Close it, end it on the axis at both ends," : ". Close it,") +
                " or make it \"rigid\" in Materials." +
                (ends_at_zero && !outline.revolved ? " For a round part, set PlaneModel to Axisymmetric." : ""));
  }
}

void read_pivots(Model& model) {
  const Mesh& mesh = model.mesh;
  std::set<int> rigid_bodies;
  for_each_row("Pivots", model.setup.pivots, [&](const Row& row) {
    const int tag = find_tag(mesh.tags, row.cells[0]);
    const int body = mesh.body_with(tag);
    if (!model.is_grip(tag) && (body < 0 || !model.rigid(body))) {
      throw Error("the tag " + in_quotes(row.cells[0]) +
                  " is no grip, and does not lie on one rigid body. Give it a row of the kind \"grip\" in "
                  "BoundaryConditions, or remove this row.");
    }
    const Vec2 point{row.number(1, "x"), row.number(2, "y")};
    if (!model.pivots.emplace(tag, point).second || (model.rigid(body) && !rigid_bodies.insert(body).second)) {
      throw Error((model.rigid(body) ? "rigid " + model.body_name(body) : "the grip " + in_quotes(row.cells[0])) +
                  " already has a pivot. Remove one of the two rows.");
    }
  });
}

}  // namespace

bool Model::is_grip(int tag) const {
  return std::ranges::any_of(conditions,
                             [&](const auto& c) { return c.tag == tag && c.kind == Condition::Kind::grip; });
}

double Model::wear_of(int element) const {
  double sum = 0;
  for (const int tag : worn_tags) sum += mesh.has_tag(element, tag) ? wear[tag] : 0;
  return sum;
}

std::string Model::body_name(int body) const {
  std::set<int> indices;
  for (int e = 0; e < count(mesh.elements); ++e) {
    if (mesh.elements[e].body == body && !mesh.is_on_axis(e)) indices.insert(mesh.elements[e].tag);
  }
  std::vector<std::string> tags;
  tags.reserve(indices.size());
  for (const int tag : indices) {
    if (mesh.tags[tag] != no_tag) tags.push_back(mesh.tags[tag]);
  }
  const std::string name = "Body " + std::to_string(mesh.bodies[body].number);
  return tags.empty() ? name : name + " (with the tag" + (tags.size() > 1 ? "s " : " ") + join(tags) + ")";
}

Model make_model(Outline outline, const Setup& setup) {
  check_numbers(setup);
  refuse_rows("FaceNames", setup.face_names, "the input is plane, so it has no faces. Use EdgeNames.");
  refuse_rows("SolidPivots", setup.solid_pivots, "the input is plane. Use Pivots.");
  Model model;
  model.setup = setup;
  if (setup.is_revolved()) revolve(outline);
  name_edges(outline, setup);
  MaterialInterfaces interfaces;
  const std::vector<Condition> body_loads = merge_surfaces(outline, model, interfaces);
  if (outline.bodies.empty()) throw Error("Every edge is marked as shared. Remove the \"Shared\" cell array.");
  require_closed(outline, model.materials);
  const std::vector<std::string> on_axis = outline.revolved ? merge_axis_edges(outline) : std::vector<std::string>();
  model.mesh = make_mesh(outline, setup.corner_angle);
  model.pairs = read_pairs(model.mesh.tags, setup);
  for (const auto& [name, numbers] : interfaces)
    add_material_bond(setup, find_tag(model.mesh.tags, name), numbers, model.pairs);
  if (orient_open_lines(outline, model)) model.mesh = make_mesh(outline, setup.corner_angle);
  model.conditions = read_conditions(model, on_axis);
  model.conditions.insert(model.conditions.end(), body_loads.begin(), body_loads.end());
  read_pivots(model);
  model.wear = read_wear(setup, contact_tags(model), model.worn_tags);
  model.preloads = read_preloads(setup, contact_tags(model), model.conditions);
  const auto is_elastic = [&](int tag) {
    return std::ranges::any_of(model.mesh.tagged(tag),
                               [&](int e) { return !model.rigid(model.mesh.elements[e].body); });
  };
  read_watched_tags(setup, model.mesh.tags, is_elastic, model.watches);
  return model;
}

}  // namespace sgbem
