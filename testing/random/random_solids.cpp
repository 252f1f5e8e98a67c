// Studies of random solid models: random_solids audit|rotated|swept FIRST COUNT
#include <chrono>
#include <iostream>

#include "solver/base/text.h"
#include "testing/support/solids.h"

namespace {

using namespace sgbem;

/// A rotation may change the quadrature's rules, and so the results by about its tolerance.
constexpr double max_change_under_rotation = 1e-3;

/// Returns what is wrong with a seed, or an empty text. Adds its measure to `values`.
std::string examine(const std::string& study, unsigned seed, std::vector<double>& values) {
  if (study == "swept") {
    const test::SweptComparison own(seed);
    values.push_back(own.difference / (own.plane_error + own.solid_error));
    std::cout << seed << ": " << own.worst_column << " differs by " << percent(own.difference) << "; estimated errors "
              << percent(own.plane_error) << " and " << percent(own.solid_error) << "; " << own.description << "\n";
    return values.back() <= 1 ? "" : "the difference exceeds the two errors";
  }
  const test::SolidCase model = test::random_solids(seed);
  const auto start = std::chrono::steady_clock::now();
  const test::SolidResult result(model);
  if (study == "audit" || !result.filter->error.empty()) {
    values.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return test::audit_solids(model, result);
  }
  values.push_back(test::change_under_rotation(seed, result));
  return values.back() <= max_change_under_rotation ? "" : "a rotation changes it by " + to_text(values.back());
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv, argv + argc);
  const std::map<std::string, std::string> measures{
      {"audit", "Seconds"}, {"rotated", "Relative change"}, {"swept", "Difference over the two errors"}};
  if (argc != 4 || !measures.contains(words[1])) {
    std::cerr << "Usage: random_solids audit|rotated|swept FIRST COUNT\n";
    return 2;
  }
  std::vector<double> values;
  int failures = 0;
  for (const int seed : index_range(std::atoi(argv[3]), std::atoi(argv[2]))) {
    std::string fault;
    try {
      fault = examine(words[1], seed, values);
    } catch (const std::exception& error) {
      fault = error.what();
    }
    if (!fault.empty())
      std::cout << "Seed " << seed << " fails: " << fault << std::endl;  // NOLINT(performance-avoid-endl)
    failures += fault.empty() ? 0 : 1;
  }
  std::ranges::sort(values);
  std::cout << failures << " of " << words[3] << " fail.\n";
  if (!values.empty())
    std::cout << measures.at(words[1]) << ": median " << values[values.size() / 2] << ", largest " << values.back()
              << "\n";
  return failures == 0 ? 0 : 1;
}
