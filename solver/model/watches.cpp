#include "solver/model/watches.h"

#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {

std::vector<double> read_yield_strengths(const Outline& outline, const std::vector<Material>& materials,
                                         const Setup& setup) {
  return read_body_numbers(outline, "YieldStrengths", setup.yield_strengths, 0, [&](int body, double) {
    if (!materials[body].rigid()) return;
    throw Error("body " + std::to_string(outline.bodies[body].number) +
                " is rigid, so it has no stress. Make it elastic, or remove the row.");
  });
}

/// Separate surfaces of one group have the same number, and share a column.
void watch_body(Model& model, int body, int number, double strength) {
  if (strength == 0) return;
  const std::string column = "SafetyFactor_body" + std::to_string(number);
  if (model.watches.empty() || model.watches.back().column != column) model.watches.push_back({column});
  Watch& watch = model.watches.back();
  watch.strength = watch.bodies.empty() ? strength : std::min(watch.strength, strength);
  watch.bodies.push_back(body);
}

void read_watched_tags(Model& model) {
  const Mesh& mesh = model.mesh;
  for_each_row("WatchedTags", model.setup.watched_tags, [&](const Row& row) {
    const int tag = find_tag(mesh.tags, row.cells[0]);
    if (std::ranges::all_of(mesh.tagged(tag), [&](int e) { return model.rigid(mesh.elements[e].body); })) {
      throw Error("the tag " + in_quotes(row.cells[0]) +
                  " lies on a rigid body, which has no stress. Watch an edge of an elastic body.");
    }
    if (std::ranges::count(model.watches, tag, &Watch::tag) > 0) return;
    model.watches.push_back({"PeakVonMises_" + mesh.tags[tag], tag, false});
    model.watches.push_back({"PeakTension_" + mesh.tags[tag], tag, true});
  });
}

}  // namespace sgbem
