#include "testing/support/solids.h"

#include "solver/api/arrays.h"
#include "solver/bem/interior/points.h"

namespace sgbem::test {
namespace {

/// The plane ends have this much larger elements than SGBEMInterior would draw.
constexpr double end_coarsening = 4.5;

/// A corner of a cell, and the middle of the edge that starts there.
using CellVertex = std::array<Vec3, 2>;

void add_polygon(const std::vector<CellVertex>& vertices, const std::string& tag, int body, Drawing& drawing) {
  Drawing::Cell cell{{}, tag, body};
  for (const CellVertex& vertex : vertices) {
    for (const int k : {0, 1}) {
      cell.points.push_back(count(drawing.points));
      drawing.points.push_back({vertex[k].x, vertex[k].y});
      drawing.heights.push_back(vertex[k].z);
      drawing.corners.push_back(static_cast<std::int8_t>(-k));
    }
  }
  drawing.surfaces.push_back(cell);
}

}  // namespace

Sweep extrusion(double from, double to, const Pose& pose) {
  return [=](Vec2 point, double w) { return pose({point.x, point.y, std::lerp(from, to, w)}); };
}

Sweep revolution(double angle, const Pose& pose) {
  return [=](Vec2 point, double w) {
    return pose({point.x * std::cos(angle * w), point.y, point.x * std::sin(angle * w)});
  };
}

void SolidCase::add(const Drawing& profile, const Sweep& sweep, int layers, const std::array<std::string, 2>& ends) {
  const Mesh mesh = make_mesh(read_outline(profile), 25);
  const bool has_ends = norm(sweep({1, 0}, 0) - sweep({1, 0}, 1)) > 1e-9;
  for (int b = 0; b < count(mesh.bodies); ++b) {
    const int number = bodies + mesh.bodies[b].number;
    const Shape shape = shape_of(mesh, b);
    const std::vector<Vec2> inner = has_ends ? interior_points(shape, end_coarsening) : std::vector<Vec2>();
    const Triangulation triangles = has_ends ? triangulate(shape, inner) : Triangulation();
    const auto on_outline = [&](int e, double xi) {
      return mesh.origin + mesh.on_arc(mesh.bodies[b].first_element + e, xi);
    };
    std::vector<Vec2> points;
    std::vector<std::map<double, int>> along(shape.size());  // the points on each element
    for (int e = 0; e < shape.size(); ++e) {
      points.push_back(on_outline(e, 0));
      along[e] = {{0, e}, {1, shape.next[e]}};
    }
    for (const Vec2 point : inner) points.push_back(mesh.origin + point);
    for (const auto& [e, xi] : triangles.steiner_points) {
      along[e][xi] = count(points);
      points.push_back(on_outline(e, xi));
    }
    std::map<std::pair<int, int>, Vec2> middles;
    for (int e = 0; e < shape.size(); ++e) {
      for (auto from = along[e].begin(), to = std::next(from); to != along[e].end(); from = to++) {
        const Vec2 p = points[from->second], q = points[to->second];
        const Vec2 middle = middles[{from->second, to->second}] = on_outline(e, std::midpoint(from->first, to->first));
        for (int layer = 0; layer < layers; ++layer) {
          const auto at = [&](Vec2 point, double w) { return sweep(point, (layer + w) / layers); };
          add_polygon(
              {{at(p, 0), at(middle, 0)}, {at(q, 0), at(q, 0.5)}, {at(q, 1), at(middle, 1)}, {at(p, 1), at(p, 0.5)}},
              mesh.tags[mesh.elements[mesh.bodies[b].first_element + e].tag], number, drawing);
        }
      }
    }
    for (int k = 0; k < 2 * count(triangles.triangles); ++k) {
      std::vector<CellVertex> vertices;
      for (int corner = 0; corner < 3; ++corner) {
        const int from = triangles.triangles[k / 2][corner], to = triangles.triangles[k / 2][(corner + 1) % 3];
        const Vec2 middle = middles.try_emplace({from, to}, lerp(points[from], points[to], 0.5)).first->second;
        vertices.push_back({sweep(points[from], k % 2), sweep(middle, k % 2)});
      }
      add_polygon(vertices, ends[k % 2], number, drawing);
    }
  }
  bodies += count(mesh.bodies);
}

void SolidCase::add_box(Vec3 low, Vec3 high, const std::string& name, double size, const Pose& pose) {
  ++bodies;
  const auto divisions = [&](int axis) {
    return std::max(1, static_cast<int>(std::lround((high[axis] - low[axis]) / size)));
  };
  for (int face = 0; face < 6; ++face) {
    const int w = face / 2, u = (w + 1) % 3, v = (w + 2) % 3;
    const auto at = [&](double i, double j) {
      const Vec3 extent = high - low;
      return pose(low + face % 2 * extent[w] * Vec3::axis(w) + i / divisions(u) * extent[u] * Vec3::axis(u) +
                  j / divisions(v) * extent[v] * Vec3::axis(v));
    };
    for (int i = 0; i < divisions(u); ++i) {
      for (int j = 0; j < divisions(v); ++j) {
        add_polygon({{at(i, j), at(i + 0.5, j)},
                     {at(i + 1, j), at(i + 1, j + 0.5)},
                     {at(i + 1, j + 1), at(i + 0.5, j + 1)},
                     {at(i, j + 1), at(i, j + 0.5)}},
                    name + "xyz"[w] + std::to_string(face % 2), bodies, drawing);
      }
    }
  }
}

void SolidCase::add_row(const std::string& table, const Table& cells) {
  properties[table].insert(properties[table].end(), cells.begin(), cells.end());
}

void SolidCase::load(const std::string& tag, const std::string& kind, Vec3 vector, const std::string& formula) {
  for (int axis = 0; axis < 3; ++axis)
    load(tag, kind + "xyz"[axis], number_cell(vector[axis]) + " * (" + formula + ")");
}

DataSet SolidCase::cells() const {
  DataSet data;
  for (int p = 0; p < count(drawing.points); ++p)
    data.points.insert(data.points.end(), {drawing.points[p].x, drawing.points[p].y, drawing.heights[p]});
  for (const Drawing::Cell& cell : drawing.surfaces) add_cell(data, DataSet::polygon, cell.points);
  data.point_data.push_back(
      make_array(corner_array, count(drawing.points), [&](int p) -> int { return drawing.corner_mark(p); }));
  data.cell_data.push_back(make_array("Tag", data.cell_count(), [&](int c) { return drawing.surfaces[c].tag; }));
  data.cell_data.push_back(
      make_array("Body", data.cell_count(), [&](int c) { return drawing.surfaces[c].body.value_or(0); }));
  return data;
}

SolidResult::SolidResult(const SolidCase& model, const std::function<bool(double, const std::string&)>& progress) {
  filter->properties = model.properties;
  filter->on_progress = progress;
  filter->set_input({model.cells()});
  history = filter->output(2);
}

const std::vector<double>& SolidResult::column(const std::string& name) const {
  const Array* found = history->row_data.find(name);
  if (found == nullptr) throw Error("There is no column " + name + ". " + filter->error);
  return found->numbers;
}

std::vector<double> SolidResult::ask(const Table& query) const {
  filter->properties["Query"] = query;
  const Table cells = filter->information("Answer").texts;
  if (!cells[0].empty()) throw Error(cells[0]);
  std::vector<double> numbers;
  for (int k = 1; k < count(cells); ++k) numbers.push_back(plain_number(cells[k]).value_or(std::nan("")));
  return numbers;
}

}  // namespace sgbem::test
