// Tests metamorphic relations: changes to a generated model that must leave its results unchanged.
//   random_relations FAMILY|all FIRST_SEED COUNT TOLERANCE [RELATION]
// Two solutions without warnings must agree within the sum of their tolerances.
#include <iostream>
#include <set>

#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/studies.h"

namespace {

using namespace sgbem;

/// The limits of one solve, which take a few seconds to reach.
constexpr test::Limits limits{.elements = 1500, .work = 3e5};
/// The maximum number of output steps. More steps would only repeat the same behaviour.
constexpr int max_steps = 4;
/// The maximum friction coefficient. Above about 1, a step's solution may not be unique.
constexpr double max_friction = 0.8;
/// The smallest peak that the tolerance covers, relative to the largest value of its kind.
constexpr double min_peak = 0.3;
/// The minimum scale of displacement errors, as a fraction of the largest displacement.
constexpr double travel_fraction = 0.1;
/// The minimum scale of every kind of value. The models' sizes and moduli are at least 1, so less is round-off.
constexpr double min_scale = 1e-9;

/// A generated model, and the seed of its variations if it is a machine part.
struct Subject {
  test::Case model;
  std::optional<unsigned> part_seed;
};

/// Two models whose results must agree. The second has all the output times and the contact zones of the first.
struct Relation {
  test::Case first;
  test::Case second;
  /// The value that a history column of the first must have, given that of the second; nothing if they are unrelated.
  std::function<std::optional<double>(const std::string&, double)> expected = [](const std::string&, double value) {
    return value;
  };
  int moved_body = 0;  ///< the number of a body that the first model draws `gap` away from its place in the second
  Vec2 gap;
};

/// Returns a variation of a subject's machine part, with the subject's set-up.
test::Case varied(const Subject& subject, const test::PartVariation& variation) {
  return {test::machine_part(subject.part_seed.value(), variation).model.drawing, subject.model.setup};
}

/// Returns the tags of a body.
std::set<std::string> tags_of(const Drawing& drawing, int body) {
  std::set<std::string> tags;
  for (const Drawing::Cell& line : drawing.lines) {
    if (line.body == body) tags.insert(line.tag);
  }
  return tags;
}

/// A body that a force presses into contact may be drawn apart, which only adds the gap to its displacement.
std::optional<Relation> drawn_gap(const Subject& subject) {
  Relation relation{subject.model, subject.model};
  if (subject.part_seed) {
    const test::MachinePart part = test::machine_part(*subject.part_seed);
    if (part.gap == Vec2{}) return std::nullopt;
    const auto expected = [part](const std::string& column, double value) {
      const bool has_moved =
          column.starts_with("Displacement") && contains(part.moved_tags, column.substr(column.find('_') + 1));
      return has_moved ? value - part.gap[column.starts_with("DisplacementX") ? 0 : 1] : value;
    };
    return Relation{subject.model, varied(subject, {.touching = true}), expected, 1, part.gap};
  }
  // In the other families, such a body has the force fy on its tag "top", and no vertical support.
  const Table& rows = subject.model.setup.boundary_conditions;
  for (int cell = 0; cell < count(rows); cell += 3) {
    if (!rows[cell].starts_with("top") || rows[cell + 1] != "fy") continue;
    for (const Drawing::Cell& line : subject.model.drawing.lines) {
      if (line.tag == rows[cell]) relation.moved_body = line.body.value();
    }
    relation.gap = {0, rows[cell + 2].starts_with('-') ? 0.5 : -0.5};
  }
  const std::set<std::string> tags = tags_of(subject.model.drawing, relation.moved_body);
  for (int cell = 0; cell < count(rows); cell += 3) {
    if (tags.contains(rows[cell]) && (rows[cell + 1] == "uy" || rows[cell + 1] == "fixed")) return std::nullopt;
  }
  if (tags.empty() || !subject.model.setup.bonds.empty()) return std::nullopt;
  for (const Drawing::Cell& line : subject.model.drawing.lines) {
    if (line.body != relation.moved_body) continue;
    for (const int point : line.points)
      relation.first.drawing.points[point] = subject.model.drawing.points[point] + relation.gap;
  }
  // The force may still be zero at an output time, and the body is then still apart.
  relation.expected = [tags](const std::string& column, double value) -> std::optional<double> {
    if (column.starts_with("DisplacementY_") && tags.contains(column.substr(column.find('_') + 1))) return std::nullopt;
    return value;
  };
  return relation;
}

/// By Saint-Venant's principle, a longer plain shank changes no force and no stress.
std::optional<Relation> longer_shank(const Subject& subject) {
  if (!subject.part_seed || !test::machine_part(*subject.part_seed).has_shank) return std::nullopt;
  return Relation{varied(subject, {.touching = true}), varied(subject, {.touching = true, .shank_factor = 4}),
                  [](const std::string& column, double value) {
                    return column.starts_with("Displacement") ? std::nullopt : std::optional(value);
                  }};
}

/// FindContacts may replace pairs that all have the same properties. Its pairs have other names.
std::optional<Relation> found_contacts(const Subject& subject) {
  const Table& rows = subject.model.setup.contacts;
  Relation relation{subject.model, subject.model};
  Setup& setup = relation.second.setup;
  if (rows.empty() || !setup.bonds.empty() || !setup.compliance_exponents.empty()) return std::nullopt;
  for (int cell = 0; cell < count(rows); cell += 4) {
    if (rows[cell + 2] != rows[2] || rows[cell + 3] != rows[3]) return std::nullopt;
  }
  setup.friction_coefficient = plain_number(rows[2]).value_or(setup.friction_coefficient);
  setup.normal_stiffness = plain_number(rows[3]).value_or(setup.normal_stiffness);
  setup.contacts.clear();
  setup.find_contacts = true;
  return relation;
}

/// Where small sliding gives no warning, large sliding must agree with it.
std::optional<Relation> large_sliding(const Subject& subject) {
  if (subject.model.setup.contacts.empty() && !subject.model.setup.find_contacts) return std::nullopt;
  Relation relation{subject.model, subject.model};
  relation.first.setup.sliding = Sliding::small;
  relation.second.setup.sliding = Sliding::large;
  return relation;
}

std::optional<Relation> more_output_steps(const Subject& subject) {
  Relation relation{subject.model, subject.model};
  relation.second.setup.number_of_steps *= 3;
  return relation;
}

/// Adds a drawing's mirror image in the plane where the coordinate `axis` is 0, and removes the edges on that plane.
/// The image of a body that does not touch the plane is a body of its own, whose number is higher by `offset`.
Drawing mirrored(const Drawing& half, int axis, int offset) {
  const auto is_on_plane = [&](const Drawing::Cell& line) {
    return std::ranges::all_of(line.points, [&](int point) { return half.points[point][axis] == 0; });
  };
  Drawing whole = half;
  std::erase_if(whole.lines, is_on_plane);
  for (const Vec2 point : half.points) whole.points.push_back(point - 2 * point[axis] * axis_vector(axis));
  whole.corners.insert(whole.corners.end(), half.corners.begin(), half.corners.end());
  for (Drawing::Cell image : std::vector(whole.lines)) {
    for (int& point : image.points) point += count(half.points);
    if (std::ranges::none_of(half.lines,
                             [&](const auto& line) { return line.body == image.body && is_on_plane(line); }))
      image.body = image.body.value() + offset;
    whole.lines.push_back(image);
  }
  return whole;
}

/// A whole model has the stresses of its half, and twice its forces along the symmetry plane.
std::optional<Relation> whole_model(const Subject& subject) {
  constexpr int image_offset = 10;
  const Setup& half = subject.model.setup;
  Relation relation{subject.model, subject.model};
  Table& rows = relation.second.setup.boundary_conditions;
  rows.clear();
  std::optional<int> axis;
  for (int cell = 0; cell < count(half.boundary_conditions); cell += 3) {
    const std::string* row = &half.boundary_conditions[cell];
    if (row[0].starts_with("symmetry")) {
      axis = row[1] == "ux" ? 0 : 1;
    } else {
      rows.insert(rows.end(), {row[0], row[1], row[1] == "fx" || row[1] == "fy" ? "2*" + row[2] : row[2]});
    }
  }
  if (!axis) return std::nullopt;
  relation.second.drawing = mirrored(subject.model.drawing, *axis, image_offset);
  Table& materials = relation.second.setup.materials;
  for (int cell = 0; cell < count(half.materials); cell += 3) {
    const int image = std::stoi(half.materials[cell].substr(std::string("body:").size())) + image_offset;
    if (!tags_of(relation.second.drawing, image).empty())
      materials.insert(materials.end(),
                       {"body:" + std::to_string(image), half.materials[cell + 1], half.materials[cell + 2]});
  }
  relation.expected = [along = *axis == 0 ? "Y_" : "X_"](const std::string& column,
                                                         double value) -> std::optional<double> {
    if (column.starts_with("NormalForce") || column.starts_with(std::string("Force") + along)) return value / 2;
    if (column.starts_with(std::string("Displacement") + along)) return value;
    return std::nullopt;
  };
  return relation;
}

/// The largest relative difference between two solutions, and the quantity that has it.
struct Largest {
  double size = 0;
  std::string name = "nothing";

