#include "solver/post/checks/pairing_error.h"

#include "solver/contact/laws/interface_solver.h"

namespace sgbem {
namespace {

using Quantity = SolutionHistory::Quantity;

/// Below this fraction of the stored energy, the work on the slip changes with the pairing as much as with the mesh.
constexpr double min_slip_work = 1e-2;
/// The mesh resolves a pair's pressure if no node has the first fraction of its force, and if the new pairing moves the
/// zone by less than the second of its length.
constexpr double max_nodal_share = 0.2;
constexpr double max_zone_travel = 0.02;

struct StepOutputs {
  Vector probes;
  std::vector<Vec2> pair_forces;  ///< normal and tangential
  std::vector<double> pressures;  ///< of `mean_pressures`
  double slip_work = 0;           ///< the sum of |shear force times total slip|, which stands for the dissipation
};

std::vector<Vec2> pair_forces(const Model& model, const Pairing& pairing, const Vector& force) {
  std::vector<Vec2> forces(model.pairs.size());
  for (int i = 0; i < pairing.size(); ++i)
    forces[pairing.nodes[i].pair] += {force[i], force[pairing.tangential_row(i)]};
  return forces;
}

/// Returns each pair's mean pressure, weighted by the force. It stands for the peak and the length of the contact, but
/// ripples less. It is 0 where it depends on the mesh: under a corner, on a bond, on few nodes, and where `travel`
/// has taken the zone off the mesh that was graded for it.
std::vector<double> mean_pressures(const Model& model, const Pairing& pairing, const Vector& force,
                                   const Vector& travel) {
  struct Sums {
    double force = 0;
    double weighted = 0;
    double largest = 0;
    double length = 0;
    double travel = 0;  ///< times the force
    bool is_singular = false;
  };
  std::vector<Sums> sums(model.pairs.size());
  for (int i = 0; i < pairing.size(); ++i) {
    if (force[i] == 0) continue;
    const ContactNode& node = pairing.nodes[i];
    Sums& own = sums[node.pair];
    own.force += force[i];
    own.weighted += force[i] * force[i] / node.area();
    own.largest = std::max(own.largest, force[i]);
    own.length += node.length;
    own.travel += force[i] * travel[i];
    own.is_singular |= node.corner >= 0 || node.tip_slope > 0 || model.pairs[node.pair].bond;
  }
  std::vector<double> pressures;
  pressures.reserve(sums.size());
  for (const Sums& own : sums) {
    const bool is_resolved =
        own.largest < max_nodal_share * own.force && std::abs(own.travel) < max_zone_travel * own.force * own.length;
    pressures.push_back(is_resolved && !own.is_singular ? own.weighted / own.force : 0);
  }
  return pressures;
}

/// One step of a run as an elastic problem, with the wear and the damage frozen, that can be solved on any pairing.
class FrozenStep {
 public:
  FrozenStep(const SmallSlidingHistory& solution, int step)
      : solution_(solution),
        time_(solution.times()[step]),
        states_(solution.states({step, std::max(step - 1, 0)}, true)),
        laws_(solution.law_state(step)) {
    if (step == 0) states_.all.col(1).setZero();
    displacements_ = solution.interface.recover(states_).displacement;
    laws_[Variable::cohesive_slip] = solution.law_state(std::max(step - 1, 0))[Variable::cohesive_slip];
    for (int i = 0; i < original_.size(); ++i) indices_.emplace(identity_of(original_.nodes[i]), i);
  }

