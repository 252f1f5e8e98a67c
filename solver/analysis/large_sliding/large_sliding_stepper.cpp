#include "solver/analysis/large_sliding/large_sliding_stepper.h"

#include <utility>
#include "solver/analysis/failure.h"
#include "solver/analysis/large_sliding/linearised_step.h"
#include "solver/analysis/large_sliding/step_measures.h"
#include "solver/base/text.h"

namespace sgbem {
namespace {

// The *linearisation error* of an iteration is the angle by which it rotates the contacts and the frames from the pose
// in which they were paired. The relative error of the forces is about as large. Each iteration multiplies it by about
// the strain. A step has converged when the error is below the sum of three tolerances, plus the fraction
// ErrorTolerance of the step's own rolling, sliding and strain. The comparison of two runs then measures its effect.
constexpr double absolute_tolerance = 1e-9;  ///< the round-off level, in radians
constexpr double relative_tolerance = 1e-5;  ///< a fraction of the first iteration's error, or of the step's strain
/// The tolerance per radian of rolling and sliding in the step, far below the error of the time discretisation.
constexpr double travel_tolerance = 3e-3;
/// An error below this, in radians, is accepted once it no longer halves. Such an error comes from a motion that is
/// practically unresisted, such as the spin of a frictionless roller.
constexpr double stagnation_tolerance = 1e-4;
constexpr int first_stagnation_check = 4;     ///< the first iteration at which `stagnation_tolerance` applies
constexpr int first_extrapolation = 3;        ///< the first iteration after which the free motions are extrapolated
constexpr int first_oscillation_check = 10;   ///< the first iteration at which an oscillating pairing is detected
constexpr int max_step_iterations = 60;       ///< the step fails if it has not converged after this many iterations
constexpr double alignment_tolerance = 1e-4;  ///< the allowed misalignment of bonded bodies' frames, in radians
constexpr int max_alignment_iterations = 6;   ///< frames are realigned only up to this iteration

// If a body has no equilibrium, the contact search is first widened, up to a quarter of the thinner body's thickness.
// Then search moves translate or rotate that body along its out-of-balance force, until it meets a contact or leaves
// the model.
constexpr double first_search_margin = 1.0 / 256;  ///< the first widening of the search, over the allowed step motion
constexpr double search_margin_growth = 16;        ///< the factor between successive search margins
constexpr double max_search_rotation = 0.2;        ///< the maximum rotation in one search move, in radians
constexpr int max_search_moves = 2000;             ///< the step fails if a body finds no contact in this many moves
constexpr double search_move_growth = 1.2;  ///< a shortened move grows by this factor while the force keeps its sense
/// The search depth added to find an initial interference fit, in quarters of the thinner body's thickness.
constexpr double max_interference_depth = 2;

}  // namespace

/// The fixed-point iteration of one step.
class LargeSlidingStepper::Iteration {
 public:
  Iteration(LargeSlidingStepper& stepper, const LargeSlidingState& old, LargeSlidingState guess, bool wears,
            bool accepts_oscillation)
      : stepper_(stepper),
        system_(stepper.system_),
        old_(old),
        guess_(std::move(guess)),
        wears_(wears),
        accepts_oscillation_(accepts_oscillation),
        surfaces_(stepper.surfaces_of(old, guess_.load_state)),
        candidates_(system_.broad_phase.closed(old.contact_state->pairing.nodes, old.contact_state->force)),
        reference_motion_(old.pose.free_coordinates - guess_.pose.free_coordinates) {
    guess_.iterations = 0;
    std::vector<bool> is_intact;
    for (const std::int8_t status : old.contact_state->status) is_intact.push_back(status == Status::bonded);
    if (guess_.pose.alignment_angles.size() > 0) {
      guess_.pose.alignment_angles = align_frames(system_.model, system_.body_frames, old.contact_state->pairing,
                                                  is_intact, old.pose, guess_.pose);
      system_.body_frames.place(guess_.pose);
    }
    update_candidates();
  }

  Attempt run() {
    while (result_.state == nullptr && result_.failure.empty()) {
      iterate();
      stepper_.check_stop_();
    }
    return std::move(result_);
  }

 private:
  void update_candidates() {
    stepper_.deformed_.move(guess_.pose);
    system_.broad_phase.add_candidates(guess_.pose, surfaces_, search_margin_, candidates_);
  }