  void add(double difference, const std::string& quantity, int step) {
    if (!std::isfinite(difference)) throw Error(quantity + " is not finite.");
    if (difference > size) *this = {difference, quantity + " in step " + std::to_string(step)};
  }
};

/// Compares forces, displacements and regular peaks at the first solution's output times.
class Comparison {
 public:
  Comparison(const Relation& relation, const Solution& first, const Solution& second)
      : relation_(relation),
        first_(first),
        second_(second),
        mesh_(first.model().mesh),
        steps_(relation.first.setup.number_of_steps),
        step_ratio_(relation.second.setup.number_of_steps / steps_) {
    compare_history();
    // With viscosity or wear, the tolerance does not cover the ends of a contact zone, where the peaks often lie.
    if (relation.first.setup.relaxation_time > 0 || !relation.first.setup.wear.empty()) return;
    singular_ = test::listed_singular_points(first);
    for (const Vec2 point : test::listed_singular_points(second))
      singular_.insert(singular_.end(), {point, point + relation.gap});
    compare_peaks({{"the peak pressure", &PointResult::pressure}});
    compare_peaks({{"the peak surface stress", &PointResult::surface_stress},
                   {"the peak hoop stress", &PointResult::hoop_stress}});
  }

  Largest covered;
  Largest exempt;  ///< of the peaks near singular points

