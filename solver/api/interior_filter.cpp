#include "solver/api/arrays.h"
#include "solver/api/body_input.h"
#include "solver/api/filters.h"
#include "solver/api/output_arrays.h"
#include "solver/api/solid/solver.h"
#include "solver/bem/interior/points.h"
#include "solver/geometry/span.h"

namespace sgbem {
namespace {

/// A point that only serves to draw the boundary. Its values are interpolated between two others.
struct Interpolant {
  int from = 0;
  int to = 0;
  double xi = 0;
  double turning = 0;  ///< the rotation of the curve's tangent between them
};

/// What is independent of time in a body's interior: its points, its triangles and its factors. The points are those of
/// the outline with its axis, those on the curves between them, the inner points and the Steiner points, in that order.
struct MeshedBody {
  explicit MeshedBody(const BodyInput& input)
      : source(input),
        outline(with_axis_points(input.shape)),
        inner(interior_points(input.shape)),
        fields(input.shape, input.material, input.plane, points_from(input.shape.size())) {
    const Shape polygon = outline;
    add_curve_points();
    mesh = triangulate(outline, inner);
    if (mesh.conforms || on_curves.empty()) return;
    // The curves of a thin wall or a narrow slit may cross the chords of the other side.
    outline = polygon;
    on_curves.clear();
    mesh = triangulate(outline, inner);
  }

  void add_curve_points() {
    for (int e = 0; e < source.shape.size(); ++e) {
      const int end = outline.next[e];
      const Span curve(outline.points[e], outline.points[end], source.tilts[e]);
      const int pieces = drawn_pieces(source.tilts[e]);
      for (int k = 1, last = e; k < pieces; ++k) {
        on_curves.push_back({e, end, 1.0 * k / pieces, angle_between(curve.normal(0), curve.normal(1))});
        last = outline.next[last] = outline.size();
        outline.next.push_back(end);
        outline.points.push_back(curve.at(on_curves.back().xi));
      }
    }
  }

  /// The points of the outline from `first` on, and then the inner points.
  std::vector<Vec2> points_from(int first) const {
    std::vector<Vec2> points(outline.points.begin() + first, outline.points.end());
    points.insert(points.end(), inner.begin(), inner.end());
    return points;
  }

  bool fits(const BodyInput& input) const {
    return input.shape == source.shape && input.material == source.material && input.plane == source.plane &&
           input.tilts == source.tilts;
  }

  BodyInput source;
  Shape outline;
  std::vector<Vec2> inner;
  Interior fields;
  std::vector<Interpolant> on_curves;
  Triangulation mesh;
};

/// The fields in all bodies at one time.
struct InteriorArrays {
  struct Values {
    Vec2 displacement;  ///< in the body's axes
    Stress stress;
    bool is_singular = false;
  };

  static Values interpolated(const std::vector<Values>& values, const Interpolant& point) {
    const Values& a = values[point.from];
    const Values& b = values[point.to];
    const Stress stress = lerp_stress(a.stress.rotated({{}, {}, point.xi * point.turning}),
                                      b.stress.rotated({{}, {}, (point.xi - 1) * point.turning}), point.xi);
    return {lerp(a.displacement, b.displacement, point.xi), stress, a.is_singular || b.is_singular};
  }

  static std::vector<Values> values_of(const MeshedBody& body, const BodyInput& input) {
    const Interior::Fields fields = body.fields.evaluate(input.values);
    std::vector<Values> values;
    values.reserve(fields.stress.size());
    for (int i = 0; i < count(fields.stress); ++i) {
      values.push_back({fields.displacement[i],
                        i < count(input.stresses) ? input.stresses[i] : fields.stress[i].rotated(input.placement),
                        i < count(input.is_singular) && input.is_singular[i]});
    }
    std::vector<Values> between;
    between.reserve(body.on_curves.size());
    for (const Interpolant& point : body.on_curves) between.push_back(interpolated(values, point));
    values.insert(values.end() - count(body.inner), between.begin(), between.end());
    return values;
  }

  void add(const MeshedBody& body, const BodyInput& input) {
    std::vector<Values> values = values_of(body, input);
    std::vector<Vec2> points = body.points_from(0);
    for (const auto& [from, xi] : body.mesh.steiner_points) {
      points.push_back(lerp(points[from], points[body.outline.next[from]], xi));
      values.push_back(interpolated(values, {from, body.outline.next[from], xi}));
    }
    const int first = count(positions);
    for (int i = 0; i < count(points); ++i) {
      positions.push_back(points[i]);
      displacements.push_back(input.placement.displacement(points[i]) + input.placement.rotate(values[i].displacement));
      deformed.push_back(magnified(points[i], displacements.back(), input.placement, input.scale));
      stresses.push_back(values[i].stress);
      const auto covers = [&](const ExemptZone& zone) { return norm(points[i] - zone.centre) < zone.radius; };
      singular.push_back(values[i].is_singular || std::ranges::any_of(input.exempt_zones, covers) ? 1 : 0);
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
    data.point_data.push_back(stress_array(size, [&](int i) { return stresses[i]; }));
    data.point_data.push_back(make_array("VonMises", size, [&](int i) { return stresses[i].von_mises(); }));
    data.point_data.push_back(make_array("MaxShear", size, [&](int i) { return stresses[i].max_shear(); }));
    data.point_data.push_back(make_array("PrincipalStress", size, [&](int i) { return stresses[i].principal(); }));
    data.point_data.push_back(make_array(singular_array, singular));
    return std::move(data);
  }

  DataSet data;
  std::vector<Vec2> positions, displacements, deformed;
  std::vector<Stress> stresses;
  std::vector<int> bodies, singular;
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
    const auto report_progress = [&](double fraction) {
      if (!proceed(fraction)) throw Stopped("The run was stopped. Apply again to finish it.");
    };
    if (solid::Sections::applies_to(input_)) {
      outputs[0] = sections_.of(input_[0], properties, report_progress);
      if (outputs[0].points.empty()) warn("The plane cuts no elastic body. Set Origin to a point inside one.");
      return;
    }
    const std::vector<BodyInput> inputs = read_bodies(input_);
    if (input_[0].points.empty()) return;
    bodies_.resize(inputs.size());
    InteriorArrays arrays;
    for (int b = 0; b < count(inputs); ++b) {
      if (!bodies_[b] || !bodies_[b]->fits(inputs[b])) {
        report_progress(1.0 * b / count(inputs));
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
  solid::Sections sections_;
  int factorisations_ = 0;
};

}  // namespace

std::unique_ptr<Filter> make_interior_filter() { return std::make_unique<InteriorFilter>(); }

}  // namespace sgbem
