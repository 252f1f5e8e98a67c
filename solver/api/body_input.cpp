#include "solver/api/body_input.h"

#include <set>

#include "solver/api/arrays.h"
#include "solver/api/output_arrays.h"

namespace sgbem {
namespace {

/// Returns a tuple of an array, or zeros if there is no such array.
template <int Width>
std::array<double, Width> tuple_of(const Arrays& arrays, const char* name, int index) {
  std::array<double, Width> tuple{};
  if (arrays.find(name) != nullptr)
    std::copy_n(&required_array(arrays, name, Width, index + 1).numbers[index * Width], Width, tuple.begin());
  return tuple;
}

/// The axis has no cells. An outline that ends on the axis continues from the nearest point below at which one starts.
void close_along_axis(Shape& shape) {
  const std::set<int> reached(shape.next.begin(), shape.next.end());
  for (int i = 0; i < shape.size(); ++i) {
    if (shape.next[i] >= 0) continue;
    for (int j = 0; j < shape.size(); ++j) {
      const Vec2 point = shape.points[j];
      const bool is_nearer = shape.next[i] < 0 || point.y > shape.points[shape.next[i]].y;
      if (!reached.contains(j) && point.x == 0 && point.y < shape.points[i].y && is_nearer) shape.next[i] = j;
    }
  }
}

/// Reads the elements of a body whose points start at `first`.
void read_elements(const DataSet& input, int first, BodyInput& body) {
  Shape& shape = body.shape;
  const Array& tractions = required_array(input.cell_data, "Traction", 3, input.cell_count());
  const Array& numbers = required_array(input.cell_data, "Body", 1, input.cell_count());
  shape.next.assign(shape.size(), -1);
  body.values.tractions.resize(shape.size());
  body.tilts.resize(shape.size());
  const auto is_own = [&](int point) { return point >= first && point < first + shape.size(); };
  for (int c = 0; c < input.cell_count(); ++c) {
    const int* ends = input.connectivity.data() + input.offsets[c];
    if (input.offsets[c + 1] - input.offsets[c] != 2 || !is_own(ends[0]) || !is_own(ends[1])) continue;
    shape.next[ends[0] - first] = ends[1] - first;
    body.values.tractions[ends[0] - first] = body.placement.rotate_back(vector_of(tractions, c));
    body.tilts[ends[0] - first] = tuple_of<2>(input.cell_data, tilts_array, c);
    body.number = static_cast<int>(numbers.numbers[c]);
  }
  if (shape.axis) close_along_axis(shape);
  if (contains(shape.next, -1) || std::set(shape.next.begin(), shape.next.end()).size() != shape.points.size())
    refuse_boundary("does not hold whole outlines");
  for (int e = 0; e < shape.size(); ++e) {
    if (!std::isnormal(norm(shape.along(e)))) refuse_boundary("has an element without a length");
  }
}

BodyInput read_body(const DataSet& input, int index) {
  const Arrays& fields = input.field_data;
  const auto [first, size, shear_modulus, poisson] = tuple_of<4>(fields, elastic_bodies_array, index);
  if (!(first >= 0 && size >= 3 && first + size <= input.point_count() && shear_modulus > 0))
    refuse_boundary("does not hold whole outlines");
  const auto frame = tuple_of<5>(fields, placements_array, index);
  const auto loads = tuple_of<8>(fields, body_loads_array, index);
  BodyInput body{.material = {shear_modulus, poisson},
                 .values = {.load = {{loads[0], loads[1]}, loads[2], loads[3]},
                            .fictitious_load = {{loads[4], loads[5]}, loads[6], loads[7]}},
                 .placement = {{frame[0], frame[1]}, {frame[2], frame[3]}, frame[4]},
                 .scale = required_array(fields, "DeformationScale", 1, 1).numbers[0]};
  if (required_array(fields, "PlaneStress", 1, 1).numbers[0] != 0) body.plane = PlaneModel::stress;
  if (fields.find("Axisymmetric") != nullptr)
    std::tie(body.plane, body.shape.axis) = std::pair(PlaneModel::axisymmetric, 0.0);
  const int end = static_cast<int>(first) + static_cast<int>(size);
  const Array& positions = required_array(input.point_data, "ReferencePosition", 3, end);
  const Array& displacement = required_array(input.point_data, "Displacement", 3, end);
  const Array& fictitious = input.point_data.find(fictitious_array) != nullptr
                                ? required_array(input.point_data, fictitious_array, 3, end)
                                : displacement;
  for (int i = static_cast<int>(first); i < end; ++i) {
    const Vec2 rigid = body.placement.displacement(body.shape.points.emplace_back(vector_of(positions, i)));
    body.values.displacement.push_back(body.placement.rotate_back(vector_of(displacement, i) - rigid));
    body.values.fictitious.push_back(body.placement.rotate_back(vector_of(fictitious, i) - rigid));
    body.is_singular.push_back(tuple_of<1>(input.point_data, singular_array, i)[0] != 0);
    if (input.point_data.find("Stress") == nullptr) continue;
    const auto stress = tuple_of<6>(input.point_data, "Stress", i);
    body.stresses.push_back({stress[0], stress[1], stress[2], stress[3]});
  }
  read_elements(input, static_cast<int>(first), body);
  const Array* zones = fields.find(exempt_zones_array);
  for (int k = 0; zones != nullptr && k < zones->tuples(); ++k) {
    const auto [number, x, y, radius] = tuple_of<4>(fields, exempt_zones_array, k);
    if (number == body.number) body.exempt_zones.push_back({index, {x, y}, radius});
  }
  return body;
}

}  // namespace

void refuse_boundary(const std::string& reason) {
  throw Error("The input of SGBEMInterior " + reason + ". Connect it straight to the Boundary output of SGBEMContact.");
}

const Array& required_array(const Arrays& arrays, const char* name, int components, int tuples) {
  const Array* array = arrays.find(name);
  if (array == nullptr || array->type == Array::Type::text || array->components != components ||
      array->tuples() < tuples)
    refuse_boundary("lacks the array " + in_quotes(name));
  return *array;
}

std::vector<BodyInput> read_bodies(const std::vector<DataSet>& blocks) {
  if (blocks.size() != 1) refuse_boundary("is missing, or is not polydata");
  std::vector<BodyInput> bodies(
      blocks[0].points.empty() ? 0 : required_array(blocks[0].field_data, elastic_bodies_array, 4, 0).tuples());
  for (int b = 0; b < count(bodies); ++b) bodies[b] = read_body(blocks[0], b);
  return bodies;
}

}  // namespace sgbem