 private:
  static Frame most_strained_frame(const Solution& solution) {
    const std::vector<double>& energies = solution.history()["StoredEnergy"];
    return solution.frame(solution.history()["Time"][std::ranges::max_element(energies) - energies.begin()]).value();
  }

  static double largest_value(const History& history, const std::string& kind) {
    double largest = min_scale;
    for (const std::string& name : history.names) {
      if (name.substr(0, name.find('_')).find(kind) == std::string::npos) continue;
      for (const double value : history[name]) largest = std::max(largest, std::abs(value));
    }
    return largest;
  }

  /// Returns the sum over the bodies of the range of their elastic displacements.
  double deformation() const {
    const Frame frame = most_strained_frame(first_);
    std::vector<Box> ranges(mesh_.bodies.size());
    for (int n = 0; n < count(mesh_.nodes); ++n) {
      const Mesh::Node& node = mesh_.nodes[n];
      const Vec2 rigid = frame.placements.empty() ? Vec2{} : frame.placements[node.body].displacement(node.place);
      ranges[node.body].add(frame.boundary[n].displacement - rigid);
    }
    double sum = 0;
    for (const Box& range : ranges) sum += range.diagonal();
    return sum;
  }

  void compare_history() {
    const double force = largest_value(first_.history(), "Force");
    const double displacement =
        std::max({min_scale, deformation(), travel_fraction * largest_value(second_.history(), "Displacement")});
    for (const std::string& name : first_.history().names) {
      const bool is_force = name.find("Force") != std::string::npos;
      if (!(is_force || name.starts_with("Displacement")) || !contains(second_.history().names, name)) continue;
      for (int step = 1; step <= steps_; ++step) {
        const std::optional<double> expected =
            relation_.expected(name, test::at_output_step(second_, name, step * step_ratio_));
        if (expected)
          covered.add(
              std::abs(test::at_output_step(first_, name, step) - *expected) / (is_force ? force : displacement), name,
              step);
      }
    }
  }