  void iterate() {
    DeformedModel& deformed = stepper_.deformed_;
    LinearisedConstraints constraints(system_, deformed, guess_.pose,
                                      system_.broad_phase.surface_pairs(guess_.pose, surfaces_, candidates_), old_);
    LinearisedStep step(system_, old_, guess_, constraints, stepper_.interference_, wears_);
    const ContactOutcome outcome = step.solve(reference_motion_);
    if (!outcome.solved()) {
      guess_.iterations = step.state().iterations;
      if (first_failure_.empty())
        first_failure_ = failure_message(system_.structure, outcome, step.load_sizes(), guess_.load_state.time);
      result_.is_final = outcome.kind == ContactOutcome::Kind::no_equilibrium;
      if (!result_.is_final || !(widen_search() || move_along(outcome.unbalanced))) result_.failure = first_failure_;
      return;
    }
    const Pose& pose = step.state().pose;
    if (!pose.positions.allFinite()) throw overflow_at(guess_.load_state.time);
    if (overshoots(step.motion())) return;
    reference_motion_.setZero();
    deformed.move(pose);
    const bool grew = system_.broad_phase.add_candidates(pose, surfaces_, 0, candidates_);
    const Vector misalignment =
        align_frames(system_.model, system_.body_frames, constraints.pairing, step.intact_bonds(), pose, pose) -
        pose.alignment_angles;
    const bool realigns = iteration_ < max_alignment_iterations && max_abs(misalignment) > alignment_tolerance;
    const bool converged = has_converged(constraints, step) && !grew && !realigns;
    LargeSlidingState now = step.finish(deformed.model(), converged);
    if (converged) {
      result_.state = &(stepper_.next_ = std::move(now));
    } else if (iteration_ == max_step_iterations || (is_oscillating() && !accepts_oscillation_)) {
      report_failure(step.motion());
    } else {
      guess_ = std::move(now);
      if (realigns) realign(misalignment);
      extrapolate(step.motion());
    }
  }

  void realign(const Vector& change) {
    guess_.pose.alignment_angles += change;
    system_.body_frames.compensate_alignment(change, guess_.pose.displacement);
    system_.body_frames.place(guess_.pose);
    update_candidates();
  }

  bool has_converged(const LinearisedConstraints& constraints, const LinearisedStep& step) {
    const Mesh& mesh = system_.model.mesh;
    const Pose& pose = step.state().pose;
    const Vector slip = step.slip();
    Vector curvatures(slip.size());
    double travel = 0;
    Vector force(slip.size());  // normal forces; zero at intact bonds, whose pairing is fixed
    for (int i = 0; i < curvatures.size(); ++i) {
      const ContactNode& node = constraints.pairing.nodes[i];
      const auto [a, b] = system_.bodies_of(node);
      curvatures[i] =
          std::min(std::abs(mesh.elements[node.element].curvature), std::abs(mesh.elements[node.opposite].curvature)) +
          1 / std::min(system_.radii[a], system_.radii[b]);
      force[i] = system_.bonds.is_fixed(node) ? 0 : std::abs(step.force()[i]);
      const double rolling = pose.rotation_since(old_.pose, a) - pose.rotation_since(old_.pose, b);
      travel += force[i] * (std::abs(rolling) + curvatures[i] * std::abs(slip[i]));
    }
    if (travel > 0) travel /= force.sum();
    double error = constraints.linearisation_error(stepper_.deformed_.mesh(), force, curvatures);
    for (int body = 0; body < count(mesh.bodies); ++body)
      error = std::max(error, std::abs(pose.rotation_since(guess_.pose, body)));

    errors_.push_back(error);
    iteration_ = count(errors_);
    coordinates_.push_back(pose.free_coordinates);
    if (iteration_ == 1 && guess_.viscous_factor < 1) return false;  // it used the last step's viscous lag
    const double strain = strain_increment(pose);
    if (error <= absolute_tolerance + relative_tolerance * std::max(errors_[0], strain) + travel_tolerance * travel +
                     system_.model.setup.error_tolerance * (travel + strain))
      return true;
    const bool stagnates = iteration_ >= first_stagnation_check && error > errors_[iteration_ - 2] / 2;
    return (stagnates && error <= stagnation_tolerance) || (accepts_oscillation_ && is_oscillating());
  }

  /// Returns the step's largest change of a nodal displacement, over the radius of its body.
  double strain_increment(const Pose& pose) const {
    const Mesh& mesh = system_.model.mesh;
    double largest = 0;
    for (int body = 0; body < count(mesh.bodies); ++body) {
      const auto change = (pose.displacement - old_.pose.displacement)
                              .segment(Eigen::Index{2} * mesh.bodies[body].first_node, 2 * mesh.bodies[body].nodes);
      largest = std::max(largest, change.cwiseAbs().maxCoeff() / system_.radii[body]);
    }
    return largest;
  }

