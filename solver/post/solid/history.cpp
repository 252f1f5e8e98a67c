#include "solver/post/solid/history.h"

#include "solver/base/limits.h"
#include "solver/base/text.h"

namespace sgbem::solid {
namespace {

constexpr int numbers_per_node = 16;  ///< that a step stores for each contact node

}  // namespace

struct SolutionHistory::PairTotals {
  double normal = 0, peak = 0, area = 0, stick_area = 0;
  Vec3 shear, resultant;  ///< on the first side
};

double SolutionHistory::bytes_per_step(const Pairing& pairing) {
  return sizeof(StoredStep) + 1.0 * sizeof(double) * numbers_per_node * pairing.size();
}

std::vector<SolutionHistory::PairTotals> SolutionHistory::totals_of(const SmallSlidingState& state) const {
  const int m = pairing.size();
  const Vector& force = state.values.force;
  std::vector<PairTotals> totals(model.pairs.size());
  for (int i = 0; i < m; ++i) {
    const ContactNode& node = pairing.nodes[i];
    PairTotals& own = totals[node.pair];
    const double sign = node.side == 0 ? 1 : -1;
    const Vec3 shear = sign * (force[m + i] * node.resultants[1] + force[2 * m + i] * node.resultants[2]);
    own.normal += force[i];
    own.shear += shear;
    own.resultant += shear + sign * force[i] * node.resultants[0];
    own.peak = std::max(own.peak, force[i] / node.area);
    own.area += state.values.status[i] > Status::open ? node.area : 0;
    own.stick_area += state.values.status[i] == Status::stick ? node.area : 0;
  }
  return totals;
}

double SolutionHistory::worn_volume(const LawState& laws, int tag) const {
  const Vector is_worn = Vector::NullaryExpr(count(mesh.points), [&](Eigen::Index point) {
    return contains(mesh.faces[mesh.points[point].face].tags, tag) ? 1 : 0;
  });
  const Vector sides = pairing.means[0] * is_worn + pairing.means[1] * is_worn;
  double volume = 0;
  for (int i = 0; i < pairing.size(); ++i)
    volume += sides[i] * pairing.nodes[i].area * laws[Variable::wear_integral][i];
  return model.wear[tag] * volume;
}

void SolutionHistory::add_row(const SmallSlidingState& state) {
  int column = 0;
  const auto put = [&](const std::string& name, double value, int pair = -1) {
    if (column == count(table.names)) {
      table.names.push_back(pair < 0 ? name
                                     : name + "_" + model.pairs[pair].names[0] + "_" + model.pairs[pair].names[1]);
      table.columns.emplace_back();
      column_pairs_.push_back(pair);
    }
    table.columns[column++].push_back(value);
  };
  put("Time", state.time);
  put("Iterations", std::exchange(iterations_, 0));
  const Probes& probes = interface.structure.probes;
  for (int k = 0; k < count(probes.names); ++k)
    put(probes.names[k],
        (probes.on_displacement.col(k).nonZeros() > 0 ? state.actual : state.fictitious).outputs.probes[k]);
  const std::vector<PairTotals> totals = totals_of(state);
  for (int p = 0; p < count(totals); ++p) {
    put("NormalForce", totals[p].normal, p);
    put("ShearForce", norm(totals[p].shear), p);
  }
  put("StoredEnergy", state.energies.stored);
  put("FrictionDissipation", state.energies.friction);
  put("ViscousDissipation", state.energies.viscous);
  put("ExternalWork", state.energies.work);
  put("EnergyResidual", std::exchange(residual_, 0));
  for (const int tag : model.worn_tags) put("WornVolume_" + mesh.tags[tag], worn_volume(state.laws, tag));
  for (int p = 0; p < count(totals); ++p) {
    put("PeakPressure", totals[p].peak, p);
    put("ContactArea", totals[p].area, p);
    put("StickArea", totals[p].stick_area, p);
    for (int axis = 0; axis < 3; ++axis) put(std::string("ContactForce") + "XYZ"[axis], totals[p].resultant[axis], p);
  }
}

void SolutionHistory::add(const SmallSlidingState& state, bool listed) {
  if (size() > max_time_steps) {
    throw Error("The adaptive steps pass the limit of " + std::to_string(max_time_steps) +
                " at t = " + to_text(state.time) + ". Raise EnergyTolerance or MinimumStep.");
  }
  steps.push_back({state.time, state.energies.stored, state.fictitious.state, state.actual.state, state.actual.jump,
                   -state.values.penetration, state.values.status, state.laws});
  iterations_ += state.iterations;
  residual_ += state.energies.residual;
  if (listed) add_row(state);
}

void SolutionHistory::finish() {
  std::vector<bool> touches(model.pairs.size());
  for (int i = 0; i < pairing.size(); ++i) {
    if (pairing.nodes[i].gap <= mesh.tolerance ||
        std::ranges::any_of(steps, [&](const StoredStep& step) { return step.is_closed(i); }))
      touches[pairing.nodes[i].pair] = true;
  }
  int last = -1;
  for (int p = 0; p < count(model.pairs); ++p) {
    const Pair& pair = model.pairs[p];
    pair_numbers.push_back(pair.found ? (touches[p] ? ++last : -1) : last = pair.row);
  }
  for (int column = count(column_pairs_) - 1; column >= 0; --column) {
    if (column_pairs_[column] < 0 || pair_numbers[column_pairs_[column]] >= 0) continue;
    table.names.erase(table.names.begin() + column);
    table.columns.erase(table.columns.begin() + column);
  }
}

int SolutionHistory::step_at(double time) const {
  return std::min(static_cast<int>(std::ranges::lower_bound(steps, time, {}, &StoredStep::time) - steps.begin()),
                  size() - 1);
}

StoredStep SolutionHistory::at(double time) const {
  const int later = step_at(time);
  StoredStep step = steps[later];
  if (later == 0 || time >= step.time) return step;
  const StoredStep& earlier = steps[later - 1];
  const double rest = (step.time - time) / (step.time - earlier.time);
  const auto mix = [&](Vector& value, const Vector& before) { value += rest * (before - value); };
  mix(step.fictitious.all, earlier.fictitious.all);
  mix(step.actual.all, earlier.actual.all);
  mix(step.jump, earlier.jump);
  mix(step.gap, earlier.gap);
  for (int k = 0; k < count(step.laws.variables); ++k) mix(step.laws.variables[k], earlier.laws.variables[k]);
  step.time = time;
  return step;
}

double SolutionHistory::normal_force(const StoredStep& step, int pair) const {
  double sum = 0;
  for (int i = 0; i < pairing.size(); ++i) sum += pairing.nodes[i].pair == pair ? step.force(i) : 0;
  return sum;
}

std::vector<int> SolutionHistory::critical_steps() const {
  const auto step_of_most = [&](const auto& measure) {
    return static_cast<int>(std::ranges::max_element(steps, {}, measure) - steps.begin());
  };
  std::set<int> chosen{size() - 1, step_of_most(&StoredStep::stored_energy),
                       step_of_most([](const StoredStep& step) { return max_abs(step.jump); })};
  for (int pair = 0; pair < count(model.pairs); ++pair)
    chosen.insert(step_of_most([&](const StoredStep& step) { return normal_force(step, pair); }));
  chosen.erase(model.setup.initial_state == InitialState::unloaded && size() > 1 ? 0 : -1);
  return {chosen.begin(), chosen.end()};
}

}  // namespace sgbem::solid
