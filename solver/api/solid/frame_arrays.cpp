#include "solver/api/output_arrays.h"
#include "solver/api/solid/outputs.h"

namespace sgbem::solid {
namespace {

/// Returns a port with these points of the mesh, and four triangles for each element.
DataSet surface_arrays(const Model& model, const Frame& frame, const std::vector<int>& points,
                       const std::vector<ContactPoint>& contact, const std::vector<Frames::SideElement>& elements,
                       double scale, bool text_tags) {
  const Mesh& mesh = model.mesh;
  DataSet data;
  const auto add = [&](const char* name, const auto& value) {
    data.point_data.push_back(make_array(name, count(points), value));
  };
  const auto own = [&](int i) -> const Mesh::Point& { return mesh.points[points[i]]; };
  const auto displacement = [&](int i) { return vector_at(frame.actual().displacement, own(i).node); };
  const auto wear_depth = [&](int i) { return model.wear_of(own(i).face) * contact[i].wear_integral; };
  // All points of a node wear alike, so that the surface stays closed.
  std::vector<Vec3> worn(mesh.nodes.size());
  for (int i = 0; i < count(points); ++i)
    worn[own(i).node] += std::max(0.0, wear_depth(i) - dot(worn[own(i).node], own(i).normal)) * own(i).normal;
  data.points = make_array("", count(points), [&](int i) {
                  return mesh.position(points[i]) + scale * (displacement(i) - worn[own(i).node]);
                }).numbers;
  add("ReferencePosition", [&](int i) { return mesh.position(points[i]); });
  add("Displacement", displacement);
  add("Traction", [&](int i) { return vector_at(frame.fictitious.tractions, points[i]); });
  add("Normal", [&](int i) { return own(i).normal; });
  add("ContactStatus", [&](int i) -> int { return contact[i].status; });
  add("ContactPressure", [&](int i) { return contact[i].pressure; });
  add("ContactShear", [&](int i) { return contact[i].shear; });
  add("Gap", [&](int i) { return contact[i].gap; });
  add("Slip", [&](int i) { return contact[i].slip; });
  add("WearDepth", wear_depth);
  add("SlidingDistance", [&](int i) { return contact[i].sliding_distance; });
  add("FrictionWork", [&](int i) { return contact[i].friction_work; });
  add("Ruiz", [&](int i) { return frame.ruiz[points[i]]; });
  add("SWT", [&](int i) { return frame.swt[points[i]]; });
  add("Damage", [](int) { return 0.0; });
  add("Stress", [&](int i) { return frame.fictitious.stress[points[i]].components; });
  add("VonMises", [&](int i) { return frame.fictitious.stress[points[i]].von_mises(); });
  add(singular_array, [&](int i) { return frame.is_exempt[own(i).node] ? 1 : 0; });
  std::vector<std::string> tags, other_tags;
  std::vector<int> bodies;
  std::vector<Vec3> tractions;
  for (const auto& [element, corners] : elements) {
    const Mesh::Face& face = mesh.faces[mesh.elements[element].face];
    std::vector<std::string> others;
    for (int k = 1; k < count(face.tags); ++k) others.push_back(mesh.tags[face.tags[k]]);
    for (int sub = 0; sub < 4; ++sub) {
      add_cell(data, DataSet::triangle, on_sub_triangle(corners, sub));
      tags.push_back(mesh.tags[face.tags[0]]);
      other_tags.push_back(as_lines(others));
      bodies.push_back(mesh.bodies[face.body].number);
      Vec3& mean = tractions.emplace_back();
      for (const int i : on_sub_triangle(corners, sub)) mean += vector_at(frame.fictitious.tractions, points[i]) / 3;
    }
  }
  data.cell_data = {{tag_array("Tag", tags, text_tags), make_array("Body", bodies), make_array("Traction", tractions)}};
  if (std::ranges::any_of(mesh.faces, [](const Mesh::Face& face) { return face.tags.size() > 1; }))
    data.cell_data.push_back(make_array(other_tags_array, other_tags));
  return data;
}

DataSet boundary_arrays(const Model& model, const Frame& frame, double scale, bool text_tags) {
  const Mesh& mesh = model.mesh;
  std::vector<Frames::SideElement> elements(mesh.elements.size());
  for (int e = 0; e < count(elements); ++e) elements[e] = {e, mesh.elements[e].points};
  DataSet data =
      surface_arrays(model, frame, index_range(count(mesh.points)), frame.contact, elements, scale, text_tags);
  const auto add = [&](const char* name, const auto& value) {
    data.point_data.push_back(make_array(name, count(mesh.points), value));
  };
  add(consistent_array, [&](int point) { return vector_at(frame.fictitious.consistent_tractions, point); });
  if (frame.viscous) {
    add(fictitious_array, [&](int point) { return vector_at(frame.fictitious.displacement, mesh.points[point].node); });
    add(elastic_array, [&](int point) { return vector_at(frame.actual().consistent_tractions, point); });
  }
  data.field_data.push_back(make_array(solid_bodies_array, count(mesh.bodies), [&](int b) {
    std::array<double, solid_body_width> row{1.0 * mesh.bodies[b].first_element, 1.0 * mesh.bodies[b].elements,
                                             model.materials[b].shear_modulus, model.materials[b].poisson};
    std::ranges::copy(frame.actual().volume_loads[b],
                      std::ranges::copy(frame.fictitious.volume_loads[b], row.begin() + 4).out);
    return row;
  }));
  data.field_data.push_back(single_value("DeformationScale", scale));
  return data;
}

}  // namespace

std::array<DataSet, 2> frame_arrays(const Run& run, const Frames& frames, const Frame& frame, double scale,
                                    bool text_tags) {
  const std::vector<Frames::SidePoint>& sides = frames.side_points;
  std::vector<int> points(sides.size());
  std::ranges::transform(sides, points.begin(), &Frames::SidePoint::point);
  DataSet contact = surface_arrays(run.model, frame, points, frame.on_sides, frames.side_elements, scale, text_tags);
  contact.point_data.push_back(
      make_array("Pair", count(sides), [&](int i) { return run.solution.pair_numbers[sides[i].pair]; }));
  contact.point_data.push_back(make_array("Side", count(sides), [&](int i) { return sides[i].side; }));
  contact.field_data.push_back(pair_names(run.model.pairs, run.solution.pair_numbers));
  return {boundary_arrays(run.model, frame, scale, text_tags), std::move(contact)};
}

}  // namespace sgbem::solid
