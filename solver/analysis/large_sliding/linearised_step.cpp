#include "solver/analysis/large_sliding/linearised_step.h"

#include "solver/analysis/large_sliding/step_measures.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// A hinged body hangs like a pendulum if its restoring moment per radian exceeds this fraction of load times radius.
constexpr double min_pendulum_stiffness = 0.01;
/// The tolerance on the equilibrium angle of a hanging body, in radians.
constexpr double pendulum_angle_tolerance = 1e-6;
/// An element lies on a circle if its curvature equals that of both neighbours to this relative tolerance.
constexpr double curvature_tolerance = 1e-3;

bool is_circular(const Mesh& mesh, int element) {
  const double own = mesh.elements[element].curvature;
  const auto is_alike = [&](int which) {
    const int next = mesh.neighbour(element, which);
    return next >= 0 && std::abs(mesh.elements[next].curvature - own) < curvature_tolerance * std::abs(own);
  };
  return is_alike(0) && is_alike(1);
}

/// Returns, for each contact node, the index of the same node in an earlier pairing, or -1.
std::vector<int> match_nodes(const std::vector<ContactNode>& nodes, const std::vector<ContactNode>& earlier) {
  std::map<std::tuple<int, int, int, bool>, int> index;
  const auto key = [](const ContactNode& node) {
    return std::tuple(node.pair, node.node, node.element, node.pointwise);
  };
  for (int j = 0; j < count(earlier); ++j) index.emplace(key(earlier[j]), j);
  std::vector<int> found;
  found.reserve(nodes.size());
  for (const ContactNode& node : nodes) {
    const auto same = index.find(key(node));
    found.push_back(same == index.end() ? -1 : same->second);
  }
  return found;
}

}  // namespace

Vector offsets_of(const MultibodySystem& system, const Pairing& pairing, double time) {
  return Vector::NullaryExpr(pairing.size(), [&](Eigen::Index i) {
    const ContactNode& node = pairing.nodes[i];
    const double end = system.model.mesh.elements[node.element].nodes[0] == node.node ? 0 : 1;
    return system.recession.offset(node.element, end, time) +
           system.recession.offset(node.opposite, std::clamp(node.opposite_xi, 0.0, 1.0), time);
  });
}

LinearisedStep::LinearisedStep(const MultibodySystem& system, const LargeSlidingState& old, LargeSlidingState guess,
                               LinearisedConstraints& constraints, const std::vector<double>& interference, bool wears)
    : system_(system),
      old_(old),
      now_(std::move(guess)),
      constraints_(constraints),
      pairing_(constraints.pairing),
      laws_(system.model, pairing_, system.points),
      step_{.state = old.laws, .last = last_, .in_time = wears} {
  transfer_previous_values();
  apply_loads();
  set_gaps(interference);
  set_equilibrium();
  set_operator();
}

/// Maps the previous step's values, and the last iteration's slip and active set, onto the present contact nodes.
void LinearisedStep::transfer_previous_values() {
  const ContactState& old = *old_.contact_state;
  const ContactState& guess = *now_.contact_state;
  const std::vector<int> in_old = match_nodes(pairing_.nodes, old.pairing.nodes);
  const std::vector<int> in_guess = match_nodes(pairing_.nodes, guess.pairing.nodes);
  const Vector zero = Vector::Zero(constraints_.forces.cols());
  last_ = {zero, normal_part(zero), normal_part(zero), normal_part(zero)};
  if (old.free_travel.size() > 0) last_.free_travel = normal_part(zero);
  solution_ = {zero, {}, zero, zero, std::vector<Branch>(pairing_.size())};
  for (int i = 0; i < pairing_.size(); ++i) {
    if (const int j = in_guess[i]; j >= 0)
      std::tie(solution_.branches[i], last_.slip[i]) = std::pair(guess.branches[j], guess.slip[j]);
    const int j = in_old[i];
    if (j < 0) continue;
    last_.force[i] = old.force[j];
    tangential_part(last_.force)[i] = tangential_part(old.force)[j];
    last_.penetration[i] = -old.gap[j];
    if (old.free_travel.size() > 0) last_.free_travel[i] = old.free_travel[j];
  }
}

