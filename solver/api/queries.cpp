#include "solver/api/queries.h"

#include "solver/base/text.h"
#include "solver/geometry/outline/area_properties.h"
#include "solver/model/conditions.h"

namespace sgbem {
namespace {

Table peak_answer(const Solution& solution, Table query, double cycle_period) {
  query.resize(5);
  const std::optional<double> time = query[4].empty() ? std::nullopt : std::optional(query_number(query[4]));
  const Peak peak = solution.peak(tidy(query[1]), {tidy(query[2]), tidy(query[3]), time, cycle_period});
  Table cells;
  append_numbers(cells, {peak.value, peak.position.x, peak.position.y, peak.time, 1.0 * peak.body,
                         peak.is_inside ? 1.0 : 0.0, peak.is_on_flank ? 1.0 : 0.0});
  return cells;
}

Table stress_answer(const Solution& solution, const Table& query) {
  if (count(query) % 2 != 0) throw Error("StressAt needs a time, and an x and a y for each point.");
  std::vector<Vec2> positions;
  for (int k = 2; k < count(query); k += 2)
    positions.push_back({plain_number(query[k]).value_or(infinity), plain_number(query[k + 1]).value_or(infinity)});
  Table cells;
  for (const std::optional<Stress>& own : solution.stress_at(positions, query_number(query[1]))) {
    if (own)
      append_numbers(cells, {own->xx, own->yy, own->zz, own->xy, 0, 0});
    else
      cells.resize(cells.size() + 6, "nan");
  }
  return cells;
}

/// Returns the resultant of a body's volume loads. That of spin is radial, so it cancels in a body of revolution.
Vec2 volume_resultant(const Model& model, const Frame& frame, int body, double time) {
  if (!model.has_body_loads() || !model.mesh.bodies[body].closed()) return {};
  const AreaProperties bulk = area_properties(model.mesh, body);
  const Placement placement = frame.placements.empty() ? Placement() : frame.placements[body];
  Vec2 density;
  for (const Condition& load : model.conditions) {
    if (!contains(load.bodies, body) || load.kind == Condition::Kind::expansion) continue;
    const Vec2 direction = load.kind == Condition::Kind::spin ? placement(model.mesh.origin + bulk.centroid)
                                                              : axis_vector(load.kind == Condition::Kind::bx ? 0 : 1);
    density += load.value(time) * direction;
  }
  return bulk.volume(model.mesh) * density;
}

/// Returns the force of the implicit support of a rigid body that has no boundary condition, which no column lists.
Vec2 unlisted_reaction(const Model& model, const Frame& frame, int body, Vec2 volume_load) {
  const Mesh& mesh = model.mesh;
  Vec2 reaction = -volume_load;
  for (const int e : index_range(mesh.bodies[body].elements, mesh.bodies[body].first_element)) {
    const auto acts = [&](const Condition& row) {
      return row.kind != Condition::Kind::offset && row.tag >= 0 && mesh.has_tag(e, row.tag);
    };
    if (!model.rigid(body) || std::ranges::any_of(model.conditions, acts)) return {};
    reaction += -mesh.area(e) * frame.tractions[e];
  }
  return reaction;
}

Table bodies_answer(const Solution& solution, double time) {
  const Model& model = solution.model();
  const std::optional<Frame> frame = solution.frame(time);
  if (!frame) throw Error("There is no result at t = " + to_text(time) + ".");
  Table cells;
  for (int body = 0; body < count(model.mesh.bodies); ++body) {
    const Material& material = model.materials[body];
    const double poisson =
        material.poisson / (model.setup.plane_model == PlaneModel::stress ? 1 - material.poisson : 1);
    double strength = 0;
    for (const Watch& watch : model.watches) strength += contains(watch.bodies, body) ? watch.strength : 0;
    const Vec2 load = volume_resultant(model, *frame, body, time);
    const Vec2 reaction = unlisted_reaction(model, *frame, body, load);
    append_numbers(cells, {1.0 * model.mesh.bodies[body].number, 2 * material.shear_modulus * (1 + poisson), poisson,
                           model.mesh.bodies[body].thickness, strength, load.x, load.y, reaction.x, reaction.y});
  }
  return cells;
}

}  // namespace

double query_number(const std::string& cell) {
  if (const std::optional<double> number = plain_number(tidy(cell))) return *number;
  throw Error(in_quotes(cell) + " is not a finite number.");
}

void append_numbers(Table& cells, std::initializer_list<double> numbers) {
  for (const double number : numbers) cells.push_back(std::isnan(number) ? "nan" : exact_text(number));
}

std::vector<int> queried_bodies(const std::vector<int>& numbers, const std::vector<std::string>& tags,
                                const std::function<int(int)>& body_with, const std::string& cell) {
  if (cell.empty()) return index_range(count(numbers));
  const bool has_prefix = lower(cell).starts_with("body") && match_tag(tags, cell) < 0;
  const std::optional<double> number = plain_number(tidy(has_prefix ? cell.substr(cell[4] == ':' ? 5 : 4) : cell));
  std::vector<int> found = indices_where(numbers, [&](int own) { return number == own; });
  if (const int tag = number ? -1 : match_tag(tags, cell); tag >= 0 && body_with(tag) >= 0) found = {body_with(tag)};
  if (!found.empty()) return found;
  std::vector<std::string> texts(numbers.size());
  std::ranges::transform(numbers, texts.begin(), [](int own) { return std::to_string(own); });
  throw Error("There is no body " + in_quotes(cell) + ". Give a tag that lies on one body, or one of the numbers " +
              join(texts) + ".");
}

Question question_of(const Table& query) {
  const std::string question = query.size() < 2 ? "" : tidy(query[0]);
  if (question == "Peak") return Question::peak;
  if (question == "StressAt") return Question::stress;
  if (question == "Bodies") return Question::bodies;
  throw Error("Query is " + in_quotes(join(query)) +
              ", but it must be Peak, StressAt, Bodies or Setup, with its arguments.");
}

Table answer(const Solution& solution, const Table& query, double cycle_period) {
  const Question question = question_of(query);
  if (question == Question::peak) return peak_answer(solution, query, cycle_period);
  return question == Question::stress ? stress_answer(solution, query)
                                      : bodies_answer(solution, query_number(query[1]));
}

}  // namespace sgbem
