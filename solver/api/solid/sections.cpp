#include "solver/api/body_input.h"
#include "solver/api/output_arrays.h"
#include "solver/api/solid/outputs.h"
#include "solver/api/solid/solver.h"
#include "solver/base/parallel.h"
#include "solver/post/solid/section.h"

namespace sgbem::solid {
namespace {

constexpr int section_batch = 512;  ///< the points of a section that are evaluated between two progress reports

using BodyRow = std::array<double, solid_body_width>;

Vec3 vector_property(const Properties& properties, const std::string& name, Vec3 blank) {
  const Table cells = properties.cells(name);
  if (cells.empty()) return blank;
  const auto number = [&](int k) {
    return count(cells) == 3 ? plain_number(tidy(cells[k])).value_or(infinity) : infinity;
  };
  if (const Vec3 vector{number(0), number(1), number(2)}; std::isfinite(norm(vector))) return vector;
  throw Error(name + " is " + in_quotes(join(cells)) + ". Give three finite numbers.");
}

std::vector<BodyRow> body_rows(const DataSet& boundary) {
  const Array& array = required_array(boundary.field_data, solid_bodies_array, solid_body_width, 0);
  std::vector<BodyRow> rows(array.tuples());
  for (int b = 0; b < count(rows); ++b)
    std::copy_n(&array.numbers[b * solid_body_width], solid_body_width, rows[b].begin());
  return rows;
}

/// Returns the elements of a port Boundary. The points of a body that coincide are one node.
Mesh mesh_of(const DataSet& boundary) {
  const Array& positions = required_array(boundary.point_data, "ReferencePosition", 3, boundary.point_count());
  const Array& numbers = required_array(boundary.cell_data, "Body", 1, boundary.cell_count());
  const bool is_whole = count(boundary.connectivity) == 3 * boundary.cell_count() &&
                        std::ranges::all_of(boundary.connectivity,
                                            [&](int point) { return point >= 0 && point < boundary.point_count(); });
  Mesh mesh{.points = std::vector<Mesh::Point>(boundary.point_count()), .faces = {{}}};
  for (const BodyRow& row : body_rows(boundary)) {
    if (!is_whole || row[0] != count(mesh.elements) || !(row[1] >= 1 && 4 * (row[0] + row[1]) <= boundary.cell_count()))
      refuse_boundary("does not hold whole bodies");
    Mesh::Body body{static_cast<int>(numbers.numbers[4 * mesh.elements.size()]),
                    row[2] > 0,
                    count(mesh.nodes),
                    0,
                    count(mesh.elements),
                    static_cast<int>(row[1])};
    std::map<Vec3, int> nodes;
    for (const int e : index_range(body.elements, body.first_element)) {
      Mesh::Element& element = mesh.elements.emplace_back(Mesh::Element{.body = count(mesh.bodies)});
      for (int k = 0; k < 12; ++k) element.points[sub_triangles[k / 3][k % 3]] = boundary.connectivity[12 * e + k];
      for (int k = 0; k < 6; ++k) {
        const Vec3 position = vector_at(positions.numbers, element.points[k]);
        if (!std::isfinite(norm(position))) refuse_boundary("has a point that is not finite");
        mesh.points[element.points[k]].node = element.nodes[k] =
            nodes.try_emplace(position, count(mesh.nodes)).first->second;
        if (element.nodes[k] == count(mesh.nodes)) mesh.nodes.push_back(position);
      }
      element.shape = on_element(positions.numbers, element.points);
      if (!std::isnormal(norm(element.shape.area_normal(reference_centre))))
        refuse_boundary("has an element without an area");
    }
    body.nodes = count(nodes);
    mesh.bodies.push_back(body);
  }
  measure(mesh);
  mesh.tolerance = 1e-9 * mesh.size;
  return mesh;
}

/// The fields of a port Boundary.
struct BoundaryFields {
  BoundaryFields(const DataSet& boundary, const Mesh& mesh)
      : is_viscous(boundary.point_data.find(fictitious_array) != nullptr) {
    const auto on_points = [&](const char* name, int components) -> Vector {
      return Eigen::Map<const Vector>(
          required_array(boundary.point_data, name, components, count(mesh.points)).numbers.data(),
          components * count(mesh.points));
    };
    for (const int k : {0, 1}) {
      const Vector own = on_points(k == 0 && is_viscous ? fictitious_array : "Displacement", 3);
      displacements[k].resize(3 * count(mesh.nodes));
      for (int point = 0; point < count(mesh.points); ++point)
        displacements[k].segment<3>(3 * mesh.points[point].node) = own.segment<3>(3 * point);
      tractions[k] = on_points(k == 1 && is_viscous ? elastic_array : consistent_array, 3);
    }
    const Vector components = on_points("Stress", 6);
    stresses.resize(mesh.points.size());
    for (int point = 0; point < count(stresses); ++point)
      std::copy_n(&components[6 * point], 6, stresses[point].components.begin());
    is_singular = on_points(singular_array, 1);
  }