/// Solves the bodies under the external loads for the fictitious displacement v = u + relaxation time * du/dt. Forces
/// are unchanged; a prescribed displacement or expansion applies to the actual displacement u, so it is converted.
void LinearisedStep::apply_loads() {
  now_.loads = system_.loads.forces(now_.load_state.amplitudes, now_.pose);
  now_.prescribed = system_.body_frames.prescribed(now_.load_state, now_.pose);
  const double theta = now_.viscous_factor;
  const std::vector<Restraint>& restraints = system_.structure.supports.restraints;
  Vector unaligned = old_.pose.displacement;
  system_.body_frames.compensate_alignment(-old_.pose.alignment_angles, unaligned);
  for (int node = 0; node < count(restraints) && theta < 1; ++node) {
    const Restraint& restraint = restraints[node];
    if (restraint.rank == 0) continue;
    const Vec2 change = vector_at(now_.prescribed, node) - vector_at(unaligned, node);
    add_at(now_.prescribed, node,
           (1 / theta - 1) * (restraint.rank == 2 ? change : dot(change, restraint.direction) * restraint.direction));
  }
  now_.intensities = system_.loads.intensities(now_.load_state, now_.pose);
  for (Eigen::Index k = 0; k < now_.intensities.size(); ++k) {
    if (BodyLoads::is_expansion(k))
      now_.intensities[k] += (1 / theta - 1) * (now_.intensities[k] - old_.elastic_intensities[k]);
  }
  now_.elastic_intensities = theta * now_.intensities + (1 - theta) * old_.elastic_intensities;
  response_ =
      system_.flexibility.response_to_loads(now_.loads + system_.body_loads.forces * now_.intensities, now_.prescribed);
  now_.alignment_angles =
      old_.pose.alignment_angles + (now_.pose.alignment_angles - old_.pose.alignment_angles) / theta;
  system_.body_frames.compensate_alignment(now_.alignment_angles, response_.displacement);
}

void LinearisedStep::set_gaps(const std::vector<double>& interference) {
  const auto offsets_at = [&](const LoadState& load_state) {
    Vector offsets = offsets_of(system_, pairing_, load_state.time);
    if (load_state.motion_fraction == 1) return offsets;
    const Vector first = offsets_of(system_, pairing_, 0);
    for (int i = 0; i < offsets.size(); ++i) {
      const ContactNode& node = pairing_.nodes[i];
      offsets[i] += (1 - load_state.motion_fraction) *
                    (node.bond < 0 ? interference[node.pair] : -first[i] - system_.bonds.drawn.nodes[node.bond].gap);
    }
    return offsets;
  };
  offsets_ = offsets_at(now_.load_state);
  offset_decrease_ = offsets_at(old_.load_state) - offsets_;
  const double theta = now_.viscous_factor;
  Vector& free_gap = step_.problem.free_gap;
  free_gap = constraints_.jumps(now_.pose.positions, now_.pose, old_.pose) +
             constraints_.corotated_forces.transpose() *
                 (theta * response_.displacement + (1 - theta) * old_.pose.displacement - now_.pose.displacement);
  normal_part(free_gap) += offsets_;
  // The tangential compliance that regularises redundant constraints acts only on the change of the shear force.
  for (int i = 0; i < pairing_.size(); ++i) {
    const int row = pairing_.tangential_row(i);
    if (!system_.bonds.is_fixed(pairing_.nodes[i])) free_gap[row] -= laws_.contact.compliance()[row] * last_.force[row];
  }
  step_.problem.displacement_scale = max_abs(now_.pose.positions);
}

/// Returns the restoring moment per unit rotation about the body's pivot, from weight and the other dead loads.
double LinearisedStep::pendulum_stiffness(int body) const {
  const Mesh& mesh = system_.model.mesh;
  Vector forces = system_.loads.dead_forces(now_.load_state.amplitudes, now_.pose);
  if (const int first = intensities_per_body * body; now_.intensities.size() > 0)
    forces += system_.body_loads.resultants.middleCols(first, 2) * now_.intensities.segment<2>(first);
  double stiffness = 0;
  for (int i = 0, node = mesh.bodies[body].first_node; i < mesh.bodies[body].nodes; ++i, ++node)
    stiffness += dot(vector_at(forces, node), mesh.nodes[node].place - now_.pose.placements[body].pivot());
  return stiffness;
}