  /// Whether the last iterations have neither halved the error nor moved the bodies in a consistent direction.
  bool is_oscillating() const {
    constexpr int span = 6;  // the number of iterations that are examined
    if (iteration_ < first_oscillation_check) return false;
    double distance = 0;
    for (int k = iteration_ - span; k < iteration_; ++k) distance += (coordinates_[k] - coordinates_[k - 1]).norm();
    const auto max_error = [&](int end) {
      return *std::max_element(errors_.begin() + end - span / 2, errors_.begin() + end);
    };
    return max_error(iteration_) > max_error(iteration_ - span / 2) / 2 &&
           (coordinates_.back() - coordinates_[iteration_ - span - 1]).norm() <= distance / 2;
  }

  void report_failure(const Vector& motion) {
    ContactOutcome outcome{ContactOutcome::Kind::stalled, guess_.iterations};
    result_.is_final = false;
    result_.failure = failure_message(system_.structure, outcome, {}, guess_.load_state.time);
    if (motion.size() == 0 || is_oscillating()) return;
    Eigen::Index largest = 0;
    motion.cwiseAbs().maxCoeff(&largest);
    result_.failure = system_.model.body_name(system_.body_frames.body_of(static_cast<int>(largest))) +
                      " has no equilibrium at t = " + to_text(guess_.load_state.time) +
                      ": it rolls or slides on, and nothing stops it. Add a support, or prescribe a displacement or a "
                      "rotation instead.";
  }

  /// Returns the factor that scales `motion` to half of what a body can move without missing a contact, or to the
  /// maximum rotation of a search move if that is less.
  double max_scale_of(const Vector& motion) const {
    double factor = infinity;
    for (int k = 0; k < motion.size(); ++k) {
      if (motion[k] == 0) continue;
      const double rotation = system_.body_frames.motion(k, guess_.pose).rotation;
      const double allowed =
          std::min(system_.motion_limits.free_travel(system_.body_frames.body_of(k), guess_.pose) / 2,
                   rotation > 0 ? max_search_rotation / rotation : infinity);
      factor = std::min(factor, allowed / std::abs(motion[k]));
    }
    return factor;
  }

  void move_by(const Vector& motion) {
    guess_.pose.free_coordinates += motion;
    system_.body_frames.place(guess_.pose);
    update_candidates();
  }

  /// If `motion` exceeds twice what a body can move without missing a contact, applies only part and returns true.
  bool overshoots(const Vector& motion) {
    const double factor = 4 * max_scale_of(motion);
    if (factor >= 1) return false;
    if (!move_along(motion)) report_failure(motion);
    return true;
  }

  /// Accelerates the free motions by Aitken relaxation. Convergence is slow where only the geometry stabilises a body,
  /// as for a rocker or a ball in a bowl. See Irons and Tuck, International Journal for Numerical Methods in
  /// Engineering 1 (1969) 275-277.
  void extrapolate(const Vector& motion) {
    const Vector last = std::exchange(last_motion_, motion);
    if (iteration_ < first_extrapolation || last.size() == 0 || last.isZero(0) ||
        errors_[iteration_ - 1] < errors_[iteration_ - 2] / 4) {
      relaxation_ = 1;
      return;
    }
    const double reduction = 1 - motion.dot(last) / last.squaredNorm();
    relaxation_ =
        std::min(reduction > 0 ? relaxation_ / reduction : 2 * relaxation_, std::max(1.0, max_scale_of(motion)));
    if (errors_.back() <= stagnation_tolerance) relaxation_ = std::min(relaxation_, 1.0);
    if (relaxation_ != 1) move_by((relaxation_ - 1) * motion);
  }

  bool widen_search() {
    if (search_margin_ >= 1) return false;
    search_margin_ = std::max(first_search_margin, search_margin_growth * search_margin_);
    system_.broad_phase.add_candidates(guess_.pose, surfaces_, search_margin_, candidates_);
    return true;
  }

