// Compares the machine parts with the finite element values that benchmark/getfem_parts.py has stored:
//   random_parts FIRST_SEED COUNT TOLERANCE FILE
// Without the last two arguments, it prints the models for that script, each as one line of JSON.
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>
#include <utility>

#include "solver/base/text.h"
#include "testing/support/generator.h"
#include "testing/support/studies.h"

namespace {

using namespace sgbem;

/// The limits of one solve, which take about a minute to reach.
constexpr test::Limits limits{.elements = 5000, .work = 2e7};

/// Returns the members of a JSON object that describe a model. An edge has its ends, and an arc a third point.
std::string describe(const test::Case& model, int digits) {
  std::ostringstream json;
  const Setup& setup = model.setup;
  json << std::setprecision(digits) << R"("plane_model": )" << static_cast<int>(setup.plane_model) << R"(, "young": )"
       << setup.youngs_modulus << R"(, "poisson": )" << setup.poissons_ratio << R"(, "friction": )"
       << setup.friction_coefficient << R"(, "end_time": )" << setup.end_time << R"(, "steps": )"
       << setup.number_of_steps;
  for (const auto& [name, table] : setup_tables) {
    if ((setup.*table).empty()) continue;
    json << ", " << std::quoted(name) << ": ";
    const char* separator = "[";
    for (const std::string& cell : setup.*table) json << std::exchange(separator, ", ") << std::quoted(cell);
    json << "]";
  }
  const char* separator = R"(, "edges": [)";
  for (const Drawing::Cell& line : model.drawing.lines) {
    json << std::exchange(separator, ", ") << "[" << line.body.value_or(0) << ", " << std::quoted(line.tag);
    std::vector<int> points{line.points.front(), line.points.back()};
    if (count(line.points) > 2) points.push_back(line.points[line.points.size() / 2]);
    for (const int p : points) json << ", [" << model.drawing.points[p].x << ", " << model.drawing.points[p].y << "]";
    json << "]";
  }
  json << "]";
  return json.str();
}

/// Returns the FNV-1a hash of a model's description, which has too few digits to show round-off.
std::string fingerprint(const test::Case& model) {
  std::uint32_t hash = 2166136261U;
  for (const char c : describe(model, 8)) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return std::to_string(hash);
}

/// The stored values of one model. The head of the file explains the rows.
struct Reference {
  std::string fingerprint;
  std::string status;
  std::vector<std::string> rows;
};

std::map<unsigned, Reference> read_references(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw Error("Cannot read " + path);
  std::map<unsigned, Reference> references;
  unsigned seed = 0;
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    std::string kind;
    if (!(words >> kind) || kind == "#") continue;
    if (kind == "model") {
      words >> seed;
      std::getline(words >> references[seed].fingerprint >> std::ws, references[seed].status);
    } else {
      references[seed].rows.push_back(line);
    }
  }
  return references;
}

/// The difference of one value from GetFEM's, and GetFEM's error, both relative to the largest value of that kind.
struct Difference {
  std::string name;
  double size = 0;
  double reference_error = 0;
  bool is_peak = false;
  bool is_exempt = false;

  double excess() const { return size - reference_error; }
};

/// Compares a solution with the rows of its reference, which describe the bodies in the position in which they touch.
class Comparison {
 public:
  Comparison(const test::MachinePart& part, const Solution& solution, const Reference& reference)
      : part_(part), solution_(solution), mesh_(solution.model().mesh) {
    for (const std::string& row : reference.rows) {
      std::istringstream words(row);
      std::string name;
      double scale = 0;
      double error = 0;
      words >> name >> scale >> error;
      if (name.starts_with("Peak")) {
        add_peak(name, scale, error, words);
      } else {
        add_column(name, scale, error, words);
      }
    }
  }

  std::vector<Difference> differences;

 private:
  Vec2 gap_of(int body_number) const { return body_number == 1 ? part_.gap : Vec2{}; }

  void add_column(const std::string& name, double scale, double error, std::istream& values) {
    const bool has_moved =
        name.starts_with("Displacement") && contains(part_.moved_tags, name.substr(name.find('_') + 1));
    const double gap = has_moved ? part_.gap[name.starts_with("DisplacementX") ? 0 : 1] : 0;
    for (int step = 1; step <= part_.model.setup.number_of_steps; ++step) {
      double value = 0;
      if (!(values >> value)) throw Error("A value of " + name + " is missing.");
      const double size = std::abs(test::at_output_step(solution_, name, step) + gap - value) / scale;
      differences.push_back({name + " in step " + std::to_string(step), size, error});
    }
  }