  /// Returns the highest regular peak: an extreme value within half its distance from the nearest singular point, which
  /// must be several elements away. Its node is returned too.
  std::optional<std::pair<test::PeakSearch, int>> regular_peak(const Frame& frame, double PointResult::*quantity,
                                                               double sign) const {
    const auto value = [&](int node) { return sign * frame.boundary[node].*quantity; };
    std::vector<int> nodes = index_range(count(mesh_.nodes));
    std::ranges::stable_sort(nodes, std::greater(), value);
    for (const int n : nodes) {
      const Mesh::Node& node = mesh_.nodes[n];
      if (value(n) <= 0) break;
      if (node.corner || first_.model().rigid(node.body)) continue;
      double clearance = 0.2 * test::body_diagonal(mesh_, node.body);
      for (const Vec2 point : singular_) clearance = std::min(clearance, norm(point - node.position));
      const test::PeakSearch search{quantity, sign, mesh_.bodies[node.body].number, node.position, clearance / 2};
      if (clearance > 3 * mesh_.elements[node.after].length && search.in(mesh_, frame) <= value(n))
        return {{search, n}};
    }
    return std::nullopt;
  }

  bool is_exempt(int node) const { return test::is_exempt(mesh_, mesh_.nodes[node].position, singular_); }

  /// Compares the peaks of quantities of one kind.
  void compare_peaks(const std::map<std::string, double PointResult::*>& quantities) {
    std::vector<Frame> frames{most_strained_frame(first_)};
    for (int step = 1; step <= steps_; ++step)
      frames.push_back(first_.frame(relation_.first.setup.output_time(step)).value());
    double scale = min_scale;
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      if (is_exempt(node)) continue;
      for (const Frame& frame : frames) {
        for (const auto& [name, quantity] : quantities)
          scale = std::max(scale, std::abs(frame.boundary[node].*quantity));
      }
    }
    for (int step = 1; step <= steps_; ++step) {
      const Frame other = second_.frame(relation_.second.setup.output_time(step * step_ratio_)).value();
      for (const auto& [name, quantity] : quantities) {
        for (const double sign : {1, -1}) {
          const auto found = regular_peak(frames[step], quantity, sign);
          if (!found) continue;
          auto [search, node] = *found;
          const double peak = search.in(mesh_, frames[step]);
          if (peak < min_peak * scale) continue;
          if (search.body_number == relation_.moved_body) search.centre += -relation_.gap;
          (is_exempt(node) ? exempt : covered)
              .add(std::abs(peak - search.in(second_.model().mesh, other)) / std::max(scale, peak),
                   name + " at " + to_text(mesh_.nodes[node].position), step);
        }
      }
    }
  }

  const Relation& relation_;
  const Solution& first_;
  const Solution& second_;
  const Mesh& mesh_;  ///< of the first solution
  int steps_;
  int step_ratio_;
  std::vector<Vec2> singular_;
};

/// Solves each of a subject's models once, however many relations have it.
class Solutions {
 public:
  /// Returns nothing if the model grows too large, and throws if it fails.
  std::optional<Solution> of(const test::Case& model) {
    for (const auto& [known, solution] : solved_) {
      if (known.setup == model.setup && known.drawing == model.drawing) return solution;
    }
    auto [solution, was_stopped] = test::solve_within(model, limits);
    if (was_stopped) solution.reset();
    if (solution && !solution->failure().empty()) throw Error(solution->failure());
    solved_.emplace_back(model, solution);
    return solution;
  }

 private:
  std::vector<std::pair<test::Case, std::optional<Solution>>> solved_;
};

const std::string disagree = "DISAGREE";
const std::string failed = "FAILED";

