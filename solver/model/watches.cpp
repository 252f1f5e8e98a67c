#include "solver/model/watches.h"

#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {

std::vector<double> read_yield_strengths(const Labels& labels, const std::vector<Material>& materials,
                                         const Setup& setup) {
  return read_body_numbers(labels, "YieldStrengths", setup.yield_strengths, 0, [&](int body, double) {
    if (!materials[body].rigid()) return;
    throw Error("body " + std::to_string(labels.bodies[body].number) +
                " is rigid, so it has no stress. Make it elastic, or remove the row.");
  });
}

/// Separate surfaces of one group have the same number, and share a column.
void watch_body(std::vector<Watch>& watches, int body, int number, double strength) {
  if (strength == 0) return;
  const std::string column = "SafetyFactor_body" + std::to_string(number);
  if (watches.empty() || watches.back().column != column) watches.push_back({column});
  Watch& watch = watches.back();
  watch.strength = watch.bodies.empty() ? strength : std::min(watch.strength, strength);
  watch.bodies.push_back(body);
}

void read_watched_tags(const Setup& setup, const std::vector<std::string>& tags,
                       const std::function<bool(int)>& is_elastic, std::vector<Watch>& watches) {
  for_each_row("WatchedTags", setup.watched_tags, [&](const Row& row) {
    const int tag = find_tag(tags, row.cells[0]);
    if (!is_elastic(tag)) {
      throw Error("the tag " + in_quotes(row.cells[0]) +
                  " lies on a rigid body, which has no stress. Watch an edge of an elastic body.");
    }
    if (std::ranges::count(watches, tag, &Watch::tag) > 0) return;
    watches.push_back({"PeakVonMises_" + tags[tag], tag, false});
    watches.push_back({"PeakTension_" + tags[tag], tag, true});
  });
}

std::string yield_warning(const std::string& body, double strength, double stress, const std::string& peak) {
  return body + " yields: its safety factor is " + with_digits(strength / stress, 3) +
         ". The von Mises stress reaches " + peak + ", above the yield strength " + to_text(strength) +
         ". The results are those of an elastic body. Lower the load, or strengthen the part.";
}

}  // namespace sgbem
