#include "testing/support/studies.h"

#include <ctime>
#include <sstream>

#include "solver/base/text.h"
#include "testing/support/generator.h"

namespace sgbem::test {
namespace {

/// The maximum number of output steps in small sliding. More steps would only repeat the same behaviour.
constexpr int max_steps = 8;

constexpr std::array<std::pair<const char*, Case (*)(unsigned)>, 6> families{{{"plain", random_model},
                                                                              {"parts", random_machine_part},
                                                                              {"bonds", random_bonds},
                                                                              {"revolved", random_revolved},
                                                                              {"loaded", random_loaded},
                                                                              {"travel", random_travel}}};

}  // namespace

std::string study_family(unsigned seed) { return families[seed % families.size()].first; }

Case study_model(unsigned seed) {
  Case model = families[seed % families.size()].second(seed / families.size());
  Setup& setup = model.setup;
  if (setup.sliding == Sliding::small) setup.number_of_steps = std::min(setup.number_of_steps, max_steps);
  setup.solver = ContactMethod::automatic;
  setup.adaptive_steps = false;
  // Above a friction coefficient of about 1, a step's solution may not be unique, so there is no truth.
  for (int cell = 2; cell < count(setup.contacts); cell += 4) {
    if (const double friction = plain_number(setup.contacts[cell]).value_or(0); friction > 0.8)
      setup.contacts[cell] = exact_text(0.4 * friction);
  }
  if (setup.friction_coefficient > 0.8) setup.friction_coefficient *= 0.4;
  return model;
}

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

LimitedSolve solve_within(const Case& model, const Limits& limits) {
  const double end = processor_seconds() + limits.seconds;
  int cycle = 0;
  int elements = 0;
  double work = 0;
  LimitedSolve result;
  Solver solver;
  solver.on_round = [&](int number, int mesh_elements) {
    std::tie(cycle, elements) = std::pair(number, mesh_elements);
    result.was_stopped |= elements > limits.elements;
    if (result.was_stopped) throw Stopped("The study allows no larger mesh.");
  };
  try {
    result.solution = solver.solve(model.drawing, model.setup, [&](double) {
      result.was_stopped |= (work += elements) > limits.work || cycle > limits.cycles || processor_seconds() > end;
      return !result.was_stopped;
    });
  } catch (const Error&) {
    if (!result.was_stopped) throw;
  }
  return result;
}

std::vector<Vec2> listed_singular_points(const Solution& solution, bool with_zone_ends) {
  std::vector<Vec2> points;
  std::istringstream lines(solution.summary());
  for (std::string line; std::getline(lines, line);) {
    Vec2 point;
    char sign = 0;
    if (!with_zone_ends && (line.find("cusp") != std::string::npos || line.find("reversal") != std::string::npos))
      continue;
    if (line.starts_with("  (") && std::istringstream(line) >> sign >> point.x >> sign >> point.y)
      points.push_back(point);
  }
  return points;
}

double exempt_radius(const Mesh& mesh, Vec2 singular_point) {
  const auto distance = [&](const Mesh::Node& node) { return norm(node.position - singular_point); };
  const Mesh::Node& own = *std::ranges::min_element(mesh.nodes, {}, distance);
  double clearance = body_diagonal(mesh, own.body);
  for (const Mesh::Node& other : mesh.nodes) {
    if (&other != &own && other.corner && other.body == own.body) clearance = std::min(clearance, distance(other));
  }
  return std::max(0.06 * clearance, 4 * mesh.elements[std::max(own.before, own.after)].length);
}

bool is_exempt(const Mesh& mesh, Vec2 point, const std::vector<Vec2>& singular_points) {
  return std::ranges::any_of(singular_points,
                             [&](Vec2 singular) { return norm(singular - point) < exempt_radius(mesh, singular); });
}

double at_output_step(const Solution& solution, const std::string& column, int step) {
  const std::vector<double>& times = solution.history()["Time"];
  const auto row = std::ranges::find(times, solution.model().setup.output_time(step));
  return solution.history()[column].at(row - times.begin());
}

double PeakSearch::in(const Mesh& mesh, const Frame& frame) const {
  double peak = 0;
  for (const Mesh::Element& element : mesh.elements) {
    if (mesh.bodies[element.body].number != body_number) continue;
    std::array<Vec2, 2> ends;
    std::array<double, 2> values{};
    for (const int end : {0, 1}) {
      const Mesh::Node& node = mesh.nodes[element.nodes[end]];
      // The stress at a corner is a mean over two edges, so the neighbouring node stands in for it.
      const bool is_mean = node.corner && quantity != &PointResult::pressure;
      ends[end] = node.position;
      values[end] = sign * frame.boundary[element.nodes[is_mean ? 1 - end : end]].*quantity;
    }
    const double nearest = std::clamp(dot(centre - ends[0], element.tangent) / element.length, 0.0, 1.0);
    for (const double xi : {0.0, nearest, 1.0}) {
      if (norm(lerp(ends[0], ends[1], xi) - centre) <= radius)
        peak = std::max(peak, std::lerp(values[0], values[1], xi));
    }
  }
  return peak;
}

std::string Outcomes::report() const {
  std::string text;
  for (const auto& [outcome, names] : names_) {
    text += "  " + std::to_string(names.size()) + " " + outcome;
    for (int k = 0; k < count(names) && outcome != "agree"; ++k) text += (k == 0 ? ": " : ", ") + names[k];
    text += "\n";
  }
  return text;
}

}  // namespace sgbem::test
