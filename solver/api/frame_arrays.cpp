#include "solver/api/output_arrays.h"

#include "solver/api/arrays.h"

namespace sgbem {
namespace {

/// Where the mean of two element normals is shorter than this, as at the tip of a slit, the node's own normal is shown.
constexpr double min_mean_normal = 1e-9;

/// Averages a vector of the elements at the points, weighted by length.
template <typename Value>
std::vector<Vec2> point_means(const Mesh& mesh, const Polylines& shape, const Value& value) {
  std::vector<Vec2> means(shape.points.size());
  std::vector<double> lengths(shape.points.size());
  for (const Polylines::Line& line : shape.lines) {
    for (const int point : line.points) {
      means[point] += mesh.elements[line.element].length * value(line.element);
      lengths[point] += mesh.elements[line.element].length;
    }
  }
  for (int i = 0; i < count(means); ++i) means[i] = means[i] / lengths[i];
  return means;
}

DataSet polyline_arrays(const Mesh& mesh, const Polylines& shape, const Frame& frame,
                        const std::vector<PointResult>& results, double scale, bool text_tags) {
  const int size = count(shape.points);
  const auto node = [&](int i) -> const Mesh::Node& { return mesh.nodes[shape.points[i].node]; };
  const auto placement = [&](int i) { return frame.placements.empty() ? Placement() : frame.placements[node(i).body]; };
  const auto deformed = [&](int i) {
    const Vec2 worn = results[i].wear_depth * placement(i).rotate(node(i).normal);
    return magnified(node(i).position, results[i].displacement - worn, placement(i), scale);
  };
  const auto position = [&](int i) { return node(i).position; };
  DataSet data{make_array("", size, deformed, mesh.height).numbers};
  const std::vector<Vec2> normals = point_means(mesh, shape, [&](int e) { return mesh.elements[e].normal; });
  Arrays& points = data.point_data;
  points.push_back(make_array("ReferencePosition", size, position, mesh.height));
  points.push_back(make_array("Displacement", size, [&](int i) { return results[i].displacement; }));
  points.push_back(make_array("Traction", point_means(mesh, shape, [&](int e) { return frame.tractions[e]; })));
  points.push_back(make_array("Normal", size, [&](int i) {
    return placement(i).rotate(norm(normals[i]) > min_mean_normal ? unit(normals[i]) : node(i).normal);
  }));
  points.push_back(make_array("ContactStatus", size, [&](int i) -> int { return results[i].status; }));
  for (const NamedScalar& scalar : point_scalars) {
    if (mesh.revolved || scalar.value != &PointResult::hoop_stress)
      points.push_back(make_array(scalar.name, size, [&](int i) { return results[i].*scalar.value; }));
  }
  points.push_back(stress_array(size, [&](int i) { return results[i].stress; }));
  points.push_back(make_array("VonMises", size, [&](int i) { return results[i].stress.von_mises(); }));
  points.push_back(make_array(singular_array, size, [&](int i) { return results[i].is_singular ? 1 : 0; }));
  std::vector<std::string> tags;
  for (const Polylines::Line& line : shape.lines) {
    add_cell(data, DataSet::line, line.points);
    tags.push_back(mesh.tags[mesh.elements[line.element].tag]);
  }
  const auto element = [&](int i) { return shape.lines[i].element; };
  data.cell_data.push_back(tag_array("Tag", tags, text_tags));
  data.cell_data.push_back(
      make_array("Body", count(tags), [&](int i) { return mesh.bodies[mesh.elements[element(i)].body].number; }));
  data.cell_data.push_back(make_array("Traction", count(tags), [&](int i) { return frame.tractions[element(i)]; }));
  data.cell_data.push_back(
      make_array(tilts_array, count(tags), [&](int i) { return mesh.elements[element(i)].tilts; }));
  return data;
}

void add_model_arrays(const Model& model, const Frame& frame, double scale, DataSet& boundary) {
  std::vector<std::array<double, 4>> bodies;
  std::vector<std::array<double, 5>> placements;
  std::vector<std::array<double, 8>> loads;
  for (int b = 0; b < count(model.mesh.bodies); ++b) {
    if (model.rigid(b)) continue;
    const Mesh::Body& body = model.mesh.bodies[b];
    bodies.push_back(
        {1.0 * body.first_node, 1.0 * body.nodes, model.materials[b].shear_modulus, model.materials[b].poisson});
    if (!frame.body_loads.empty()) {
      const BodyLoad& u = frame.body_loads[b];
      const BodyLoad& v = frame.fictitious_body_loads[b];
      loads.push_back({u.force.x, u.force.y, u.spin, u.expansion, v.force.x, v.force.y, v.spin, v.expansion});
    }
    if (frame.placements.empty()) continue;
    const Placement& own = frame.placements[b];
    placements.push_back({own.pivot().x, own.pivot().y, own.shift().x, own.shift().y, own.angle()});
  }
  Arrays& fields = boundary.field_data;
  fields.push_back(make_array(elastic_bodies_array, bodies));
  fields.push_back(single_value("PlaneStress", model.setup.plane_model == PlaneModel::stress ? 1 : 0));
  fields.push_back(single_value("DeformationScale", scale));
  if (model.mesh.revolved) fields.push_back(single_value("Axisymmetric", 1));
  std::vector<std::array<double, 4>> zones;
  for (const auto& [body, centre, radius] : frame.exempt_zones)
    zones.push_back({1.0 * model.mesh.bodies[body].number, centre.x, centre.y, radius});
  if (!zones.empty()) fields.push_back(make_array(exempt_zones_array, zones));
  if (!loads.empty()) fields.push_back(make_array(body_loads_array, loads));
  if (!frame.placements.empty()) fields.push_back(make_array(placements_array, placements));
  if (model.setup.relaxation_time > 0)
    boundary.point_data.push_back(
        make_array(fictitious_array, count(frame.boundary), [&](int i) { return frame.boundary[i].fictitious; }));
}

/// Returns each cell's tags other than the one in the array Tag, one on each line.
Array other_tags(const Mesh& mesh, const Polylines& shape) {
  return make_array(other_tags_array, count(shape.lines), [&](int i) {
    std::vector<std::string> names;
    for (const int tag : mesh.other_tags[mesh.elements[shape.lines[i].element].others]) names.push_back(mesh.tags[tag]);
    return as_lines(names);
  });
}

}  // namespace

Array pair_names(const std::vector<Pair>& pairs, const std::vector<int>& numbers) {
  Array names{"PairNames", Array::Type::text, 2};
  for (int p = 0; p < count(numbers); ++p) {
    if (numbers[p] < 0) continue;
    names.texts.resize(std::max(count(names.texts), 2 * numbers[p] + 2));
    std::ranges::copy(pairs[p].names, &names.texts[2 * numbers[p]]);
  }
  return names;
}

std::array<DataSet, 2> frame_arrays(const Solution& solution, const Frame& frame, double scale, bool text_tags) {
  const Mesh& mesh = solution.model().mesh;
  std::array ports{polyline_arrays(mesh, solution.boundary(), frame, frame.boundary, scale, text_tags),
                   polyline_arrays(mesh, solution.contact(), frame, frame.contact, scale, text_tags)};
  add_model_arrays(solution.model(), frame, scale, ports[0]);
  if (mesh.other_tags.size() > 1) ports[0].cell_data.push_back(other_tags(mesh, solution.boundary()));
  const std::vector<Polylines::Point>& points = solution.contact().points;
  ports[1].point_data.push_back(make_array("Pair", count(points), [&](int i) { return points[i].pair; }));
  ports[1].point_data.push_back(make_array("Side", count(points), [&](int i) { return points[i].side; }));
  ports[1].point_data.push_back(make_array("ArcLength", count(points), [&](int i) { return points[i].arc_length; }));
  ports[1].field_data.push_back(pair_names(solution.model().pairs, solution.pair_numbers()));
  return ports;
}

DataSet history_arrays(const History& history) {
  DataSet table;
  for (int c = 0; c < count(history.names); ++c)
    table.row_data.push_back({history.names[c],
                              history.names[c] == "Iterations" ? Array::Type::integer : Array::Type::real, 1,
                              history.columns[c]});
  return table;
}

}  // namespace sgbem