  std::optional<StepOutputs> solve(const Pairing& pairing, const Vector& correction) const {
    const WorkingSet near(solution_.interface.bodies, merge_pairings({{pairing, near_contact(pairing, correction)}}));
    if (near.size() == 0) return std::nullopt;
    const Interface& interface = near.interface;
    LawState laws = initial_law_state(model_, near.points);
    const Vector zero = Vector::Zero(interface.layout.forces);
    ContactValues last = values_of(zero, zero);
    ContactSolution contact{zero, Vector::Zero(interface.layout.motions), zero, zero, std::vector<Branch>(near.size())};
    InterfaceSolver::Step step{.problem = problem_on(interface, correction),
                               .state = laws,
                               .last = last,
                               .in_time = false,
                               .revises_laws = false};
    for (int i = 0; i < near.size(); ++i) {
      const int source = source_of(interface.pairing.nodes[i]);
      if (source < 0) continue;
      for (int k = 0; k < count(laws.variables); ++k) {
        if (laws.variables[k].size() > 0) laws.variables[k][i] = laws_.variables[k][source];
      }
      last.force[i] = states_.forces()(source, 0);
      tangential_part(last.force)[i] = states_.forces()(original_.tangential_row(source), 1);
      contact.branches[i] = Branch::initial(last.force[i] != 0);
      // The adhesive of a sliding bond fills only the gap that its node had at first.
      if (interface.pairing.nodes[i].bond >= 0)
        step.problem.free_gap[i] += interface.pairing.nodes[i].gap - original_.nodes[source].gap;
    }
    const ContactOperator contact_operator = interface.contact_operator(false);
    if (!InterfaceSolver(near.laws, contact_operator, false).solve(step, contact).outcome.solved()) return std::nullopt;
    State state(interface.layout);
    state.all << contact.force, states_.motions().col(0) + contact.motion, states_.amplitudes().col(0);
    StepOutputs outputs{interface.evaluate(state).probes, pair_forces(model_, interface.pairing, contact.force)};
    if (model_.setup.error_tolerance == 0) return outputs;
    const Vector jumps = interface.jumps(state);
    const Vector travel = remaining_slips(interface.pairing, Vector::Zero(original_.size()));
    outputs.pressures = mean_pressures(model_, interface.pairing, contact.force, travel);
    for (int i = 0; i < near.size(); ++i) {
      const ContactNode& node = interface.pairing.nodes[i];
      if (node.bond >= 0 || node.redundant) continue;  // the forces of redundant nodes are indeterminate
      const int row = interface.pairing.tangential_row(i);
      outputs.slip_work += std::abs(contact.force[row] * (jumps[row] - cross(node.normal, first_shift(node))));
    }
    return outputs;
  }

  /// Takes each node from the pairing, the run's own or `moved`, whose shift is nearer to the node's slip. A rigid
  /// shift does not suit a place where the same two bodies stick, or are clamped together.
  Pairing with_nearer_partners(const Pairing& moved, const Shifts& shifts, const Vector& slips) const {
    const Mesh& mesh = model_.mesh;
    std::vector<bool> stays;
    for (int i = 0; i < original_.size(); ++i) {
      const ContactNode& node = original_.nodes[i];
      const Vec2 shift = shifts.of(node.pair, mesh.nodes[node.node].body, mesh.elements[node.opposite].body);
      stays.push_back(std::abs(slips[i]) < std::abs(slips[i] - cross(node.normal, shift - node.shift)));
    }
    std::vector<bool> moves;
    for (const ContactNode& node : moved.nodes) moves.push_back(source_of(node) < 0 || !stays[source_of(node)]);
    return merge_pairings({{original_, stays}, {moved, moves}});
  }

  /// Returns the part of the run's `slips` that the shifts of another pairing leave over.
  Vector remaining_slips(const Pairing& pairing, const Vector& slips) const {
    return Vector::NullaryExpr(pairing.size(), [&](Eigen::Index i) {
      const ContactNode& node = pairing.nodes[i];
      const int source = source_of(node);
      return source < 0 ? 0 : slips[source] - cross(node.normal, node.shift - first_shift(node));
    });
  }

 private:
  /// Identifies a contact node in any pairing: by its pair, its mesh node, its element and the opposite body.
  using Identity = std::array<int, 4>;

