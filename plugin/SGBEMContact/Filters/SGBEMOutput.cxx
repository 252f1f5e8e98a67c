#include "SGBEMOutput.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTable.h>

#include "SGBEMArrays.h"

namespace sgbem::plugin {
namespace {

/// Beside the scalars, an output has up to this many. VTK copies its list of arrays for each one that it has no room
/// for.
constexpr int OtherPointArrays = 8;

/// The means of the elements' vectors at the points, weighted by length.
template <typename Value>
std::vector<Vec2> PointMeans(const Mesh& mesh, const Polylines& shape, const Value& value) {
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

void WriteCells(const Mesh& mesh, const Polylines& shape, const Frame& frame, bool textTags, vtkPolyData* output) {
  std::vector<std::array<int, 2>> lines;
  std::vector<std::string> tags;
  for (const Polylines::Line& line : shape.lines) {
    lines.push_back(line.points);
    tags.push_back(mesh.tags[mesh.elements[line.element].tag]);
  }
  SetLines(output, lines);
  vtkCellData* data = output->GetCellData();
  data->AddArray(Tags("Tag", tags, textTags));
  data->AddArray(Scalars<vtkIntArray>(
      "Body", count(lines), [&](int i) { return mesh.bodies[mesh.elements[shape.lines[i].element].body].number; }));
  data->AddArray(Vectors("Traction", count(lines), [&](int i) { return frame.tractions[shape.lines[i].element]; }));
}

void WritePoints(const Mesh& mesh, const Polylines& shape, const Frame& frame, const std::vector<PointResult>& results,
                 double scale, vtkPolyData* output) {
  const int size = count(shape.points);
  const auto node = [&](int i) -> const Mesh::Node& { return mesh.nodes[shape.points[i].node]; };
  const auto placement = [&](int i) { return frame.placements.empty() ? Placement() : frame.placements[node(i).body]; };
  const auto moved = [&](int i) {
    const Vec2 worn = results[i].wear_depth * placement(i).rotate(node(i).normal);
    return Magnified(node(i).position, results[i].displacement - worn, placement(i), scale);
  };
  SetPoints(output, Vectors("Points", size, moved, mesh.height));
  const std::vector<Vec2> tractions = PointMeans(mesh, shape, [&](int e) { return frame.tractions[e]; });
  const std::vector<Vec2> normals = PointMeans(mesh, shape, [&](int e) { return mesh.elements[e].normal; });
  vtkPointData* data = output->GetPointData();
  data->AllocateArrays(count(point_scalars) + OtherPointArrays);
  data->AddArray(Vectors(
      "ReferencePosition", size, [&](int i) { return node(i).position; }, mesh.height));
  data->AddArray(Vectors("Displacement", size, [&](int i) { return results[i].displacement; }));
  data->AddArray(Vectors("Traction", size, [&](int i) { return tractions[i]; }));
  data->AddArray(Vectors("Normal", size, [&](int i) {
    return placement(i).rotate(norm(normals[i]) > 1e-9 ? unit(normals[i]) : node(i).normal);
  }));
  data->AddArray(Scalars<vtkIntArray>("ContactStatus", size, [&](int i) -> int { return results[i].status; }));
  for (const NamedScalar& scalar : point_scalars) {
    if (mesh.revolved || scalar.value != &PointResult::hoop_stress)
      data->AddArray(Scalars(scalar.name, size, [&](int i) { return results[i].*scalar.value; }));
  }
}

void WriteModel(const Model& model, const Frame& frame, double scale, vtkPolyData* boundary) {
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
  vtkFieldData* fields = boundary->GetFieldData();
  fields->AddArray(Tuples(ElasticBodiesArray, count(bodies), [&](int b) { return bodies[b]; }));
  fields->AddArray(Scalars<vtkIntArray>(PlaneStressArray, 1,
                                        [&](int) { return model.setup.plane_model == PlaneModel::stress ? 1 : 0; }));
  fields->AddArray(Scalars(ScaleArray, 1, [&](int) { return scale; }));
  if (model.mesh.revolved) fields->AddArray(Scalars<vtkIntArray>(AxisymmetricArray, 1, [](int) { return 1; }));
  if (!loads.empty()) fields->AddArray(Tuples(BodyLoadsArray, count(loads), [&](int b) { return loads[b]; }));
  if (!frame.placements.empty())
    fields->AddArray(Tuples(PlacementsArray, count(placements), [&](int b) { return placements[b]; }));
  if (model.setup.relaxation_time > 0) {
    boundary->GetPointData()->AddArray(
        Vectors(FictitiousArray, count(frame.boundary), [&](int i) { return frame.boundary[i].fictitious; }));
  }
}

}  // namespace

void WriteFrame(const Solution& solution, const Frame& frame, double scale, bool textTags, vtkPolyData* boundary,
                vtkPolyData* contact) {
  const Mesh& mesh = solution.model().mesh;
  WritePoints(mesh, solution.boundary(), frame, frame.boundary, scale, boundary);
  WriteCells(mesh, solution.boundary(), frame, textTags, boundary);
  WriteModel(solution.model(), frame, scale, boundary);

  WritePoints(mesh, solution.contact(), frame, frame.contact, scale, contact);
  WriteCells(mesh, solution.contact(), frame, textTags, contact);
  const std::vector<Polylines::Point>& points = solution.contact().points;
  vtkPointData* data = contact->GetPointData();
  data->AddArray(Scalars<vtkIntArray>("Pair", count(points), [&](int i) { return points[i].pair; }));
  data->AddArray(Scalars<vtkIntArray>("Side", count(points), [&](int i) { return points[i].side; }));
  data->AddArray(Scalars("ArcLength", count(points), [&](int i) { return points[i].arc_length; }));
}

void WriteHistory(const History& history, vtkTable* table) {
  table->GetRowData()->AllocateArrays(count(history.names));
  for (int c = 0; c < count(history.names); ++c) {
    const std::vector<double>& column = history.columns[c];
    if (history.names[c] == "Iterations") {
      table->AddColumn(
          Scalars<vtkIntArray>(history.names[c], count(column), [&](int i) { return static_cast<int>(column[i]); }));
    } else {
      table->AddColumn(Scalars(history.names[c], count(column), [&](int i) { return column[i]; }));
    }
  }
}

}  // namespace sgbem::plugin
