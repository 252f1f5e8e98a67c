#include "solver/model/preloads.h"

#include "solver/base/text.h"
#include "solver/model/conditions.h"
#include "solver/model/table.h"

namespace sgbem {

void read_preloads(Model& model) {
  for_each_row("Preloads", model.setup.preloads, [&](const Row& row) {
    const int tag = find_tag(model.mesh.tags, row.cells[0]);
    require_contact_tag(model, tag, "a preload");
    for (const Preload& earlier : model.preloads) {
      if (model.conditions[earlier.condition].tag == tag)
        throw Error("the tag " + in_quotes(row.cells[0]) + " already has a row. Remove one of the two.");
    }
    model.preloads.push_back({count(model.conditions), row.positive(1, "the force"), row.positive(2, "the time", 1)});
    model.conditions.push_back({row.place, tag, Condition::Kind::offset, Formula()});
  });
  model = with_own_offsets(std::move(model));
}

Model with_own_offsets(Model model) {
  for (Preload& preload : model.preloads) {
    preload.offset = std::make_shared<LoadCurve>(LoadCurve{{{0, 0}, {preload.time, -1}}});
    model.conditions[preload.condition].value = Formula("preload", {{"preload", preload.offset}});
  }
  return model;
}

}  // namespace sgbem