/// Returns the outcome of one relation, and a line of details if there is a difference.
std::pair<std::string, std::string> check(const Relation& relation, Solutions& solutions) {
  std::vector<Solution> pair;
  for (const test::Case* model : {&relation.first, &relation.second}) {
    std::optional<Solution> solution;
    try {
      solution = solutions.of(*model);
    } catch (const Error& error) {
      // Small sliding need not be able to solve a model that was made for large sliding.
      if (pair.empty() && model->setup.sliding != relation.second.setup.sliding) return {"need large sliding", ""};
      return {failed, error.what()};
    }
    if (!solution) return {"grew too large", ""};
    if (!solution->warnings().empty()) return {"have a warning", ""};
    pair.push_back(*solution);
  }
  const Comparison comparison(relation, pair[0], pair[1]);
  const auto details = [](const Largest& largest) { return largest.name + " differs by " + percent(largest.size); };
  const double allowed = relation.first.setup.error_tolerance + relation.second.setup.error_tolerance;
  if (comparison.covered.size > allowed) return {disagree, details(comparison.covered)};
  if (comparison.exempt.size > allowed) return {"agree, except in an exempt peak", details(comparison.exempt)};
  return {"agree", ""};
}

/// Prepares a model for a tolerance. Returns nothing if it needs a friction coefficient above the maximum.
std::optional<test::Case> with_tolerance(test::Case model, double tolerance) {
  Setup& setup = model.setup;
  setup.number_of_steps = std::min(setup.number_of_steps, max_steps);
  setup.solver = ContactMethod::automatic;
  setup.adaptive_steps = false;
  setup.list_all_steps = true;
  const Setup unlimited = setup;
  setup.friction_coefficient = std::min(setup.friction_coefficient, max_friction);
  for (int cell = 2; cell < count(setup.contacts); cell += 4) {
    if (plain_number(setup.contacts[cell]).value_or(0) > max_friction) setup.contacts[cell] = exact_text(max_friction);
  }
  if (setup != unlimited && !test::error_message_of(model).empty()) return std::nullopt;
  setup.error_tolerance = tolerance;
  return model;
}

/// Returns the entry of that name, or all entries for the name "all".
template <typename Value>
std::map<std::string, Value> chosen(std::map<std::string, Value> entries, const std::string& name) {
  std::erase_if(entries, [&](const auto& entry) { return name != "all" && entry.first != name; });
  if (entries.empty()) throw Error("There is no family or relation " + in_quotes(name) + ".");
  return entries;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5 && argc != 6)
    throw Error(
        "Usage: random_relations all|plain|bonds|revolved|loaded|travel|parts FIRST_SEED COUNT TOLERANCE "
        "[gap|shank|found|sliding|steps|whole]");
  const auto families = chosen<test::Case (*)(unsigned)>({{"plain", test::random_model},
                                                          {"bonds", test::random_bonds},
                                                          {"revolved", test::random_revolved},
                                                          {"loaded", test::random_loaded},
                                                          {"travel", test::random_travel},
                                                          {"parts", test::random_machine_part}},
                                                         argv[1]);
  const auto relations = chosen<std::optional<Relation> (*)(const Subject&)>({{"gap", drawn_gap},
                                                                              {"shank", longer_shank},
                                                                              {"found", found_contacts},
                                                                              {"sliding", large_sliding},
                                                                              {"steps", more_output_steps},
                                                                              {"whole", whole_model}},
                                                                             argc == 6 ? argv[5] : "all");
  std::map<std::string, test::Outcomes> outcomes;
  for (const auto& [family, generate] : families) {
    for (const unsigned seed : index_range(std::stoi(argv[3]), std::stoi(argv[2]))) {
      const std::string name = family + " " + std::to_string(seed);
      const std::optional<test::Case> model = with_tolerance(generate(seed), std::stod(argv[4]));
      if (!model) {
        outcomes["untested"].add("need more friction", name);
        continue;
      }
      const Subject subject{*model, family == "parts" ? std::optional(seed) : std::nullopt};
      Solutions solutions;
      for (const auto& [relation_name, relate] : relations) {
        const std::optional<Relation> relation = relate(subject);
        if (!relation) continue;
        const auto [outcome, details] = check(*relation, solutions);
        outcomes[relation_name].add(outcome, name);
        if (!details.empty())
          std::cout << name << ", " << relation_name << ": " << outcome << ": " << details << std::endl;
      }
    }
  }
  int agreements = 0;
  int faults = 0;
  for (const auto& [relation, its_outcomes] : outcomes) {
    std::cout << relation << "\n" << its_outcomes.report();
    agreements += its_outcomes.number("agree");
    faults += its_outcomes.number(disagree) + its_outcomes.number(failed);
  }
  return faults == 0 && agreements > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
