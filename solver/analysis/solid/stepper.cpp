#include "solver/analysis/solid/stepper.h"

#include "solver/analysis/failure.h"
#include "solver/contact/laws/interface_solver.h"

namespace sgbem::solid {
namespace {

/// A unit rigid motion is unresisted if it moves the contact nodes by less than this, beyond the rounding error.
constexpr double unresisted_motion = 1e-6;

/// A body has no equilibrium once it has moved by this multiple of the model's size.
constexpr double runaway_motion = 10;

/// The fraction by which the loads on an unsupported body with flat elements may be out of balance.
constexpr double flat_load_slack = 1e-6;

/// The relative error in a curved element's area is below this times (sag / radius)^4.
constexpr double curved_load_slack = 1;

std::vector<bool> shear_carriers(const Model& model, const Pairing& pairing) {
  std::vector<bool> carries;
  for (const ContactNode& node : pairing.nodes) {
    const Pair& pair = model.pairs[node.pair];
    carries.push_back(node.is_bonded && pair.bond ? !pair.bond->slides() : pair.friction > 0);
  }
  return carries;
}

double relative_rounding(const Mesh& mesh) {
  return 10 * mesh.rounding / std::ranges::min(mesh.bodies, {}, &Mesh::Body::size).size;
}

}  // namespace

Stepper::Stepper(const Interface& interface, const Timeline& timeline)
    : IncrementalSolver(interface.model.setup, timeline.sudden_increments),
      interface_(interface),
      laws_(law_nodes(interface.structure, interface.pairing)),
      solver_(interface, interface.motions, shear_carriers(model_, interface.pairing),
              unresisted_motion + relative_rounding(model_.mesh), runaway_motion * model_.mesh.size),
      load_slacks_(interface.layout.motions) {
  const Structure& structure = interface.structure;
  for (const Loads::Pattern& pattern : structure.loads.patterns) is_displacement_.push_back(pattern.is_displacement);
  std::vector<double> sags(model_.mesh.bodies.size());
  for (const Mesh::Element& element : model_.mesh.elements)
    sags[element.body] = std::max(sags[element.body], element.shape.sag() / element.radius);
  for (int k = 0; k < load_slacks_.size(); ++k)
    load_slacks_[k] = flat_load_slack + relative_rounding(model_.mesh) +
                      curved_load_slack * std::pow(sags[structure.motion_bodies[k]], 4);
}

/// Returns for each node its pair's largest overlap at time 0, or its own if it is bonded.
Vector Stepper::interference() const {
  const std::vector<ContactNode>& nodes = interface_.pairing.nodes;
  const Vector gap = clearance_at(0);
  std::vector<double> by_pair(model_.pairs.size());
  for (int i = 0; i < count(nodes); ++i)
    by_pair[nodes[i].pair] = std::max(by_pair[nodes[i].pair], nodes[i].is_bonded ? 0 : -gap[i]);
  return Vector::NullaryExpr(count(nodes),
                             [&](Eigen::Index i) { return nodes[i].is_bonded ? -gap[i] : by_pair[nodes[i].pair]; });
}

SmallSlidingState Stepper::unloaded() const {
  const int m = interface_.pairing.size();
  SmallSlidingState now;
  now.fictitious = now.actual = interface_.respond(State(interface_.layout));
  now.clearance = clearance_at(0) + interference();
  now.values = {Vector::Zero(3 * m),   now.clearance.cwiseMax(0), Vector::Zero(2 * m), -now.clearance.cwiseMax(0), 0,
                laws_.initial_status()};
  now.laws = initial_law_state(m, !model_.worn_tags.empty(), model_.has_bonds());
  now.contact.force = now.values.force;
  return now;
}

bool Stepper::start() {
  const Vector amplitudes = amplitudes_at(0);
  is_sudden_ = max_abs(interference()) > model_.mesh.tolerance ||
               max_abs(interface_.bodies.load_forces * amplitudes) > 0 ||
               max_abs(interface_.structure.loads.displacements * amplitudes) > 0;
  now_ = initial_state();
  return false;
}

Attempt Stepper::attempt(const Step& step) {
  next_ = advance(now_, step.end, step.length);
  return {.state = &next_, .is_sudden = applies_sudden_load(now_)};
}

double Stepper::attempted_force(int tag) const {
  double sum = 0;
  for (int i = 0; i < interface_.pairing.size(); ++i) {
    const ContactNode& node = interface_.pairing.nodes[i];
    if (model_.mesh.has_tag(node.own.element, tag) || model_.mesh.has_tag(node.opposite.element, tag))
      sum += next_.values.force[i];
  }
  return sum;
}

LawEnergies Stepper::solve_elastic(const SmallSlidingState& old, const Increment& increment, const Vector& amplitudes,
                                   SmallSlidingState& now) {
  ContactStep problem =
      contact_step(old, increment, interface_.load_jumps * amplitudes, interface_.motions * old.actual.state.motions());
  problem.load = interface_.bodies.generalised_loads * amplitudes;
  problem.load_size = interface_.bodies.load_sizes * amplitudes.cwiseAbs();
  problem.load_tolerance = load_slacks_.cwiseProduct(problem.load_size).array() +
                           std::numeric_limits<float>::epsilon() * max_abs(problem.load);
  const Vector free_gap = std::move(problem.free_gap);
  now.contact = old.contact;
  now.left_scheme = old.left_scheme;
  LawTrial trial = laws_.first_trial(old.laws, old.values, increment.implicit, increment.in_time);
  for (bool is_revised = true; is_revised;) {
    impose(laws_.terms(old.laws, old.values, trial), free_gap, increment.viscous_factor, problem);
    const ContactOutcome outcome = solver_.solve(problem, now.contact);
    now.iterations += outcome.iterations;
    if (!outcome.solved() && !std::exchange(trial.implicit, true)) {
      now.left_scheme = true;
      continue;
    }
    if (!outcome.solved()) {
      const auto name = [&](int motion) { return model_.body_name(interface_.structure.motion_bodies[motion]); };
      const std::string failure = in_solid_terms(failure_message(name, "", outcome, problem.load_size, now.time));
      // Large sliding is no remedy for solids, and `true` keeps the message from advising it.
      if (outcome.kind == ContactOutcome::Kind::no_equilibrium) throw NoEquilibrium(failure, true);
      throw Error(failure);
    }
    now.values = values_of(now.contact.force, increment.viscous_factor * now.contact.relative, 2);
    now.values.force_resolution = solver_.force_resolution();
    is_revised = laws_.revise(old.laws, now.values, {}, trial);
  }
  now.force_scale = std::max({old.force_scale, max_abs(now.values.force), max_abs(problem.load_size)});
  State state(interface_.layout);
  state.all << now.contact.force, old.actual.state.motions() + now.contact.motion, amplitudes;
  now.fictitious = interface_.respond(std::move(state));
  return laws_.commit_step(old.laws, old.values, trial, now.values, now.laws);
}

Timeline plan_steps(const Model& model) {
  return sgbem::plan_steps(model.setup, model.conditions, model.has_friction(), [&](int tag) {
    std::vector<Vec3> centres;
    for (const int e : model.mesh.tagged(tag)) centres.push_back(model.mesh.elements[e].centre());
    return centres;
  });
}

/// A contact is at most about as stiff as the modulus times its width.
PreloadedModel preloaded(const Model& model) {
  PreloadedModel result{model.preloads, model.conditions, model.mesh.tags, {}, model.mesh.size};
  const double compliance = std::ranges::max(model.materials, {}, &Material::compliance).compliance();
  for (const Preload& preload : model.preloads) {
    double area = 0;
    for (const int e : model.mesh.tagged(model.conditions[preload.condition].tag)) area += model.mesh.elements[e].area;
    result.stiffnesses.push_back(std::sqrt(area) / std::max(compliance, tiny));
  }
  return result;
}

}  // namespace sgbem::solid
