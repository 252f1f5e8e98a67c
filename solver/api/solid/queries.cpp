#include "solver/api/queries.h"

#include "solver/api/solid/outputs.h"

namespace sgbem::solid {
namespace {

/// A point counts as on a body if it is outside by less than this fraction of the nearest element, plus its sag.
constexpr double on_surface_fraction = 1e-3;

/// The relative round-off by which a requested time may exceed the last solved time of a failed run.
constexpr double solved_time_tolerance = 1e-12;

Highest array_peak(const Run& run, Frames& frames, const std::string& name, const Region& region,
                   std::optional<double> time, double cycle_period) {
  const Mesh& mesh = run.model.mesh;
  std::vector<double> times;
  for (const int step : time ? std::vector{0} : run.surveyed_steps())
    times.push_back(time.value_or(run.solution.steps[step].time));
  Highest best;
  for (const double own_time : times) {
    Frame frame = frames.at(own_time, cycle_period);
    const Arrays arrays = frame_arrays(run, frames, frame, 1, false)[0].point_data;
    const Array* array = arrays.find(name);
    if (array == nullptr || array->components == 6) {
      throw Error("There is no peak of " + in_quotes(name) +
                  ". Name VonMises, PrincipalStress, MaxShear, or a scalar or vector array of the boundary.");
    }
    if (!(name.starts_with("Contact") || name == "Traction" || name == "Ruiz" || name == "SWT"))
      frame.is_exempt.assign(mesh.nodes.size(), false);
    Highest own = highest_on_surface(mesh, region, frame.is_exempt, [&](int point) {
      return array->components == 3 ? norm(vector_at(array->numbers, point)) : array->numbers[point];
    });
    own.time = own_time;
    if (own.point >= 0 && (best.point < 0 || own.value > best.value)) best = own;
  }
  return best;
}

Table peak_answer(const Run& run, Frames& frames, Table query, double cycle_period) {
  static const std::map<std::string, TensorMeasure> measures{
      {"VonMises", &Tensor::von_mises}, {"PrincipalStress", &Tensor::tension}, {"MaxShear", &Tensor::max_shear}};
  const Mesh& mesh = run.model.mesh;
  query.resize(5);
  for (std::string& cell : query) cell = tidy(cell);
  const std::optional<double> time = query[4].empty() ? std::nullopt : std::optional(query_number(query[4]));
  require_solved(run, time.value_or(0));
  std::vector<int> numbers(mesh.bodies.size());
  std::ranges::transform(mesh.bodies, numbers.begin(), &Mesh::Body::number);
  const Region region{query[2].empty() ? -1 : find_tag(mesh.tags, query[2]),
                      queried_bodies(
                          numbers, mesh.tags, [&](int tag) { return mesh.body_with(tag); }, query[3])};
  Highest peak;
  if (const auto measure = measures.find(query[1]); measure == measures.end()) {
    peak = array_peak(run, frames, query[1], region, time, cycle_period);
  } else if (time) {
    const Snapshot snapshot = snapshot_of(run.solution, run.solution.at(*time));
    peak = highest_stress(run.model, run.depths, snapshot, run.singular.exempt_nodes(snapshot.step), region,
                          measure->second);
  } else {
    peak = run.highest_stress(run.surveyed_steps(), region, measure->second);
  }
  if (peak.point < 0) {
    throw Error("There is no peak of " + query[1] +
                " there: the faces are rigid, lie on another body, or have only nodes at singular edges. Choose "
                "others, or refine the mesh.");
  }
  Table cells;
  append_numbers(
      cells, {peak.value, peak.position.x, peak.position.y, peak.position.z, peak.time,
              1.0 * numbers[mesh.body_of_point(peak.point)], peak.is_inside ? 1.0 : 0.0, peak.is_on_flank ? 1.0 : 0.0});
  return cells;
}

Table stress_answer(const Run& run, const Table& query) {
  if (count(query) % 3 != 2) throw Error("StressAt needs a time, and an x, a y and a z for each point of a solid.");
  const Mesh& mesh = run.model.mesh;
  require_solved(run, query_number(query[1]));
  const Snapshot snapshot = snapshot_of(run.solution, run.solution.at(query_number(query[1])));
  std::vector<std::optional<Interior>> interiors(mesh.bodies.size());
  Table cells;
  for (int k = 2; k < count(query); k += 3) {
    const auto coordinate = [&](int axis) { return plain_number(query[k + axis]).value_or(infinity); };
    const Vec3 position{coordinate(0), coordinate(1), coordinate(2)};
    SurfaceSearch::Hit best;
    for (int body = 0; body < count(mesh.bodies) && std::isfinite(norm(position)); ++body) {
      if (run.model.rigid(body)) continue;
      const SurfaceSearch::Hit foot = run.depths.bodies[body].signed_closest(position);
      const Mesh::Element& element = mesh.elements[foot.element];
      if (foot.distance < std::min(best.distance, on_surface_fraction * element.size() + element.shape.sag() / 10))
        best = foot;
    }
    if (best.element < 0) {
      cells.resize(cells.size() + 6, "nan");
      continue;
    }
    const int body = mesh.elements[best.element].body;
    std::optional<Interior>& interior = interiors[body];
    if (!interior) interior.emplace(snapshot.interior(run.model, body, run.depths.bodies[body]));
    for (const double component : interior->at(position, best).stress.components) append_numbers(cells, {component});
  }
  return cells;
}

/// The last three numbers are the force of the implicit support of a rigid body that has no boundary condition.
Table bodies_answer(const Run& run, double time) {
  const Mesh& mesh = run.model.mesh;
  require_solved(run, time);
  const StoredStep step = run.solution.at(time);
  const Vector contact = run.interface.nodal_forces * step.fictitious.forces();
  Table cells;
  for (int body = 0; body < count(mesh.bodies); ++body) {
    const Mesh::Body& own = mesh.bodies[body];
    const VolumeLoad density = run.structure.loads.volume_load(body, step.fictitious.amplitudes());
    const Vec3 load =
        own.volume * (vector_at(density, 0) + density[spin_intensity] * Vec3{own.centroid.x, own.centroid.y});
    const int piece = run.structure.supports.piece_of_node[own.first_node];
    Vec3 reaction;
    if (run.model.rigid(body) && run.structure.supports.pieces[piece].tags.empty()) {
      reaction = -load;
      for (const int node : index_range(own.nodes, own.first_node)) reaction += -vector_at(contact, node);
    }
    double strength = 0;
    for (const Watch& watch : run.model.watches) strength += contains(watch.bodies, body) ? watch.strength : 0;
    const Material& material = run.model.materials[body];
    append_numbers(cells, {1.0 * own.number, material.young(), material.poisson, 1, strength, load.x, load.y, load.z,
                           reaction.x, reaction.y, reaction.z});
  }
  return cells;
}

}  // namespace

bool has_solved(const Run& run, double time) {
  return run.failure.empty() || !(time > run.solution.steps.back().time * (1 + solved_time_tolerance));
}

void require_solved(const Run& run, double time) {
  if (has_solved(run, time)) return;
  throw Error("There is no result at t = " + to_text(time) + ". Choose a time up to " +
              to_text(run.solution.steps.back().time) + ".");
}

Table answer(const Run& run, Frames& frames, const Table& query, double cycle_period) {
  const Question question = question_of(query);
  if (question == Question::peak) return peak_answer(run, frames, query, cycle_period);
  return question == Question::stress ? stress_answer(run, query) : bodies_answer(run, query_number(query[1]));
}

}  // namespace sgbem::solid
