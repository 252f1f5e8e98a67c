// The picture is a wireframe, so that hidden faces show, and so that it does not cover the results.
#include "solver/post/picture/preview.h"
#include "solver/api/output_arrays.h"
#include "solver/api/solid/solver.h"
#include "solver/model/solid/model.h"

namespace sgbem::solid {
namespace {

using Role = Picture::Role;

/// An open surface that no row has made rigid yet is drawn all the same.
Model drawable_model(const Shells& shells, const Setup& setup) {
  std::optional<Model> model;
  const Setup valid =
      without_invalid_rows(setup, count(shells.points), [&](const Setup& own) { model = make_model(shells, own); });
  return model ? std::move(*model) : Model{valid, make_mesh(shells, valid.corner_angle)};
}

Role role_of(const Model& model, const Mesh::Face& face) {
  Role role = Role::edge;
  for (const Pair& pair : model.pairs) {
    if (contains(face.tags, pair.tags[0]) || contains(face.tags, pair.tags[1]))
      role = std::max(role, pair.bond ? Role::bond : Role::pair);
  }
  for (const Condition& condition : model.conditions) {
    if (contains(face.tags, condition.tag) && condition.kind != Condition::Kind::offset)
      role = std::max(role, condition.is_support() ? Role::support : Role::load);
  }
  return role;
}

}  // namespace

Preview::Preview(const Drawing& drawing, const Setup& setup) {
  const Model model = drawable_model(read_shells(strip_tag_signs(drawing, referenced_tags(setup))), setup);
  const Mesh& mesh = model.mesh;
  picture.points = make_array("", mesh.nodes).numbers;
  PictureCells cells;
  for (const Mesh::Face& face : mesh.faces) {
    const Role role = role_of(model, face);
    for (const int e : face.elements) {
      const Mesh::Element& element = mesh.elements[e];
      for (int k = 0; k < 3; ++k) {
        const bool is_border = element.neighbours[k] < 0 || mesh.elements[element.neighbours[k]].face != element.face;
        if (!is_border && element.neighbours[k] < e) continue;
        add_cell(picture, DataSet::polyline,
                 std::array{element.nodes[k], element.nodes[3 + k], element.nodes[(k + 1) % 3]});
        cells.add(role == Role::edge && !is_border ? Role::hatch : role, mesh.tags[face.tags[0]], "",
                  mesh.bodies[face.body].number);
      }
    }
  }
  picture.cell_data = cells.arrays();
  tags = mesh.tags;
  std::erase(tags, no_tag);
  for (const Mesh::Body& body : mesh.bodies) {
    if (!contains(body_numbers, body.number)) body_numbers.push_back(body.number);
  }
}

}  // namespace sgbem::solid
