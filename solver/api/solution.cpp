#include "solver/api/queries.h"
#include "solver/api/solution_data.h"
#include "solver/base/platform/threads.h"
#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

/// The relative round-off by which a requested time may exceed the last solved time of a failed run.
constexpr double end_time_tolerance = 1e-12;

/// The arrays that are functions of the stress tensor, and so have values inside the bodies too.
const std::map<std::string, StressMeasure> stress_arrays{
    {"VonMises", &Stress::von_mises}, {"PrincipalStress", &Stress::tension}, {"MaxShear", &Stress::max_shear}};

/// Returns the value of a point array. That of a vector is its magnitude.
std::function<double(const PointResult&)> point_array(const std::string& name) {
  std::vector<std::string> names{"Displacement"};
  if (name == names[0]) return [](const PointResult& point) { return norm(point.displacement); };
  for (const auto& [own, measure] : stress_arrays) names.push_back(own);
  for (const NamedScalar& scalar : point_scalars) {
    if (name == scalar.name) return [value = scalar.value](const PointResult& point) { return point.*value; };
    names.emplace_back(scalar.name);
  }
  throw Error("There is no peak of " + in_quotes(name) + ". The arrays with a peak are " + join(names) + ".");
}

/// Returns the two steps around a time, and the weight of the second.
std::pair<std::vector<int>, double> steps_around(const SolutionHistory& solution, double time) {
  const std::vector<double>& times = solution.times();
  const int step = std::clamp(solution.step_at(time), 1, solution.size() - 1);
  return {{step - 1, step}, std::clamp((time - times[step - 1]) / (times[step] - times[step - 1]), 0.0, 1.0)};
}

/// Returns the stresses at any time, with the exempt zones of the later step.
StressSurvey::Step step_between(const Solution::Data& data, double time) {
  if (std::isnan(time) || !data.has_solved(time))
    throw Error("There is no result at t = " + to_text(time) + ". Choose a time up to " +
                to_text(data.run.solution.times().back()) + ".");
  const auto [steps, fraction] = steps_around(data.run.solution, time);
  std::vector<StressSurvey::Step> ends;
  data.survey.for_each(steps, [&](const StressSurvey::Step& step) { ends.push_back(step); });
  if (fraction == 0) return ends[0];
  StepStress& stress = ends[1].stress;
  for (int node = 0; node < count(stress.boundary); ++node)
    stress.boundary[node] = lerp_stress(ends[0].stress.boundary[node], stress.boundary[node], fraction);
  for (const auto part : {&StepStress::displacement, &StepStress::intensities})
    stress.*part = (1 - fraction) * ends[0].stress.*part + fraction * stress.*part;
  return ends[1];
}

/// Returns a warning if a watched stress has an error that the adaptive loop has left uncovered.
std::string uncovered_watches(const AcceptedRun& accepted) {
  const Model& model = accepted.run->model();
  const double tolerance = model.setup.error_tolerance;
  std::vector<std::string> columns;
  for (const Watch& watch : model.watches) {
    const auto error = accepted.errors.find(watch.column);
    if (!watch.is_tension && error != accepted.errors.end() && error->second > tolerance)
      columns.push_back(watch.column + " by " + percent(error->second));
  }
  if (columns.empty() || tolerance == 0 || !accepted.accuracy_warning.empty()) return "";
  return "These peaks may be in error: " + join(columns) +
         ". They lie at the end of a contact zone, where refinement " +
         "does not make them converge, and are probably too low." +
         (model.is_large_sliding() ? " If the slip is small, set Sliding to Small." : " Allow a margin for that.");
}

}  // namespace

Solution::Data::Data(AcceptedRun kept, const ProgressCallback& report)
    : accepted(std::move(kept)), watched(run, survey, report) {
  for (const SolutionHistory::Column& column : run.solution.columns()) {
    if (column.pair >= 0 && pair_numbers[column.pair] < 0) accepted.errors.erase(column.name);
  }
  for (int w = 0; w < count(watched.columns); ++w) {
    if (!own_history) own_history = run.solution.history();
    own_history->names.push_back(run.model().watches[w].column);
    own_history->columns.push_back(watched.columns[w]);
    if (watched.is_between_outputs[w]) accepted.errors.erase(own_history->names.back());
  }
  warnings.insert(warnings.end(), watched.warnings.begin(), watched.warnings.end());
  if (!accepted.accuracy_warning.empty()) warnings.push_back(accepted.accuracy_warning);
  if (const std::string own = uncovered_watches(accepted); !own.empty()) warnings.push_back(own);
  if (watched.was_stopped && accepted.stop_reason.empty())
    accepted.stop_reason = "The run was stopped before it had all its peak stresses. Apply again to finish it.";
}

bool Solution::Data::has_solved(double time) const {
  return run.analysis->failure.empty() || !(time > run.solution.times().back() * (1 + end_time_tolerance));
}

const Model& Solution::model() const { return data_->run.model(); }
const History& Solution::history() const {
  const std::optional<History>& own = data_->own_history;
  return own ? *own : data_->run.solution.history();
}
const Polylines& Solution::boundary() const { return data_->frames->boundary(); }
const Polylines& Solution::contact() const { return data_->frames->contact(); }
const std::vector<int>& Solution::pair_numbers() const { return data_->pair_numbers; }
const std::vector<std::string>& Solution::warnings() const { return data_->warnings; }
double Solution::estimated_error() const { return std::min(data_->accepted.error, 1.0); }
const std::map<std::string, double>& Solution::errors() const { return data_->accepted.errors; }
const std::string& Solution::summary() const { return data_->summary; }

