#include "solver/results/pair_numbers.h"

namespace sgbem {

std::vector<int> number_pairs(const Replay& replay) {
  const std::vector<Pair>& pairs = replay.model.pairs;
  std::vector<bool> touches(pairs.size());
  for (int step = 0; step < replay.size() && replay.model.setup.find_contacts; ++step) {
    const Contacts contacts = replay.near_contacts(step);
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      const ContactNode& node = contacts.nodes()[i];
      if (contacts.force[i] > 0 || (step == 0 && node.gap <= replay.model.mesh.tolerance)) touches[node.pair] = true;
    }
  }
  std::vector<int> numbers(pairs.size(), -1);
  int last = -1;
  for (int p = 0; p < count(pairs); ++p) {
    if (!pairs[p].found || touches[p]) numbers[p] = last = pairs[p].found ? last + 1 : pairs[p].row;
  }
  return numbers;
}

std::optional<History> without_idle_pairs(const Replay& replay, const std::vector<int>& numbers) {
  if (!contains(numbers, -1)) return std::nullopt;
  History history;
  for (int c = 0; c < count(replay.columns()); ++c) {
    if (const int pair = replay.columns()[c].pair; pair >= 0 && numbers[pair] < 0) continue;
    history.names.push_back(replay.history().names[c]);
    history.columns.push_back(replay.history().columns[c]);
  }
  return history;
}

}  // namespace sgbem
