#include "solver/model/preloads.h"

#include "solver/base/text.h"
#include "solver/model/table.h"

namespace sgbem {

namespace {

void renew_offset(Preload& preload, std::vector<Condition>& conditions) {
  preload.offset = std::make_shared<LoadCurve>(LoadCurve{{{0, 0}, {preload.time, -1}}});
  conditions[preload.condition].value = Formula("preload", {{"preload", preload.offset}});
}

}  // namespace

std::vector<Preload> read_preloads(const Setup& setup, const ContactTags& tags, std::vector<Condition>& conditions) {
  std::vector<Preload> preloads;
  for_each_row("Preloads", setup.preloads, [&](const Row& row) {
    const int tag = find_tag(tags.names, row.cells[0]);
    tags.require_contact(tag, "a preload");
    for (const Preload& earlier : preloads) {
      if (conditions[earlier.condition].tag == tag)
        throw Error("the tag " + in_quotes(row.cells[0]) + " already has a row. Remove one of the two.");
    }
    preloads.push_back({count(conditions), row.positive(1, "the force"), row.positive(2, "the time", 1)});
    conditions.push_back({row.place, tag, Condition::Kind::offset, Formula()});
    renew_offset(preloads.back(), conditions);
  });
  return preloads;
}

Model with_own_offsets(Model model) {
  for (Preload& preload : model.preloads) renew_offset(preload, model.conditions);
  return model;
}

}  // namespace sgbem
