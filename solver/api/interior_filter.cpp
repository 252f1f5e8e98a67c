#include "solver/api/arrays.h"
#include "solver/api/body_input.h"
#include "solver/api/filters.h"
#include "solver/api/output_arrays.h"
#include "solver/bem/interior/points.h"

namespace sgbem {
namespace {

/// What is independent of time in a body's interior: its points, its triangles and its factors.
struct MeshedBody {
  explicit MeshedBody(const BodyInput& input)
      : source(input),
        outline(with_axis_points(input.shape)),
        inner(interior_points(input.shape)),
        fields(input.shape, input.material, input.plane, points_from(input.shape.size())),
        mesh(triangulate(outline, inner)) {}

  /// The points of the outline from `first` on, and then the inner points.
  std::vector<Vec2> points_from(int first) const {
    std::vector<Vec2> points(outline.points.begin() + first, outline.points.end());
    points.insert(points.end(), inner.begin(), inner.end());
    return points;
  }

  bool fits(const BodyInput& input) const {
    return input.shape == source.shape && input.material == source.material && input.plane == source.plane;
  }

  BodyInput source;
  Shape outline;
  std::vector<Vec2> inner;
  Interior fields;
  Triangulation mesh;
};

/// The fields in all bodies at one time.
struct InteriorArrays {
  void add(const MeshedBody& body, const BodyInput& input) {
    auto [own_displacements, own_stresses] = body.fields.evaluate(input.values);
    std::vector<Vec2> points = body.points_from(0);
    for (const auto& [from, xi] : body.mesh.steiner_points) {
      const int to = body.outline.next[from];
      points.push_back(lerp(points[from], points[to], xi));
      own_displacements.push_back(lerp(own_displacements[from], own_displacements[to], xi));
      own_stresses.push_back((1 - xi) * own_stresses[from] + xi * own_stresses[to]);
    }
    const int first = count(positions);
    for (int i = 0; i < count(points); ++i) {
      positions.push_back(points[i]);
      displacements.push_back(input.placement.displacement(points[i]) + input.placement.rotate(own_displacements[i]));
      deformed.push_back(magnified(points[i], displacements.back(), input.placement, input.scale));
      stresses.push_back(own_stresses[i].rotated(input.placement));
    }
    for (const auto& [a, b, c] : body.mesh.triangles)
      add_cell(data, DataSet::triangle, std::array{first + a, first + b, first + c});
    bodies.resize(data.cell_count(), input.number);
  }

  DataSet finish(double z) {
    const int size = count(positions);
    data.points = make_array("", deformed, z).numbers;
    data.cell_data.push_back(make_array("Body", bodies));
    data.point_data.push_back(make_array("ReferencePosition", positions, z));
    data.point_data.push_back(make_array("Displacement", displacements));
    data.point_data.push_back(make_array("Stress", size, [&](int i) {
      return std::array{stresses[i].xx, stresses[i].yy, stresses[i].zz, stresses[i].xy, 0.0, 0.0};
    }));
    data.point_data.push_back(make_array("VonMises", size, [&](int i) { return stresses[i].von_mises(); }));
    data.point_data.push_back(make_array("MaxShear", size, [&](int i) { return stresses[i].max_shear(); }));
    return std::move(data);
  }

  DataSet data;
  std::vector<Vec2> positions, displacements, deformed;
  std::vector<Stress> stresses;
  std::vector<int> bodies;
};

/// SGBEMInterior. It keeps the triangles and the factored bodies while only the time changes.
class InteriorFilter final : public Filter {
 public:
  InteriorFilter() : Filter({"Output"}) {}

  Array information(const std::string& name) override {
    return name == "FactorisationCount" ? single_value(name, factorisations_) : Filter::information(name);
  }

 private:
  void execute(std::vector<DataSet>& outputs) override {
    const std::vector<BodyInput> inputs = read_bodies(input_);
    if (input_[0].points.empty()) return;
    bodies_.resize(inputs.size());
    InteriorArrays arrays;
    for (int b = 0; b < count(inputs); ++b) {
      if (!bodies_[b] || !bodies_[b]->fits(inputs[b])) {
        if (!proceed(1.0 * b / count(inputs))) throw Stopped("The run was stopped. Apply again to finish it.");
        bodies_[b] = std::make_unique<MeshedBody>(inputs[b]);
        ++factorisations_;
        if (!bodies_[b]->mesh.conforms) {
          warn("The triangles of body " + std::to_string(inputs[b].number) +
               " do not follow all of its outline, though the values at their points are right. Use smaller elements "
               "along its thin parts and slits.");
        }
      }
      arrays.add(*bodies_[b], inputs[b]);
    }
    outputs[0] = arrays.finish(input_[0].points[2]);
  }

  std::vector<std::unique_ptr<MeshedBody>> bodies_;
  int factorisations_ = 0;
};

}  // namespace

std::unique_ptr<Filter> make_interior_filter() { return std::make_unique<InteriorFilter>(); }

}  // namespace sgbem