  void add_peak(const std::string& name, double scale, double error, std::istream& words) {
    double value = 0;
    int step = 0;
    int number = 0;
    Vec2 centre;
    double radius = 0;
    if (!(words >> value >> step >> number >> centre.x >> centre.y >> radius)) throw Error(name + " is incomplete.");
    const std::map<std::string, double PointResult::*> quantities{{"PeakPressure", &PointResult::pressure},
                                                                  {"PeakSurfaceStress", &PointResult::surface_stress},
                                                                  {"PeakHoopStress", &PointResult::hoop_stress}};
    const Frame frame = solution_.frame(part_.model.setup.output_time(step)).value();
    const auto peak_on = [&](int body) {
      return test::PeakSearch{quantities.at(name), std::copysign(1, value), body, centre + gap_of(body), radius}.in(
          mesh_, frame);
    };
    double peak = peak_on(number);
    // As in the history, the peak pressure is the larger of those of the two sides.
    for (const Mesh::Body& body : mesh_.bodies)
      peak = name == "PeakPressure" ? std::max(peak, peak_on(body.number)) : peak;
    const Vec2 drawn = centre + gap_of(number);
    differences.push_back({name + " at " + to_text(drawn) + " in step " + std::to_string(step),
                           std::abs(peak - std::abs(value)) / scale, error, true,
                           test::is_exempt(mesh_, drawn, test::listed_singular_points(solution_))});
  }

  const test::MachinePart& part_;
  const Solution& solution_;
  const Mesh& mesh_;
};

struct Tally {
  test::Outcomes outcomes;
  test::Outcomes notes;  ///< which may apply to a model beside its outcome
  bool has_failed = false;
  int values = 0;
  int peaks = 0;
  int exempt_peaks = 0;
};

/// Prints the largest difference of one model from its reference, and returns the outcome.
std::string compare(unsigned seed, double tolerance, const Reference& reference, Tally& tally) {
  test::MachinePart part = test::machine_part(seed);
  std::cout << "seed " << seed << ", " << part.kind << (part.gap == Vec2{} ? ": " : " drawn apart: ");
  if (reference.fingerprint != fingerprint(test::machine_part(seed, {.touching = true}).model))
    throw Error(
        "There are no stored values of this model, as it is now generated. Run testing/benchmark/parts.sh regenerate.");
  if (reference.status != "converged") {
    std::cout << reference.status << ". ";
    if (reference.rows.empty()) return "have no reference";
    tally.notes.add("have a value that has not converged in GetFEM, and is compared within its larger error",
                    std::to_string(seed));
  }
  part.model.setup.error_tolerance = tolerance;
  const auto [solution, was_stopped] = test::solve_within(part.model, limits);
  if (was_stopped || !solution) {
    std::cout << "too large";
    return "grew too large";
  }
  if (!solution->failure().empty()) throw Error(solution->failure());
  Difference worst{"", -infinity};
  Difference worst_exempt = worst;
  for (const Difference& difference : Comparison(part, *solution, reference).differences) {
    ++(difference.is_exempt ? tally.exempt_peaks : difference.is_peak ? tally.peaks : tally.values);
    if (!std::isfinite(difference.excess())) throw Error(difference.name + " is not finite.");
    Difference& so_far = difference.is_exempt ? worst_exempt : worst;
    if (difference.excess() > so_far.excess()) so_far = difference;
  }
  if (worst.name.empty()) throw Error("The reference has no values.");
  const bool has_warning = !solution->warnings().empty();
  std::cout << worst.name << " differs by " << percent(worst.size) << ", with errors of "
            << percent(solution->estimated_error()) << " and GetFEM's " << percent(worst.reference_error)
            << (has_warning ? ", and a warning" : "");
  if (worst_exempt.excess() > solution->estimated_error()) {
    std::cout << ". The exempt " << worst_exempt.name << " differs by " << percent(worst_exempt.size);
    tally.notes.add("have an exempt peak that differs by more than the two errors", std::to_string(seed));
  }
  if (worst.excess() <= solution->estimated_error()) return has_warning ? "agree, with a warning" : "agree";
  tally.has_failed = true;
  if (has_warning) return "DISAGREE, with a warning";
  return worst.excess() <= tolerance ? "DISAGREE, but within the tolerance" : "DISAGREE, beyond the tolerance";
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3 && argc != 5) throw Error("Usage: random_parts FIRST_SEED COUNT [TOLERANCE FILE]");
  const std::vector<int> seeds = index_range(std::stoi(argv[2]), std::stoi(argv[1]));
  if (argc == 3) {
    for (const unsigned seed : seeds) {
      const test::Case model = test::machine_part(seed, {.touching = true}).model;
      std::cout << R"({"seed": )" << seed << R"(, "fingerprint": )" << fingerprint(model) << ", " << describe(model, 17)
                << "}\n";
    }
    return 0;
  }
  const double tolerance = std::stod(argv[3]);
  std::map<unsigned, Reference> references = read_references(argv[4]);
  Tally tally;
  for (const unsigned seed : seeds) {
    try {
      tally.outcomes.add(compare(seed, tolerance, references[seed], tally), std::to_string(seed));
    } catch (const std::exception& error) {
      std::cout << error.what();
      tally.outcomes.add("FAILED", std::to_string(seed));
      tally.has_failed = true;
    }
    std::cout << std::endl;
  }
  std::cout << "Compared " << tally.values << " forces and displacements and " << tally.peaks << " peaks. "
            << tally.exempt_peaks << " more peaks are near singular points. Of " << seeds.size() << " models:\n"
            << tally.outcomes.report() << tally.notes.report();
  return tally.has_failed || tally.outcomes.number("agree") == 0 ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