const std::string& Solution::failure() const {
  return data_->accepted.stop_reason.empty() ? data_->run.analysis->failure : data_->accepted.stop_reason;
}

std::optional<Frame> Solution::frame(double time, double cycle_period) const {
  require(cycle_period >= 0, "CyclePeriod", cycle_period, "zero or a positive number");
  if (!data_->has_solved(time)) return std::nullopt;
  if (std::isnan(time)) time = 0;
  const std::lock_guard lock(data_->mutex);
  Frame frame = data_->frames->at(time, cycle_period);
  const auto [steps, fraction] = steps_around(data_->run.solution, time);
  std::vector<Regularity> regularity;
  std::tie(regularity, frame.exempt_zones) = data_->run.singularities.with_zones(steps[fraction > 0 ? 1 : 0]);
  for (int node = 0; node < count(regularity); ++node)
    frame.boundary[node].is_singular = regularity[node] == Regularity::singular;
  for (int point = 0; point < count(frame.contact); ++point)
    frame.contact[point].is_singular = frame.boundary[contact().points[point].node].is_singular;
  return frame;
}

Peak Solution::peak(const std::string& array, const PeakOptions& options) const {
  const UsableThreads threads;
  const Mesh& mesh = model().mesh;
  const std::vector<double>& times = data_->run.solution.times();
  const int tag = options.tag.empty() ? -1 : find_tag(mesh.tags, options.tag);
  std::vector<int> numbers(mesh.bodies.size());
  std::ranges::transform(mesh.bodies, numbers.begin(), &Mesh::Body::number);
  const std::vector<int> bodies = queried_bodies(
      numbers, mesh.tags, [&](int own) { return mesh.body_with(own); }, options.body);
  std::optional<Peak> best;
  if (const auto measure = stress_arrays.find(array); measure != stress_arrays.end()) {
    const std::lock_guard lock(data_->mutex);
    StressSurvey& survey = data_->survey;
    const StressSurvey::Region region = survey.region(tag, bodies);
    const StressSurvey::Highest top = options.time
                                          ? survey.highest(step_between(*data_, *options.time), region, measure->second)
                                          : survey.highest(surveyed_steps(data_->run), region, measure->second);
    if (top.node >= 0) {
      best = {top.value,
              top.position,
              options.time.value_or(times[top.step]),
              mesh.bodies[mesh.nodes[top.node].body].number,
              top.is_inside,
              top.is_on_flank};
    }
  } else {
    const auto value = point_array(array);
    const bool is_stress =
        array.ends_with("Stress") || array.starts_with("Contact") || array == "Ruiz" || array == "SWT";
    std::set<int> nodes;
    for (int e = 0; e < count(mesh.elements); ++e) {
      if ((tag < 0 || mesh.has_tag(e, tag)) && contains(bodies, mesh.elements[e].body))
        nodes.insert(mesh.elements[e].nodes.begin(), mesh.elements[e].nodes.end());
    }
    for (const int step : options.time ? std::vector{0} : surveyed_steps(data_->run)) {
      const double time = options.time.value_or(times[step]);
      const std::optional<Frame> own =
          data_->run.solution.is_representative(step) ? frame(time, options.cycle_period) : std::nullopt;
      for (const int node : own ? nodes : std::set<int>()) {
        const PointResult& point = own->boundary[node];
        if (!(is_stress && point.is_singular) && (!best || value(point) > best->value))
          best = {value(point), mesh.nodes[node].position, time, mesh.bodies[mesh.nodes[node].body].number};
      }
    }
  }
  if (best) return *best;
  throw Error("There is no peak of " + array +
              " there: the edges are rigid, lie on another body, or have only nodes at singular "
              "points. Choose others, or refine the mesh.");
}

std::vector<std::optional<Stress>> Solution::stress_at(const std::vector<Vec2>& positions, double time) const {
  const UsableThreads threads;
  std::unique_lock lock(data_->mutex);
  const StressSurvey::Step step = step_between(*data_, time);
  lock.unlock();
  const std::vector<Placement> placements =
      model().is_large_sliding() ? frame(time).value_or(Frame()).placements : std::vector<Placement>();
  lock.lock();
  InteriorStress& interior = data_->survey.interior;
  std::vector<std::optional<Stress>> stresses(positions.size());
  for (int body = 0; body < count(model().mesh.bodies); ++body) {
    std::vector<int> indices;
    std::vector<Vec2> own;
    for (int k = 0; k < count(positions); ++k) {
      if (stresses[k] || !interior.contains(body, positions[k])) continue;
      indices.push_back(k);
      own.push_back(positions[k]);
    }
    if (own.empty()) continue;
    const std::vector<std::optional<Stress>> found = interior.in(body, step.stress).at(own);
    for (int k = 0; k < count(own); ++k)
      stresses[indices[k]] = found[k].value_or(Stress()).rotated(placements.empty() ? Placement() : placements[body]);
  }
  return stresses;
}

}  // namespace sgbem
