#include "solver/post/accuracy/stress_survey.h"

namespace sgbem {
namespace {

constexpr int steps_per_batch = 64;  ///< whose fields are recovered together
/// The highest point of the grid starts a search only if it has this fraction of the highest stress on the boundary.
constexpr double promising_fraction = 0.8;
/// A search starts with steps of half the depth, and ends after so many halvings. The error of a smooth peak is then
/// below 0.05%.
constexpr int search_halvings = 5;
constexpr int max_search_moves_inside = 40;
/// An interior point must exceed the boundary's stress by this factor, so that noise never moves a peak into a body.
constexpr double interior_margin = 1.001;
constexpr int max_searched_steps = 8;

/// Returns the exempt zone of a body that contains a position, or null.
const ExemptZone* zone_at(const std::vector<ExemptZone>& zones, int body, Vec2 position) {
  const auto found = std::ranges::find_if(
      zones, [&](const ExemptZone& zone) { return zone.body == body && norm(position - zone.centre) < zone.radius; });
  return found == zones.end() ? nullptr : &*found;
}

}  // namespace

StressSurvey::Region StressSurvey::region(int tag, const std::vector<int>& bodies) const {
  const Mesh& mesh = solution_.model.mesh;
  std::set<int> nodes;
  Region found;
  for (const int body : bodies.empty() ? index_range(count(mesh.bodies)) : bodies) {
    if (solution_.model.rigid(body)) continue;
    if (tag < 0) found.bodies.push_back(body);
    for (const int e : index_range(mesh.bodies[body].elements, mesh.bodies[body].first_element)) {
      if (tag < 0 || mesh.has_tag(e, tag)) nodes.insert(mesh.elements[e].nodes.begin(), mesh.elements[e].nodes.end());
    }
  }
  found.nodes.assign(nodes.begin(), nodes.end());
  return found;
}

void StressSurvey::for_each(const std::vector<int>& steps, const std::function<void(const Step&)>& visit) const {
  for (int first = 0; first < count(steps); first += steps_per_batch) {
    const std::vector<int> batch(steps.begin() + first,
                                 steps.begin() + std::min(first + steps_per_batch, count(steps)));
    const StepFields fields = solution_.fields(batch, false);
    const SurfaceStresses stresses = solution_.stresses(batch, fields);
    for (int column = 0; column < count(batch); ++column) {
      Step step{batch[column], {solution_, fields, stresses, column}};
      std::tie(step.regularity, step.zones) = singularities_.with_zones(step.index);
      for (const auto& [key, error] : stresses.cusp_errors) {
        if (key.first == column) step.cusp_errors[key.second] = error;
      }
      visit(step);
    }
  }
}

StressSurvey::Highest StressSurvey::highest(const Step& step, const Region& region, StressMeasure measure) {
  const Mesh& mesh = solution_.model.mesh;
  const auto value = [&](int node) { return (step.stress.boundary[node].*measure)(); };
  Highest best;
  for (const int node : region.nodes) {
    if (step.regularity[node] != Regularity::singular && (best.node < 0 || value(node) > best.value))
      best = {value(node), mesh.nodes[node].position, node};
  }
  for (int way = 0; way < 2 && best.node >= 0; ++way) {
    const int next = mesh.elements[way == 0 ? mesh.nodes[best.node].before : mesh.nodes[best.node].after].nodes[way];
    best.is_on_flank |= step.regularity[next] == Regularity::singular && value(next) > best.value;
  }
  for (const int body : solution_.is_unloaded(step.index) ? std::vector<int>() : region.bodies) {
    const Highest inside = highest_inside(step, body, measure, best.value);
    if (inside.value > interior_margin * best.value) best = inside;
  }
  best.step = step.index;
  return best;
}

/// A compass search from the highest point of the grid. A trial point in an exempt zone is moved out to its rim.
StressSurvey::Highest StressSurvey::highest_inside(const Step& step, int body, StressMeasure measure, double rival) {
  const InteriorStress::Field field = interior.in(body, step.stress);
  Highest best{.is_inside = true};
  const auto [grid, stresses] = field.on_grid();
  for (int p = 0; p < count(grid); ++p) {
    if (const double value = (stresses[p].*measure)();
        value > best.value && zone_at(step.zones, body, grid[p]) == nullptr)
      std::tie(best.value, best.position) = std::pair(value, grid[p]);
  }
  if (best.value <= promising_fraction * rival) return {};
  double reach = -field.nearest(best.position).distance / 2;
  for (int moves = 0, halvings = 0; moves < max_search_moves_inside && halvings < search_halvings; ++moves) {
    std::vector<Vec2> trials;
    std::vector<bool> on_rim;
    for (const Vec2 way : {Vec2{1, 0}, Vec2{-1, 0}, Vec2{0, 1}, Vec2{0, -1}}) {
      Vec2 trial = best.position + reach * way;
      if (solution_.model.mesh.revolved) trial.x = std::max(trial.x, 0.0);
      const ExemptZone* zone = zone_at(step.zones, body, trial);
      if (zone != nullptr) trial = zone->centre + (1 + 1e-9) * zone->radius * unit(trial - zone->centre);
      if (!std::isfinite(norm(trial)) || zone_at(step.zones, body, trial) != nullptr) continue;
      // On a coarse mesh, the nodes beside a singular point are exempt beyond its zone, and so is the layer below them.
      const DeformedCurves::Nearest foot = field.nearest(trial);
      const Mesh::Element& element = solution_.model.mesh.elements[foot.element];
      if (-foot.distance < element.length &&
          std::ranges::any_of(element.nodes, [&](int node) { return step.regularity[node] == Regularity::singular; }))
        continue;
      trials.push_back(trial);
      on_rim.push_back(zone != nullptr);
    }
    const double before = best.value;
    const std::vector<std::optional<Stress>> found = field.at(trials);
    for (int k = 0; k < count(trials); ++k) {
      if (const double value = (found[k].value_or(Stress()).*measure)(); value > best.value)
        best = {value, trials[k], -1, true, on_rim[k]};
    }
    if (best.value == before) reach /= 2, ++halvings;
  }
  const DeformedCurves::Nearest foot = field.nearest(best.position);
  best.node = solution_.model.mesh.elements[foot.element].nodes[foot.xi < 0.5 ? 0 : 1];
  return best;
}

/// Under a contact, the stress inside may be far above that on the boundary, but it stays below the pressure.
std::vector<int> StressSurvey::most_loaded(const std::vector<int>& steps, const Region& region, StressMeasure measure,
                                           int most) {
  if (count(steps) <= most) return steps;
  std::array<std::vector<std::pair<double, int>>, 2> ranks;  // by the measure, and by the compression
  for_each(steps, [&](const Step& step) {
    double compression = 0;
    for (const int node : region.bodies.empty() ? region.bodies : region.nodes) {
      if (step.regularity[node] != Regularity::singular)
        compression = std::max(compression, -step.stress.boundary[node].principal()[2]);
    }
    ranks[0].emplace_back(highest(step, {region.nodes}, measure).value, step.index);
    ranks[1].emplace_back(compression, step.index);
  });
  std::set<int> chosen;
  for (auto& rank : ranks) std::ranges::sort(rank, std::greater());
  for (int k = 0; count(chosen) < most; ++k) chosen.insert(ranks[k % 2][k / 2].second);
  return {chosen.begin(), chosen.end()};
}

StressSurvey::Highest StressSurvey::highest(const std::vector<int>& steps, const Region& region,
                                            StressMeasure measure) {
  Highest best;
  for_each(region.bodies.empty() ? steps : most_loaded(steps, region, measure, max_searched_steps),
           [&](const Step& step) {
             if (const Highest own = highest(step, region, measure); best.node < 0 || own.value > best.value)
               best = own;
           });
  return best;
}

}  // namespace sgbem
