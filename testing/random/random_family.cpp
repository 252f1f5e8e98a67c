// Solves and audits generated models of one family: random_family travel|bonds|revolved|loaded|plain FIRST_SEED COUNT
// [large]
#include <iostream>
#include <map>

#include "testing/support/audit.h"
#include "testing/support/compressed.h"
#include "testing/support/generator.h"

int main(int argc, char** argv) {
  using namespace sgbem;
  const std::string family = argc == 4 || argc == 5 ? argv[1] : "";
  const test::WithThresholds thresholds(argc == 5 ? test::as_if_large : Thresholds());
  const std::map<std::string, test::Case (*)(unsigned)> families{{"travel", test::random_travel},
                                                                 {"bonds", test::random_bonds},
                                                                 {"revolved", test::random_revolved},
                                                                 {"loaded", test::random_loaded},
                                                                 {"plain", test::random_model}};
  if (!families.contains(family)) {
    std::cerr << "Usage: random_family travel|bonds|revolved|loaded|plain FIRST_SEED COUNT [large]\n";
    return 2;
  }
  const unsigned first = std::stoul(argv[2]);
  const unsigned wanted = std::stoul(argv[3]);
  int failures = 0;
  int warned = 0;
  int small = 0;
  size_t steps = 0;
  for (unsigned seed = first; seed < first + wanted; ++seed) {
    std::string fault;
    try {
      const test::Outputs outputs(families.at(family)(seed).solve());
      fault = test::audit(outputs);
      if (!fault.empty() && (outputs.warned_of("Refine both edges") || outputs.warned_of("mesh is too coarse")) &&
          test::audit_mechanics(outputs).empty()) {
        ++warned;
        fault.clear();
      }
      if (fault.empty() && outputs.model.setup.error_tolerance > 0 && !outputs.warnings.empty())
        std::cout << "seed " << seed << " passes, but warns: " << outputs.warnings[0] << std::endl;
      small += outputs.model.is_large_sliding() ? 0 : 1;
      steps += outputs.frames.size();
    } catch (const std::exception& error) {
      fault = error.what();
    }
    if (fault.empty()) continue;
    ++failures;
    std::cout << "seed " << seed << ": " << fault << std::endl;
  }
  std::cout << wanted << " models with " << steps << " steps, " << failures << " failed. " << warned
            << " miss their gaps or their energy, and warn of their mesh. " << small << " are in small sliding.\n";
  return failures == 0 && wanted > 0 ? 0 : 1;
}