  Identity identity_of(const ContactNode& node) const {
    return {node.pair, node.node, node.pointwise ? -1 : node.element, model_.mesh.elements[node.opposite].body};
  }

  /// Returns the same node in the run's own pairing, or -1.
  int source_of(const ContactNode& node) const {
    const auto found = indices_.find(identity_of(node));
    return found == indices_.end() ? -1 : found->second;
  }

  /// Returns the translation at which the run has paired a node's two bodies, and from which their slip counts.
  Vec2 first_shift(const ContactNode& node) const {
    const int source = source_of(node);
    return source >= 0 ? original_.nodes[source].shift : Vec2{};
  }

  /// Selects the nodes that have a force in the run, or would penetrate under its displacements, and their neighbours.
  std::vector<bool> near_contact(const Pairing& pairing, const Vector& correction) const {
    Vector gaps = Clearance(model_, pairing).at(time_);
    for (const auto& [row, column, weight] : pairing.nodal_forces) {
      if (column < pairing.size()) gaps[column] += weight * (displacements_(row, 0) + correction[row]);
    }
    std::vector<bool> seeds;
    for (int i = 0; i < pairing.size(); ++i) {
      const int source = source_of(pairing.nodes[i]);
      seeds.push_back(gaps[i] <= 0 || pairing.nodes[i].bond >= 0 || (source >= 0 && states_.forces()(source, 0) != 0));
    }
    std::vector<bool> chosen(seeds.size());
    add_neighbours(pairing.nodes, seeds, chosen);
    return chosen;
  }

  ContactStep problem_on(const Interface& interface, const Vector& correction) const {
    const Vector amplitudes = states_.amplitudes().col(0);
    const Vector load_jump = interface.load_jumps * amplitudes;
    const Vector rigid_jump = interface.motions * states_.motions().col(0);
    const Vector clearance = interface.clearance.at(time_);
    const Vector added = interface.nodal_forces.transpose() * correction;
    // `Interface::jumps` counts the slip from the pairing's shift, and the other terms count it from the drawing.
    const Matrix jumps = interface.jumps(states_, displacements_);
    ContactStep problem{.free_gap = load_jump + rigid_jump,
                        .load = interface.bodies.generalised_loads * amplitudes,
                        .load_size = interface.bodies.load_sizes * amplitudes.cwiseAbs(),
                        .load_tolerance = interface.bodies.load_slacks * amplitudes.cwiseAbs(),
                        .force_scale = max_abs(states_.forces()),
                        .displacement_scale = std::max({max_abs(load_jump), max_abs(rigid_jump), max_abs(jumps)})};
    for (int i = 0; i < interface.pairing.size(); ++i) {
      const ContactNode& node = interface.pairing.nodes[i];
      const int row = interface.pairing.tangential_row(i);
      // Glued bodies rotate together, so only the approximation of their corrections would part them.
      const bool is_glued = model_.pairs[node.pair].bond && !model_.has_sliding_bond(node.pair);
      problem.free_gap[i] += clearance[i] + (is_glued ? 0 : added[i]);
      problem.free_gap[row] -= jumps(row, 1) + cross(node.normal, node.shift);
    }
    return problem;
  }