void LinearisedStep::set_equilibrium() {
  const Mesh& mesh = system_.model.mesh;
  const CorotationalFrames& body_frames = system_.body_frames;
  const Vector weights = system_.body_loads.resultants * now_.intensities;
  const std::vector<Resultant> distributed = resultants_of(mesh, now_.pose, now_.loads + weights);
  const std::vector<Resultant> on_frames = system_.loads.on_frames(now_.load_state.amplitudes);
  std::vector<double> sizes(mesh.bodies.size());
  std::vector<double> tolerances(sizes.size());
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = mesh.nodes[i];
    const double load = norm(vector_at(now_.loads, i));
    const double size = load + norm(vector_at(weights, i));
    if (size == 0) continue;
    // Allow for the load errors from replacing curves by polygons, and from the change of moment arms under strain.
    const double angle = node.corner ? 0 : node.turn;
    sizes[node.body] += size;
    tolerances[node.body] +=
        load * angle * angle / 8 + size * norm(vector_at(now_.pose.displacement, i)) / system_.radii[node.body];
  }
  step_.problem.load = step_.problem.load_size = step_.problem.load_tolerance = Vector::Zero(body_frames.motions());
  for (int k = 0; k < body_frames.motions(); ++k) {
    const int body = body_frames.body_of(k);
    const Motion motion = body_frames.motion(k, now_.pose);
    for (const Resultant& load : {distributed[body], on_frames[body]})
      step_.problem.load[k] += dot(load.force, motion.translation) + load.moment * motion.rotation;
    step_.problem.load_size[k] =
        sizes[body] + norm(on_frames[body].force) + std::abs(on_frames[body].moment) / system_.radii[body];
    const bool is_hinged = body_frames.end_motion(body) == body_frames.first_motion(body) + 1 && motion.rotation != 0;
    const double stiffness = is_hinged && sizes[body] > 0 ? pendulum_stiffness(body) * motion.rotation : 0;
    step_.problem.load_tolerance[k] =
        stiffness > min_pendulum_stiffness * sizes[body] ? pendulum_angle_tolerance * stiffness : tolerances[body];
  }
  step_.problem.force_scale = old_.force_scale;
}

void LinearisedStep::set_operator() {
  const Model& model = system_.model;
  const CorotationalFrames& body_frames = system_.body_frames;
  now_.moment_arm_pose = constraints_.moment_arm_pose(system_, now_.pose);
  const Vector& positions = now_.contact_force_pose().positions;
  Matrix motions = Matrix::Zero(constraints_.forces.cols(), body_frames.motions());
  for (int column = 0; column < constraints_.forces.cols(); ++column) {
    for (Sparse::InnerIterator force(constraints_.forces, column); force; ++force) {
      const Eigen::Index node = force.row() / 2;
      const int body = model.mesh.nodes[node].body;
      for (int k = body_frames.first_motion(body); k < body_frames.end_motion(body); ++k)
        motions(column, k) +=
            force.value() *
            body_frames.motion(k, now_.pose).at(vector_at(positions, node))[static_cast<int>(force.row() % 2)];
    }
  }
  centre_forces_on_circles(motions);
  contact_.motions = motions.sparseView();
  contact_.local_flex.resize(pairing_.size());
  for (int i = 0; i < pairing_.size(); ++i)
    contact_.local_flex[i] = now_.viscous_factor * local_flexibility(model, pairing_.nodes[i]);
  contact_.motion_tolerance += normal_uncertainty(model.mesh, pairing_);
  contact_.flexibility = flexibility();
}

ContactFlexibility LinearisedStep::flexibility() const {
  const Flexibility& bodies = system_.flexibility;
  if (pairing_.size() < thresholds().compressed_contact)
    return Matrix(now_.viscous_factor * bodies.condensed(constraints_.corotated_forces));
  std::vector<Vec2> positions;
  positions.reserve(pairing_.nodes.size());
  for (const ContactNode& node : pairing_.nodes) positions.push_back(vector_at(now_.pose.positions, node.node));
  return {[&, sides = restrict_to_bodies(system_.model.mesh, constraints_.corotated_forces)](
              const Matrix& forces) -> Matrix { return now_.viscous_factor * bodies.condensed(sides, forces); },
          positions, contact_.local_flex};
}

