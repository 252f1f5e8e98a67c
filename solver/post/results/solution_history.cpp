#include "solver/post/results/solution_history.h"

#include <utility>
#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/post/results/cusps.h"

namespace sgbem {
namespace {

/// The peak memory of a history column, as a multiple of its size: 2 while it grows, and 2 for the output and VTK.
constexpr double history_copies = 4;

}  // namespace

const std::vector<double>& History::operator[](const std::string& name) const {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw Error("The history has no column " + in_quotes(name) + ". It has " + join(names) + ".");
  return columns[found - names.begin()];
}

std::vector<SolutionHistory::Column> SolutionHistory::columns_of(const Structure& structure) {
  const Model& model = structure.model;
  std::vector<Column> columns{{"Time"}, {"Iterations"}};
  for (const Probes::Probe& probe : structure.probes.probes) {
    columns.push_back({probe.name, probe.of_displacement
                                       ? (probe.is_rotational() ? Quantity::rotation : Quantity::displacement)
                                       : (probe.is_rotational() ? Quantity::moment : Quantity::force)});
  }
  const auto add_for_pairs = [&](std::initializer_list<std::pair<std::string, Quantity>> kinds) {
    for (int p = 0; p < count(model.pairs); ++p) {
      const std::string suffix = "_" + model.pairs[p].names[0] + "_" + model.pairs[p].names[1];
      for (const auto& [name, quantity] : kinds) columns.push_back({name + suffix, quantity, p});
    }
  };
  add_for_pairs({{"NormalForce", Quantity::force}, {"ShearForce", Quantity::force}});
  columns.insert(columns.end(), {{"StoredEnergy", Quantity::energy},
                                 {"FrictionDissipation", Quantity::dissipation},
                                 {"ViscousDissipation", Quantity::dissipation},
                                 {"ExternalWork", Quantity::work},
                                 {"EnergyResidual", Quantity::work}});
  for (const int tag : model.worn_tags) columns.push_back({"WornArea_" + model.mesh.tags[tag], Quantity::wear});
  add_for_pairs(
      {{"PeakPressure", Quantity::pressure}, {"ContactLength", Quantity::length}, {"StickLength", Quantity::length}});
  if (model.has_bonds()) columns.push_back({"DamageDissipation", Quantity::dissipation});
  for (int p = 0; p < count(model.pairs); ++p) {
    const Pair& pair = model.pairs[p];
    if (pair.bond) columns.push_back({"BrokenLength_" + pair.names[0] + "_" + pair.names[1], Quantity::length, p});
  }
  add_for_pairs({{"ContactForceX", Quantity::force}, {"ContactForceY", Quantity::force}});
  return columns;
}

double SolutionHistory::bytes_per_row(const Structure& structure) {
  return sizeof(double) * (1 + history_copies * count(columns_of(structure)));
}

SolutionHistory::SolutionHistory(const Structure& structure, const BodyLoads& body_loads, const MaterialPoints& points)
    : structure(structure),
      model(structure.model),
      body_loads(body_loads),
      points(points),
      far_sides(sgbem::far_sides(model.mesh)),
      surface_(model),
      columns_(columns_of(structure)) {
  for (const Column& column : columns_) history_.names.push_back(column.name);
  history_.columns.resize(history_.names.size());
}

int SolutionHistory::step_at(double time) const {
  return static_cast<int>(std::lower_bound(times_.begin(), times_.end(), time) - times_.begin());
}

std::vector<int> output_indices(const Setup& setup, const std::vector<double>& times) {
  std::vector<int> found;
  for (int k = 0; k < count(times); ++k) {
    if (times[k] == setup.output_time(count(found))) found.push_back(k);
  }
  return found;
}

bool SolutionHistory::is_output(int step) const {
  const Setup& setup = model.setup;
  return times_[step] ==
         setup.output_time(static_cast<int>(std::lround(times_[step] / setup.end_time * setup.number_of_steps)));
}

SurfaceStresses SolutionHistory::stresses(const std::vector<int>& steps, const Bodies::Fields& fields) const {
  SurfaceStresses found = nodal_stresses(steps, fields, false);
  recover_cusps(*this, steps, found);
  return found;
}

SolutionHistory::Wear SolutionHistory::deepest_wear(int pair) const {
  Wear deepest;
  const Vector wear = law_state(size() - 1)[Variable::wear_integral];
  for (int k = 0; k < wear.size(); ++k) {
    const MaterialPoints::Point& point = points.points[k];
    const double depth = wear_coefficient(model, point) * wear[k];
    const bool is_of_pair = point.pair >= 0
                                ? point.pair == pair
                                : model.pairs[pair].has(0, point.element) || model.pairs[pair].has(1, point.element);
    if (is_of_pair && depth > deepest.depth) deepest = {depth, point.node};
  }
  return deepest;
}

Matrix SolutionHistory::wear_weights(const MaterialPoints& points) const {
  return Matrix::NullaryExpr(points.size(), count(model.worn_tags), [&](Eigen::Index k, Eigen::Index row) {
    const MaterialPoints::Point& point = points.points[k];
    const int tag = model.worn_tags[row];
    const auto is_worn = [&](int element) { return element >= 0 && model.mesh.has_tag(element, tag) ? 1 : 0; };
    const auto thickness = [&](int element) {
      return element < 0 ? infinity : model.mesh.bodies[model.mesh.elements[element].body].thickness;
    };
    return (is_worn(point.element) + is_worn(point.opposite)) * model.wear[tag] * point.area /
           std::min(thickness(point.element), thickness(point.opposite));
  });
}

std::vector<int> SolutionHistory::persistent_steps() const {
  std::vector<int> found;
  for (int step = 0; step < size(); ++step) {
    if (is_persistent(step)) found.push_back(step);
  }
  return found;
}

void SolutionHistory::add_step(const StepState& now) {
  if (size() > max_time_steps) {
    throw Error("The adaptive steps pass the limit of " + std::to_string(max_time_steps) +
                " at t = " + to_text(now.time) + ". Raise EnergyTolerance or MinimumStep.");
  }
  viscous_dissipations_.push_back(now.energies.viscous);
  times_.push_back(now.time);
  iterations_ += now.iterations;
  residual_ += now.energies.residual;
}

/// The values must be in the order of `columns_of`.
void SolutionHistory::add_row(const StepState& state, const std::vector<double>& probes, const Matrix& wear_weights) {
  std::vector<double> values{times_.back(), static_cast<double>(std::exchange(iterations_, 0))};
  values.insert(values.end(), probes.begin(), probes.end());
  const Contacts now = near_contacts(size() - 1);
  std::vector<Vec2> integrals(model.pairs.size());   // of the pressure and the shear
  std::vector<Vec2> resultants(model.pairs.size());  // on the first side
  for (int i = 0; i < now.pairing.size(); ++i) {
    const ContactNode& node = now.nodes()[i];
    const Vec2 force = node.tip_factor() * Vec2{now.force[i], now.force[now.pairing.tangential_row(i)]};
    integrals[node.pair] += force;
    resultants[node.pair] +=
        (model.pairs[node.pair].has(0, node.element) ? 1 : -1) * (force.y * left(node.normal) - force.x * node.normal);
  }
  for (const auto& [normal, shear] : integrals) values.insert(values.end(), {normal, shear});
  const Energies& energies = state.energies;
  values.insert(values.end(),
                {energies.stored, energies.friction, energies.viscous, energies.work, std::exchange(residual_, 0)});
  for (const auto weights : wear_weights.colwise()) values.push_back(weights.dot(state.laws[Variable::wear_integral]));
  for (const Zones::Measures& pair : now.zones.measure(now.force, now.status, state.force_scale))
    values.insert(values.end(), {pair.peak_pressure, pair.contact_length, pair.stick_length});
  if (model.has_bonds()) values.push_back(energies.damage);
  for (int pair = 0; pair < count(model.pairs); ++pair) {
    if (model.pairs[pair].bond) values.push_back(broken_length(model.mesh, bonds(), damage(size() - 1), pair));
  }
  for (const auto& [x, y] : resultants) values.insert(values.end(), {x, y});
  for (int c = 0; c < count(values); ++c) history_.columns[c].push_back(values[c]);
}

}  // namespace sgbem