  bool is_viscous;
  std::array<Vector, 2> displacements, tractions;  ///< for the stress, and for the displacement
  std::vector<Tensor> stresses;
  Vector is_singular;
};

}  // namespace

struct Sections::Kept {
  std::vector<double> key;
  Mesh mesh;
  std::vector<SurfaceSearch> searches;
  std::vector<Section> sections;
  std::vector<int> bodies;  ///< the elastic ones, to which the searches and the sections belong
};

Sections::Sections() : kept_(std::make_shared<Kept>()) {}

bool Sections::applies_to(const std::vector<DataSet>& blocks) {
  return blocks.size() == 1 && blocks[0].field_data.find(solid_bodies_array) != nullptr;
}

DataSet Sections::of(const DataSet& boundary, const Properties& properties,
                     const std::function<void(double)>& proceed) {
  const Vec3 origin = vector_property(properties, "Origin", {});
  const Vec3 normal = unit(vector_property(properties, "Normal", Vec3::axis(2)));
  if (norm(normal) < 0.5) throw Error("Normal has no length. Give the direction across the section, such as 0, 0, 1.");
  const std::vector<BodyRow> rows = body_rows(boundary);
  std::vector<double> key = required_array(boundary.point_data, "ReferencePosition", 3, boundary.point_count()).numbers;
  key.insert(key.end(), boundary.connectivity.begin(), boundary.connectivity.end());
  for (const BodyRow& row : rows) key.insert(key.end(), row.begin(), row.begin() + 3);
  key.insert(key.end(), {origin.x, origin.y, origin.z, normal.x, normal.y, normal.z});
  if (key != kept_->key) {
    kept_ = std::make_shared<Kept>(Kept{{}, mesh_of(boundary)});
    kept_->bodies = indices_where(rows, [](const BodyRow& row) { return row[2] > 0; });
    for (const int b : kept_->bodies)
      kept_->sections.emplace_back(
          kept_->mesh, b, kept_->searches.emplace_back(kept_->mesh, kept_->mesh.elements_of(b)), origin, normal);
    kept_->key = std::move(key);
  }
  const Mesh& mesh = kept_->mesh;
  const BoundaryFields fields(boundary, mesh);
  DataSet data;
  std::vector<Vec3> positions;
  std::vector<Interior::Values> values;
  std::vector<int> bodies, is_singular;
  for (int k = 0; k < count(kept_->bodies); ++k) {
    const int b = kept_->bodies[k];
    const Section& section = kept_->sections[k];
    const auto interior = [&](int part) {
      VolumeLoad load;
      std::copy_n(rows[b].begin() + 4 + part * count(load), load.size(), load.begin());
      return Interior(mesh, b, kept_->searches[k], {rows[b][2], rows[b][3]}, fields.displacements[part],
                      fields.tractions[part], fields.stresses, load);
    };
    const std::array interiors{interior(0), interior(1)};
    const int first = count(positions);
    positions.insert(positions.end(), section.points.begin(), section.points.end());
    values.resize(positions.size());
    for (int start = 0; start < count(section.points); start += section_batch) {
      proceed((k + 1.0 * start / count(section.points)) / count(kept_->bodies));
      parallel_for(start, std::min(start + section_batch, count(section.points)), [&](int i) {
        values[first + i] = interiors[0].at(section.points[i], section.feet[i]);
        if (fields.is_viscous)
          values[first + i].displacement = interiors[1].at(section.points[i], section.feet[i]).displacement;
      });
    }
    for (const SurfaceSearch::Hit& foot : section.feet) {
      const Mesh::Element& element = mesh.elements[foot.element];
      is_singular.push_back(
          -foot.distance < element.size() &&
                  std::ranges::any_of(element.points, [&](int point) { return fields.is_singular[point] != 0; })
              ? 1
              : 0);
    }
    for (const auto& [p, q, r] : section.triangles)
      add_cell(data, DataSet::triangle, std::array{first + p, first + q, first + r});
    bodies.resize(data.cell_count(), mesh.bodies[b].number);
  }
  const double scale = required_array(boundary.field_data, "DeformationScale", 1, 1).numbers[0];
  const auto add = [&](const char* name, const auto& value) {
    data.point_data.push_back(make_array(name, count(values), value));
  };
  data.points =
      make_array("", count(values), [&](int i) { return positions[i] + scale * values[i].displacement; }).numbers;
  data.cell_data.push_back(make_array("Body", bodies));
  add("ReferencePosition", [&](int i) { return positions[i]; });
  add("Displacement", [&](int i) { return values[i].displacement; });
  add("Stress", [&](int i) { return values[i].stress.components; });
  add("VonMises", [&](int i) { return values[i].stress.von_mises(); });
  add("MaxShear", [&](int i) { return values[i].stress.max_shear(); });
  add("PrincipalStress", [&](int i) { return values[i].stress.principal(); });
  add(singular_array, [&](int i) { return is_singular[i]; });
  return data;
}

}  // namespace sgbem::solid