/// Makes frictionless contact forces on a circle pass exactly through its centre. Strain would otherwise give them a
/// small moment arm, which would spin the body indefinitely.
void LinearisedStep::centre_forces_on_circles(Matrix& motions) const {
  const Mesh& mesh = system_.model.mesh;
  const CorotationalFrames& body_frames = system_.body_frames;
  for (int i = 0; i < pairing_.size(); ++i) {
    const ContactNode& node = pairing_.nodes[i];
    const auto [a, b] = system_.bodies_of(node);
    const bool is_frictionless =
        node.bond >= 0 ? !system_.bonds.is_fixed(node) : system_.model.pairs[node.pair].friction == 0;
    if (!is_frictionless || node.corner >= 0 || a == b) continue;
    for (const auto& [e, sign] : {std::pair{node.element, -1.0}, {node.opposite, 1.0}}) {
      const Mesh::Element& element = mesh.elements[e];
      if (!system_.structure.motions.spins[element.body] || !is_circular(mesh, e)) continue;
      const Vec2 centre = now_.pose.placements[element.body](mesh.centre_of_curvature(e));
      for (int k = body_frames.first_motion(element.body); k < body_frames.end_motion(element.body); ++k)
        motions(i, k) = sign * dot(node.normal, body_frames.motion(k, now_.pose).at(centre));
    }
  }
}

ContactOutcome LinearisedStep::solve(const Vector& reference_motion) {
  solution_.motion = reference_motion;
  result_ = InterfaceSolver(laws_, contact_, false).solve(step_, solution_);
  now_.iterations += result_.iterations;
  if (result_.outcome.solved()) move_bodies();
  return result_.outcome;
}

void LinearisedStep::move_bodies() {
  now_.contact_forces = constraints_.corotated_forces * solution_.force;
  system_.flexibility.add_contact_response(now_.contact_forces, response_);
  now_.reaction = response_.reaction;
  const double theta = now_.viscous_factor;
  now_.pose.displacement = theta * response_.displacement + (1 - theta) * old_.pose.displacement;
  if (theta < 1) now_.pose.lag = now_.pose.displacement - response_.displacement;
  now_.pose.free_coordinates += solution_.motion;
  system_.body_frames.place(now_.pose);
}

LargeSlidingState LinearisedStep::finish(const Model& deformed, bool last) {
  if (last) now_.moment_arm_pose = constraints_.moment_arm_pose(system_, now_.pose);
  const auto contact = std::make_shared<ContactState>(deformed, std::move(constraints_.pairing));
  now_.contact_state = contact;
  contact->force = solution_.force;
  contact->slip = slip();
  contact->branches = solution_.branches;
  if (!last) return std::move(now_);

  ContactValues& values = result_.values;
  LawEnergies law_energies = laws_.commit_step(old_.laws, last_, result_.trial, values, now_.laws);
  const LawTerms terms = laws_.terms(old_.laws, last_, result_.trial);
  const auto normal_force = normal_part(solution_.force);
  contact->status = std::move(values.status);
  contact->stored = values.stored;
  contact->free_travel = std::move(values.free_travel);
  contact->gap = -values.penetration;
  contact->clearance = constraints_.clearance + offsets_;
  contact->allowed_overlap = offsets_ + terms.recession + normal_part(terms.compliance).cwiseProduct(normal_force);
  now_.force_scale = std::max({old_.force_scale, max_abs(contact->force), max_abs(step_.problem.load_size)});
  const double theta = now_.viscous_factor;
  now_.elastic_forces =
      theta * (now_.loads + system_.body_loads.forces * now_.intensities + now_.contact_forces + now_.reaction) +
      (1 - theta) * old_.elastic_forces;
  law_energies.work += normal_force.dot(offset_decrease_);
  now_.energies = large_sliding_energies(system_, constraints_.forces, old_, now_, law_energies);
  now_.energies.add_softening_work(law_energies.softening);
  return std::move(now_);
}

}  // namespace sgbem
