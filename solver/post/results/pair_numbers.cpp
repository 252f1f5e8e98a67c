#include "solver/post/results/solution_history.h"

namespace sgbem {

std::vector<int> number_pairs(const SolutionHistory& solution) {
  const std::vector<Pair>& pairs = solution.model.pairs;
  std::vector<bool> touches(pairs.size());
  for (int step = 0; step < solution.size() && solution.model.setup.find_contacts; ++step) {
    const Contacts contacts = solution.near_contacts(step);
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (contacts.force[i] > 0 || (step == 0 && node.gap <= solution.model.mesh.tolerance)) touches[node.pair] = true;
    }
  }
  std::vector<int> numbers(pairs.size(), -1);
  int last = -1;
  for (int p = 0; p < count(pairs); ++p) {
    if (!pairs[p].found || touches[p]) numbers[p] = last = pairs[p].found ? last + 1 : pairs[p].row;
  }
  return numbers;
}

std::optional<History> without_omitted_pairs(const SolutionHistory& solution, const std::vector<int>& numbers) {
  if (!contains(numbers, -1)) return std::nullopt;
  History history;
  for (int c = 0; c < count(solution.columns()); ++c) {
    if (const int pair = solution.columns()[c].pair; pair >= 0 && numbers[pair] < 0) continue;
    history.names.push_back(solution.history().names[c]);
    history.columns.push_back(solution.history().columns[c]);
  }
  return history;
}

}  // namespace sgbem