  const SmallSlidingHistory& solution_;
  const Model& model_ = solution_.model;
  const Pairing& original_ = solution_.interface.pairing;
  double time_;
  States states_;  ///< at the step's end, and at its start
  Matrix displacements_;
  LawState laws_;
  std::map<Identity, int> indices_;
};

double largest_in_history(const SolutionHistory& solution, Quantity quantity) {
  double largest = 0;
  for (int c = 0; c < count(solution.columns()); ++c) {
    if (solution.columns()[c].quantity != quantity) continue;
    for (const double value : solution.history().columns[c]) largest = std::max(largest, std::abs(value));
  }
  return largest;
}

double largest_change(const SolutionHistory& solution, const StepOutputs& a, const StepOutputs& b,
                      const ReferenceScales& scales) {
  const Mesh& mesh = solution.model.mesh;
  double radius = 0;
  for (int body = 0; body < count(mesh.bodies); ++body) radius = std::max(radius, nodal_mass(mesh, body).radius);
  // Friction may cancel most of what the normal forces alone would do, as on a ring that they twist.
  const double approach =
      std::max(std::min(std::ranges::max(scales.approach), 2 * scales.energy / scales.force), scales.length);
  const double rotation = std::max(largest_in_history(solution, Quantity::rotation), approach / radius);
  const double moment = std::max(largest_in_history(solution, Quantity::moment), scales.force * radius);
  double change = 0;
  for (int p = 0; p < a.probes.size(); ++p) {
    const Probes::Probe& probe = solution.structure.probes.probes[p];
    // A displacement is its own scale, since a long travel in another column would hide its error.
    const std::vector<double>& column = solution.history()[probe.name];
    const double displacement = std::max({approach, std::ranges::max(column), -std::ranges::min(column)});
    const double scale = probe.of_displacement ? (probe.is_rotational() ? rotation : displacement)
                                               : (probe.is_rotational() ? moment : scales.force);
    change = std::max(change, std::abs(a.probes[p] - b.probes[p]) / scale);
  }
  for (int pair = 0; pair < count(a.pair_forces); ++pair)
    change = std::max(change, norm(a.pair_forces[pair] - b.pair_forces[pair]) / scales.force);
  if (solution.model.setup.error_tolerance > 0) {
    // Under proportional loads, the dissipation is half of the work on the total slip, less that of the stick zones.
    const double dissipation = solution.history()["FrictionDissipation"].back();
    const double dissipated_fraction = std::min(1.0, 2 * dissipation / (a.slip_work + tiny));
    const double scale = std::max({a.slip_work, dissipation_scale(solution, scales), tiny});
    change = std::max(change, dissipated_fraction * std::abs(a.slip_work - b.slip_work) / scale);
    // Hertz's pressure and length grow like the root of the force. Lengths may err by twice the tolerance.
    for (int pair = 0; pair < count(a.pressures); ++pair) {
      if (a.pressures[pair] == 0 || b.pressures[pair] == 0) continue;
      const double weight = std::sqrt(a.pair_forces[pair].x / scales.force) / 2;
      change = std::max(change, weight * std::abs(b.pressures[pair] / a.pressures[pair] - 1));
    }
  }
  return change;
}

}  // namespace

double dissipation_scale(const SolutionHistory& solution, const ReferenceScales& scales) {
  return std::max(solution.history()["FrictionDissipation"].back(), min_slip_work * scales.energy);
}

double pairing_error(const SmallSlidingHistory& solution, int step, const DeformedContacts& deformed,
                     const ReferenceScales& scales) {
  const Structure& structure = solution.structure;
  Pairing moved;
  try {
    moved = without_false_overlaps(
        solution.model, pair_edges(solution.model, structure.supports, structure.motions.spins, deformed.shifts));
  } catch (const EdgesNotFacing&) {
    return 1;
  }
  const FrozenStep frozen(solution, step);
  const std::optional<StepOutputs> before = frozen.solve(solution.interface.pairing, 0 * deformed.correction);
  moved = frozen.with_nearer_partners(moved, deformed.shifts, deformed.slips);
  std::optional<StepOutputs> after;
  if (deformed.slopes && !deformed.slopes->empty()) {
    Pairing sloped = moved;
    deformed.slopes->apply(frozen.remaining_slips(moved, deformed.slips), sloped);
    after = frozen.solve(sloped, deformed.correction);
  }
  // A body that is left free along a frictionless flat has no equilibrium on the least slope, but is meant to stay.
  if (!after) after = frozen.solve(moved, deformed.correction);
  return before && after ? largest_change(solution, *before, *after, scales) : 1;
}

}  // namespace sgbem