  /// Moves the bodies along an out-of-balance force that no nearby contact resists. The increment is halved when the
  /// force reverses, and grows otherwise. Returns false if the bodies would never come to rest.
  bool move_along(const Vector& force) {
    const Vector last = std::exchange(last_direction_, force);
    if (last.size() > 0)
      move_fraction_ = last.dot(force) < 0 ? move_fraction_ / 2 : std::min(1.0, search_move_growth * move_fraction_);
    const double factor = max_scale_of(force);
    if (++moves_ > max_search_moves || !std::isfinite(factor) || move_fraction_ < absolute_tolerance) return false;
    result_.jumped = true;
    reference_motion_.setZero();
    last_motion_ = {};
    candidates_ = BroadPhase::Candidates(candidates_.size());
    move_by(move_fraction_ * factor * force);
    return !has_escaped();
  }

  /// Whether a free motion has exceeded the size of the whole model and, if it is a rotation, a full revolution.
  bool has_escaped() const {
    const std::vector<Box> before = bounding_boxes(system_.model.mesh, old_.pose);
    Box all;
    for (const Box& box : before) all.add(box.low), all.add(box.high);
    for (int k = 0; k < system_.body_frames.motions(); ++k) {
      const double rotation = system_.body_frames.motion(k, guess_.pose).rotation;
      const double distance = std::abs(guess_.pose.free_coordinates[k] - old_.pose.free_coordinates[k]);
      if (distance > std::max(all.diagonal(), rotation > 0 ? 2 * pi / rotation : 0)) return true;
    }
    return false;
  }

  LargeSlidingStepper& stepper_;
  const MultibodySystem& system_;
  const LargeSlidingState& old_;
  LargeSlidingState guess_;
  bool wears_;
  bool accepts_oscillation_;
  BroadPhase::Surfaces surfaces_;
  BroadPhase::Candidates candidates_;  ///< elements near contact; to prevent cycling, only `move_along` removes any
  Vector reference_motion_;            ///< undoes the step's extrapolation; taken by unresisted rigid motions
  double search_margin_ = 0;           ///< the gap searched for contact, over the allowed motion per step
  Attempt result_;
  std::string first_failure_;

  int iteration_ = 0;
  std::vector<double> errors_;       ///< the linearisation error of each iteration
  std::vector<Vector> coordinates_;  ///< the free rigid-body coordinates after each iteration
  Vector last_motion_;
  double relaxation_ = 1;

