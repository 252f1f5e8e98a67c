#include "solver/analysis/large_sliding/linearised_step.h"

#include <map>
#include "solver/analysis/large_sliding/energy.h"
#include "solver/base/thresholds.h"

namespace sgbem {
namespace {

/// Rounding of the coordinates may raise the tolerance on rigid motions by no more than this.
constexpr double max_normal_uncertainty = 1e-4;

/// A hinged body *hangs* if its loads pull away from the hinge with this fraction of their sizes times its radius. It
/// then finds its angle to the second number.
constexpr double hanging_pull = 0.01;
constexpr double hanging_error = 1e-6;

/// An element lies on a circle if its curvature is that of its neighbours, to this fraction.
constexpr double same_curvature = 1e-3;

bool is_circular(const Mesh& mesh, int element) {
  const double own = mesh.elements[element].curvature;
  const auto is_alike = [&](int which) {
    const int next = mesh.neighbour(element, which);
    return next >= 0 && std::abs(mesh.elements[next].curvature - own) < same_curvature * std::abs(own);
  };
  return is_alike(0) && is_alike(1);
}

/// By contact node, the one of an earlier pairing that has its place, or -1.
std::vector<int> match(const std::vector<ContactNode>& nodes, const std::vector<ContactNode>& earlier) {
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
  recall();
  load_bodies();
  set_gaps(interference);
  set_balance();
  set_operator();
}

/// Maps the previous step's values, and the last iteration's slip and active set, onto the present contact nodes.
void LinearisedStep::recall() {
  const ContactState& old = *old_.touch;
  const ContactState& guess = *now_.touch;
  const std::vector<int> in_old = match(pairing_.nodes, old.pairing.nodes);
  const std::vector<int> in_guess = match(pairing_.nodes, guess.pairing.nodes);
  const Vector zero = Vector::Zero(constraints_.forces.cols());
  last_ = {zero, normal_part(zero), normal_part(zero), normal_part(zero)};
  state_ = {zero, {}, zero, zero, std::vector<Branch>(pairing_.size())};
  for (int i = 0; i < pairing_.size(); ++i) {
    if (const int j = in_guess[i]; j >= 0)
      std::tie(state_.branches[i], last_.slip[i]) = std::pair(guess.branches[j], guess.slip[j]);
    const int j = in_old[i];
    if (j < 0) continue;
    last_.force[i] = old.force[j];
    tangential_part(last_.force)[i] = tangential_part(old.force)[j];
    last_.penetration[i] = -old.gap[j];
  }
}

/// Forces act on v as they are. A prescribed displacement or an expansion is that of u, so v's goes beyond it.
void LinearisedStep::load_bodies() {
  now_.loads = system_.loads.forces(now_.load_state.amplitudes, now_.pose);
  now_.prescribed = system_.body_frames.prescribed(now_.load_state, now_.pose);
  const std::vector<Restraint>& restraints = system_.structure.supports.restraints;
  Vector upright = old_.pose.displacement;
  system_.body_frames.take_back(-old_.pose.leans, upright);
  for (int node = 0; node < count(restraints) && now_.viscous_factor < 1; ++node) {
    const Restraint& restraint = restraints[node];
    if (restraint.rank == 0) continue;
    const Vec2 change = vector_at(now_.prescribed, node) - vector_at(upright, node);
    add_at(now_.prescribed, node,
           (1 / now_.viscous_factor - 1) *
               (restraint.rank == 2 ? change : dot(change, restraint.direction) * restraint.direction));
  }
  const double theta = now_.viscous_factor;
  now_.intensities = system_.loads.intensities(now_.load_state, now_.pose);
  for (Eigen::Index level = 0; level < now_.intensities.size(); ++level) {
    if (BodyLoads::is_expansion(level))
      now_.intensities[level] += (1 / theta - 1) * (now_.intensities[level] - old_.elastic_intensities[level]);
  }
  now_.elastic_intensities = theta * now_.intensities + (1 - theta) * old_.elastic_intensities;
  response_ = system_.flexibility.to_loads(now_.loads + system_.body_loads.forces * now_.intensities, now_.prescribed);
  now_.leans = old_.pose.leans + (now_.pose.leans - old_.pose.leans) / theta;
  system_.body_frames.take_back(now_.leans, response_.displacement);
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
  closing_ = offsets_at(old_.load_state) - offsets_;
  const double theta = now_.viscous_factor;
  Vector& free_gap = step_.problem.free_gap;
  free_gap = constraints_.jumps(now_.pose.places, now_.pose, old_.pose) +
             constraints_.turned_forces.transpose() *
                 (theta * response_.displacement + (1 - theta) * old_.pose.displacement - now_.pose.displacement);
  normal_part(free_gap) += offsets_;
  // The tangential compliance of a redundant node is a spring, which only the change of its force stretches.
  for (int i = 0; i < pairing_.size(); ++i) {
    const int row = pairing_.tangential_row(i);
    if (!system_.bonds.is_fixed(pairing_.nodes[i])) free_gap[row] -= laws_.contact.compliance()[row] * last_.force[row];
  }
  step_.problem.displacement_scale = max_abs(now_.pose.places);
}

/// The moment with which weight and the other loads of a steady direction resist a unit turn about the body's pivot.
double LinearisedStep::pull_on(int body) const {
  const Mesh& mesh = system_.model.mesh;
  Vector forces = system_.loads.steady_forces(now_.load_state.amplitudes, now_.pose);
  if (const int first = intensities_per_body * body; now_.intensities.size() > 0)
    forces += system_.body_loads.resultants.middleCols(first, 2) * now_.intensities.segment<2>(first);
  double pull = 0;
  for (int i = 0, node = mesh.bodies[body].first_node; i < mesh.bodies[body].nodes; ++i, ++node)
    pull += dot(vector_at(forces, node), mesh.nodes[node].place - now_.pose.placements[body].pivot());
  return pull;
}

void LinearisedStep::set_balance() {
  const Mesh& mesh = system_.model.mesh;
  const CorotationalFrames& body_frames = system_.body_frames;
  const Vector weights = system_.body_loads.resultants * now_.intensities;
  const std::vector<Resultant> spread = resultants_of(mesh, now_.pose, now_.loads + weights);
  const std::vector<Resultant> on_frames = system_.loads.on_frames(now_.load_state.amplitudes);
  std::vector<double> sizes(mesh.bodies.size());
  std::vector<double> slacks(sizes.size());
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = mesh.nodes[i];
    const double load = norm(vector_at(now_.loads, i));
    const double size = load + norm(vector_at(weights, i));
    if (size == 0) continue;
    // Besides what its polygon misses, a load keeps its direction as the edge strains, while its lever changes.
    const double turn = node.corner ? 0 : node.turn;
    sizes[node.body] += size;
    slacks[node.body] +=
        load * turn * turn / 8 + size * norm(vector_at(now_.pose.displacement, i)) / system_.radii[node.body];
  }
  step_.problem.load = step_.problem.load_size = step_.problem.load_tolerance = Vector::Zero(body_frames.motions());
  for (int k = 0; k < body_frames.motions(); ++k) {
    const int body = body_frames.body_of(k);
    const Motion motion = body_frames.motion(k, now_.pose);
    for (const Resultant& load : {spread[body], on_frames[body]})
      step_.problem.load[k] += dot(load.force, motion.translation) + load.moment * motion.rotation;
    step_.problem.load_size[k] =
        sizes[body] + norm(on_frames[body].force) + std::abs(on_frames[body].moment) / system_.radii[body];
    const bool is_hinged = body_frames.end_motion(body) == body_frames.first_motion(body) + 1 && motion.rotation != 0;
    const double pull = is_hinged && sizes[body] > 0 ? pull_on(body) * motion.rotation : 0;
    step_.problem.load_tolerance[k] = pull > hanging_pull * sizes[body] ? hanging_error * pull : slacks[body];
  }
  step_.problem.force_scale = old_.force_scale;
}

void LinearisedStep::set_operator() {
  const Model& model = system_.model;
  const CorotationalFrames& body_frames = system_.body_frames;
  now_.levers = constraints_.levers(system_, now_.pose);
  const Vector& places = now_.of_contact_forces().places;
  contact_.motions = Matrix::Zero(constraints_.forces.cols(), body_frames.motions());
  for (int column = 0; column < constraints_.forces.cols(); ++column) {
    for (Sparse::InnerIterator force(constraints_.forces, column); force; ++force) {
      const Eigen::Index node = force.row() / 2;
      const int body = model.mesh.nodes[node].body;
      for (int k = body_frames.first_motion(body); k < body_frames.end_motion(body); ++k)
        contact_.motions(column, k) +=
            force.value() *
            body_frames.motion(k, now_.pose).at(vector_at(places, node))[static_cast<int>(force.row() % 2)];
    }
  }
  free_the_wheels();
  double blur = 0;  // of the normals' directions
  contact_.local_flex.resize(pairing_.size());
  for (int i = 0; i < pairing_.size(); ++i) {
    contact_.local_flex[i] = now_.viscous_factor * local_flexibility(model, pairing_.nodes[i]);
    blur = std::hypot(blur, 2 * model.mesh.rounding / pairing_.nodes[i].length);
  }
  contact_.motion_tolerance += std::min(blur, max_normal_uncertainty);
  contact_.flexibility = flexibility();
}

ContactFlexibility LinearisedStep::flexibility() const {
  const Flexibility& bodies = system_.flexibility;
  if (pairing_.size() < thresholds().compressed_contact)
    return Matrix(now_.viscous_factor * bodies.between(constraints_.turned_forces));
  std::vector<Vec2> places;
  places.reserve(pairing_.nodes.size());
  for (const ContactNode& node : pairing_.nodes) places.push_back(vector_at(now_.pose.places, node.node));
  return {[&](const Matrix& forces) -> Matrix {
            return now_.viscous_factor * bodies.between(constraints_.turned_forces, forces);
          },
          places, contact_.local_flex};
}

/// Without friction, the force on a circle passes through its centre. Strain would give it a slight lever, which would
/// turn the body without end.
void LinearisedStep::free_the_wheels() {
  const Mesh& mesh = system_.model.mesh;
  const CorotationalFrames& body_frames = system_.body_frames;
  for (int i = 0; i < pairing_.size(); ++i) {
    const ContactNode& node = pairing_.nodes[i];
    const auto [a, b] = system_.bodies_of(node);
    const bool is_smooth =
        node.bond >= 0 ? !system_.bonds.is_fixed(node) : system_.model.pairs[node.pair].friction == 0;
    if (!is_smooth || node.corner >= 0 || a == b) continue;
    for (const auto& [e, way] : {std::pair{node.element, -1.0}, {node.opposite, 1.0}}) {
      const Mesh::Element& element = mesh.elements[e];
      if (!system_.structure.motions.spins[element.body] || !is_circular(mesh, e)) continue;
      const Vec2 centre = now_.pose.placements[element.body](mesh.centre_of_curvature(e));
      for (int k = body_frames.first_motion(element.body); k < body_frames.end_motion(element.body); ++k)
        contact_.motions(i, k) = way * dot(node.normal, body_frames.motion(k, now_.pose).at(centre));
    }
  }
}

ContactOutcome LinearisedStep::solve(const Vector& rest) {
  state_.motion = rest;
  result_ = InterfaceSolver(laws_, contact_, false).solve(step_, state_);
  now_.iterations += result_.iterations;
  if (result_.outcome.solved()) move_bodies();
  return result_.outcome;
}

void LinearisedStep::move_bodies() {
  now_.contact_forces = constraints_.turned_forces * state_.force;
  system_.flexibility.add_contact(now_.contact_forces, response_);
  now_.reaction = response_.reaction;
  const double theta = now_.viscous_factor;
  now_.pose.displacement = theta * response_.displacement + (1 - theta) * old_.pose.displacement;
  if (theta < 1) now_.pose.lag = now_.pose.displacement - response_.displacement;
  now_.pose.free += state_.motion;
  system_.body_frames.place(now_.pose);
}

LargeSlidingState LinearisedStep::finish(const Model& moved, bool last) {
  if (last) now_.levers = constraints_.levers(system_, now_.pose);
  const auto touch = std::make_shared<ContactState>(moved, std::move(constraints_.pairing));
  now_.touch = touch;
  touch->force = state_.force;
  touch->slip = slip();
  touch->branches = state_.branches;
  if (!last) return std::move(now_);

  ContactValues& values = result_.values;
  LawEnergies of_laws = laws_.conclude(old_.laws, last_, result_.trial, values, now_.laws);
  const LawTerms terms = laws_.terms(old_.laws, last_, result_.trial);
  const auto pressing = normal_part(state_.force);
  touch->status = std::move(values.status);
  touch->stored = values.stored;
  touch->gap = -values.penetration;
  touch->clearance = constraints_.clearance + offsets_;
  touch->allowed_overlap = offsets_ + terms.recession + normal_part(terms.compliance).cwiseProduct(pressing);
  now_.force_scale = std::max({old_.force_scale, max_abs(touch->force), max_abs(step_.problem.load_size)});
  const double theta = now_.viscous_factor;
  now_.elastic_forces =
      theta * (now_.loads + system_.body_loads.forces * now_.intensities + now_.contact_forces + now_.reaction) +
      (1 - theta) * old_.elastic_forces;
  of_laws.work += pressing.dot(closing_);
  now_.energies = sliding_energies(system_, constraints_.forces, old_, now_, of_laws);
  now_.energies.cover(of_laws.softening);
  return std::move(now_);
}

}  // namespace sgbem
