#include "solver/model/load_kinds.h"

namespace sgbem {

const std::vector<LoadKind>& load_kinds() {
  using Kind = Condition::Kind;
  using enum LoadKind::Action;
  const auto of_solids = [](Kind kind, const char* name, LoadKind::Action action, int freedom) {
    return LoadKind{.kind = kind, .name = name, .action = action, .freedom = freedom, .needs_solid = true};
  };
  static const std::vector<LoadKind> kinds{{Kind::fixed, "fixed", constraint, {}, {1, 0}},
                                           {Kind::ux, "ux", displacement, {1, 0}, {}, 0, -1, 0},
                                           {Kind::uy, "uy", displacement, {0, 1}, {}, 1, -1, 1},
                                           {Kind::un, "un", displacement, {}, {1, 0}},
                                           {Kind::rotation, "rotation", displacement, {}, {}, 2, -1, 5},
                                           {Kind::tx, "tx", traction, {1, 0}, {}, -1, -1, 0},
                                           {Kind::ty, "ty", traction, {0, 1}, {}, -1, -1, 1},
                                           {Kind::pressure, "pressure", traction, {}, {-1, 0}},
                                           {Kind::shear, "shear", traction, {}, {0, 1}},
                                           {Kind::fx, "fx", resultant, {1, 0}, {}, 0, -1, 0},
                                           {Kind::fy, "fy", resultant, {0, 1}, {}, 1, -1, 1},
                                           {Kind::moment, "moment", resultant, {}, {}, 2, -1, 5},
                                           {Kind::offset, "offset", offset},
                                           {Kind::grip, "grip", constraint},
                                           {Kind::bx, "bx", body_load, {1, 0}, {}, 0, 0, 0},
                                           {Kind::by, "by", body_load, {0, 1}, {}, 1, 1, 1},
                                           {Kind::spin, "spin", body_load, {}, {}, -1, 2},
                                           {Kind::expansion, "expansion", body_load, {}, {}, -1, 3},
                                           of_solids(Kind::uz, "uz", displacement, 2),
                                           of_solids(Kind::tz, "tz", traction, 2),
                                           of_solids(Kind::fz, "fz", resultant, 2),
                                           of_solids(Kind::bz, "bz", body_load, 2),
                                           of_solids(Kind::rx, "rx", displacement, 3),
                                           of_solids(Kind::ry, "ry", displacement, 4),
                                           of_solids(Kind::rz, "rz", displacement, 5),
                                           of_solids(Kind::mx, "mx", resultant, 3),
                                           of_solids(Kind::my, "my", resultant, 4),
                                           of_solids(Kind::mz, "mz", resultant, 5)};
  return kinds;
}

const LoadKind& traits_of(Condition::Kind kind) { return *std::ranges::find(load_kinds(), kind, &LoadKind::kind); }

bool Condition::is_body_load() const { return traits_of(kind).action == LoadKind::Action::body_load; }

bool Condition::is_support() const {
  const LoadKind::Action action = traits_of(kind).action;
  return action == LoadKind::Action::constraint || action == LoadKind::Action::displacement;
}

}  // namespace sgbem