  int moves_ = 0;
  Vector last_direction_;
  double move_fraction_ = 1;
};

/// Builds the stress-free state. Interference counts as a load, so each pair's gaps are increased to remove it.
LargeSlidingStepper::LargeSlidingStepper(const MultibodySystem& system, DeformedModel& deformed,
                                         const Timeline& timeline, std::function<void()> check_stop)
    : system_(system),
      deformed_(deformed),
      check_stop_(std::move(check_stop)),
      interference_(system.model.pairs.size()),
      travel_refinement_(timeline.parts) {
  const Vector zero = Vector::Zero(system.structure.nodal_size());
  LargeSlidingState& start = unloaded_;
  start.load_state.amplitudes = Vector::Zero(count(system.structure.loads.patterns));
  start.pose = system.body_frames.start();
  start.alignment_angles = start.pose.alignment_angles;
  start.contact_state = std::make_shared<ContactState>(deformed.model(), Pairing());
  start.laws = initial_law_state(system.model, system.points);
  start.loads = start.prescribed = start.contact_forces = start.reaction = start.elastic_forces = zero;
  start.intensities = start.elastic_intensities = system.structure.loads.intensities * start.load_state.amplitudes;
  BroadPhase::Surfaces surfaces = surfaces_of(start, start.load_state);
  double motion_limit = 0;
  for (int body = 0; body < count(system.radii); ++body) {
    if (!system.model.rigid(body)) motion_limit = std::max(motion_limit, system.motion_limits.between(body, body));
  }
  surfaces.depth += max_interference_depth * motion_limit;
  BroadPhase::Candidates candidates = system.broad_phase.closed({}, {});
  system.broad_phase.add_candidates(start.pose, surfaces, 0, candidates);
  deformed.move(start.pose);
  LinearisedConstraints constraints(system, deformed, start.pose,
                                    system.broad_phase.surface_pairs(start.pose, surfaces, candidates), start);

  const Vector offsets = offsets_of(system, constraints.pairing, 0);
  const auto contact = std::make_shared<ContactState>(deformed.model(), std::move(constraints.pairing));
  const int m = contact->pairing.size();
  contact->gap = contact->clearance = constraints.clearance + offsets;
  contact->allowed_overlap = -constraints.clearance;
  contact->force = Vector::Zero(Eigen::Index{2} * m);
  contact->slip = Vector::Zero(m);
  contact->status.assign(m, Status::open);
  for (int i = 0; i < m; ++i) {
    double& interference = interference_[contact->pairing.nodes[i].pair];
    if (contact->pairing.nodes[i].bond < 0) {
      interference = std::max(interference, -contact->gap[i]);
      is_sudden_ |= interference > system.model.mesh.tolerance;
    } else {
      contact->status[i] = Status::bonded;
      is_sudden_ |= std::abs(std::exchange(contact->gap[i], 0)) > system.model.mesh.tolerance;
    }
  }
  for (int i = 0; i < m; ++i) {
    const bool touches = contact->gap[i] + interference_[contact->pairing.nodes[i].pair] <= system.model.mesh.tolerance;
    contact->branches.push_back(Branch::initial(touches));
  }
  start.contact_state = contact;
  start.load_state.motion_fraction = 0;
  is_sudden_ |= system.structure.loads.any_applied(system.structure.loads.amplitudes(0));
}

BroadPhase::Surfaces LargeSlidingStepper::surfaces_of(const LargeSlidingState& old, const LoadState& load_state) const {
  const Recession& recession = system_.recession;
  const double interference = interference_.empty() ? 0 : *std::max_element(interference_.begin(), interference_.end());
  return {[&recession, &old, time = load_state.time](int element, double xi) {
            return recession.at(old.laws, element, xi, time);
          },
          2 * recession.largest(old.laws, load_state.time) + max_abs(old.contact_state->allowed_overlap) +
              (1 - old.load_state.motion_fraction) * interference,
          system_.bonds.fixed_ends(system_.damage(old.laws)), system_.bonds.capture_distances(*old.contact_state)};
}

bool LargeSlidingStepper::start() {
  const Setup& setup = system_.model.setup;
  now_ = unloaded_;
  rate_ = Vector::Zero(now_.pose.free_coordinates.size());
  deformation_rate_ = Vector::Zero(now_.pose.displacement.size());
  return is_sudden_ && (setup.initial_state == InitialState::equilibrium || setup.relaxation_time == 0);
}

/// Returns the current state with the step's loads and extrapolated motions. With viscosity, a force at time 0
/// acts at once, and a motion prescribed at time 0 is spread over the time up to the next mandatory step end.
LargeSlidingState LargeSlidingStepper::predict(const Step& step) const {
  const Loads& loads = system_.structure.loads;
  LargeSlidingState guess = now_;
  if (step.is_ramp) {
    guess.load_state = {0, step.end, step.end * loads.amplitudes(0)};
  } else {
    const double fraction = is_sudden_ && now_.load_state.motion_fraction < 1 ? step.end / step.stop : 1;
    guess.load_state = {guess.time = step.end, fraction, loads.amplitudes(step.end)};
    for (int p = 0; p < count(loads.patterns); ++p) {
      if (loads.patterns[p].role == Loads::Role::displacement) guess.load_state.amplitudes[p] *= fraction;
    }
    guess.viscous_factor = step.length / (step.length + system_.model.setup.relaxation_time);
  }
  system_.body_frames.apply_prescribed_motion(guess.load_state, guess.pose);
  guess.pose.free_coordinates += step.length * rate_;
  guess.pose.displacement += step.length * deformation_rate_;
  system_.body_frames.place(guess.pose);
  return guess;
}

Attempt LargeSlidingStepper::attempt(const Step& step) {
  LargeSlidingState guess = predict(step);
  if (const double motion = system_.motion_limits.motion_ratio(now_.pose, guess.pose); motion > 1 && step.can_shorten)
    return {.motion = motion};
  const bool wears = !step.is_ramp || system_.model.setup.initial_state != InitialState::equilibrium;
  Attempt attempt = Iteration(*this, now_, std::move(guess), wears, step.must_converge).run();
  if (attempt.state == nullptr) {
    rate_.setZero();
    deformation_rate_.setZero();
  } else {
    attempt.motion = std::max(system_.motion_limits.motion_ratio(now_.pose, next_.pose),
                              travel_refinement_ * zone_travel_ratio(system_, now_.pose, next_));
  }
  return attempt;
}

void LargeSlidingStepper::accept(const Step& step, bool jumped) {
  const bool ends_ramp = step.is_ramp && step.end == 1;
  const double per_time = jumped || ends_ramp ? 0 : 1 / step.length;
  rate_ = per_time * (next_.pose.free_coordinates - now_.pose.free_coordinates);
  deformation_rate_ = per_time * (next_.pose.displacement - now_.pose.displacement);
  now_ = std::move(next_);
}

}  // namespace sgbem
