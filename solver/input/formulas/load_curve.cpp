#include "solver/input/formulas/load_curve.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/input/formulas/formula.h"
#include "solver/input/table.h"

namespace sgbem {

double LoadCurve::operator()(double time) const {
  const auto after = points.upper_bound(time);
  if (after == points.begin()) return after->second;
  const auto before = std::prev(after);
  if (after == points.end()) return before->second;
  return std::lerp(before->second, after->second, (time - before->first) / (after->first - before->first));
}

LoadCurves read_load_curves(const Table& table) {
  LoadCurves curves;
  for_each_row("LoadCurves", table, {"name", "time", "value"}, [&](const Row& row) {
    const std::string name = lower(row.cells[0]);
    if (!Formula::is_free_name(name)) {
      throw Error(in_quotes(row.cells[0]) +
                  " cannot name a curve. Use letters, digits and underscores, start with a "
                  "letter, and avoid t, x, y, pi and the names of functions.");
    }
    std::shared_ptr<LoadCurve>& curve = curves[name];
    if (!curve) curve = std::make_shared<LoadCurve>();
    const double value = row.number(2, "the value");
    if (curve->points.try_emplace(row.number(1, "the time"), value).first->second != value) {
      throw Error("the curve " + in_quotes(row.cells[0]) + " already has another value at time " +
                  in_quotes(row.cells[1]) + ". For a jump, use two times that differ slightly.");
    }
  });
  return curves;
}

}  // namespace sgbem
