#include "solver/model/solid/model.h"

#include "solver/base/text.h"
#include "solver/geometry/solid/search.h"
#include "solver/model/pairs.h"
#include "solver/model/preloads.h"
#include "solver/model/watches.h"

namespace sgbem::solid {
namespace {

using Kind = Condition::Kind;

/// Faces of two bodies count as coincident within this fraction of the smaller body's size, as in a shrink fit.
constexpr double coincident_faces = 1e-3;

constexpr double max_row_coordinate = 1e60;  ///< of a point in a table, so that squared distances stay finite

/// The faces shared by two bodies that differ in material or body load: maps a generated tag to the two body numbers.
using SharedFaces = std::map<std::string, std::pair<int, int>>;

void refuse_plane_features(const Setup& setup) {
  if (setup.is_revolved())
    throw Error("PlaneModel is Axisymmetric, but the input is solid. Choose another, or give a plane half-section.");
  if (setup.sliding == Sliding::large)
    throw Error("Sliding is Large, but solids are solved only in small sliding. Set Sliding to Automatic.");
  refuse_rows("EdgeNames", setup.edge_names, "the input is solid, so its tags belong to faces. Use FaceNames.");
  refuse_rows("Pivots", setup.pivots, "the input is solid, so a pivot needs three coordinates. Use SolidPivots.");
  refuse_rows("BondStrengths", setup.bond_strengths,
              "the bonds of solids cannot break. Remove the row, and compare the bond's tractions with its strength.");
}

Vec3 read_point(const Row& row) {
  const Vec3 point{row.number(1, "x"), row.number(2, "y"), row.number(3, "z")};
  if (norm(point) < max_row_coordinate) return point;
  throw Error("the point " + point_text(point) + " is too far out. Give one near the body.");
}

/// Of faces that nearly coincide, that of the body which holds the point is the nearest.
int nearest_face(const Shells& shells, const Mesh& mesh, Vec3 point) {
  const double bias = coincident_faces * std::ranges::min(mesh.bodies, {}, &Mesh::Body::size).size / 2;
  std::pair best{infinity, 0};
  int touched = 0;
  for (int b = 0; b < count(mesh.bodies); ++b) {
    const SurfaceSearch::Hit hit = SurfaceSearch(mesh, mesh.elements_of(b)).signed_closest(point);
    const bool is_over_face = norm(tangential(point - mesh.position(hit), mesh.normal(hit))) < bias;
    const double height = is_over_face ? mesh.height(hit, point) : hit.distance;
    touched += std::abs(height) <= mesh.tolerance ? 1 : 0;
    best = std::min(best, {std::abs(height) + (mesh.bodies[b].closed ? std::copysign(bias, height) : 0),
                           mesh.elements[hit.element].face});
  }
  const Mesh::Element& first = mesh.elements[mesh.faces[best.second].elements[0]];
  if (touched < 2 || shells.bodies[first.body].facets[first.facet].shared) return best.second;
  throw Error("the point " + point_text(point) +
              " lies on the faces of two bodies. Move it a little into the one that you mean.");
}

void name_faces(Shells& shells, const Setup& setup) {
  std::optional<Mesh> mesh;
  if (!setup.face_names.empty()) mesh = make_mesh(shells, setup.corner_angle);
  for_each_row("FaceNames", setup.face_names, [&](const Row& row) {
    if (row.cells[0].empty() || !mesh) throw Error("the name is missing. Write one, such as \"top\".");
    const Mesh::Face& face = mesh->faces[nearest_face(shells, *mesh, read_point(row))];
    const auto add_tag = [&](Facet& facet) {
      if (!contains(facet.tags, row.cells[0])) facet.tags.insert(facet.tags.begin(), row.cells[0]);
    };
    std::set<std::set<Vec3>> shared;
    for (const int e : face.elements) {
      Facet& facet = shells.bodies[face.body].facets[mesh->elements[e].facet];
      add_tag(facet);
      if (facet.shared) shared.insert(corner_set(shells, facet));
    }
    // A face between two volumes is one face, so both its sides get the name.
    for (Shell& shell : shells.bodies) {
      for (Facet& facet : shell.facets) {
        if (facet.shared && shared.contains(corner_set(shells, facet))) add_tag(facet);
      }
    }
  });
}

Labels labels_of(const Shells& shells) {
  Labels labels;
  labels.are_filled = shells.are_filled;
  std::set<std::string> all;
  for (const Shell& shell : shells.bodies) {
    std::set<std::string>& own = labels.bodies.emplace_back(Labels::Body{shell.number, !shell.hole, shell.names}).tags;
    for (const Facet& facet : shell.facets) own.insert(facet.tags.begin(), facet.tags.end());
    all.insert(own.begin(), own.end());
  }
  labels.tags.assign(all.begin(), all.end());
  std::ranges::sort(labels.tags, tag_less);
  return labels;
}

void require_closed(const Shells& shells, const std::vector<Material>& materials) {
  const std::vector<int> open = indices_where(index_range(count(materials)),
                                              [&](int b) { return shells.bodies[b].hole && !materials[b].rigid(); });
  if (open.empty()) return;
  const Shell& shell = shells.bodies[open[0]];
  const std::string number = std::to_string(shell.number);
  throw Error("The surface of body " + number + " is open at " + point_text(shell.hole.value_or(Vec3())) +
              ". Close the hole, or make body:" + number +
              " \"rigid\" in Materials. A plane model must lie in one plane z = constant.");
}

/// Merges adjacent regions of volume cells that are alike, unless a pair separates them. Stores the materials and
/// strengths of the merged bodies in `model`, and returns the body loads, renumbered for them.
std::vector<Condition> merge_regions(Shells& shells, Model& model, SharedFaces& interfaces) {
  const Labels labels = labels_of(shells);
  const std::vector<Material> materials = read_materials(labels, model.setup);
  require_closed(shells, materials);
  const std::vector<double> strengths = read_yield_strengths(labels, materials, model.setup);
  std::vector<Condition> loads = read_body_loads(labels, materials, model.setup, Space::solid);
  const std::vector<Pair> pairs = read_pairs(labels.tags, model.setup);
  const std::vector<int> sources = weld(shells, [&](std::array<int, 2> bodies, std::array<Facet*, 2> sides) {
    const auto is_cut_by = [&](const Pair& pair) {
      const auto has = [&](int side, int name) { return contains(sides[side]->tags, pair.names[name]); };
      return (has(0, 0) && has(1, 1)) || (has(0, 1) && has(1, 0));
    };
    if (std::ranges::any_of(pairs, is_cut_by)) return false;
    const auto is_alike = [&](const Condition& load) {
      return contains(load.bodies, bodies[0]) == contains(load.bodies, bodies[1]);
    };
    if (materials[bodies[0]] == materials[bodies[1]] && strengths[bodies[0]] == strengths[bodies[1]] &&
        std::ranges::all_of(loads, is_alike))
      return true;
    const std::pair numbers(labels.bodies[bodies[0]].number, labels.bodies[bodies[1]].number);
    const std::string tag = "bond" + std::to_string(numbers.first) + "_" + std::to_string(numbers.second);
    interfaces[tag] = numbers;
    for (Facet* side : sides) side->tags.push_back(tag);
    return false;
  });
  for (int b = 0; b < count(sources); ++b) {
    model.materials.push_back(materials[sources[b]]);
    watch_body(model.watches, b, shells.bodies[b].number, strengths[sources[b]]);
  }
  for (Condition& load : loads)
    load.bodies = indices_where(sources, [&](int source) { return contains(load.bodies, source); });
  return loads;
}

ContactTags contact_tags(const Model& model) {
  return {model.mesh.tags, [&](int tag) {
            return model.setup.find_contacts || std::ranges::any_of(model.mesh.faces, [&](const Mesh::Face& face) {
                     return contains(face.tags, tag) && std::ranges::any_of(model.pairs, [&](const Pair& pair) {
                              return contains(face.tags, pair.tags[0]) || contains(face.tags, pair.tags[1]);
                            });
                   });
          }};
}

/// Throws if the kind or the value of a condition is not allowed on the bodies, or the grip, that carry its tag.
void check_applicable(const Model& model, const Condition& condition, bool gripped, const Row& row) {
  if (condition.kind == Kind::offset) return contact_tags(model).require_contact(condition.tag, "\"offset\"");
  const LoadKind& traits = traits_of(condition.kind);
  const bool is_rigid_kind =
      condition.kind == Kind::fixed || (traits.freedom >= 0 && traits.action != LoadKind::Action::traction);
  const auto refuse = [&](const std::string& reason, const std::string& remedy) {
    throw Error(reason + ", so it cannot take " + in_quotes(row.cells[1]) + ". " + remedy);
  };
  const std::string use_rigid_kinds = "Use fixed, ux, uy, uz, rx, ry, rz, fx, fy, fz, mx, my or mz.";
  for (const Mesh::Face& face : model.mesh.faces) {
    if (!contains(face.tags, condition.tag)) continue;
    const bool rigid = model.rigid(face.body);
    if (rigid && !is_rigid_kind) refuse(model.body_name(face.body) + " is rigid", use_rigid_kinds);
    if (gripped && !is_rigid_kind && condition.kind != Kind::grip)
      refuse("the tag " + in_quotes(row.cells[0]) + " is a grip", use_rigid_kinds);
    if (traits.freedom >= 3 && !rigid && !gripped) {
      refuse(model.body_name(face.body) + " is elastic",
             "Give the tag a row of the kind \"grip\", make the body rigid in Materials, or write the load as a "
             "formula in x, y and z.");
    }
    if ((rigid || gripped || traits.action == LoadKind::Action::resultant) && condition.value.varies_in_space()) {
      throw Error(in_quotes(row.cells[1]) + " is one value for the whole tag, but " + in_quotes(row.cells[2]) +
                  " uses x, y or z. Use only t" + (rigid || gripped ? "." : ", or give a traction."));
    }
  }
  const bool is_moment = traits.freedom >= 3 && traits.action == LoadKind::Action::resultant;
  if ((is_moment || condition.kind == Kind::grip) && model.mesh.body_with(condition.tag) < 0) {
    throw Error("the tag " + in_quotes(row.cells[0]) + " lies on several bodies. Give " + in_quotes(row.cells[1]) +
                " to a tag on one body.");
  }
}

std::vector<Condition> read_conditions(const Model& model) {
  const LoadCurves curves = read_load_curves(model.setup.load_curves);
  std::vector<Condition> conditions;
  std::vector<int> grips;
  for_each_row("BoundaryConditions", model.setup.boundary_conditions, [&](const Row& row) {
    conditions.push_back(read_condition(row, find_tag(model.mesh.tags, row.cells[0]), curves, Space::solid));
    if (conditions.back().kind == Kind::grip) grips.push_back(conditions.back().tag);
  });
  auto condition = conditions.begin();
  for_each_row("BoundaryConditions", model.setup.boundary_conditions, [&](const Row& row) {
    check_applicable(model, *condition, contains(grips, condition->tag), row);
    ++condition;
  });
  return conditions;
}

void read_pivots(Model& model) {
  std::set<int> rigid_bodies;
  for_each_row("SolidPivots", model.setup.solid_pivots, [&](const Row& row) {
    const int tag = find_tag(model.mesh.tags, row.cells[0]);
    const int body = model.mesh.body_with(tag);
    const auto is_grip = [&](const Condition& own) { return own.tag == tag && own.kind == Kind::grip; };
    if (body < 0 || !(model.rigid(body) || std::ranges::any_of(model.conditions, is_grip))) {
      throw Error("the tag " + in_quotes(row.cells[0]) +
                  " is no grip, and does not lie on one rigid body. Give it a row of the kind \"grip\" in "
                  "BoundaryConditions, or remove this row.");
    }
    if (!model.pivots.emplace(tag, read_point(row)).second || (model.rigid(body) && !rigid_bodies.insert(body).second))
      throw Error("the grip or rigid body already has a pivot. Remove one of the two rows.");
  });
}

}  // namespace

bool Model::has_condition(int face, Condition::Kind kind) const {
  return std::ranges::any_of(
      conditions, [&](const Condition& own) { return own.kind == kind && contains(mesh.faces[face].tags, own.tag); });
}

bool Model::is_clamped(int face) const {
  const auto has = [&](Kind kind) { return has_condition(face, kind); };
  return !rigid(mesh.faces[face].body) &&
         (has(Kind::fixed) || has(Kind::grip) || (has(Kind::ux) && has(Kind::uy) && has(Kind::uz)));
}

double Model::wear_of(int face) const {
  double sum = 0;
  for (const int tag : mesh.faces[face].tags) sum += wear[tag];
  return sum;
}

std::string Model::body_name(int body) const {
  std::vector<std::string> tags;
  for (const Mesh::Face& face : mesh.faces) {
    const std::string& tag = mesh.tags[face.tags[0]];
    if (face.body == body && tag != no_tag && !contains(tags, tag)) tags.push_back(tag);
  }
  std::ranges::sort(tags, tag_less);
  const std::string name = "Body " + std::to_string(mesh.bodies[body].number);
  return tags.empty() ? name : name + " (with the tag" + (tags.size() > 1 ? "s " : " ") + join(tags) + ")";
}

Model make_model(Shells shells, const Setup& setup) {
  refuse_plane_features(setup);
  Model model{setup};
  model.setup.plane_model = PlaneModel::strain;  // whose constants are those of a solid
  model.setup.thickness = 1;
  check_numbers(model.setup);
  name_faces(shells, setup);
  SharedFaces interfaces;
  const std::vector<Condition> body_loads = merge_regions(shells, model, interfaces);
  model.mesh = make_mesh(shells, setup.corner_angle);
  const Mesh& mesh = model.mesh;
  model.pairs = read_pairs(mesh.tags, setup);
  for (const auto& [name, numbers] : interfaces)
    add_material_bond(setup, find_tag(mesh.tags, name), numbers, model.pairs);
  model.conditions = read_conditions(model);
  model.conditions.insert(model.conditions.end(), body_loads.begin(), body_loads.end());
  read_pivots(model);
  model.wear = read_wear(setup, contact_tags(model), model.worn_tags);
  model.preloads = read_preloads(setup, contact_tags(model), model.conditions);
  const auto is_elastic = [&](int tag) {
    return std::ranges::any_of(
        mesh.faces, [&](const Mesh::Face& face) { return contains(face.tags, tag) && !model.rigid(face.body); });
  };
  read_watched_tags(setup, mesh.tags, is_elastic, model.watches);
  return model;
}

std::string in_solid_terms(std::string message) {
  using Phrases = std::pair<std::string_view, std::string_view>;
  for (const auto& [plane, solid] : {Phrases{"no edge has", "no face has"},
                                     {"its edges in EdgeNames", "its faces in FaceNames"},
                                     {"a contact edge", "a contact face"},
                                     {"on an edge. Move", "on a face. Move"},
                                     {"Watch an edge", "Watch a face"},
                                     {"pair their edges", "pair their faces"},
                                     {"both a curve on", "both a face on"},
                                     {"and the surface body", "and the volume body"},
                                     {"use ux and uy", "use ux, uy and uz"},
                                     {"uses x or y", "uses x, y or z"},
                                     {"use fx or fy", "use fx, fy or fz"}}) {
    if (const size_t found = message.find(plane); found != std::string::npos)
      message.replace(found, plane.size(), solid);
  }
  return message;
}

}  // namespace sgbem::solid
